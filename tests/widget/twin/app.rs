//! One of the two widgets, in an app with habits of its own. Nothing here knows how trials work.

use std::{cell::Cell, rc::Rc};

use super::{
    body::{Body, capitalise, count_letters, mark_letters},
    script::{Habit, Kind, SetUp},
    snippet::{self, Snippet},
    sources,
};
use crate::harness::*;

/// How many characters an app that limits its text lets the user add.
pub const ROOM: i32 = 9;

pub const FILLER: &str = "A line that is far from the caret, and has to stay just as it is.\n";

/// What the two widgets must agree on.
#[derive(Clone, Debug, PartialEq)]
pub struct Look {
    pub text: String,
    pub selection: [i32; 2],
    tags: String,
    /// Whether it tells a screen reader of a list, while none shows.
    names_a_list: bool,
    pub modified: bool,
    /// What the app has read in its handlers.
    read: Vec<String>,
    /// Vim's mode, or a spin button's value.
    state: String,
}

pub struct App<'a> {
    pub f: &'a Fixture,
    pub set_up: SetUp,
    pub owner: gtk::Widget,
    pub body: Body,
    pub completion: Option<Completion>,
    pub snippet: Snippet,
    /// Every text that there has been.
    pub texts: Log,
    /// A key has got past the list.
    pub key_arrived: Rc<Cell<bool>>,
    pub limit: i32,
    pub locked: Rc<Cell<bool>>,
    pub read: Log,
    pub other: gtk::Button,
    pub vim: Option<sourceview5::VimIMContext>,
}

impl<'a> App<'a> {
    pub fn new(f: &'a Fixture, set_up: SetUp, is_completed: bool) -> Self {
        keep_alive();
        sourceview5::init();
        let owner: gtk::Widget = match set_up.kind {
            Kind::TextView => gtk::TextView::new().upcast(),
            Kind::SourceView | Kind::Vim => sourceview5::View::new().upcast(),
            Kind::Entry => gtk::Entry::new().upcast(),
            Kind::SearchEntry => gtk::SearchEntry::new().upcast(),
            Kind::EntryRow => adw::EntryRow::new().upcast(),
            Kind::SpinButton => gtk::SpinButton::with_range(0.0, 1e9, 1.0).upcast(),
        };
        let inner = owner.downcast_ref::<gtk::Editable>().and_then(EditableExt::delegate);
        let (body, other) = (Body(inner.map_or(owner.clone(), Cast::upcast)), gtk::Button::new());
        let (completion, texts, key_arrived, locked, read, vim) = Default::default();
        let mut app = Self {
            f,
            set_up,
            owner,
            snippet: Snippet::new(&body),
            body,
            completion,
            texts,
            key_arrived,
            limit: i32::MAX,
            locked,
            read,
            other,
            vim,
        };
        app.show();
        if !set_up.variant {
            app.add_vim();
        }
        app.completion = is_completed.then(|| match app.owner.downcast_ref::<gtk::Editable>() {
            Some(entry) => entry.completion_of(),
            None => app.owner.downcast_ref::<gtk::TextView>().unwrap().completion_of(),
        });
        if set_up.variant {
            app.add_vim();
        }
        // The newest controller is the first, and a snippet has its keys before Vim.
        if set_up.snippet && !is_completed {
            app.snippet.take_keys();
        }
        app.fill();
        if let Some(completion) = &app.completion {
            sources::add_to(completion, set_up);
        }
        app.texts.take();
        app.texts.push(app.body.text());
        app
    }

