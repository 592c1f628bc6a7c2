//! Signature help: when to ask for the signature of the call at the caret, and when to close it.
//!
//! The server says what the line has, and that the caret has left the call.

mod call;
mod hint;
mod reply;

use std::{
    cell::{Cell, RefCell},
    rc::{Rc, Weak},
};

use gtk::{glib, prelude::*};
use hint::{Hint, HintText};
pub(super) use reply::Signature;
use serde_json::{Value, json};

use super::{
    document::Document, language::Language, server::LanguageServer, session::pause_before_retry,
};
use crate::{
    gobject::{Handlers, Task, spawn},
    source::HintKey,
    text::journal::{Author, Edit, Journal, Purpose, Reader},
};

/// How many calls are remembered whose line the user has closed.
const MOST_DISMISSED: usize = 64;

/// The source, as its signature help sees it.
pub(super) trait Client {
    /// The characters that open the help, and those that only renew it. `None` unless the server
    /// runs and has it.
    fn triggers(&self) -> Option<[String; 2]>;
    fn language(&self) -> Language;
    fn connection(&self, view: &gtk::TextView) -> Option<(LanguageServer, Rc<Document>)>;
    fn publish(&self, shown: Option<&Signature>);
}

/// What has happened since the last look at the caret, from the weakest cause on.
#[derive(Clone, Copy, Default, Eq, Ord, PartialEq, PartialOrd)]
enum HelpCause {
    #[default]
    Change,
    Typing,
    Accept,
    Request,
}

/// The signature help of one view.
pub(super) struct Helper {
    this: Weak<Self>,
    client: Box<dyn Client>,
    view: glib::WeakRef<gtk::TextView>,
    cause: Cell<HelpCause>,
    /// The bracket of the call that the line is for, and of those whose line the user has closed.
    bracket: Cell<Option<i32>>,
    dismissed: RefCell<Vec<i32>>,
    /// Where the caret is, unless it has been moved.
    caret: Cell<i32>,
    /// The server's last answer, with the overload that shows as its active one.
    help: RefCell<Option<Value>>,
    /// The overload that the user has chosen in this call.
    chosen: Cell<Option<usize>>,
    hint: RefCell<Option<Rc<Hint>>>,
    asking: RefCell<Option<glib::JoinHandle<()>>>,
    looking: Task,
    following: RefCell<Option<(Reader, Handlers)>>,
    _handlers: Handlers,
}

impl Helper {
    pub fn new(client: Box<dyn Client>, view: &gtk::TextView, has_typed: bool) -> Rc<Self> {
        let helper = Rc::new_cyclic(|this: &Weak<Self>| {
            let call = |run: fn(&Self)| {
                let this = this.clone();
                move |_: &gtk::TextView| _ = this.upgrade().map(|it| run(&it))
            };
            let handlers = [
                view.connect_has_focus_notify(call(|it| it.note(HelpCause::Change))),
                view.connect_buffer_notify(call(Self::follow_buffer)),
                view.connect_unmap(call(Self::close)),
            ];
            let (cause, bracket, dismissed, help, chosen, hint, asking, looking, following) =
                Default::default();
            let (this, _handlers) = (this.clone(), Handlers::of(view, handlers));
            Self {
                this,
                client,
                view: view.downgrade(),
                cause,
                bracket,
                dismissed,
                caret: Cell::default(),
                help,
                chosen,
                hint,
                asking,
                looking,
                following,
                _handlers,
            }
        });
        helper.follow_buffer();
        if has_typed {
            helper.note(HelpCause::Typing);
        }
        helper
    }

    pub fn view(&self) -> Option<gtk::TextView> {
        self.view.upgrade()
    }

    pub fn is_in(&self, view: &gtk::TextView) -> bool {
        self.view().as_ref() == Some(view)
    }

    fn follow_buffer(&self) {
        self.close();
        self.following.take();
        let Some(buffer) = self.view().filter(|it| !it.in_destruction()).map(|it| it.buffer())
        else {
            return;
        };
        let [reader, mover] = [(); 2].map(|()| self.this.clone());
        self.caret.set(buffer.cursor_position());
        self.dismissed.take();
        let moved = buffer.connect_cursor_position_notify(move |buffer| {
            let caret = buffer.cursor_position();
            if let Some(this) = mover.upgrade().filter(|it| it.caret.replace(caret) != caret) {
                this.note(HelpCause::Change);
            }
        });
        let reader = Journal::of_buffer(&buffer)
            .read(move |edit| _ = reader.upgrade().map(|it| it.edited(edit)));
        self.following.replace(Some((reader, Handlers::of(&buffer, [moved]))));
    }

    fn edited(&self, edit: &Edit) {
        let caret = self.caret.replace(edit.moved(self.caret.get(), true));
        let start = self.bracket.get().unwrap_or(caret - call::REACH);
        let follow = |at: i32| (!edit.old_range().contains(&at)).then(|| edit.moved(at, true));
        self.bracket.update(|bracket| bracket.and_then(follow));
        self.dismissed.replace_with(|all| all.iter().copied().filter_map(follow).collect());
        if edit.author == Author::Other && (edit.at > caret || edit.old_range().end < start) {
            // Somebody writes elsewhere.
            let hint = self.hint.borrow().clone();
            return hint.iter().for_each(|hint| hint.move_start(self.bracket.get()));
        }
        self.note(match edit.author {
            Author::Typing if edit.added > 0 => HelpCause::Typing,
            Author::Ours(Purpose::Item | Purpose::Replacement) => HelpCause::Accept,
            _ => HelpCause::Change,
        });
    }

