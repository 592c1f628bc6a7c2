//! The class `AutocompleteLanguageServer`: the life of one server.

use std::{
    cell::{Cell, RefCell},
    ffi::OsStr,
    rc::Rc,
    sync::LazyLock,
    time::Duration,
};

use gtk::{
    gio::{self, IOErrorEnum},
    glib::{self, subclass::Signal},
    prelude::*,
    subclass::prelude::*,
};
use serde_json::{Value, json};

use super::{
    capabilities::{Capabilities, greeting},
    framing::Fault,
    link::Link,
    message,
    process::Process,
    session::{ReplyResult, Session},
};
use crate::gobject::{
    MainThread, gettext, set_safely, spawn,
    strings::without_nul,
    threads::{is_main, require_main},
    warning,
};

/// How often a server that has ended by itself is started again.
const RESTARTS: u32 = 3;

const MAX_WAITING: usize = 1000;

/// Where a [`LanguageServer`] is in its life.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteLanguageServerState")]
#[non_exhaustive]
pub enum LanguageServerState {
    /// It is being started, or started again after a crash.
    #[default]
    Starting,
    /// It takes requests.
    Running,
    /// It could not be started, has crashed too often or has broken the protocol.
    Failed,
    /// The app has stopped it.
    Stopped,
}

use crate::gobject::builder;
use LanguageServerState::*;

/// The value of a property that holds JSON. It is null if there is none.
fn parsed(json: Option<String>) -> serde_json::Result<Value> {
    json.filter(|it| !it.trim().is_empty()).map_or(Ok(Value::Null), |it| serde_json::from_str(&it))
}

mod imp {
    use super::*;

    #[derive(Default, glib::Properties)]
    #[properties(wrapper_type = super::LanguageServer)]
    pub struct LanguageServer {
        /// The command and its arguments. No shell reads them.
        #[doc(alias = "autocomplete_language_server_get_argv")]
        #[property(get, construct_only)]
        argv: RefCell<Vec<String>>,
        /// The project's folder, in which the command runs.
        #[doc(alias = "autocomplete_language_server_get_root")]
        #[property(get, construct_only)]
        root: RefCell<Option<gio::File>>,
        /// Where it is in its life.
        #[doc(alias = "autocomplete_language_server_get_state")]
        #[property(get, default)]
        pub(super) state: Cell<LanguageServerState>,
        /// Why it has failed, if it has.
        #[doc(alias = "autocomplete_language_server_dup_error")]
        #[property(get)]
        pub(super) error: RefCell<Option<glib::Error>>,
        /// How many milliseconds a reply may take. 20,000 by default.
        #[doc(alias = "autocomplete_language_server_get_timeout")]
        #[doc(alias = "autocomplete_language_server_set_timeout")]
        #[property(get, set, construct, default = 20_000)]
        timeout: Cell<u32>,
        /// The `initializationOptions` for each start, as JSON. Setting them right after the server
        /// is made is in time for the first.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_language_server_get_initialization_options")]
        #[doc(alias = "autocomplete_language_server_set_initialization_options")]
        #[property(get, set, nullable)]
        initialization_options: RefCell<Option<String>>,
        /// The server's settings, as JSON. It gets them when it starts, when it asks for a section,
        /// and when they change.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_language_server_get_settings")]
        #[doc(alias = "autocomplete_language_server_set_settings")]
        #[property(get, nullable, set = Self::set_settings)]
        settings: RefCell<Option<String>>,
        /// `NAME=value` strings that are added to the environment of the process, at each start.
        ///
        /// Since 1.1.
        #[doc(alias = "autocomplete_language_server_get_environment")]
        #[doc(alias = "autocomplete_language_server_set_environment")]
        #[property(get, set)]
        environment: RefCell<Vec<String>>,
        /// The app's notifications that wait for the server to run.
        pub(super) waiting: RefCell<Vec<(String, Value)>>,
        pub(super) session: MainThread<RefCell<Option<Rc<Session>>>>,
        pub(super) link: MainThread<RefCell<Option<Rc<Link>>>>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for LanguageServer {
        const NAME: &str = "AutocompleteLanguageServer";
        type Type = super::LanguageServer;
    }

