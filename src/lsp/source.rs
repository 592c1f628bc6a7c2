//! The class `AutocompleteLanguageServerSource`: when to ask the server, and about what.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
    time::Instant,
};

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
    subclass::prelude::*,
};
use serde_json::json;

use super::{
    accepting::Accept,
    candidate::{Candidate, Origin},
    document::Document,
    language::Language,
    link::Opened,
    names::{self, Names, Surroundings},
    reply,
    server::{LanguageServer, LanguageServerState},
};
use crate::{
    async_list::AsyncList,
    characters::{char_count, is_word_char},
    context::{Context, Reason},
    editor::BUFFER_PATH,
    glue::{
        Handlers, MainThread, Relay, SLICE, drop_gradually, set_safely, spawn, strings::without_nul,
    },
    item::Item,
    matching::{CaseMatching, MAX_FILTER_LENGTH},
    source::{Hooks, Source, SourceImpl, SourceImplExt},
    trigger::Trigger,
    virtual_methods::empty_list,
};

/// No weaker match is preselected, and `names.rs` has the other rules.
const PRESELECT_SCORE: f64 = 0.67;

/// The last request about the word that is being completed.
#[derive(Clone)]
struct Question {
    list: AsyncList,
    context: Context,
    /// It has been sent. Until the server runs, it has not.
    is_sent: bool,
    /// What the reply has, once it is there.
    names: Rc<RefCell<Names>>,
}

/// A request to resolve the selected item.
struct Resolving(Rc<Candidate>, glib::JoinHandle<()>);

