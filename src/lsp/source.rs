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

/// Enter takes the start of any one word of a name, and not an abbreviation.
const PRESELECT_SCORE: f64 = 0.67;

/// The last request about the word that is being completed.
#[derive(Clone)]
struct Question {
    list: AsyncList,
    context: Context,
    /// It has been sent. Until the server runs, it has not.
    is_sent: bool,
}

/// A request to resolve the selected item.
struct Resolving(Rc<Candidate>, glib::JoinHandle<()>);

#[derive(Default)]
struct State {
    document: RefCell<Option<Rc<Document>>>,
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
            context.view().filter(|_| !word.starts_with(|c: char| c.is_ascii_digit()))?;
            let trigger = marker
                .map_or(Trigger::new("code"), |it| Trigger::with_marker("code", &it.to_string()));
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

    fn state(&self) -> &State {
        &self.imp().state
    }

    /// The name before the caret, and the server's trigger character if one stands before that.
    fn word(&self, context: &Context) -> (String, Option<char>) {
        let before = context.text_before(MAX_FILTER_LENGTH + 1);
        let (rest, word) = before.split_at(before.trim_end_matches(is_word_char).len());
        // Before the server has said which its characters are, the dot stands for them.
        let link = self.server().and_then(|server| server.link());
        let triggers = link.as_ref().map_or(".", |link| &link.capabilities.trigger_characters);
        (word.into(), rest.chars().last().filter(|c| triggers.contains(*c)))
    }

    /// The server's copy of `buffer`, opened now if need be. `None` unless the server runs.
    fn document(&self, buffer: &gtk::TextBuffer) -> Option<Rc<Document>> {
        let (link, file) = (self.server()?.link()?, self.file()?);
        let holds = |it: &Rc<Document>| {
            Rc::ptr_eq(&it.link, &link) && it.buffer.upgrade().as_ref() == Some(buffer)
        };
        let known = self.state().document.take();
        known.as_ref().filter(|it| !holds(it)).inspect(|it| it.close());
        let document = known.filter(holds).unwrap_or_else(|| {
            BUFFER_PATH.set(buffer, file.path());
            Document::open(
                link.clone(),
                buffer,
                file.uri().into(),
                &self.language_id().unwrap_or_default(),
            )
        });
        self.state().document.replace(Some(document.clone()));
        Some(document)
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
        let (list, document) = (AsyncList::new(), self.document(&context.view()?.buffer()));
        let question =
            Question { list: list.clone(), context: context.clone(), is_sent: document.is_some() };
        self.state().question.replace(Some(question));
        let Some(document) = document.filter(|it| it.link.capabilities.completes) else {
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
        document.flush();
        let reply = server.request(&document.link.session, "textDocument/completion", params);
        let (source, filled, origin) =
            (self.downgrade(), list.clone(), Rc::new(Origin { document, spot }));
        let fill = async move {
            let error = match reply.await {
                Ok(result) => fill(&filled, result, &origin).await,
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
    result: serde_json::Value,
    origin: &Rc<Origin>,
) -> Option<glib::Error> {
    let spot = origin.spot.clone();
    let (entries, is_incomplete) =
        gio::spawn_blocking(move || reply::read(result, &spot)).await.ok()?;
    let (mut items, mut start) = (Vec::new(), Instant::now());
    for entry in entries {
        items.push(Candidate::item_for(entry, origin));
        if start.elapsed() > SLICE {
            glib::timeout_future_with_priority(glib::Priority::DEFAULT_IDLE, Default::default())
                .await;
            start = Instant::now();
        }
    }
    list.set_incomplete(is_incomplete);
    list.extend(&items);
    None
}

impl Hooks for glib::WeakRef<LanguageServerSource> {
    fn follow(&self, context: Option<&Context>) {
        let Some(source) = self.upgrade() else { return };
        source.state().filter.replace(context.map(Context::filter).unwrap_or_default());
        if let Some(question) = context.is_none().then(|| source.state().question.take()).flatten()
        {
            drop_gradually(question.list.iter::<glib::Object>().flatten().collect());
        }
    }

    /// The server reads the document while nobody types.
    fn warm_up(&self, widget: &gtk::Widget) -> bool {
        let view = widget.downcast_ref::<gtk::TextView>();
        self.upgrade().zip(view).and_then(|(source, view)| source.document(&view.buffer()));
        false
    }
}

impl Drop for State {
    fn drop(&mut self) {
        self.document.take().inspect(|document| document.close());
        self.resolving.take().inspect(|resolving| resolving.1.abort());
    }
}