    impl LanguageServer {
        fn set_settings(&self, json: Option<String>) {
            self.settings.replace(json);
            self.obj().send_settings();
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for LanguageServer {
        fn signals() -> &'static [Signal] {
            static SIGNALS: LazyLock<[Signal; 1]> = LazyLock::new(|| {
                let (text, cancellable) = (String::static_type(), gio::Cancellable::static_type());
                [Signal::builder("send-request")
                    .param_types([u32::static_type(), text, text, cancellable])
                    .build()]
            });
            &*SIGNALS
        }

        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            set_safely(&*self.obj(), spec, value, |value| {
                self.derived_set_property(id, value, spec)
            });
        }

        fn constructed(&self) {
            self.parent_constructed();
            if require_main() {
                spawn(run(self.obj().downgrade()));
            }
        }

        fn dispose(&self) {
            if is_main() {
                self.obj().end(Stopped, None);
            }
        }
    }
}

glib::wrapper! {
    /// One language server, which many [`LanguageServerSource`](super::LanguageServerSource)s can
    /// share. Its process starts once the main loop runs, and ends with the object or with the app.
    #[doc(alias = "AutocompleteLanguageServer")]
    pub struct LanguageServer(ObjectSubclass<imp::LanguageServer>);
}

/// Starts the server, and starts it again whenever it ends by itself.
async fn run(weak: glib::WeakRef<LanguageServer>) -> Option<()> {
    for restarts in 0.. {
        let server = weak.upgrade().filter(|server| server.state() == Starting)?;
        let (argv, root) = (server.argv(), server.root());
        let options = server.configuration("initialization-options")?;
        let settings = server.configuration("settings")?;
        let process = match argv
            .first()
            .is_some_and(|it| !it.is_empty())
            .then(|| Process::start(&argv, &server.environment(), root.as_ref()))
        {
            Some(Ok(process)) => process,
            failure => {
                let cause = failure
                    .and_then(Result::err)
                    .map(|it| it.message().to_owned())
                    .unwrap_or_default();
                server.give_up(
                    IOErrorEnum::NotFound,
                    &gettext("The language server {name} cannot be started"),
                    &cause,
                );
                break;
            }
        };
        let session = Session::new(Some(process.clone()));
        server.imp().session.replace(Some(session.clone()));
        session.settings.replace(settings);
        let greeting = greeting(root.as_ref(), options, server.settings().is_some());
        spawn(greet(weak.clone(), session.clone(), greeting));
        drop(server);

        let ending = process.listen(|message| session.receive(message, root.as_ref())).await;
        if ending.is_ok() {
            process.await_end().await;
        }
        process.kill();
        let server =
            weak.upgrade().filter(|server| matches!(server.state(), Starting | Running))?;
        let (stopped, complaint) =
            (gettext("The language server {name} has stopped"), process.complaint());
        match ending {
            Ok(()) if restarts < RESTARTS => {
                server.unlink();
                session.fail_all(&server.error_for(IOErrorEnum::BrokenPipe, &stopped, &complaint));
                server.set_state(Starting);
            }
            Ok(()) => server.give_up(IOErrorEnum::BrokenPipe, &stopped, &complaint),
            Err(Fault::Garbage) => {
                let text =
                    gettext("The language server {name} has sent something that cannot be read");
                server.give_up(IOErrorEnum::InvalidData, &text, "");
            }
            Err(Fault::TooLarge) => {
                let text =
                    gettext("The language server {name} has sent a message that is too large");
                server.give_up(IOErrorEnum::MessageTooLarge, &text, "");
            }
        }
    }
    None
}

async fn greet(
    weak: glib::WeakRef<LanguageServer>,
    session: Rc<Session>,
    greeting: Value,
) -> Option<()> {
    let reply = weak.upgrade()?.request(&session, "initialize", greeting);
    let outcome = reply.await;
    let server = weak.upgrade().filter(|server| server.state() == Starting)?;
    match outcome {
        Ok(result) => {
            session.notify("initialized", json!({}));
            server.connect_to(session, &result);
        }
        // It is being started again.
        Err(error) if error.matches(IOErrorEnum::BrokenPipe) => (),
        Err(error) => server.end(Failed, Some(error)),
    }
    None
}

impl LanguageServer {
    /// Makes a server that runs the command `argv` for the project in the folder `root`.
    #[doc(alias = "autocomplete_language_server_new")]
    pub fn new(argv: &[impl AsRef<OsStr>], root: &impl IsA<gio::File>) -> Self {
        let argv: Vec<_> =
            argv.iter().map(|it| without_nul(&it.as_ref().to_string_lossy())).collect();
        glib::Object::builder().property("argv", argv).property("root", root).build()
    }