#[derive(Default)]
struct State {
    /// The document, once for each view that the source completes in.
    opened: RefCell<Vec<(glib::WeakRef<gtk::TextView>, Rc<Opened>)>>,
    surroundings: RefCell<Option<Rc<Surroundings>>>,
    question: RefCell<Option<Question>>,
    resolving: RefCell<Option<Resolving>>,
    /// The filter of the flow's latest run.
    filter: RefCell<String>,
    /// The app has been told of an error, and nothing has gone well since.
    has_complained: Cell<bool>,
    handlers: RefCell<Handlers>,
}

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::LanguageServerSource)]
    pub struct LanguageServerSource {
        /// The server that is asked.
        #[property(get, construct_only)]
        server: RefCell<Option<LanguageServer>>,
        /// The file that the view shows. It need not exist.
        #[property(get, construct_only)]
        file: RefCell<Option<gio::File>>,
        /// The protocol's name for the file's language, such as `c` or `python`.
        #[property(get, construct_only)]
        language_id: RefCell<Option<String>>,
        /// More characters that belong to a name. Unless it is set, they are those of the language,
        /// such as `-` in CSS and Blueprint.
        ///
        /// Since 1.1.
        #[property(type = Option<String>, get = |imp: &Self| Some(imp.word_characters.borrow().clone().unwrap_or_else(|| imp.obj().language().word_characters.into())), set, nullable)]
        word_characters: RefCell<Option<String>>,
        pub(super) state: MainThread<State>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for LanguageServerSource {
        const NAME: &str = "AutocompleteLanguageServerSource";
        type Type = super::LanguageServerSource;
        type ParentType = Source;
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
            source.upcast_ref::<Source>().set_hooks(source.downgrade());
            source.connect("item-selected", false, |values| {
                let source = values.first()?.get::<super::LanguageServerSource>().ok()?;
                source.describe(&values.get(2)?.get().ok()?);
                None
            });
            // A question that has waited for the server is asked again.
            let changed = Relay::new(clone!(
                #[weak]
                source,
                move || source.notify("items")
            ));
            let is_state = |spec: &glib::ParamSpec| spec.name() == "state";
            source.server().inspect(|server| {
                self.state.handlers.borrow_mut().watch(server, is_state, changed)
            });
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
            match Candidate::of(item) {
                Some(candidate) => drop(self.obj().insert(candidate, context, range)),
                None => self.parent_insert_object(context, trigger, item, range),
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
    pub struct LanguageServerSource(ObjectSubclass<imp::LanguageServerSource>) @extends Source;
}

impl LanguageServerSource {
    /// Makes a source for `file`, whose text is that of the view that it completes in.
    pub fn new(server: &LanguageServer, file: &impl IsA<gio::File>, language_id: &str) -> Self {
        let builder = glib::Object::builder().property("server", server).property("file", file);
        builder.property("language-id", without_nul(language_id)).build()
    }

    /// Tells the server that the app has saved the file, so that other files see what it has now.
    ///
    /// Since 1.1.
    pub fn did_save(&self) {
        if let Some((link, file)) = self.server().and_then(|it| it.link()).zip(self.file()) {
            link.did_save(&file.uri());
        }
    }

    fn language(&self) -> Language {
        Language::of(&self.language_id().unwrap_or_default())
    }

    /// Tells whether a character belongs to a name.
    fn name_test(&self) -> impl Fn(char) -> bool + use<> {
        let more = self.word_characters().unwrap_or_default();
        move |c| is_word_char(c) || more.contains(c)
    }

    fn surroundings(&self, context: &Context) -> Rc<Surroundings> {
        let known = self.state().surroundings.take().filter(|known| known.are_of(context));
        let found = known.unwrap_or_else(|| Rc::new(Surroundings::read(context, &self.language())));
        self.state().surroundings.replace(Some(found.clone()));
        found
    }

    /// Whether the filter is a name by itself, to the server or in the text.
    fn is_whole(&self, context: &Context) -> bool {
        let (filter, question) = (context.filter(), self.state().question.borrow().clone());
        question.is_some_and(|it| it.names.borrow().have(&filter))
            || self.surroundings(context).have(&filter, self.name_test())
    }

    fn state(&self) -> &State {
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

    /// The server's copy of the view's text, opened now if need be. `None` unless the server runs.
    fn document(&self, view: &gtk::TextView) -> Option<Rc<Document>> {
        let (link, file, buffer) = (self.server()?.link()?, self.file()?, view.buffer());
        BUFFER_PATH.set(&buffer, file.path());
        let opened = link.open(&file.uri(), &self.language_id().unwrap_or_default(), &buffer);
        link.flush();
        self.let_go(view.upcast_ref());
        self.state().opened.borrow_mut().push((view.downgrade(), opened.clone()));
        Some(opened.0.clone())
    }

    /// Stops holding the document open for `widget`, and for any view that has gone.
    fn let_go(&self, widget: &gtk::Widget) {
        self.state()
            .opened
            .borrow_mut()
            .retain(|(view, _)| view.upgrade().is_some_and(|view| view != *widget));
    }

    fn list(&self, context: &Context, trigger: &Trigger) -> Option<AsyncList> {
        let (server, filter) = (self.server()?, context.filter());
        let earlier = self.state().question.borrow().clone().filter(|it| {
            it.is_sent
                && it.context.filter_start() == context.filter_start()
                && context.reason() != Reason::Request
        });
        // A reply that is on its way, or that has every item, also serves a longer word.
        let serves = |it: &&Question| {
            let is_whole = !it.list.incomplete() || it.context.filter() == filter;
            let is_alive = it.list.loading() && !it.context.cancellable().is_cancelled();
            filter.starts_with(&it.context.filter()) && (is_alive || !it.list.loading() && is_whole)
        };
        if let Some(question) = earlier.as_ref().filter(serves) {
            return Some(question.list.clone());
        }
        let (list, document) = (AsyncList::new(), self.document(&context.view()?));
        let names = Rc::<RefCell<Names>>::default();
        let question = Question {
            list: list.clone(),
            context: context.clone(),
            is_sent: document.is_some(),
            names: names.clone(),
        };
        self.state().question.replace(Some(question));
        let Some(document) = document.filter(|it| it.capabilities.completes) else {
            if server.state() != LanguageServerState::Starting {
                self.finish(&list, server.error());
            }
            return Some(list);
        };
        let why = match trigger.marker() {
            Some(marker) if filter.is_empty() && context.reason() != Reason::Request => {
                json!({ "triggerKind": 2, "triggerCharacter": marker })
            }
            _ if earlier.is_some_and(|it| it.list.incomplete()) => json!({ "triggerKind": 3 }),
            _ => json!({ "triggerKind": 1 }),
        };
        let spot = document.spot(context.filter_start()..context.caret())?;
        let params = json!({ "textDocument": { "uri": document.uri }, "position": spot.caret.to_json(), "context": why });

        let reply = server.request(&document.session, "textDocument/completion", params);
        let (source, filled, origin) =
            (self.downgrade(), list.clone(), Rc::new(Origin { document, spot }));
        let fill = async move {
            let error = match reply.await {
                Ok(result) => fill(&filled, &names, result, &origin).await,
                Err(error) => Some(error),
            };
            let Some(source) = source.upgrade() else { return };
            let is_outdated = filled.incomplete() && *source.state().filter.borrow() != filter;
            filled.set_incomplete(filled.incomplete() || error.is_some());
            source.state().has_complained.update(|before| before && error.is_some());
            source.finish(&filled, error);
            if is_outdated {
                source.notify("items");
            }
        };
        spawn(gio::CancellableFuture::new(fill, context.cancellable()));
        Some(list)
    }

    /// Only the first of a series of errors reaches the app.
    fn finish(&self, list: &AsyncList, error: Option<glib::Error>) {
        let error = error.filter(|error| !error.matches(gio::IOErrorEnum::Cancelled));
        match error.filter(|_| !self.state().has_complained.replace(true)) {
            Some(error) => list.fail(&error),
            None => list.finish(),
        }
    }

    /// Shows the documentation of the selected item, and asks the server for the rest of it.
    fn describe(&self, item: &glib::Object) -> Option<()> {
        self.state().resolving.take().inspect(|resolving| resolving.1.abort());
        let (candidate, item) = (Candidate::of(item)?, item.downcast_ref::<Item>()?.clone());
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

    fn insert(&self, candidate: Rc<Candidate>, context: &Context, range: Range<i32>) -> Option<()> {
        let (text, accept) =
            (context.editable_text()?, Accept::new(candidate.clone(), context, range));
        if !candidate.needs_resolving() {
            accept.insert(text);
            return None;
        }
        let running = self.state().resolving.take().filter(|it| Rc::ptr_eq(&it.0, &candidate));
        let task = match running {
            Some(Resolving(_, task)) => task,
            None => spawn(candidate.resolve(&self.server()?)),
        };
        spawn(accept.insert_early(text, async move { drop(task.await) }));
        None
    }
}

/// Reads the reply on a worker, and makes its items in slices. They are added all at once, since
/// the last list stands in only while this one is empty.
async fn fill(
    list: &AsyncList,
    names: &RefCell<Names>,
    result: serde_json::Value,
    origin: &Rc<Origin>,
) -> Option<glib::Error> {
    let spot = origin.spot.clone();
    let (entries, is_incomplete) =
        gio::spawn_blocking(move || reply::read(result, &spot)).await.ok()?;
    let (mut items, mut start) = (Vec::new(), Instant::now());
    let entries: Vec<_> = entries.into_iter().map(Rc::new).collect();
    for entry in &entries {
        items.push(Candidate::item_for(entry.clone(), origin));
        if start.elapsed() > SLICE {
            glib::timeout_future_with_priority(glib::Priority::DEFAULT_IDLE, Default::default())
                .await;
            start = Instant::now();
        }
    }
    names.replace(Names(entries));
    list.set_incomplete(is_incomplete);
    list.extend(&items);
    None
}

impl Hooks for glib::WeakRef<LanguageServerSource> {
    fn follow(&self, context: Option<&Context>) {
        let Some(source) = self.upgrade() else { return };
        source.state().surroundings.borrow_mut().take_if(|_| context.is_none());
        source.state().filter.replace(context.map(Context::filter).unwrap_or_default());
        if let Some(question) = context.is_none().then(|| source.state().question.take()).flatten()
        {
            drop_gradually(question.list.iter::<glib::Object>().flatten().collect());
        }
    }

    fn may_preselect(&self, _: f64, context: &Context, item: &glib::Object) -> bool {
        let (Some(source), Some(candidate)) = (self.upgrade(), Candidate::of(item)) else {
            return true;
        };
        let filter = context.filter();
        names::is_start(&filter, &candidate.entry)
            && !source.surroundings(context).is_prose
            && (candidate.entry.key == filter || !source.is_whole(context))
    }

    /// A whole word stays. Until the reply for it is there, nobody knows whether it is one.
    fn takes_enter(&self, context: &Context, item: &glib::Object) -> bool {
        let (Some(source), Some(candidate)) = (self.upgrade(), Candidate::of(item)) else {
            return true;
        };
        let (entry, filter) = (&candidate.entry, context.filter());
        let is_answered =
            source.state().question.borrow().as_ref().is_some_and(|it| !it.list.loading());
        let is_unfinished = entry.key != filter && !source.is_whole(context);
        is_answered && (is_unfinished || source.surroundings(context).need_call(entry, &filter))
    }

    fn bonuses(&self, context: &Context, _: &gio::ListModel) -> Vec<(String, f64)> {
        let question = self.upgrade().and_then(|source| source.state().question.borrow().clone());
        question.map(|it| it.names.borrow().bonuses(&context.filter())).unwrap_or_default()
    }

    fn continues_after(&self, item: &glib::Object) -> bool {
        Candidate::of(item).is_some_and(|candidate| candidate.entry.continues)
    }

    fn leave(&self, widget: &gtk::Widget) {
        if let Some(source) = self.upgrade() {
            source.let_go(widget);
        }
    }

    /// The server reads the document while nobody types.
    fn warm_up(&self, widget: &gtk::Widget) -> bool {
        let view = widget.downcast_ref::<gtk::TextView>();
        self.upgrade().zip(view).and_then(|(source, view)| source.document(view));
        false
    }
}

impl Drop for State {
    fn drop(&mut self) {
        self.resolving.take().inspect(|resolving| resolving.1.abort());
    }
}
