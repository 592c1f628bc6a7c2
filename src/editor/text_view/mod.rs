//! The editor for a GtkTextView, and so for a GtkSourceView.

mod buffer;
mod canvas;
mod geometry;
mod ghost;
mod line_ends;
mod pills;
mod snippets;
#[cfg_attr(not(feature = "sourceview"), path = "no_sourceview.rs")]
mod sourceview;
mod span;
mod style;
mod styled;
mod trial;

use std::{cell::RefCell, rc::Rc};

pub(crate) use buffer::BufferText;
use gtk::{
    glib::{self, clone},
    prelude::*,
};

use pills::{AskForPicture, Pills};
#[cfg(feature = "lsp")]
pub(crate) use snippets::BUFFER_PATH;
use sourceview::SourceView;
#[cfg(feature = "lsp")]
pub(crate) use {line_ends::line_end_at, sourceview::is_in_context};

use super::{
    clicks::Clicks,
    focus::Focus,
    input_method::InputMethod,
    interface::{Anchor, Editor, EditorEvent, GhostDrawing, SnippetStep, Text, TrialText},
    preedit::Preedit,
    privacy,
    trial::Watch,
    write::write,
};
use crate::{
    editor::{
        quirks::vim,
        tokens::{Listener, Token, Tokens},
    },
    gobject::{Handlers, Task, strings::without_nul},
    text::{
        journal::{Author, Purpose, Reader},
        plan::Plan,
    },
};

/// The buffer that a view shows.
struct ShownBuffer {
    text: Rc<BufferText>,
    _readers: [Reader; 3],
    _tokens: Listener,
    _handlers: Handlers,
}

impl Drop for ShownBuffer {
    fn drop(&mut self) {
        self.text.retire();
    }
}

pub(crate) struct TextViewEditor {
    view: glib::WeakRef<gtk::TextView>,
    tell: Rc<dyn Fn(EditorEvent)>,
    focus: Rc<Focus>,
    clicks: Clicks,
    source_view: SourceView,
    shown: RefCell<Option<ShownBuffer>>,
    input_method: Rc<InputMethod>,
    pills: RefCell<Option<Rc<Pills>>>,
    ask_for_picture: AskForPicture,
    late_report: Task,
    handlers: RefCell<Handlers>,
}

impl TextViewEditor {
    pub fn new(
        view: &gtk::TextView,
        tell: Rc<dyn Fn(EditorEvent)>,
        ask_for_picture: AskForPicture,
    ) -> Rc<Self> {
        let editor = Rc::new(Self {
            view: view.downgrade(),
            focus: Focus::new(view.upcast_ref(), tell.clone()),
            clicks: Clicks::new(view.upcast_ref(), tell.clone()),
            input_method: InputMethod::new(view.upcast_ref(), {
                let tell = tell.clone();
                move || tell(EditorEvent::Edited)
            }),
            tell,
            source_view: SourceView::new(view),
            shown: RefCell::default(),
            pills: RefCell::default(),
            ask_for_picture,
            late_report: Task::default(),
            handlers: RefCell::default(),
        });
        let connected = [
            view.connect_buffer_notify(clone!(
                #[weak]
                editor,
                move |view| {
                    let buffers = [editor.buffer_text().buffer(), Some(view.buffer())];
                    let mut tokens = buffers.iter().flatten().filter_map(Tokens::find);
                    let has_tokens = tokens.any(|it| it.first_in(0..i32::MAX).is_some());
                    editor.follow_buffer(view);
                    let events = [EditorEvent::Reset, EditorEvent::OtherBuffer].into_iter();
                    events
                        .chain(has_tokens.then_some(EditorEvent::TokensChanged))
                        .for_each(&*editor.tell);
                }
            )),
            view.connect_input_purpose_notify(clone!(
                #[weak]
                editor,
                move |view| if privacy::is_secret(&view.buffer()) {
                    (editor.tell)(EditorEvent::Left);
                }
            )),
            view.connect_editable_notify(clone!(
                #[weak]
                editor,
                move |view| if view.is_editable() {
                    // GTK turns undo off for good if a trial is taken back while it is read-only.
                    ["can-undo", "can-redo"].into_iter().for_each(|it| view.buffer().notify(it));
                } else {
                    (editor.tell)(EditorEvent::Left);
                }
            )),
        ];
        connected.into_iter().for_each(|handler| editor.handlers.borrow_mut().add(view, handler));

        editor.follow_buffer(view);
        editor
    }

    fn buffer_text(&self) -> Rc<BufferText> {
        self.shown.borrow().as_ref().map(|shown| shown.text.clone()).unwrap_or_default()
    }

    fn follow_buffer(self: &Rc<Self>, view: &gtk::TextView) {
        privacy::note_view(view);
        let text = Rc::new(BufferText::new(view).with_input_method(&self.input_method));
        let [edited, asked, moved] = [(); 3].map(|()| Rc::downgrade(self));
        let readers = [
            text.journal().read(move |_| edited.upgrade().iter().for_each(|it| it.report_edit())),
            text.journal()
                .add_view(move || asked.upgrade().map_or(Author::Other, |it| it.typist())),
            self.input_method.vouch_to(&text.journal()),
        ];
        let mark_set = view.buffer().connect_mark_set(move |buffer, _, mark| {
            let is_caret = *mark == buffer.get_insert() || *mark == buffer.selection_bound();
            moved.upgrade().iter().filter(|_| is_caret).for_each(|it| it.caret_set());
        });
        let handlers = Handlers::of(&view.buffer(), [mark_set]);
        let this = Rc::downgrade(self);
        let tokens = Listener::new(&view.buffer(), move || {
            if let Some(this) = this.upgrade() {
                this.pills();
                (this.tell)(EditorEvent::TokensChanged);
            }
        });
        self.shown.replace(Some(ShownBuffer {
            text,
            _readers: readers,
            _tokens: tokens,
            _handlers: handlers,
        }));
        self.pills.take();
        self.pills();
    }