    /// Makes a server that stands for a connection which the app has already. `initialize_result`
    /// is that server's result of `initialize`, as JSON. The app keeps the documents in step, and
    /// carries each request that [`send-request`](Self::connect_send_request) hands it.
    #[doc(alias = "autocomplete_language_server_new_connected")]
    pub fn new_connected(initialize_result: &str) -> Self {
        let server: Self = glib::Object::new();
        if require_main() {
            server.connect_to(
                Session::new(None),
                &message::parse(initialize_result).unwrap_or_default(),
            );
        }
        server
    }

    /// Connects to `send-request`, which only a [connected](Self::new_connected) server emits. The
    /// handler gets an id, the method, its parameters as JSON, and a cancellable. It answers, then
    /// or later, with [`reply`](Self::reply) or [`fail`](Self::fail).
    pub fn connect_send_request(
        &self,
        handler: impl Fn(&Self, u32, &str, &str, &gio::Cancellable) + 'static,
    ) -> glib::SignalHandlerId {
        let closure = glib::closure_local!(
            move |this: Self,
                  id: u32,
                  method: &str,
                  params: &str,
                  cancellable: gio::Cancellable| {
                handler(&this, id, method, params, &cancellable);
            }
        );
        self.connect_closure("send-request", false, closure)
    }

    /// Answers the request `id` with its result, as JSON.
    #[doc(alias = "autocomplete_language_server_reply")]
    pub fn reply(&self, id: u32, result: &str) {
        let (Some(link), result) = (self.link(), result.to_owned()) else { return };
        let text = gettext("The language server {name} has sent something that cannot be read");
        let unreadable = self.error_for(IOErrorEnum::InvalidData, &text, "");
        spawn(async move {
            let parsed = gio::spawn_blocking(move || message::parse(&result)).await;
            link.session.settle(id, parsed.ok().flatten().ok_or(unreadable));
        });
    }

    /// Answers the request `id` with an error.
    #[doc(alias = "autocomplete_language_server_fail")]
    pub fn fail(&self, id: u32, error: &glib::Error) {
        if let Some(link) = self.link() {
            link.session.settle(id, Err(error.clone()));
        }
    }

    /// Sends any other notification, such as `workspace/didRenameFiles`, with its parameters as
    /// JSON. The changes of all documents go first. A server that is starting gets it once it runs.
    ///
    /// Since 1.1.
    #[doc(alias = "autocomplete_language_server_send_notification")]
    pub fn send_notification(&self, method: &str, params: &str) {
        let value = match serde_json::from_str(params) {
            Ok(value) => value,
            Err(error) => return warning!("The parameters of {method} are not JSON: {error}"),
        };
        match self.link() {
            Some(link) => {
                link.flush();
                link.session.notify(method, value);
            }
            None if is_main() && self.state() == Starting => {
                if self.imp().waiting.borrow().len() < MAX_WAITING {
                    self.imp().waiting.borrow_mut().push((method.into(), value));
                } else {
                    warning!(
                        "{method} is dropped, since {MAX_WAITING} notifications wait for the server to start"
                    );
                }
            }
            None => (),
        }
    }

    /// The value of a `property` that holds JSON. If that is malformed the server fails, because it
    /// may be what keeps the server from running a project's code.
    fn configuration(&self, property: &str) -> Option<Value> {
        let refuse = |error: &serde_json::Error| {
            let text = gettext("The configuration of the language server {name} is not valid JSON");
            self.give_up(IOErrorEnum::InvalidArgument, &text, &format!("{property}: {error}"));
        };
        parsed(self.property(property)).inspect_err(refuse).ok()
    }

