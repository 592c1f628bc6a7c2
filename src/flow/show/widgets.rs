//! The widget being completed, and the popover on it.
//!
//! Unlike the rest of the flow, these change at once even while a job is calling the app. A widget
//! that is being disposed cannot wait for its popover to be taken off.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use super::speech::Speaker;
use crate::{
    editor::Editor,
    flow::jobs::job::{Job, Message, Sender},
    popover::{Cells, Gesture, Popover},
};

#[derive(Default)]
pub(crate) struct Widgets {
    pub cells: Rc<Cells>,
    pub(crate) speaker: Speaker,
    editor: RefCell<Option<Rc<dyn Editor>>>,
    popover: RefCell<Option<Rc<Popover>>>,
    barred: Cell<bool>,
}

impl Widgets {
    pub fn editor(&self) -> Option<Rc<dyn Editor>> {
        self.editor.borrow().clone()
    }

    pub(crate) fn set_editor(&self, editor: Option<Rc<dyn Editor>>) {
        self.speaker.voice.set_widget(editor.as_ref().and_then(|editor| editor.owner()));
        self.editor.replace(editor);
    }

    pub(crate) fn popover(&self) -> Option<Rc<Popover>> {
        self.popover.borrow().clone()
    }

    pub(crate) fn is_showing(&self) -> bool {
        self.popover.borrow().as_ref().is_some_and(|popover| popover.is_showing())
    }

    /// The popover, made now if there is none.
    pub(crate) fn make_popover(&self, sender: &Sender) -> Option<Rc<Popover>> {
        self.popover().or_else(|| {
            let sender = sender.clone();
            let on_gesture = move |gesture| {
                sender(Message::Do(match gesture {
                    Gesture::Click(position) => Job::Click(position),
                    Gesture::Scroll { first, is_between_rows } => {
                        Job::Scroll { first, is_between_rows }
                    }
                    Gesture::Vanished => Job::Hide,
                }));
            };
            let editor = self.editor().filter(|_| !self.barred.get())?;
            let popover = Popover::new(&editor.owner()?, self.cells.clone(), on_gesture);
            self.popover.replace(Some(popover.clone()));
            Some(popover)
        })
    }

    /// Returns false if there is no documentation to scroll.
    pub fn scroll_details(&self, down: bool) -> bool {
        self.popover().is_some_and(|popover| popover.scroll_details(down))
    }

    pub(crate) fn hide_popover(&self) {
        if let Some(popover) = self.popover() {
            popover.hide();
        }
    }

    /// Takes the popover off the widget. While `run` runs, no handler can bring up a new one.
    pub(crate) fn without_popover(&self, run: impl FnOnce()) {
        let was_barred = self.barred.replace(true);
        if let Some(popover) = self.popover.take() {
            popover.unparent();
        }
        run();
        self.barred.set(was_barred);
    }
}