    fn show(&self) {
        Keyboard::give_to(&self.body.0);
        let column = gtk::Box::builder().orientation(gtk::Orientation::Vertical).build();
        column.append(&self.other);
        if self.set_up.hebrew {
            self.owner.set_direction(gtk::TextDirection::Rtl);
        }
        if self.set_up.kind == Kind::EntryRow {
            let list = gtk::ListBox::builder().selection_mode(gtk::SelectionMode::None).build();
            list.append(&self.owner);
            column.append(&list);
        } else if self.set_up.is_entry() {
            column.append(&self.owner);
        } else {
            let scroller = gtk::ScrolledWindow::builder().child(&self.owner).vexpand(true).build();
            scroller.set_policy(gtk::PolicyType::External, gtk::PolicyType::External);
            column.append(&scroller);
        }
        let reader = |name| {
            let (read, weak) = (self.read.clone(), self.body.0.downgrade());
            move || {
                weak.upgrade()
                    .map(Body)
                    .inspect(|body| read.push(format!("{name} {}", body.text())))
            }
        };
        let (keys, arrived, save) =
            (gtk::EventControllerKey::new(), self.key_arrived.clone(), reader("save"));
        keys.set_propagation_phase(gtk::PropagationPhase::Capture);
        keys.connect_key_pressed(move |_, key, _, _| {
            arrived.update(|before| {
                before
                    || !matches!(key, gdk::Key::Shift_L | gdk::Key::Control_L | gdk::Key::Control_R)
            });
            if let Some(buffer) =
                (key == gdk::Key::s).then(&save).flatten().and_then(|it| it.buffer())
            {
                buffer.set_modified(false);
            }
            (key == gdk::Key::s).into()
        });
        column.add_controller(keys);
        let (focus, leave, activate) =
            (gtk::EventControllerFocus::new(), reader("leave"), reader("activate"));
        focus.connect_leave(move |_| drop(leave()));
        self.owner.add_controller(focus);
        if let Some(text) = self.body.0.downcast_ref::<gtk::Text>() {
            text.connect_activate(move |_| drop(activate()));
        }
        self.f.window.set_child(Some(&column));
        self.owner.grab_focus();
        self.f.settle();
    }

    fn add_vim(&mut self) {
        if self.set_up.kind == Kind::Vim {
            let (vim, keys) = (sourceview5::VimIMContext::new(), gtk::EventControllerKey::new());
            keys.set_im_context(Some(&vim));
            keys.set_propagation_phase(gtk::PropagationPhase::Capture);
            self.owner.add_controller(keys);
            vim.set_client_widget(Some(&self.owner));
            self.vim = Some(vim);
        }
    }

    fn fill(&mut self) {
        let filler = FILLER.repeat(4);
        if let Some(buffer) = self.body.buffer() {
            // A timer would tag the brackets at any moment.
            if let Some(buffer) = buffer.downcast_ref::<sourceview5::Buffer>() {
                buffer.set_property("highlight-matching-brackets", false);
            }
            for name in ["bold", "marked"] {
                buffer.create_tag(Some(name), &[]);
            }
            let word = if self.set_up.hebrew { "אול" } else { "ale" };
            buffer.set_text(&format!("0\n{filler}{word} \n{filler}"));
            let mut caret = filler.len() as i32 + 6;
            for offset in [caret, caret - 1]
                .into_iter()
                .filter(|_| self.set_up.embeds && !self.set_up.snippet)
            {
                let anchor = buffer.create_child_anchor(&mut buffer.iter_at_offset(offset));
                let view = self.owner.downcast_ref::<gtk::TextView>().unwrap();
                view.add_child_at_anchor(&gtk::Label::new(Some("*")), &anchor);
                caret = offset + 2;
            }
            self.body.select([caret; 2]);
            if self.set_up.snippet {
                self.start_snippet(&filler);
            }
            buffer.begin_irreversible_action();
            buffer.end_irreversible_action();
            self.embolden();
            buffer.set_modified(false);
        } else {
            self.body.forget_undo();
            self.body.select([self.body.len(); 2]);
        }
        if self.set_up.habit == Habit::Limits {
            // The mirror of a snippet would double what an item adds.
            self.limit = if self.set_up.snippet { i32::MAX } else { self.body.len() + ROOM };
        }
        self.add_handlers();
        if self.vim.is_some() {
            self.press("i");
        }
    }