    fn send_settings(&self) {
        let Some(link) = self.link() else { return };
        let Some(settings) = self.configuration("settings") else { return };
        link.session.settings.replace(settings.clone());
        let settings = if settings.is_null() { json!({}) } else { settings };
        link.session.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    }

    /// Asks the process to end, and kills it if it has not done so within a few seconds.
    #[doc(alias = "autocomplete_language_server_stop")]
    pub fn stop(&self) {
        if require_main() {
            self.end(Stopped, None);
        }
    }

    fn set_state(&self, state: LanguageServerState) {
        if self.imp().state.replace(state) != state {
            self.notify_state();
        }
    }

    fn connect_to(&self, session: Rc<Session>, initialize_result: &Value) {
        let capabilities = Capabilities::read(initialize_result);
        self.imp().session.replace(Some(session.clone()));
        self.imp().link.replace(Some(Link::new(session.clone(), capabilities)));
        if self.settings().is_some() {
            self.send_settings();
        }
        if self.state() == Failed {
            return;
        }
        self.imp()
            .waiting
            .take()
            .into_iter()
            .for_each(|(method, params)| session.notify(&method, params));
        self.set_state(Running);
    }

    /// Puts the server's name into `text`, and adds the `cause` if there is one.
    fn error_for(&self, kind: IOErrorEnum, text: &str, cause: &str) -> glib::Error {
        let name = self.argv().into_iter().next().unwrap_or_default();
        let text =
            text.replace("{name}", name.rsplit('/').next().unwrap_or_default()).replace("  ", " ");
        glib::Error::new(kind, &if cause.is_empty() { text } else { format!("{text}: {cause}") })
    }

    fn give_up(&self, kind: IOErrorEnum, text: &str, cause: &str) {
        self.end(Failed, Some(self.error_for(kind, text, cause)));
    }

    /// Returns whether it was running.
    fn unlink(&self) -> bool {
        self.imp().link.take().inspect(|link| link.close()).is_some()
    }

    fn end(&self, state: LanguageServerState, error: Option<glib::Error>) {
        let (imp, was_running) = (self.imp(), self.unlink());
        if let Some(session) = imp.session.take() {
            session.fail_all(&error.clone().unwrap_or_else(|| gio::Cancelled.into()));
            match session.process.clone() {
                Some(process) if was_running => drop(spawn(async move {
                    let reply = session.request("shutdown", Value::Null).outcome();
                    glib::future_with_timeout(Duration::from_secs(1), reply).await.ok();
                    session.notify("exit", Value::Null);
                    process.await_end().await;
                })),
                process => process.iter().for_each(|process| process.kill()),
            }
        }
        let _frozen = self.freeze_notify();
        if imp.error.replace(error) != self.error() {
            self.notify_error();
        }
        self.set_state(state);
    }

    pub(super) fn link(&self) -> Option<Rc<Link>> {
        require_main().then(|| self.imp().link.borrow().clone())?
    }

    /// Sends a request now. Dropping the future cancels it.
    pub(super) fn request(
        &self,
        session: &Rc<Session>,
        method: &str,
        params: Value,
    ) -> impl Future<Output = ReplyResult> + use<> {
        let for_app = session.process.is_none().then(|| params.to_string());
        let pending = session.request(method, params);
        if let Some(params) = for_app {
            self.emit_by_name::<()>(
                "send-request",
                &[&pending.id, &method, &params, &pending.cancellable],
            );
        }
        let late = self.error_for(
            IOErrorEnum::TimedOut,
            &gettext("The language server {name} does not answer"),
            "",
        );
        let reply = glib::future_with_timeout(
            Duration::from_millis(self.timeout().into()),
            pending.outcome(),
        );
        async move { reply.await.unwrap_or(Err(late)) }
    }
}

builder! { LanguageServerBuilder for LanguageServer;
    argv: texts;
    root: object(gio::File);
    timeout: value(u32);
    initialization_options: text;
    settings: text;
    environment: texts;
}
