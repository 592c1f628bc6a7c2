//! Requests and their replies, during one run of a server.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
    time::Duration,
};

use futures_channel::oneshot;
use gtk::{gio, glib};
use serde_json::{Value, json};

use super::{capabilities, message::Unreadable, process::Process};
use crate::{gobject::gettext, text::characters::one_line};

const CANCELLED: i64 = -32800;
/// The codes with which a server says that a request is worth asking again.
const OVERTAKEN: [i64; 2] = [-32801, -32802];
const UNREADABLE: i64 = -32700;
const METHOD_NOT_FOUND: i64 = -32601;

/// A server gets at most this many sections of the settings at once.
const MAX_SECTIONS: usize = 1000;

pub(super) type ReplyResult = Result<Value, glib::Error>;

/// Without a process, the app carries the requests.
#[derive(Default)]
pub(super) struct Session {
    pub process: Option<Rc<Process>>,
    /// What the server gets when it asks for its configuration.
    pub settings: RefCell<Value>,
    /// It has been asked to shut down, and is to hear only `exit`.
    is_ending: Cell<bool>,
    last_id: Cell<u32>,
    waiting: RefCell<HashMap<u32, oneshot::Sender<ReplyResult>>>,
}

/// A request that has no reply yet. Dropping it cancels it.
pub(super) struct Pending {
    pub id: u32,
    pub cancellable: gio::Cancellable,
    reply: oneshot::Receiver<ReplyResult>,
    session: Rc<Session>,
}

impl Session {
    pub fn new(process: Option<Rc<Process>>) -> Rc<Self> {
        Rc::new(Self { process, ..Self::default() })
    }

    fn send(&self, mut message: Value, params: Value) {
        if self.is_ending.get() && message["method"].as_str().is_some_and(|it| it != "exit") {
            return;
        }
        self.is_ending.update(|known| known || message["method"] == "shutdown");
        message["jsonrpc"] = "2.0".into();
        if !params.is_null() {
            message["params"] = params;
        }
        self.process.iter().take(1).for_each(|process| process.send(message.take()));
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.send(json!({ "method": method }), params);
    }

    pub fn request(self: &Rc<Self>, method: &str, params: Value) -> Pending {
        self.last_id.update(|id| id.wrapping_add(1));
        let (id, (sender, reply)) = (self.last_id.get(), oneshot::channel());
        self.waiting.borrow_mut().insert(id, sender);
        self.send(json!({ "id": id, "method": method }), params);
        Pending { id, cancellable: gio::Cancellable::new(), reply, session: self.clone() }
    }

    pub fn settle(&self, id: u32, outcome: ReplyResult) {
        let sender = self.waiting.borrow_mut().remove(&id);
        match sender {
            Some(sender) => drop(sender.send(outcome)),
            None => discard(outcome),
        }
    }

    pub fn fail_all(&self, error: &glib::Error) {
        let ids: Vec<_> = self.waiting.borrow().keys().copied().collect();
        ids.into_iter().for_each(|id| self.settle(id, Err(error.clone())));
    }

    /// A part of the settings, such as `python.analysis`, or all of them.
    fn setting(&self, section: &str) -> Value {
        let all = self.settings.borrow();
        let nested = section
            .split('.')
            .filter(|name| !name.is_empty())
            .fold(&*all, |part, name| &part[name]);
        all.get(section).unwrap_or(nested).clone()
    }

    /// Takes a message from the process. Every request gets an answer, since servers wait for them.
    pub fn receive(&self, message: Result<Value, Unreadable>, root: Option<&gio::File>) {
        let mut message = match message {
            Ok(message) => message,
            Err(Unreadable { id, has_method: true }) if id.is_null() => return,
            Err(Unreadable { id, has_method }) => {
                let text = gettext("The language server’s reply cannot be read");
                let failure =
                    json!({ "id": id, "error": { "code": UNREADABLE, "message": text.as_str() } });
                if has_method {
                    return self.send(failure, Value::Null);
                }
                failure
            }
        };
        let (id, result) = (message["id"].take(), message["result"].take());
        let answer = match message["method"].as_str() {
            None => {
                let id = id
                    .as_u64()
                    .or_else(|| id.as_str()?.parse().ok())
                    .and_then(|it| it.try_into().ok());
                let error = Some(&message["error"]).filter(|it| !it.is_null()).map(error_of);
                return self.settle(id.unwrap_or(0), error.map_or(Ok(result), Err));
            }
            Some(_) if id.is_null() => return discard(message),
            Some("workspace/configuration") => {
                let items = message["params"]["items"].as_array().into_iter().flatten();
                items
                    .take(MAX_SECTIONS)
                    .map(|item| self.setting(item["section"].as_str().unwrap_or_default()))
                    .collect()
            }
            Some("workspace/workspaceFolders") => capabilities::folders(root),
            Some("workspace/applyEdit") => json!({ "applied": false }),
            Some(method) if method.starts_with("client/") || method.starts_with("window/") => {
                Value::Null
            }
            Some(method) => {
                let error = json!({ "code": METHOD_NOT_FOUND, "message": method });
                return self.send(json!({ "id": id, "error": error }), Value::Null);
            }
        };
        self.send(json!({ "id": id, "result": answer }), Value::Null);
    }
}

/// Frees what may be a large tree on a worker.
fn discard(value: impl Send + 'static) {
    gio::spawn_blocking(move || drop(value));
}

fn error_of(error: &Value) -> glib::Error {
    let kind = match error["code"].as_i64() {
        Some(CANCELLED) => gio::IOErrorEnum::Cancelled,
        Some(code) if OVERTAKEN.contains(&code) => gio::IOErrorEnum::Busy,
        _ => gio::IOErrorEnum::Failed,
    };
    glib::Error::new(kind, &one_line(error["message"].as_str().unwrap_or_default()))
}

/// How long to wait before asking again after `error`, if that is worth another try.
pub(super) fn pause_before_retry(error: &glib::Error, tries: u32) -> Option<Duration> {
    (error.matches(gio::IOErrorEnum::Busy) && tries < 6).then(|| Duration::from_millis(25 << tries))
}

impl Pending {
    pub async fn outcome(mut self) -> ReplyResult {
        (&mut self.reply).await.unwrap_or_else(|_| Err(gio::Cancelled.into()))
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        if self.session.waiting.borrow_mut().remove(&self.id).is_some() {
            self.session.notify("$/cancelRequest", json!({ "id": self.id }));
            gio::prelude::CancellableExt::cancel(&self.cancellable);
        }
    }
}
