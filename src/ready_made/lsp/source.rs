//! The class `AutocompleteLanguageServerSource`: its words, its documents and its items.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
    subclass::prelude::*,
};

use super::{
    document::Document,
    language::Language,
    link::Opened,
    names::TextBefore,
    question::Question,
    server::LanguageServer,
    server_item::ServerItem,
    signature::{Client, Helper, Signature},
};
use crate::{
    editor::{BUFFER_PATH, is_secret},
    gobject::builder,
    gobject::{
        Handlers, MainThread, Relay, set_safely, spawn, strings::without_nul, threads::is_main,
    },
    matching::{CaseMatching, MAX_FILTER_LENGTH},
    source::of_source,
    source::{
        Source, SourceImpl, SourceImplExt, context::Context, item::Item, trigger::Trigger,
        virtual_methods::empty_list,
    },
    text::characters::{char_count, is_word_char},
};

/// No weaker match is preselected, and `names.rs` has the other rules.
const PRESELECT_SCORE: f64 = 0.67;

/// A request to resolve the selected item.
struct Resolving(Rc<ServerItem>, glib::JoinHandle<()>);

#[derive(Default)]
pub(super) struct SourceState {
    /// The document, once for each view that the source completes in.
    opened: RefCell<Vec<(glib::WeakRef<gtk::TextView>, Rc<Opened>)>>,
    pub surroundings: RefCell<Option<Rc<TextBefore>>>,
    /// The last request about the word that is being completed.
    pub question: RefCell<Option<Question>>,
    resolving: RefCell<Option<Resolving>>,
    /// The filter of the flow's latest run.
    pub filter: RefCell<String>,
    /// The app has been told of an error, and nothing has gone well since.
    pub has_complained: Cell<bool>,
    /// How often the question has been overtaken.
    pub tries: Cell<u32>,
    /// One for each view, while `signature-help` is on.
    pub helpers: RefCell<Vec<Rc<Helper>>>,
    handlers: RefCell<Handlers>,
}

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::LanguageServerSource)]
    pub struct LanguageServerSource {
        /// The server that is asked.
        #[doc(alias = "autocomplete_language_server_source_get_server")]
        #[property(get, construct_only)]
        server: RefCell<Option<LanguageServer>>,
        /// The file that the view shows. It need not exist.
        #[doc(alias = "autocomplete_language_server_source_get_file")]
        #[property(get, construct_only)]
        file: RefCell<Option<gio::File>>,
        /// The protocol's name for the file's language, such as `c` or `python`.
        #[doc(alias = "autocomplete_language_server_source_get_language_id")]
        #[property(get, construct_only)]
        language_id: RefCell<Option<String>>,
        /// More characters that belong to a name. Unless it is set, they are those of the language,
        /// such as `-` in CSS and Blueprint.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_language_server_source_get_word_characters")]
        #[doc(alias = "autocomplete_language_server_source_set_word_characters")]
        #[property(type = Option<String>, get = |imp: &Self| Some(imp.word_characters.borrow().clone().unwrap_or_else(|| imp.obj().language().word_characters.into())), set, nullable)]
        word_characters: RefCell<Option<String>>,
        /// Whether the signature of a call shows while the caret is in its arguments. False by default.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_language_server_source_get_signature_help")]
        #[doc(alias = "autocomplete_language_server_source_set_signature_help")]
        #[property(get, set = Self::set_signature_help)]
        signature_help: Cell<bool>,
        /// The label of the signature that shows, if one does.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_language_server_source_get_signature")]
        #[property(get)]
        pub(super) signature: RefCell<Option<String>>,
        /// The text of that signature's marked parameter, if it has one.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_language_server_source_get_active_parameter")]
        #[property(get)]
        pub(super) active_parameter: RefCell<Option<String>>,
        pub(super) state: MainThread<SourceState>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for LanguageServerSource {
        const NAME: &str = "AutocompleteLanguageServerSource";
        type Type = super::LanguageServerSource;
        type ParentType = Source;
    }

    impl LanguageServerSource {
        fn set_signature_help(&self, is_on: bool) {
            if self.signature_help.replace(is_on) != is_on && is_main() {
                self.state.helpers.take().iter().for_each(|helper| helper.close());
                self.obj().views().iter().for_each(|view| self.obj().note_view(view, false));
            }
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for LanguageServerSource {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            set_safely(&*self.obj(), spec, value, |value| {
                self.derived_set_property(id, value, spec)
            });
        }

        fn constructed(&self) {
            self.parent_constructed();
            let source = self.obj();
            source.upcast_ref::<Source>().match_loosely(CaseMatching::Insensitive, PRESELECT_SCORE);
            source.upcast_ref::<Source>().use_private_methods::<super::LanguageServerSource>();
            source.connect("item-selected", false, |values| {
                let source = values.first()?.get::<super::LanguageServerSource>().ok()?;
                source.describe(&values.get(2)?.get().ok()?);
                None
            });
            // Every tab is opened again, and a question that has waited for the server is asked again.
            let changed = Relay::new(clone!(
                #[weak]
                source,
                move || {
                    source.views().iter().for_each(|view| drop(source.document(view)));
                    source.notify("items");
                }
            ));
            let is_state = |spec: &glib::ParamSpec| spec.name() == "state";
            if let Some(server) = source.server() {
                self.state.handlers.borrow_mut().watch(&server, is_state, changed);
            }
        }
    }

    impl SourceImpl for LanguageServerSource {
        fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
            let (word, marker) = self.obj().word(context);
            // A number is no name, but a key in quotes may be one.
            let is_number = word.starts_with(|c: char| c.is_ascii_digit())
                && !matches!(marker, Some('"' | '\''));
            context.view().filter(|_| !is_number)?;
            let trigger = marker
                .map_or(Trigger::new("code"), |it| Trigger::with_marker("code", &it.to_string()));
            let after = context.text_after(MAX_FILTER_LENGTH);
            let rest = after.trim_start_matches(self.obj().name_test());
            trigger.set_word_end(context.caret() + char_count(&after) - char_count(rest));
            trigger.set_keep_marker(true);
            Some(trigger)
        }

        fn range_for_current_position(&self, context: &Context) -> Range<i32> {
            let (word, marker) = self.obj().word(context);
            context.caret() - char_count(&word) - i32::from(marker.is_some())..context.caret()
        }

        fn autocompletion_list_for_trigger(
            &self,
            context: &Context,
            trigger: &Trigger,
        ) -> gio::ListModel {
            self.obj().list(context, trigger).map_or_else(empty_list, Cast::upcast)
        }

        fn insert_object(
            &self,
            context: &Context,
            trigger: &Trigger,
            item: &glib::Object,
            range: Range<i32>,
        ) {
            self.parent_insert_object(context, trigger, item, range);
            if let Some(candidate) = ServerItem::of(item).filter(|it| it.needs_resolving()) {
                self.obj().finish_resolving(candidate, item);
            }
        }
    }
}