    fn is_open(&self) -> bool {
        self.help.borrow().is_some() || self.asking.borrow().is_some()
    }

    fn note(&self, cause: HelpCause) {
        self.cause.update(|known| known.max(cause));
        if (cause != HelpCause::Change || self.is_open()) && !self.looking.is_pending() {
            let this = self.this.clone();
            self.looking.soon(move || _ = this.upgrade().map(|it| it.look()));
        }
    }

    /// Returns whether the key had a meaning.
    pub fn press(&self, key: HintKey) -> bool {
        let is_showing = self.hint.borrow().as_ref().is_some_and(|it| it.is_showing());
        if key == HintKey::Dismiss {
            self.dismissed.borrow_mut().splice(..0, self.bracket.get());
            self.dismissed.borrow_mut().truncate(MOST_DISMISSED);
            self.close();
            return is_showing;
        }
        self.note(HelpCause::Request);
        self.client.triggers().is_some()
    }

    /// Closes the line, leaves it closed, or asks the server.
    fn look(&self) {
        let (cause, view) = (self.cause.take(), self.view().filter(WidgetExt::has_focus));
        let Some((view, [triggers, retriggers])) = view.zip(self.client.triggers()) else {
            return self.close();
        };
        let buffer = view.buffer();
        let caret = buffer.iter_at_mark(&buffer.get_insert());
        let before = buffer.iter_at_offset((caret.offset() - call::REACH).max(0)).slice(&caret);
        let bracket =
            call::find(&before, &self.client.language()).map(|back| caret.offset() - back);
        let is_trigger =
            |c: &char| triggers.contains(*c) || self.is_open() && retriggers.contains(*c);
        let typed =
            before.chars().next_back().filter(|it| cause == HelpCause::Typing && is_trigger(it));
        if cause == HelpCause::Request {
            self.dismissed.borrow_mut().retain(|known| Some(*known) != bracket);
        }
        let is_dismissed = bracket.is_some_and(|it| self.dismissed.borrow().contains(&it));
        let is_wanted = self.is_open() || cause >= HelpCause::Accept || typed.is_some();
        if is_dismissed || !is_wanted {
            return self.close();
        }
        if self.bracket.replace(bracket) != bracket {
            self.chosen.take();
        }
        let kind = if cause == HelpCause::Request {
            1
        } else if typed.is_some() {
            2
        } else if self.is_open() {
            3
        } else {
            1
        };
        let mut why = json!({ "triggerKind": kind, "isRetrigger": self.help.borrow().is_some() });
        typed.into_iter().for_each(|it| why["triggerCharacter"] = it.to_string().into());
        self.help.borrow().iter().for_each(|it| why["activeSignatureHelp"] = it.clone());
        self.ask(why, 0);
    }

    fn ask(&self, why: Value, tries: u32) {
        self.stop_asking();
        let Some((view, (server, document))) =
            self.view().and_then(|it| Some((it.clone(), self.client.connection(&it)?)))
        else {
            return self.close();
        };
        let position = document.locate(&view.buffer().iter_at_mark(&view.buffer().get_insert())).0;
        let params = json!({ "textDocument": { "uri": document.uri }, "position": position.to_json(), "context": why });
        let (reply, this) = (
            server.request(&document.session, "textDocument/signatureHelp", params),
            self.this.clone(),
        );
        self.asking.replace(Some(spawn(async move {
            let outcome = reply.await;
            let pause = outcome.as_ref().err().and_then(|error| pause_before_retry(error, tries));
            if let Some(pause) = pause {
                glib::timeout_future(pause).await;
            }
            let Some(this) = this.upgrade() else { return };
            this.asking.take();
            match pause {
                Some(_) => this.ask(why, tries + 1),
                None => this.show(reply::cut(outcome.unwrap_or_default()), &document),
            }
        })));
    }

    fn stop_asking(&self) {
        self.asking.take().iter().for_each(glib::JoinHandle::abort);
    }

    fn show(&self, mut help: Value, document: &Rc<Document>) {
        if let Some(chosen) = self.chosen.get().filter(|it| help["signatures"].get(*it).is_some()) {
            help["activeSignature"] = chosen.into();
        }
        let Some((view, shown)) =
            self.view().zip(Signature::read(&help, document.capabilities.encoding))
        else {
            return self.close();
        };
        self.help.replace(Some(help));
        let hint = self.hint.borrow_mut().get_or_insert_with(|| Hint::new(&view)).clone();
        let (this, document, (number, count)) =
            (self.this.clone(), document.clone(), shown.position);
        let next = move || {
            if let Some((this, help)) =
                this.upgrade().and_then(|it| it.help.take().map(|help| (it, help)))
            {
                this.chosen.set(Some((number + 1) % count));
                this.show(help, &document);
            }
        };
        let text = HintText {
            label: &shown.label,
            marked: shown.marked.clone(),
            position: shown.position,
        };
        hint.show(text, self.bracket.get(), next);
        self.client.publish(Some(&shown));
    }

    pub fn close(&self) {
        self.stop_asking();
        self.looking.cancel();
        drop((self.hint.take(), self.bracket.take(), self.chosen.take(), self.cause.take()));
        if self.help.take().is_some() {
            self.client.publish(None);
        }
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        self.stop_asking();
    }
}
