//! Holds the list at the size that the placement has decided.

use std::cell::Cell;

use gtk::{glib, prelude::*, subclass::prelude::*};

use crate::gobject::interfaces::MaybeAccessible;

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct ListFrame {
        pub width: Cell<i32>,
        pub extra_height: Cell<i32>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for ListFrame {
        const NAME: &str = "AutocompleteFrame";
        type Type = super::ListFrame;
        type ParentType = gtk::Widget;
    }

    impl ObjectImpl for ListFrame {
        fn dispose(&self) {
            if let Some(child) = self.obj().first_child() {
                child.unparent();
            }
        }
    }

    impl WidgetImpl for ListFrame {
        fn request_mode(&self) -> gtk::SizeRequestMode {
            gtk::SizeRequestMode::ConstantSize
        }

        /// The minimum is nothing, because a popover that gets less than its minimum closes.
        fn measure(&self, orientation: gtk::Orientation, _: i32) -> (i32, i32, i32, i32) {
            let natural = match orientation {
                gtk::Orientation::Horizontal => self.width.get(),
                _ => self.obj().content_height() + self.extra_height.get(),
            };
            (0, natural, -1, -1)
        }

        fn size_allocate(&self, width: i32, height: i32, _: i32) {
            let Some(child) = self.obj().first_child() else { return };
            let width = width.max(child.measure(gtk::Orientation::Horizontal, -1).0);
            let height = height.max(child.measure(gtk::Orientation::Vertical, width).0);
            child.allocate(width, height, -1, None);
        }
    }
}

glib::wrapper! {
    pub struct ListFrame(ObjectSubclass<imp::ListFrame>)
        @extends gtk::Widget, @implements MaybeAccessible, gtk::Buildable, gtk::ConstraintTarget;
}

impl ListFrame {
    pub fn new(child: &impl IsA<gtk::Widget>) -> Self {
        let frame: Self =
            glib::Object::builder().property("overflow", gtk::Overflow::Hidden).build();
        child.set_parent(&frame);
        frame
    }

    pub fn content_height(&self) -> i32 {
        self.first_child().map_or(0, |child| {
            let width =
                self.imp().width.get().max(child.measure(gtk::Orientation::Horizontal, -1).0);
            child.measure(gtk::Orientation::Vertical, width).1
        })
    }

    pub fn set_width(&self, width: i32) {
        if self.imp().width.replace(width) != width {
            self.queue_resize();
        }
    }

    pub fn set_extra_height(&self, height: i32) {
        if self.imp().extra_height.replace(height) != height {
            self.queue_resize();
        }
    }
}
