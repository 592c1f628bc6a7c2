//! What we tell a server that we can do, and what it has told us.

use gtk::{gio, prelude::*};
use serde_json::{Value, json};

use super::position::Encoding;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Sync {
    #[default]
    None,
    Whole,
    Incremental,
}

#[derive(Default)]
pub(super) struct Capabilities {
    pub encoding: Encoding,
    pub sync: Sync,
    pub completes: bool,
    pub resolves: bool,
    pub trigger_characters: String,
}

impl Capabilities {
    /// From the result of `initialize`.
    pub fn read(result: &Value) -> Self {
        let all = &result["capabilities"];
        let (sync, completion) = (&all["textDocumentSync"], &all["completionProvider"]);
        let triggers = completion["triggerCharacters"].as_array().into_iter().flatten();
        Self {
            encoding: match all["positionEncoding"].as_str() {
                // It counts code points, whatever it says.
                _ if result["serverInfo"]["name"] == "pylsp" => Encoding::Utf32,
                Some("utf-8") => Encoding::Utf8,
                Some("utf-32") => Encoding::Utf32,
                _ => Encoding::Utf16,
            },
            sync: match sync.as_u64().or(sync["change"].as_u64()) {
                Some(1) => Sync::Whole,
                Some(2) => Sync::Incremental,
                _ => Sync::None,
            },
            completes: completion.is_object() || *completion == true,
            resolves: completion["resolveProvider"] == true,
            trigger_characters: triggers.filter_map(|it| it.as_str()?.chars().last()).collect(),
        }
    }
}

pub(super) fn folders(root: Option<&gio::File>) -> Value {
    let folder = |root: &gio::File| json!([{ "uri": root.uri().as_str(), "name": root.basename().unwrap_or_default().to_string_lossy() }]);
    root.map(folder).unwrap_or_default()
}

/// The parameters of `initialize`.
pub(super) fn greeting(root: Option<&gio::File>) -> Value {
    let item = json!({
        "snippetSupport": true,
        "deprecatedSupport": true,
        "insertReplaceSupport": true,
        "labelDetailsSupport": true,
        "tagSupport": { "valueSet": [1] },
        "documentationFormat": ["markdown", "plaintext"],
        "resolveSupport": { "properties": ["documentation", "detail", "additionalTextEdits"] },
    });
    let completion = json!({
        "completionItem": item,
        "completionItemKind": { "valueSet": Vec::from_iter(1..=25) },
        "completionList": { "itemDefaults": ["editRange", "insertTextFormat", "data"] },
        "contextSupport": true,
        // With this, clangd may turn a dot into an arrow.
        "editsNearCursor": true,
    });
    json!({
        "processId": std::process::id(),
        "clientInfo": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION") },
        "rootUri": root.map(|root| root.uri().to_string()),
        "workspaceFolders": folders(root),
        "capabilities": {
            "general": { "positionEncodings": ["utf-32", "utf-8", "utf-16"] },
            "textDocument": { "completion": completion },
        },
    })
}