glib::wrapper! {
    /// Completes one document from a [`LanguageServer`].
    ///
    /// ```no_run
    /// use gtk::gio::File;
    /// use gtk_autocomplete::{Completion, LanguageServer, LanguageServerSource};
    ///
    /// # let view = gtk::TextView::new();
    /// let server = LanguageServer::new(&["clangd"], &File::for_path("project"));
    /// let source = LanguageServerSource::new(&server, &File::for_path("project/main.c"), "c");
    /// Completion::new(&view).add_source(&source);
    /// ```
    #[doc(alias = "AutocompleteLanguageServerSource")]
    pub struct LanguageServerSource(ObjectSubclass<imp::LanguageServerSource>) @extends Source;
}

impl LanguageServerSource {
    /// Makes a source for `file`, whose text is that of the view that it completes in.
    #[doc(alias = "autocomplete_language_server_source_new")]
    pub fn new(server: &LanguageServer, file: &impl IsA<gio::File>, language_id: &str) -> Self {
        let builder = glib::Object::builder().property("server", server).property("file", file);
        builder.property("language-id", without_nul(language_id)).build()
    }

    /// Tells the server that the app has saved the file, so that other files see what it has now.
    ///
    /// Since 1.1.
    #[doc(alias = "autocomplete_language_server_source_did_save")]
    pub fn did_save(&self) {
        if let Some((link, file)) = self.server().and_then(|it| it.link()).zip(self.file()) {
            link.did_save(&file.uri());
        }
    }

    pub(super) fn language(&self) -> Language {
        Language::of(&self.language_id().unwrap_or_default())
    }

    /// Tells whether a character belongs to a name.
    pub(super) fn name_test(&self) -> impl Fn(char) -> bool + use<> {
        let more = self.word_characters().unwrap_or_default();
        move |c| is_word_char(c) || more.contains(c)
    }

    pub(super) fn state(&self) -> &SourceState {
        &self.imp().state
    }

    /// The name before the caret, and the server's trigger character if one stands before that.
    fn word(&self, context: &Context) -> (String, Option<char>) {
        let before = context.text_before(MAX_FILTER_LENGTH + 1);
        let (rest, word) = before.split_at(before.trim_end_matches(self.name_test()).len());
        // Before the server has said which its characters are, the dot stands for them.
        let link = self.server().and_then(|server| server.link());
        let triggers = link.as_ref().map_or(".", |link| &link.capabilities.trigger_characters);
        (word.into(), rest.chars().last().filter(|c| triggers.contains(*c)))
    }