    /// Starts to draw them once the buffer has had a token.
    fn pills(&self) -> Option<Rc<Pills>> {
        if self.pills.borrow().is_none() {
            let tokens = Tokens::find(&self.buffer_text().buffer()?)?;
            let view = self.view.upgrade().filter(|view| !view.in_destruction())?;
            let pills = Pills::new(&view, tokens, self.ask_for_picture.clone());
            self.pills.replace(Some(Rc::new(pills)));
        }
        self.pills.borrow().clone()
    }

    /// Who is at work if a user action inserts at the caret just now.
    fn typist(&self) -> Author {
        match self.view.upgrade() {
            Some(view) if view.state_flags().contains(gtk::StateFlags::DROP_ACTIVE) => Author::User,
            _ if !self.focus.is_held() && !self.is_appearing() => Author::Other,
            Some(view) if vim::takes_commands(&view) => Author::User,
            _ => Author::Typing,
        }
    }

    fn caret_set(&self) {
        let text = self.buffer_text();
        match text.journal().purpose() {
            Some(Purpose::Mirror) => return,
            Some(_) => (),
            None => text.snippets.follow_caret(),
        }
        self.report_edit();
    }

    fn report_edit(&self) {
        let (tell, buffer) = (self.tell.clone(), self.buffer_text().buffer());
        if buffer.is_some_and(|buffer| sourceview::is_analysed_when_idle(&buffer)) {
            self.late_report.after_frames(move || tell(EditorEvent::Edited));
        } else {
            tell(EditorEvent::Edited);
        }
    }
}

impl Editor for TextViewEditor {
    fn widget(&self) -> Option<gtk::Widget> {
        self.view.upgrade().map(Cast::upcast)
    }

    fn owner(&self) -> Option<gtk::Widget> {
        self.widget()
    }

    fn grab_focus(&self) {
        if let Some(view) = self.view.upgrade() {
            view.grab_focus();
        }
    }

    fn text(&self) -> Rc<dyn Text> {
        self.buffer_text()
    }

    fn take_click(&self) -> bool {
        self.clicks.take()
    }

    fn try_out(&self, edit: &mut dyn FnMut()) -> Option<Box<dyn TrialText>> {
        let (widget, text) = (self.widget()?, self.buffer_text());
        let watch =
            || Watch::new(&widget, text.clone(), self.input_method.context(), self.tell.clone());
        Some(Box::new(trial::BufferTrial::make(&text, edit, watch, self.tell.clone())?))
    }

    fn input_method(&self) -> &Rc<InputMethod> {
        &self.input_method
    }

    fn has_focus(&self) -> bool {
        self.focus.is_held() && !self.buffer_text().is_secret()
    }

    fn is_appearing(&self) -> bool {
        self.focus.is_appearing()
    }

    fn is_analysing(&self) -> bool {
        self.late_report.is_pending()
    }

    fn anchor(&self, start: i32, _: bool) -> Option<Anchor> {
        geometry::anchor(&self.view.upgrade()?, start, self.input_method.preedit().text())
    }

    fn draw_ghost(&self, text: &str) -> Option<Box<dyn GhostDrawing>> {
        let preedit = self.input_method.preedit();
        Some(Box::new(ghost::GhostText::new(
            &self.view.upgrade()?,
            preedit.text(),
            &without_nul(text),
        )?))
    }

    fn token_at(&self, x: f64, y: f64) -> Option<Token> {
        self.pills()?.token_at(&self.view.upgrade()?, x, y)
    }

    fn runs_right_to_left(&self) -> bool {
        let at_caret = |view: gtk::TextView| {
            ghost::is_right_to_left(
                &view,
                view.buffer().iter_at_mark(&view.buffer().get_insert()),
                "",
            )
        };
        self.view.upgrade().is_some_and(at_caret)
    }

    fn scroll_to_caret(&self) {
        if let Some(view) = self.view.upgrade() {
            view.scroll_mark_onscreen(&view.buffer().get_insert());
        }
    }

    fn is_left_by_tab(&self) -> bool {
        self.view.upgrade().is_some_and(|view| !view.accepts_tab())
    }

    fn is_in_snippet(&self) -> bool {
        self.buffer_text().snippets.is_active() || self.source_view.is_in_snippet()
    }

    fn step_in_snippet(&self, step: SnippetStep) -> bool {
        let text = self.buffer_text();
        if !text.snippets.is_active() || self.input_method.preedit() == Preedit::Reading {
            return false;
        }
        if let Some(preedit) = self.input_method.settle() {
            write(&*text, &Plan::replacing(text.caret()..text.caret(), &preedit));
        }
        match step {
            SnippetStep::Advance { forward } => text.snippets.advance(forward),
            SnippetStep::Leave => text.snippets.leave(),
        }
        self.input_method.text_changed();
        self.scroll_to_caret();
        if text.choices().is_some_and(|it| it.is_selected) {
            (self.tell)(EditorEvent::Offered);
        }
        true
    }

    fn block_own_list(&self, blocked: bool) {
        self.source_view.block_own_list(blocked);
    }
}
