//! Notices a click or a tap in a widget, which ends the word even if the caret stays where it is.

use std::{cell::Cell, rc::Rc};

use gtk::{glib, prelude::*};

use super::interface::{Edits, Event};

pub(super) struct Clicks {
    widget: glib::WeakRef<gtk::Widget>,
    gesture: gtk::GestureClick,
    clicked: Rc<Cell<bool>>,
}

impl Clicks {
    pub fn new(widget: &gtk::Widget, tell: Rc<dyn Fn(Event)>) -> Self {
        // The gesture claims nothing, and does not hear of clicks in the widget's popovers.
        let gesture = gtk::GestureClick::builder().button(0).build();
        gesture.set_propagation_phase(gtk::PropagationPhase::Capture);
        let clicked = Rc::new(Cell::new(false));
        let noted = clicked.clone();
        gesture.connect_pressed(move |_, _, _, _| {
            noted.set(true);
            tell(Event::Edited);
        });
        widget.add_controller(gesture.clone());
        Self { widget: widget.downgrade(), gesture, clicked }
    }

    /// Adds to `edits` whether there has been a click since the last call.
    pub fn add_to(&self, edits: Edits) -> Edits {
        let clicked = self.clicked.take();
        Edits { clicked, moved: edits.moved || clicked, ..edits }
    }
}

impl Drop for Clicks {
    fn drop(&mut self) {
        if let Some(widget) = self.widget.upgrade().filter(|_| self.gesture.widget().is_some()) {
            widget.remove_controller(&self.gesture);
        }
    }
}
