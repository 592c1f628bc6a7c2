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
    /// Whether it wants to hear that a document is opened and closed.
    pub opens: bool,
    pub completes: bool,
    pub resolves: bool,
    /// Whether it wants to hear of a save, and if so, whether with the text.
    pub saves: Option<bool>,
    pub trigger_characters: String,
    /// The characters that open signature help, if it has that.
    /// The second kind only has help that is open asked for again.
    pub signature_triggers: Option<[String; 2]>,
    pub commands: Vec<Value>,
}

impl Capabilities {
    /// From the result of `initialize`.
    pub fn read(result: &Value) -> Self {
        let all = &result["capabilities"];
        let (sync, completion) = (&all["textDocumentSync"], &all["completionProvider"]);
        let triggers = |characters: &Value| -> String {
            let all = characters.as_array().into_iter().flatten();
            all.take(256).filter_map(|it| it.as_str()?.chars().last()).collect()
        };
        let signatures =
            Some(&all["signatureHelpProvider"]).filter(|it| it.is_object() || **it == true);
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
            opens: sync["openClose"] == true || sync.as_u64().is_some_and(|kind| kind > 0),
            completes: completion.is_object() || *completion == true,
            saves: (sync["save"] == true || sync["save"].is_object() || sync.is_number())
                .then(|| sync["save"]["includeText"] == true),
            resolves: completion["resolveProvider"] == true,
            trigger_characters: triggers(&completion["triggerCharacters"]),
            signature_triggers: signatures.map(|it| {
                ["triggerCharacters", "retriggerCharacters"].map(|name| triggers(&it[name]))
            }),
            commands: all["executeCommandProvider"]["commands"]
                .as_array()
                .cloned()
                .unwrap_or_default(),
        }
    }
}

pub(super) fn folders(root: Option<&gio::File>) -> Value {
    let folder = |root: &gio::File| json!([{ "uri": root.uri().as_str(), "name": root.basename().unwrap_or_default().to_string_lossy() }]);
    root.map(folder).unwrap_or_default()
}

/// The parameters of `initialize`. A server is told that it may ask for settings only if there are
/// any, since some fail on the answer that there are none.
pub(super) fn greeting(root: Option<&gio::File>, options: Value, has_settings: bool) -> Value {
    let item = json!({
        "snippetSupport": true,
        "deprecatedSupport": true,
        "insertReplaceSupport": true,
        "labelDetailsSupport": true,
        "insertTextModeSupport": { "valueSet": [1, 2] },
        "tagSupport": { "valueSet": [1] },
        "documentationFormat": ["markdown", "plaintext"],
        "resolveSupport": { "properties": ["documentation", "detail", "additionalTextEdits"] },
    });
    let completion = json!({
        "completionItem": item,
        "completionItemKind": { "valueSet": Vec::from_iter(1..=25) },
        "completionList": { "itemDefaults": ["editRange", "insertTextFormat", "insertTextMode", "data"] },
        "insertTextMode": 2,
        "contextSupport": true,
        // With this, clangd may turn a dot into an arrow.
        "editsNearCursor": true,
    });
    let signature = json!({ "parameterInformation": { "labelOffsetSupport": true }, "activeParameterSupport": true });
    let signature_help = json!({ "signatureInformation": signature, "contextSupport": true });
    let mut greeting = json!({
        // A server in a container or on another machine would not find our process, and quit.
        "processId": null,
        "clientInfo": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION") },
        "rootUri": root.map(|root| root.uri().to_string()),
        "workspaceFolders": folders(root),
        "capabilities": {
            "general": { "positionEncodings": ["utf-32", "utf-8", "utf-16"] },
            "textDocument": { "completion": completion, "signatureHelp": signature_help, "synchronization": { "didSave": true } },
            "workspace": { "configuration": has_settings, "didChangeConfiguration": {}, "executeCommand": {} },
        },
    });
    if !options.is_null() {
        greeting["initializationOptions"] = options;
    }
    greeting
}
