//! Language servers.

use gtk::{gio, glib, prelude::*};
use gtk_autocomplete::*;

use crate::{export, properties, results::*};

export! {
    autocomplete_language_server_state_get_type() -> glib::Type = LanguageServerState::static_type();
    autocomplete_language_server_get_type() -> glib::Type = LanguageServer::static_type();
    autocomplete_language_server_new(argv: Vec<String>, root: gio::File) -> Owned =
        owned(LanguageServer::new(&argv, &root));
    autocomplete_language_server_new_connected(initialize_result: String) -> Owned =
        owned(LanguageServer::new_connected(&initialize_result));
    autocomplete_language_server_reply(this: LanguageServer, id: u32, result: String) -> () =
        this.reply(id, &result);
    autocomplete_language_server_fail(this: LanguageServer, id: u32, error: glib::Error) -> () =
        this.fail(id, &error);
    autocomplete_language_server_stop(this: LanguageServer) -> () = this.stop();
    autocomplete_language_server_send_notification(this: LanguageServer, method: String, params: String) -> () =
        this.send_notification(&method, &params);
    autocomplete_language_server_source_did_save(this: LanguageServerSource) -> () = this.did_save();
    autocomplete_language_server_source_get_type() -> glib::Type = LanguageServerSource::static_type();
    autocomplete_language_server_source_new(server: LanguageServer, file: gio::File, language_id: String) -> Owned =
        owned(LanguageServerSource::new(&server, &file, &language_id));
}

properties! { LanguageServer;
    "argv": autocomplete_language_server_get_argv -> glib::StrV;
    "root": autocomplete_language_server_get_root -> Lent;
    "state": autocomplete_language_server_get_state -> Enum;
    "error": autocomplete_language_server_dup_error -> Option<glib::Error>;
    "timeout": autocomplete_language_server_get_timeout -> u32,
        autocomplete_language_server_set_timeout(u32);
    "initialization-options": autocomplete_language_server_get_initialization_options -> LentText,
        autocomplete_language_server_set_initialization_options(Option<String>);
    "settings": autocomplete_language_server_get_settings -> LentText,
        autocomplete_language_server_set_settings(Option<String>);
    "environment": autocomplete_language_server_get_environment -> glib::StrV,
        autocomplete_language_server_set_environment(Vec<String>);
}

properties! { LanguageServerSource;
    "server": autocomplete_language_server_source_get_server -> Lent;
    "file": autocomplete_language_server_source_get_file -> Lent;
    "language-id": autocomplete_language_server_source_get_language_id -> LentText;
    "signature-help": autocomplete_language_server_source_get_signature_help -> bool,
        autocomplete_language_server_source_set_signature_help(bool);
    "signature": autocomplete_language_server_source_get_signature -> LentText;
    "active-parameter": autocomplete_language_server_source_get_active_parameter -> LentText;
    "word-characters": autocomplete_language_server_source_get_word_characters -> LentText,
        autocomplete_language_server_source_set_word_characters(Option<String>);
}
