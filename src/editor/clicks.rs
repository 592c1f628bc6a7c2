//! Notices a click or a tap in a widget, which ends the word even if the caret stays where it is.

use std::{cell::Cell, rc::Rc};

use gtk::prelude::*;

use super::interface::{EditorEvent, Input};
use crate::editor::quirks::controller::Controller;

pub(super) struct Clicks {
    clicked: Rc<Cell<bool>>,
    _gesture: Controller,
}

impl Clicks {
    pub fn new(widget: &gtk::Widget, tell: Rc<dyn Fn(EditorEvent)>) -> Self {
        // The gesture claims nothing, and does not hear of clicks in the widget's popovers.
        let gesture = gtk::GestureClick::builder().button(0).build();
        gesture.set_propagation_phase(gtk::PropagationPhase::Capture);
        let clicked = Rc::new(Cell::new(false));
        let noted = clicked.clone();
        gesture.connect_pressed(move |_, _, _, _| {
            tell(EditorEvent::Before(Input::Other));
            noted.set(true);
            tell(EditorEvent::Edited);
        });
        Self { clicked, _gesture: Controller::add(widget, gesture) }
    }

    /// Whether there has been a click since the last call.
    pub fn take(&self) -> bool {
        self.clicked.take()
    }
}
