//! A server that runs: what it can do, and which files it has been told of.

use std::{
    cell::RefCell,
    collections::{HashMap, HashSet},
    rc::{Rc, Weak},
};

use gtk::prelude::*;
use serde_json::json;

use super::{capabilities::Capabilities, document::Document, session::Session};

/// A session whose handshake is done.
pub(super) struct Link {
    pub session: Rc<Session>,
    pub capabilities: Rc<Capabilities>,
    /// One for each file, by its address.
    documents: RefCell<HashMap<String, Weak<Opened>>>,
    saved: RefCell<HashSet<String>>,
}

/// Keeps a document open. Every source has one for each of its views, and the last closes it.
pub(super) struct Opened(pub Rc<Document>);

impl Drop for Opened {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl Link {
    pub fn new(session: Rc<Session>, capabilities: Capabilities) -> Rc<Self> {
        let (documents, saved) = Default::default();
        Rc::new(Self { session, capabilities: capabilities.into(), documents, saved })
    }

    fn opened(&self, uri: &str) -> Option<Rc<Opened>> {
        self.documents.borrow().get(uri)?.upgrade()
    }

    /// The document of a file. Of several buffers that show it, it has the text of the last to ask.
    pub fn open(&self, uri: &str, language: &str, buffer: &gtk::TextBuffer) -> Rc<Opened> {
        if let Some(opened) = self.opened(uri) {
            opened.0.set_buffer(buffer);
            return opened;
        }
        let opened = Rc::new(Opened(Document::open(
            self.session.clone(),
            self.capabilities.clone(),
            buffer,
            uri,
            language,
        )));
        let mut documents = self.documents.borrow_mut();
        documents.retain(|_, known| known.strong_count() > 0);
        documents.insert(uri.into(), Rc::downgrade(&opened));
        opened
    }

    /// Stops following the documents, whose server is going or has gone.
    pub fn close(&self) {
        self.documents
            .take()
            .values()
            .filter_map(Weak::upgrade)
            .for_each(|opened| _ = opened.0.stop_following());
    }

    /// Sends every change that is waiting. What the server is asked next may depend on any of them.
    pub fn flush(&self) {
        let all: Vec<_> = self.documents.borrow().values().filter_map(Weak::upgrade).collect();
        all.iter().for_each(|opened| opened.0.flush());
    }

    /// Tells the server of a save. It may not watch the disk, so it also hears that the file has
    /// changed, and the first time that it may be new.
    pub fn did_save(&self, uri: &str) {
        const CREATED: u8 = 1;
        const CHANGED: u8 = 2;
        self.flush();
        if let Some((opened, with_text)) = self.opened(uri).zip(self.capabilities.saves) {
            let mut params = json!({ "textDocument": { "uri": uri } });
            if let Some(buffer) = opened.0.public_buffer().filter(|_| with_text) {
                params["text"] = buffer.start_iter().slice(&buffer.end_iter()).as_str().into();
            }
            self.session.notify("textDocument/didSave", params);
        }
        let kinds = [CREATED, CHANGED]
            .into_iter()
            .skip(usize::from(!self.saved.borrow_mut().insert(uri.into())));
        let changes: Vec<_> = kinds.map(|kind| json!({ "uri": uri, "type": kind })).collect();
        self.session.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    }
}
