//! Shows the rows shifted by a part of one row, while a finger scrolls them.

use std::cell::Cell;

use gtk::{glib, graphene, gsk, prelude::*, subclass::prelude::*};

use crate::gobject::interfaces::MaybeAccessible;

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct Viewport {
        /// How much of the child's height does not fit, and how much of that is above the top.
        pub hidden: Cell<(i32, i32)>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Viewport {
        const NAME: &str = "AutocompleteViewport";
        type Type = super::Viewport;
        type ParentType = gtk::Widget;
    }

    impl ObjectImpl for Viewport {
        fn dispose(&self) {
            if let Some(child) = self.obj().first_child() {
                child.unparent();
            }
        }
    }

    impl WidgetImpl for Viewport {
        fn request_mode(&self) -> gtk::SizeRequestMode {
            self.obj()
                .first_child()
                .map_or(gtk::SizeRequestMode::ConstantSize, |it| it.request_mode())
        }

        fn measure(&self, orientation: gtk::Orientation, across: i32) -> (i32, i32, i32, i32) {
            let is_height = orientation == gtk::Orientation::Vertical;
            let (hidden, across) = if is_height { (self.hidden.get().0, across) } else { (0, -1) };
            let (least, natural, ..) = self
                .obj()
                .first_child()
                .map(|it| it.measure(orientation, across))
                .unwrap_or_default();
            ((least - hidden).max(0), (natural - hidden).max(0), -1, -1)
        }

        fn size_allocate(&self, width: i32, height: i32, _: i32) {
            let (hidden, above) = self.hidden.get();
            let shift = gsk::Transform::new().translate(&graphene::Point::new(0.0, -above as f32));
            if let Some(child) = self.obj().first_child() {
                child.allocate(width, height + hidden, -1, Some(shift));
            }
        }
    }
}

glib::wrapper! {
    pub struct Viewport(ObjectSubclass<imp::Viewport>)
        @extends gtk::Widget, @implements MaybeAccessible, gtk::Buildable, gtk::ConstraintTarget;
}

impl Viewport {
    pub fn new(child: &impl IsA<gtk::Widget>) -> Self {
        let viewport: Self =
            glib::Object::builder().property("overflow", gtk::Overflow::Hidden).build();
        child.set_parent(&viewport);
        viewport
    }

    /// Leaves out `hidden` pixels of the child's height, of which `above` are at its top.
    pub fn set_hidden(&self, hidden: i32, above: i32) {
        if self.imp().hidden.replace((hidden, above)) != (hidden, above) {
            self.queue_resize();
        }
    }
}
