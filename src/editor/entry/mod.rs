//! The editor for a GtkEditable, which works on the GtkText inside it.

mod edits;
mod geometry;
mod line;
mod splice;
mod trial;
mod undo;

use std::rc::Rc;

use edits::Tracker;
use gtk::prelude::*;
use line::Line;

use super::{
    clicks::Clicks,
    focus::Focus,
    input_method::InputMethod,
    interface::{Anchor, Editor, Edits, Event, Text, TrialText},
    trial::Watch,
};
use crate::glue::Handlers;

/// The GtkText that `editable` is or delegates to.
pub(crate) fn inner_text(editable: &gtk::Editable) -> Option<gtk::Text> {
    std::iter::successors(Some(editable.clone()), EditableExt::delegate).last().and_downcast()
}

pub(crate) struct EntryEditor {
    line: Rc<Line>,
    tracker: Tracker,
    focus: Rc<Focus>,
    clicks: Clicks,
    input_method: Rc<InputMethod>,
    tell: Rc<dyn Fn(Event)>,
    _handlers: Handlers,
}

impl EntryEditor {
    pub fn new(owner: &gtk::Editable, text: &gtk::Text, tell: Rc<dyn Fn(Event)>) -> Rc<Self> {
        let edited = tell.clone();
        let input_method = InputMethod::new(text.upcast_ref(), move || edited(Event::Edited));
        let line = Rc::new(Line::new(owner, text, input_method.clone()));
        // The popover has to go before the owner starts to unrealise its children.
        let (mut handlers, reset) = (Handlers::default(), tell.clone());
        handlers.add(owner, owner.connect_unrealize(move |_| reset(Event::Reset)));
        Rc::new(Self {
            focus: Focus::new(text.upcast_ref(), tell.clone()),
            clicks: Clicks::new(owner.upcast_ref(), tell.clone()),
            tracker: Tracker::new(text, &line, input_method.context(), tell.clone()),
            tell,
            line,
            input_method,
            _handlers: handlers,
        })
    }
}

impl Editor for EntryEditor {
    fn widget(&self) -> Option<gtk::Widget> {
        self.line.widget()
    }

    fn owner(&self) -> Option<gtk::Widget> {
        self.line.entry().map(Cast::upcast)
    }

    fn grab_focus(&self) {
        if let Some(text) = self.line.shown() {
            text.grab_focus_without_selecting();
        }
    }

    fn text(&self) -> Rc<dyn Text> {
        self.line.clone()
    }

    fn take_edits(&self) -> Edits {
        self.clicks.add_to(self.tracker.take())
    }

    fn try_out(&self, edit: &mut dyn FnMut()) -> Option<Box<dyn TrialText>> {
        let (widget, context) = (self.widget()?, self.input_method.context());
        let watch = || Watch::new(&widget, self.text(), context, self.tell.clone());
        Some(Box::new(trial::EntryTrial::make(&self.line, edit, watch)?))
    }

    fn input_method(&self) -> &Rc<InputMethod> {
        &self.input_method
    }

    fn has_focus(&self) -> bool {
        self.line.shown().is_some() && self.focus.is_held()
    }

    fn is_appearing(&self) -> bool {
        self.focus.is_appearing()
    }

    fn anchor(&self, start: i32, is_query: bool) -> Option<Anchor> {
        geometry::anchor(&self.line.shown()?, &self.owner()?, is_query.then_some(start))
    }

    /// An entry always keeps its caret in sight.
    fn scroll_to_caret(&self) {}

    fn is_in_snippet(&self) -> bool {
        false
    }

    fn block_own_list(&self, _: bool) {}
}