    fn start_snippet(&self, filler: &str) {
        if let Some(completion) = &self.completion {
            let item = Item::new("tag");
            item.set_snippet(Some(&*snippet::with(filler, ["$1", "$2"])));
            let source = Source::new(&store(&[item]));
            completion.add_source(&source);
            completion.show();
            assert!(completion.accept());
            completion.remove_source(&source);
        } else {
            let [caret, _] = self.body.selection();
            self.body.splice(caret..caret, &snippet::with(filler, ["", ""]));
            self.body.select([caret + 2; 2]);
        }
        self.snippet.is_open.set(true);
    }

    /// Tags a stretch around the caret, in place of what undo has left of the tags.
    pub fn embolden(&self) {
        if let (Some(buffer), [caret, _]) = (self.body.buffer(), self.body.selection()) {
            buffer.remove_tag_by_name("bold", &buffer.start_iter(), &buffer.end_iter());
            let [start, end] = [(caret - 2).max(0), caret + 1].map(|at| buffer.iter_at_offset(at));
            buffer.apply_tag_by_name("bold", &start, &end);
        }
    }

    fn add_handlers(&self) {
        let (weak, locked, limit) = (self.body.0.downgrade(), self.locked.clone(), self.limit);
        let body = move || weak.upgrade().map(Body);
        let filtered =
            self.body.buffer().map_or(self.body.0.clone().upcast(), Cast::upcast::<glib::Object>);
        let deletion = if self.set_up.is_entry() { "delete-text" } else { "delete-range" };
        for signal in ["insert-text", deletion].into_iter().filter(|_| self.set_up.has_filters()) {
            let (body, locked) = (body.clone(), locked.clone());
            filtered.connect_local(signal, false, move |values| {
                let added = values.iter().find_map(|it| it.get::<String>().ok());
                let length = body()?.len();
                if locked.get()
                    || added.is_some_and(|it| length + it.chars().count() as i32 > limit)
                {
                    values[0].get::<glib::Object>().unwrap().stop_signal_emission_by_name(signal);
                }
                None
            });
        }
        let (texts, seen) = (self.texts.clone(), body.clone());
        let note = move || seen().into_iter().for_each(|body| texts.push(body.text()));
        match self.body.buffer() {
            Some(buffer) => buffer.connect_changed(move |_| note()),
            None => self.body.entry().buffer().connect_text_notify(move |_| note()),
        };
        if self.set_up.habit != Habit::Rewrites {
            return;
        }
        let Some(buffer) = self.body.buffer() else {
            self.body.entry().connect_changed(|text| capitalise(&Body(text.clone().upcast())));
            return;
        };
        buffer.connect_changed(mark_letters);
        buffer.connect_end_user_action(move |_| body().iter().for_each(count_letters));
    }

    pub fn look(&self) -> Look {
        let value = self.owner.downcast_ref().map(|it: &gtk::SpinButton| it.value().to_string());
        Look {
            text: self.body.text(),
            selection: self.body.selection(),
            tags: self.body.tags(),
            names_a_list: !self.completion.as_ref().is_some_and(Completion::active)
                && self.controls_something(),
            modified: self.body.buffer().is_some_and(|it| it.is_modified()),
            read: self.read.all(),
            state: value
                .or(self.vim.as_ref().map(|it| it.command_bar_text().into()))
                .unwrap_or_default(),
        }
    }

    fn controls_something(&self) -> bool {
        unsafe extern "C" {
            fn gtk_test_accessible_has_relation(
                widget: *mut gtk::ffi::GtkWidget,
                relation: i32,
            ) -> i32;
        }
        let relation = gtk::ffi::GTK_ACCESSIBLE_RELATION_CONTROLS;
        // SAFETY: a widget is an accessible.
        [&self.owner, &self.body.0]
            .iter()
            .any(|it| unsafe { gtk_test_accessible_has_relation(it.as_ptr(), relation) } != 0)
    }
}

impl Drop for App<'_> {
    /// GtkSourceView's Vim warns if its view goes first.
    fn drop(&mut self) {
        if let Some(vim) = &self.vim {
            vim.reset();
            vim.set_client_widget(gtk::Widget::NONE);
        }
    }
}
