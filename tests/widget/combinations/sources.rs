//! The source of each combination. It has the item of the case, and one that comes after it.

use std::cell::OnceCell;

use gtk::subclass::prelude::*;
use gtk_autocomplete::subclass::prelude::*;
use serde_json::{Value, json};

use super::case::{BEFORE, Case, Kind, Origin};
use crate::{harness::*, language_server::edit};

const SNIPPET: &str = "milo-${1:grey}";

fn items(case: Case, context: &Context) -> gio::ListModel {
    let spelt = |text: &str| {
        if case.origin == Origin::Hashtag { text.replace("mi", "Mi") } else { text.into() }
    };
    let (item, end) =
        (Item::new(&spelt("milo-gray")), context.text(0..i32::MAX).chars().count() as i32);
    item.set_commit_characters(Some(case.commit().to_string()));
    item.set_insert_text((case.text() != "milo-gray").then(|| spelt(case.text())));
    item.set_token_id(case.makes_token().then_some("id"));
    match case.kind {
        Kind::CaretOffset => item.set_caret_offset(10),
        Kind::Snippet => item.set_snippet(Some(spelt(SNIPPET))),
        Kind::Range => item.set_range(context, BEFORE.len() as i32 - 2..context.caret()),
        Kind::Edits => {
            item.add_edit(context, 0..0, "new ");
            item.add_edit(context, end..end, "!");
        }
        Kind::Continues => item.set_property("continues", true),
        _ => (),
    }
    store(&[item, Item::new(&spelt("milo-other"))]).upcast()
}

macro_rules! supplier {
    ($class:ident, $wrapper:ident, $parent:ty $(, $ancestor:ty)?) => {
        #[derive(Default)]
        pub struct $class(OnceCell<Case>);

        #[glib::object_subclass]
        impl ObjectSubclass for $class {
            const NAME: &str = stringify!($class);
            type Type = $wrapper;
            type ParentType = $parent;
        }

        impl ObjectImpl for $class {}

        impl SourceImpl for $class {
            fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
                items(*self.0.get().unwrap(), context)
            }
        }

        glib::wrapper! {
            pub struct $wrapper(ObjectSubclass<$class>) @extends $parent $(, $ancestor)?;
        }
    };
}

supplier!(CombinedWords, Words, Source);
supplier!(CombinedMarks, Marks, MarkerSource, Source);

impl MarkerSourceImpl for CombinedMarks {}

fn served(case: Case, caret: &Value) -> Value {
    let mut item = json!({ "label": "milo-gray", "insertText": case.text() });
    let snippet =
        |text: &str| json!({ "label": "milo-gray", "insertText": text, "insertTextFormat": 2 });
    match case.kind {
        Kind::CaretOffset => item = snippet("milo-gray($0)"),
        Kind::Snippet => item = snippet(SNIPPET),
        Kind::Range => {
            item["textEdit"] = edit(1, 1, caret["character"].as_u64().unwrap() as _, "milo-gray");
            item["filterText"] = ", milo-gray".into();
        }
        Kind::Edits => {
            item["additionalTextEdits"] = json!([edit(0, 0, 0, "new "), edit(2, 3, 3, "!")])
        }
        Kind::Continues => item["command"] = json!({ "command": "editor.action.triggerSuggest" }),
        _ => (),
    }
    json!([item, { "label": "milo-other" }])
}

pub fn new(case: Case) -> Source {
    match case.origin {
        Origin::Plain | Origin::Quoted => {
            let source = glib::Object::new::<Words>();
            source.imp().0.get_or_init(|| case);
            source.set_separators((case.origin == Origin::Quoted).then_some(","));
            source.set_quote_characters((case.origin == Origin::Quoted).then_some("\""));
            source.upcast()
        }
        Origin::Server => {
            let server = LanguageServer::new_connected(
                r#"{ "capabilities": { "completionProvider": {} } }"#,
            );
            server.connect_send_request(move |server, id, _, params, _| {
                let params: Value = serde_json::from_str(params).unwrap();
                server.reply(id, &served(case, &params["position"]).to_string());
            });
            LanguageServerSource::new(&server, &gio::File::for_path("/nowhere/a.c"), "c").upcast()
        }
        _ => {
            let source = glib::Object::new::<Marks>();
            source.imp().0.get_or_init(|| case);
            source.set_marker(case.marker());
            source.set_closing_text(case.closing());
            source.set_keep_marker(case.origin != Origin::WithoutMarker);
            if case.origin == Origin::Hashtag {
                source.set_property("keep-case", true);
            }
            source.upcast()
        }
    }
}
