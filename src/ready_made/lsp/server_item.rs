//! One of a server's items: its row, and what resolving it adds.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{gdk, gio, glib, prelude::*};
use serde_json::{Value, json};

use super::{
    document::Document, markdown::Styled, position::AskedSpot, reply::ReplyItem,
    server::LanguageServer, session::pause_before_retry,
};
use crate::{
    gobject::{Attachment, MainThread, RESOURCE_PATH, spawn},
    source::{context::Context, item::Item},
    text::journal::Author,
};

static CANDIDATE: Attachment<std::sync::Arc<MainThread<Rc<ServerItem>>>> =
    Attachment::new("autocomplete-lsp");

/// The names of the icons, each with the protocol's kinds that it stands for. The last is for all
/// others.
const ICONS: [(&str, &[u64]); 8] = [
    ("function", &[2, 3, 4, 24]),
    ("field", &[5, 10, 23]),
    ("variable", &[6, 18]),
    ("type", &[7, 8, 13, 22, 25]),
    ("module", &[9, 17, 19]),
    ("constant", &[11, 12, 16, 20, 21]),
    ("snippet", &[15]),
    ("word", &[]),
];

/// The protocol's kinds, from the one with the number 1 on.
const KINDS: &str = "text method function constructor field variable class interface module property unit value \
    enum keyword snippet color file reference folder enum-member constant struct event operator type-parameter";

fn icon(kind: u64) -> gio::Icon {
    thread_local! {
        static LOADED: [gio::Icon; 8] = {
            if let Some(display) = gdk::Display::default() {
                gtk::IconTheme::for_display(&display).add_resource_path(&format!("{RESOURCE_PATH}/icons"));
            }
            ICONS.map(|(name, _)| gio::ThemedIcon::new(&format!("autocomplete-{name}-symbolic")).upcast())
        };
    }
    LOADED.with(|icons| {
        icons[ICONS.iter().position(|it| it.1.contains(&kind)).unwrap_or(ICONS.len() - 1)].clone()
    })
}

/// The request that a list is the reply to.
pub(super) struct Origin {
    pub document: Rc<Document>,
    pub spot: std::sync::Arc<AskedSpot>,
    pub context: Context,
}

pub(super) struct ServerItem {
    pub origin: Rc<Origin>,
    pub entry: Rc<ReplyItem>,
    resolved: RefCell<Option<Value>>,
    /// It has been taken before it was known to have a command.
    awaits_command: Cell<bool>,
    /// The text that the positions of its further edits are in.
    pub basis: RefCell<Context>,
}

impl ServerItem {
    pub fn item_for(entry: Rc<ReplyItem>, origin: &Rc<Origin>) -> Item {
        // Several lines of plain text need the indentation and the line ends that a snippet gets.
        let snippet = match entry.is_snippet {
            true => Some(entry.text.clone()),
            false => entry
                .text
                .contains('\n')
                .then(|| entry.text.replace('\\', "\\\\").replace('$', "\\$")),
        };
        let item: Item = glib::Object::builder()
            .property("key", &entry.key)
            .property("label", &entry.label)
            .property("detail", &entry.detail)
            .property("icon", icon(entry.kind))
            .property(
                "kind",
                entry.kind.checked_sub(1).and_then(|at| KINDS.split(' ').nth(at as usize)),
            )
            .property("continues", entry.continues)
            .property("deprecated", entry.is_deprecated)
            .property("insert-text", if entry.is_snippet { &entry.key } else { &entry.text })
            .property("snippet", snippet)
            .build();
        item.set_indented(entry.is_indented);
        let (origin, resolved, basis) =
            (origin.clone(), RefCell::default(), origin.context.clone().into());
        CANDIDATE.set(
            &item,
            Some(
                MainThread::new(Rc::new(Self {
                    origin,
                    entry,
                    resolved,
                    awaits_command: Cell::default(),
                    basis,
                }))
                .into(),
            ),
        );
        item
    }

    pub fn of(item: &glib::Object) -> Option<Rc<Self>> {
        CANDIDATE.get(item)?.here().cloned()
    }

    /// The server's item, with what resolving has added so far.
    pub fn json(&self) -> Value {
        self.resolved
            .borrow()
            .clone()
            .or_else(|| serde_json::from_str(&self.entry.raw).ok())
            .unwrap_or_default()
    }

    pub fn needs_resolving(&self) -> bool {
        self.origin.document.capabilities.resolves && self.resolved.borrow().is_none()
    }

    /// Sends the request now. An item that cannot be resolved stays as it is.
    pub fn resolve(self: &Rc<Self>, server: &LanguageServer) -> impl Future<Output = ()> + use<> {
        let (this, mut json, weak) = (self.clone(), self.json(), server.downgrade());
        if json.is_object() && json["data"].is_null() && !self.entry.default_data.is_null() {
            json["data"] = Value::clone(&self.entry.default_data);
        }
        let asked = &self.origin.context;
        // A server works out the edits that it has left out for the text that it has by then.
        if json["additionalTextEdits"].get(0).is_none()
            && asked.revision().any(|edit| matches!(edit.author, Author::User | Author::Other))
        {
            self.basis.replace(asked.moved_to(asked.word_start().nearest()));
            self.origin.document.flush();
        }
        let (session, params) = (self.origin.document.session.clone(), json.clone());
        let runner = server.downgrade();
        let ask = move || {
            Some(weak.upgrade()?.request(&session, "completionItem/resolve", params.clone()))
        };
        let mut reply = ask();
        async move {
            let mut fields = None;
            for tries in 0.. {
                let Some(pending) = reply.take() else { break };
                match pending.await.map_err(|error| pause_before_retry(&error, tries)) {
                    Ok(result) => fields = Some(result),
                    Err(None) => (),
                    Err(Some(pause)) => {
                        glib::timeout_future(pause).await;
                        reply = ask();
                    }
                }
            }
            if let Some(Value::Object(fields)) = fields {
                fields
                    .into_iter()
                    .filter(|it| !it.1.is_null())
                    .for_each(|(name, value)| json[name] = value);
            }
            this.resolved.replace(Some(json));
            if let Some(server) = runner.upgrade().filter(|_| this.awaits_command.take()) {
                this.run_command(&server);
            }
        }
    }

    /// Has the server run the item's command, if it is one of its own.
    pub fn run_command(&self, server: &LanguageServer) {
        let (command, document) = (self.json()["command"].take(), &self.origin.document);
        self.awaits_command.set(command.is_null() && self.needs_resolving());
        if command["command"].is_string()
            && document.capabilities.commands.contains(&command["command"])
        {
            let arguments = command["arguments"].as_array().cloned().unwrap_or_default();
            let params = json!({ "command": command["command"], "arguments": arguments });
            document.flush();
            spawn(server.request(&document.session, "workspace/executeCommand", params));
        }
    }

    pub fn show_documentation(&self, item: &Item) {
        let json = self.json();
        // A detail alone gets the pane only if the row is too short for it.
        let is_long = json["detail"]
            .as_str()
            .is_some_and(|it| it.len() > 32 || item.detail().as_deref() != Some(it));
        if is_long || !json["documentation"].is_null() {
            let (Styled { text, attributes }, _frozen) =
                (Styled::of_item(&json), item.freeze_notify());
            item.set_documentation_attributes(Some(&attributes));
            item.set_documentation(Some(text));
        }
    }
}
