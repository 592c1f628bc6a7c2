//! The editor for a GtkEditable, which works on the GtkText inside it.

mod geometry;
mod line;
mod trial;
mod undo;
mod user_actions;

use std::{cell::RefCell, rc::Rc};

use gtk::prelude::*;
use line::Line;
use user_actions::UserActions;

use super::{
    clicks::Clicks,
    focus::Focus,
    input_method::InputMethod,
    interface::{Anchor, Editor, EditorEvent, Text, TrialText},
    trial::Watch,
};
use crate::{gobject::Handlers, text::journal::Reader};

/// The GtkText that `editable` is or delegates to.
pub(crate) fn inner_text(editable: &gtk::Editable) -> Option<gtk::Text> {
    std::iter::successors(Some(editable.clone()), EditableExt::delegate).last().and_downcast()
}

pub(crate) struct EntryEditor {
    line: Rc<Line>,
    readers: RefCell<Vec<Reader>>,
    actions: RefCell<UserActions>,
    focus: Rc<Focus>,
    clicks: Clicks,
    input_method: Rc<InputMethod>,
    tell: Rc<dyn Fn(EditorEvent)>,
    handlers: RefCell<Handlers>,
}

impl EntryEditor {
    pub fn new(owner: &gtk::Editable, text: &gtk::Text, tell: Rc<dyn Fn(EditorEvent)>) -> Rc<Self> {
        let edited = tell.clone();
        let input_method = InputMethod::new(text.upcast_ref(), move || edited(EditorEvent::Edited));
        let line = Rc::new(Line::new(owner, text, input_method.clone()));
        let editor = Rc::new(Self {
            focus: Focus::new(text.upcast_ref(), tell.clone()),
            clicks: Clicks::new(owner.upcast_ref(), tell.clone()),
            readers: RefCell::default(),
            actions: UserActions::new(text, &line, input_method.context()).into(),
            tell: tell.clone(),
            line,
            input_method,
            handlers: RefCell::default(),
        });
        editor.read_journal();
        let weak = Rc::downgrade(&editor);
        let notified = text.connect_notify_local(None, move |text, property| {
            weak.upgrade().inspect(|editor| editor.notified(text, property.name()));
        });
        editor.handlers.borrow_mut().add(text, notified);
        // The popover has to go before the owner starts to unrealise its children.
        let unrealized = owner.connect_unrealize(move |_| tell(EditorEvent::Reset));
        editor.handlers.borrow_mut().add(owner, unrealized);
        editor
    }

    fn read_journal(&self) {
        let (tell, journal) = (self.tell.clone(), self.line.journal());
        let edits = journal.read(move |_| tell(EditorEvent::Edited));
        self.readers.replace(vec![edits, self.input_method.vouch_to(&journal)]);
    }

    fn notified(&self, text: &gtk::Text, property: &str) {
        (self.tell)(match property {
            "cursor-position" | "selection-bound" => EditorEvent::Edited,
            "visibility" | "input-purpose" => EditorEvent::Left,
            "editable" => {
                self.actions.replace(UserActions::new(
                    text,
                    &self.line,
                    self.input_method.context(),
                ));
                EditorEvent::Left
            }
            "buffer" => {
                self.line.undo.set_buffer(&text.buffer());
                self.read_journal();
                EditorEvent::Reset
            }
            _ => return,
        });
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

    fn take_click(&self) -> bool {
        self.clicks.take()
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

    fn block_own_list(&self, _: bool) {}
}