    /// The server's copy of the view's text, opened now if need be. `None` unless the server runs
    /// and may know that text.
    pub(super) fn document(&self, view: &gtk::TextView) -> Option<Rc<Document>> {
        let (link, file, buffer) = (self.server()?.link()?, self.file()?, view.buffer());
        if is_secret(&buffer) {
            return None;
        }
        BUFFER_PATH.set(&buffer, file.path());
        let opened = link.open(&file.uri(), &self.language_id().unwrap_or_default(), &buffer);
        link.flush();
        self.let_go(view.upcast_ref());
        self.state().opened.borrow_mut().push((view.downgrade(), opened.clone()));
        Some(opened.0.clone())
    }

    fn views(&self) -> Vec<gtk::TextView> {
        self.state().opened.borrow().iter().filter_map(|(view, _)| view.upgrade()).collect()
    }

    /// The signature help in `view`, if that is on.
    pub(super) fn helper(&self, view: &gtk::TextView) -> Option<Rc<Helper>> {
        self.note_view(view, false);
        self.state().helpers.borrow().iter().find(|it| it.is_in(view)).cloned()
    }

    /// Starts the signature help in `view`, where the user may just have `typed` what opens it.
    pub(super) fn note_view(&self, view: &gtk::TextView, typed: bool) {
        let helpers = &self.state().helpers;
        if self.signature_help() && !helpers.borrow().iter().any(|it| it.is_in(view)) {
            helpers.borrow_mut().push(Helper::new(Box::new(self.downgrade()), view, typed));
        }
    }

    pub(super) fn drop_helper(&self, widget: &gtk::Widget) {
        let is_over = |it: &mut Rc<Helper>| it.view().is_none_or(|view| view == *widget);
        let over: Vec<_> = self.state().helpers.borrow_mut().extract_if(.., is_over).collect();
        over.iter().for_each(|helper| helper.close());
    }

    /// Stops holding the document open for `widget`, and for any view that has gone.
    pub(super) fn let_go(&self, widget: &gtk::Widget) {
        self.state()
            .opened
            .borrow_mut()
            .retain(|(view, _)| view.upgrade().is_some_and(|view| view != *widget));
    }

    /// Shows the documentation of the selected item, and asks the server for the rest of it.
    fn describe(&self, item: &glib::Object) -> Option<()> {
        if let Some(resolving) = self.state().resolving.take() {
            resolving.1.abort();
        }
        let (candidate, item) = (ServerItem::of(item)?, item.downcast_ref::<Item>()?.clone());
        candidate.show_documentation(&item);
        let resolved = candidate.resolve(&self.server().filter(|_| candidate.needs_resolving())?);
        let shown = candidate.clone();
        let task = spawn(async move {
            resolved.await;
            shown.show_documentation(&item);
        });
        self.state().resolving.replace(Some(Resolving(candidate, task)));
        None
    }

    /// Resolves an item that has gone in, for the sake of its imports.
    fn finish_resolving(&self, candidate: Rc<ServerItem>, item: &glib::Object) {
        let Some((server, item)) = self.server().zip(item.downcast_ref::<Item>()) else { return };
        let running = self.state().resolving.take().filter(|it| Rc::ptr_eq(&it.0, &candidate));
        let task = running.map_or_else(|| spawn(candidate.resolve(&server)), |running| running.1);
        if !candidate.has_extra_edits() {
            item.promise_edits(candidate.late_edits(task));
        }
    }
}

impl Client for glib::WeakRef<LanguageServerSource> {
    fn triggers(&self) -> Option<[String; 2]> {
        self.upgrade()?.server()?.link()?.capabilities.signature_triggers.clone()
    }

    fn language(&self) -> Language {
        self.upgrade().map_or(Language::of(""), |source| source.language())
    }

    fn connection(&self, view: &gtk::TextView) -> Option<(LanguageServer, Rc<Document>)> {
        let source = self.upgrade()?;
        source.server().zip(source.document(view))
    }

    fn publish(&self, shown: Option<&Signature>) {
        let Some(source) = self.upgrade() else { return };
        let (imp, _frozen) = (source.imp(), source.freeze_notify());
        for (name, slot, value) in [
            ("signature", &imp.signature, shown.map(|it| it.label.clone())),
            (
                "active-parameter",
                &imp.active_parameter,
                shown.and_then(Signature::parameter).map(String::from),
            ),
        ] {
            if slot.replace(value.clone()) != value {
                source.notify(name);
            }
        }
    }
}

impl Drop for SourceState {
    fn drop(&mut self) {
        if let Some(resolving) = self.resolving.take() {
            resolving.1.abort();
        }
    }
}

builder! { LanguageServerSourceBuilder for LanguageServerSource, of_source;
    server: object(LanguageServer);
    file: object(gio::File);
    language_id: text;
    signature_help: value(bool);
    word_characters: text;
}
