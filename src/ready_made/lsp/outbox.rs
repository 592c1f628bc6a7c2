//! The messages that wait for a server to read them. One that has stopped reading costs little.

use std::collections::{HashSet, VecDeque};

use serde_json::Value;

/// A server that is this many messages behind is taken to have hung.
const MOST: usize = 2000;

#[derive(Default)]
pub(super) struct Outbox(VecDeque<Value>);

impl Outbox {
    /// Returns false if there is no room.
    pub fn push(&mut self, message: Value) -> bool {
        let is_it = |it: &Value| it["method"].is_string() && it["id"] == message["params"]["id"];
        let is_cancel = message["method"] == "$/cancelRequest";
        match is_cancel.then(|| self.0.iter().position(is_it)).flatten() {
            Some(unsent) => drop(self.0.remove(unsent)),
            None if self.0.len() >= MOST => return false,
            None => self.0.push_back(message),
        }
        self.drop_replaced_texts();
        true
    }

    /// A whole text makes the changes before it needless, unless a message between depends on them.
    fn drop_replaced_texts(&mut self) {
        let mut replaced = HashSet::new();
        for at in (0..self.0.len()).rev() {
            let (method, params) = (&self.0[at]["method"], &self.0[at]["params"]);
            let uri = params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
            if method != "textDocument/didChange" && method != "$/cancelRequest" {
                replaced.clear();
            } else if replaced.contains(&uri) {
                self.0.remove(at);
            } else if params["contentChanges"][0].get("range").is_none() && !uri.is_empty() {
                replaced.insert(uri);
            }
        }
    }

    pub fn pop(&mut self) -> Option<Value> {
        self.0.pop_front()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_the_newest_text_and_the_live_request_wait() {
        let mut outbox = Outbox::default();
        for id in 0..200 {
            let params =
                json!({ "textDocument": { "uri": "a" }, "contentChanges": [{ "text": id }] });
            outbox.push(json!({ "method": "textDocument/didChange", "params": params }));
            outbox.push(json!({ "method": "textDocument/completion", "id": id }));
            if id > 0 {
                outbox.push(json!({ "method": "$/cancelRequest", "params": { "id": id - 1 } }));
            }
        }
        assert_eq!(outbox.pop().unwrap()["params"]["contentChanges"][0]["text"], 199);
        assert_eq!((outbox.pop().unwrap()["id"].as_i64(), outbox.pop()), (Some(199), None));
        assert!(!(0..=MOST).all(|_| outbox.push(json!({ "result": 1 }))));
    }
}
