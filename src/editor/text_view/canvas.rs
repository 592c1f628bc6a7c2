//! Draws over a text view's text, with no mark, tag or edit that the app or another view could see.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    gdk,
    glib::{self, clone},
    graphene,
    prelude::*,
    subclass::prelude::*,
};

use crate::{
    editor::quirks::{overlays, text_style},
    gobject::{Handlers, interfaces::MaybeAccessible, text_color},
};

/// It draws in the coordinates of the buffer.
type Painter = Rc<dyn Fn(&gtk::TextView, &gtk::Snapshot)>;

/// It is told whether the frame has been painted already.
type Preparer = Rc<dyn Fn(&gtk::TextView, bool)>;

mod imp {
    use super::*;

    #[derive(Default)]
    pub struct Canvas {
        pub painter: RefCell<Option<Painter>>,
        pub preparer: RefCell<Option<Preparer>>,
        pub is_taken: Cell<bool>,
        pub(super) frames: RefCell<Handlers>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Canvas {
        const NAME: &str = "AutocompleteCanvas";
        type Type = super::Canvas;
        type ParentType = gtk::Widget;
    }

    impl ObjectImpl for Canvas {
        fn constructed(&self) {
            self.parent_constructed();
            text_style::probe().set_parent(&*self.obj());
        }

        fn dispose(&self) {
            while let Some(child) = self.obj().first_child() {
                child.unparent();
            }
        }
    }

    impl Canvas {
        pub fn view(&self) -> Option<gtk::TextView> {
            self.obj().ancestor(gtk::TextView::static_type()).and_downcast()
        }

        fn prepare(&self, is_painted: bool) {
            let preparer = self.preparer.borrow().clone();
            if let Some((prepare, view)) = preparer.zip(self.view()) {
                prepare(&view, is_painted);
            }
        }
    }

    impl WidgetImpl for Canvas {
        /// The text may move in any frame, and nothing tells of all the ways in which it does.
        fn map(&self) {
            self.parent_map();
            let (canvas, mut frames) = (self.obj(), Handlers::default());
            if let Some(clock) = canvas.frame_clock() {
                let redraw = clone!(
                    #[weak]
                    canvas,
                    move |_: &gdk::FrameClock| {
                        canvas.imp().prepare(false);
                        canvas.queue_draw();
                    }
                );
                // The frame may have brought another size, style or part of the text.
                let check = clone!(
                    #[weak]
                    canvas,
                    move |_: &gdk::FrameClock| canvas.imp().prepare(true)
                );
                frames.add(&clock, clock.connect_after_paint(check));
                frames.add(&clock, clock.connect_before_paint(redraw));
            }
            self.frames.replace(frames);
        }

        fn unmap(&self) {
            self.frames.take();
            self.parent_unmap();
        }

        fn snapshot(&self, snapshot: &gtk::Snapshot) {
            let (canvas, painter) = (self.obj(), self.painter.borrow().clone());
            let Some(view) = self.view() else { return };
            let (x, y) = view.buffer_to_window_coords(gtk::TextWindowType::Widget, 0, 0);
            let origin = view.compute_point(&*canvas, &graphene::Point::new(x as f32, y as f32));
            if let Some((origin, painter)) = origin.zip(painter) {
                snapshot.save();
                snapshot.translate(&origin);
                painter(&view, snapshot);
                snapshot.restore();
            }
        }
    }
}

glib::wrapper! {
    pub struct Canvas(ObjectSubclass<imp::Canvas>)
        @extends gtk::Widget, @implements MaybeAccessible, gtk::Buildable, gtk::ConstraintTarget;
}

/// The text's colour, for what is to come out at this `strength`, from 0 to 1.
pub(super) fn shade(view: &gtk::TextView, strength: f32) -> gdk::RGBA {
    let mut color = text_color(view);
    color.set_alpha(overlays::alpha_for(color.alpha() * strength));
    color
}

/// What is drawn over a view until this is dropped.
pub(super) struct Drawing(Canvas);

impl Drawing {
    pub fn new(
        view: &gtk::TextView,
        painter: impl Fn(&gtk::TextView, &gtk::Snapshot) + 'static,
    ) -> Self {
        let spare = overlays::all(view)
            .filter_map(|it| it.downcast::<Canvas>().ok())
            .find(|it| !it.imp().is_taken.get());
        let canvas = spare.unwrap_or_else(|| {
            let canvas: Canvas = glib::Object::builder().property("can-target", false).build();
            overlays::add(view, canvas.upcast_ref());
            canvas
        });
        canvas.imp().is_taken.set(true);
        canvas.imp().painter.replace(Some(Rc::new(painter)));
        canvas.set_visible(true);
        canvas.queue_draw();
        Self(canvas)
    }

    /// Has `prepare` run around each frame, where it may change the text's tags. `node` gets the
    /// style of a part of the view, and is never drawn.
    pub fn prepare_with(
        &self,
        node: &gtk::Widget,
        prepare: impl Fn(&gtk::TextView, bool) + 'static,
    ) {
        node.set_parent(&self.0);
        self.0.imp().preparer.replace(Some(Rc::new(prepare)));
    }

    pub fn view(&self) -> Option<gtk::TextView> {
        self.0.imp().view()
    }
}

impl Drop for Drawing {
    fn drop(&mut self) {
        self.0.imp().is_taken.set(false);
        self.0.imp().painter.take();
        self.0.imp().preparer.take();
        self.0.set_visible(false);
    }
}
