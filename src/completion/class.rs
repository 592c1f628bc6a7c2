//! The class `AutocompleteCompletion`: its properties, its sources and its tie to a widget.

use std::{
    cell::{Cell, OnceCell, RefCell},
    marker::PhantomData,
    ops::ControlFlow,
    rc::Rc,
    sync::LazyLock,
};

use gtk::{
    gdk, gio,
    glib::{
        self, clone,
        subclass::{InitializingType, Signal},
    },
    prelude::*,
    subclass::prelude::*,
};

use super::parts::register_parts;
use crate::{
    completion::keyboard::{Bindings, Controls},
    editor::{
        Editor, EditorEvent, EntryEditor, TextViewEditor, accessible, inner_text, tokens::TokenTags,
    },
    flow::{
        AcceptKeys, Activation, Flow, Job, Matches, Outcome, Settings, history::History,
        with_options,
    },
    gobject::{
        Attachment, Handlers, MainThread, Relay, buildable, builder, set_safely,
        threads::{claim_main, is_main, require_main},
        warning,
    },
    popover::follow_touches,
    source::{Source, trigger::Trigger},
};

/// A widget's reference to its completion.
pub(super) static ATTACHED: Attachment<Completion> = Attachment::new("autocomplete-completion");

/// The widget that is typed in, for a text view or a GtkEditable.
pub(super) fn typed_widget(owner: &gtk::Widget) -> Option<gtk::Widget> {
    match owner.downcast_ref::<gtk::Editable>().filter(|_| !owner.is::<gtk::TextView>()) {
        Some(editable) => inner_text(editable).map(Cast::upcast),
        None => Some(owner.clone()),
    }
}

mod imp {
    use super::*;

    macro_rules! properties {
        ($($(#[$doc:meta])* $name:ident: $type:ident [$($flags:tt)*] => $follow:ident;)*) => {
            #[derive(Default, glib::Properties)]
            #[properties(wrapper_type = super::Completion)]
            pub struct Completion {
                /// The view that is completed. A view has one completion at most.
                #[doc(alias = "autocomplete_completion_get_view")]
                #[doc(alias = "autocomplete_completion_set_view")]
                #[property(get = |imp: &Self| imp.editor()?.widget().and_downcast(), set = |imp: &Self, view: Option<gtk::TextView>| imp.attach(view.map(Cast::upcast)), nullable)]
                view: PhantomData<Option<gtk::TextView>>,
                /// The entry that is completed, where that is not a text view. It must be a GtkText or have
                /// one as its delegate, as all of GTK's and libadwaita's do.
                #[doc(alias = "autocomplete_completion_get_editable")]
                #[doc(alias = "autocomplete_completion_set_editable")]
                #[property(get = |imp: &Self| imp.editor()?.owner().and_downcast(), set = |imp: &Self, entry: Option<gtk::Editable>| imp.attach(entry.map(Cast::upcast)), nullable)]
                editable: PhantomData<Option<gtk::Editable>>,
                $(
                    $(#[$doc])*
                    #[property(get, set, $($flags)*)]
                    $name: Cell<$type>,
                )*
                /// Whether the first row is selected when the list opens. Without it, Enter keeps its usual
                /// meaning until the user has chosen a row. Unless it is set, it is true in a text view and
                /// false in an entry, where only a marker's list has its first row selected.
                #[doc(alias = "autocomplete_completion_get_preselect")]
                #[doc(alias = "autocomplete_completion_set_preselect")]
                #[property(type = bool, construct, default = true,
                get = Self::preselects,
                set = |imp: &Self, preselect| imp.preselect.set(Some(preselect)))]
                preselect: Cell<Option<bool>>,
                /// How many rows show at once, where the screen has room: from 1 to 100, and 10 by default.
                #[doc(alias = "autocomplete_completion_get_visible_rows")]
                #[doc(alias = "autocomplete_completion_set_visible_rows")]
                #[property(get, construct, default = 10, set = Self::set_visible_rows)]
                visible_rows: Cell<u32>,
                /// Where picks are recorded to rank them higher. None by default.
                #[doc(alias = "autocomplete_completion_get_history")]
                #[doc(alias = "autocomplete_completion_set_history")]
                #[property(get, set, nullable)]
                history: RefCell<Option<History>>,
                /// The scope for the handlers and closures of cell files. None by default.
                ///
                /// Since 1.1.
                #[doc(alias = "autocomplete_completion_get_cell_scope")]
                #[doc(alias = "autocomplete_completion_set_cell_scope")]
                #[property(nullable,
                get = |imp: &Self| imp.flow()?.widgets.cells.scope(),
                set = |imp: &Self, scope| if let Some(flow) = imp.flow() { flow.widgets.cells.set_scope(scope) })]
                cell_scope: PhantomData<Option<gtk::BuilderScope>>,
                /// The tag that all of the buffer's tokens have, for the app to restyle. With a background
                /// it takes the place of the pill. An entry has none.
                ///
                /// Since 1.2.
                #[doc(alias = "autocomplete_completion_get_token_tag")]
                #[property(get = |imp: &Self| Some(TokenTags::of(&imp.obj().view()?.buffer()).token))]
                token_tag: PhantomData<Option<gtk::TextTag>>,
                /// True exactly while the popover shows.
                #[doc(alias = "autocomplete_completion_get_active")]
                #[property(get = |imp: &Self| imp.flow().is_some_and(|flow| flow.is_active()))]
                active: PhantomData<bool>,
                /// True while a list is loading or still being scored.
                #[doc(alias = "autocomplete_completion_get_loading")]
                #[property(get = |imp: &Self| imp.flow().is_some_and(|flow| flow.status.loading.get()))]
                loading: PhantomData<bool>,
                /// The sources' own objects that match, best first. It is empty while the list is closed,
                /// and ranks only as far as it is read.
                #[doc(alias = "autocomplete_completion_get_matches")]
                #[property(type = gio::ListModel, get = |imp: &Self| imp.matches.clone().upcast())]
                matches: Matches,
                /// The selected position in `matches`, or [`gtk::INVALID_LIST_POSITION`].
                #[doc(alias = "autocomplete_completion_get_selected")]
                #[doc(alias = "autocomplete_completion_set_selected")]
                #[property(default = gtk::INVALID_LIST_POSITION, explicit_notify,
                get = |imp: &Self| imp.flow().and_then(|flow| flow.status.selected.get()).unwrap_or(gtk::INVALID_LIST_POSITION),
                set = |imp: &Self, position| { imp.request(Job::Select(position)); })]
                selected: PhantomData<u32>,
                /// The selected object.
                #[doc(alias = "autocomplete_completion_dup_selected_item")]
                #[property(get = |imp: &Self| imp.flow()?.status.selected_item())]
                selected_item: PhantomData<Option<glib::Object>>,

                is_entry: Cell<bool>,
                pub(in crate::completion) blocks: Cell<u32>,
                pub(in crate::completion) bindings: RefCell<Bindings>,
                sources: MainThread<RefCell<Vec<(Source, Handlers)>>>,
                controls: MainThread<RefCell<Option<Rc<Controls>>>>,
                flow: MainThread<OnceCell<Rc<Flow>>>,
            }

            impl Completion {
                fn plain_settings(&self) -> Settings {
                    Settings { $($name: self.$name.get(),)* ..Settings::default() }
                }
            }

            /// Has an open list follow a change of the property `name`.
            fn follow_change(flow: &Flow, name: &str) {
                match &*name.replace('-', "_") {
                    $(stringify!($name) => flow.$follow(),)*
                    "preselect" | "history" => flow.options_changed(),
                    "visible_rows" => flow.settings_changed(),
                    _ => (),
                }
            }

            builder! { CompletionBuilder for super::Completion;
                view: object(gtk::TextView);
                editable: object(gtk::Editable);
                preselect: value(bool);
                visible_rows: value(u32);
                history: object(History);
                cell_scope: object(gtk::BuilderScope);
                $($name: value($type);)*
            }
        };
    }
    with_options!(properties);

    #[glib::object_subclass]
    impl ObjectSubclass for Completion {
        const NAME: &str = "AutocompleteCompletion";
        type Type = super::Completion;

        fn type_init(_: &mut InitializingType<Self>) {
            buildable::implement::<Self>();
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for Completion {
        fn signals() -> &'static [Signal] {
            static SIGNALS: LazyLock<[Signal; 5]> = LazyLock::new(|| {
                let source = Source::static_type();
                [
                    Signal::builder("accepted")
                        .param_types([source, Trigger::static_type(), glib::Object::static_type()])
                        .build(),
                    Signal::builder("kept")
                        .param_types([source, Trigger::static_type(), glib::Object::static_type()])
                        .build(),
                    Signal::builder("tokens-changed").build(),
                    Signal::builder("query-token-paintable")
                        .param_types([String::static_type()])
                        .return_type::<Option<gdk::Paintable>>()
                        .accumulator(|_, _, given| match given.get::<Option<gdk::Paintable>>() {
                            Ok(Some(_)) => ControlFlow::Break(given.clone()),
                            _ => ControlFlow::Continue(given.clone()),
                        })
                        .build(),
                    Signal::builder("source-failed")
                        .param_types([source, glib::Error::static_type()])
                        .build(),
                ]
            });
            &*SIGNALS
        }

        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            let Some(flow) = self.flow() else { return };
            // For a property that nobody has set, GLib passes the default value itself.
            if spec.name() != "preselect" || !std::ptr::eq(value, spec.default_value()) {
                set_safely(&*self.obj(), spec, value, |value| {
                    self.derived_set_property(id, value, spec)
                });
            }
            follow_change(&flow, spec.name());
        }

        fn dispose(&self) {
            if is_main() {
                self.move_to(None);
                self.sources.take();
                // A scope may hold the app's widgets.
                if let Some(flow) = self.flow() {
                    flow.widgets.cells.set_scope(None);
                }
            }
        }
    }

    impl buildable::Buildable for Completion {
        fn add_child(&self, child: &glib::Object) {
            match child.downcast_ref() {
                Some(source) => self.add_source(source),
                None => {
                    warning!(
                        "A completion's children are sources, and {} is not one",
                        child.type_()
                    )
                }
            }
        }
    }

    impl Completion {
        /// The flow, unless this is the wrong thread.
        pub(in crate::completion) fn flow(&self) -> Option<Rc<Flow>> {
            require_main().then(|| {
                self.flow.get_or_init(|| Flow::new(self.obj().downgrade(), &self.matches)).clone()
            })
        }

        pub(in crate::completion) fn request(&self, job: Job) -> Outcome {
            self.flow().map_or(Outcome::Nothing, |flow| flow.request(job))
        }

        pub(in crate::completion) fn editor(&self) -> Option<Rc<dyn Editor>> {
            self.flow()?.widgets.editor()
        }

        /// `owner` is a text view or a GtkEditable.
        fn attach(&self, owner: Option<gtk::Widget>) {
            let this = self.obj();
            let state = || (this.view(), this.editable(), this.preselect());
            let (_frozen, before) = (this.freeze_notify(), state());
            self.move_to(owner);
            let now = state();
            let changes =
                [now.0 != before.0, now.0 != before.0, now.1 != before.1, now.2 != before.2];
            let names = ["view", "token-tag", "editable", "preselect"].into_iter().zip(changes);
            names.filter(|(_, is_changed)| *is_changed).for_each(|(name, _)| this.notify(name));
        }

        fn move_to(&self, owner: Option<gtk::Widget>) {
            let (this, old) = (self.obj().clone(), self.editor());
            let Some(flow) = self.flow() else { return };
            let widget = owner.as_ref().and_then(typed_widget);
            if owner.is_some() && widget.is_none() {
                return warning!(
                    "This editable cannot be completed: it has no GtkText as its delegate"
                );
            } else if widget.as_ref().and_then(|it| ATTACHED.get(it)).is_some_and(|it| it != this) {
                return warning!("This view already has a completion: add the sources to that one");
            } else if owner.is_some() && owner == old.as_ref().and_then(|old| old.owner()) {
                return;
            }
            let (old_owner, old_widget) =
                old.map(|old| (old.owner(), old.widget())).unwrap_or_default();
            flow.set_editor(None);
            self.controls.take();
            if let Some(old) = old_owner {
                accessible::set_completes(&old, false);
            }
            if let Some(old) = old_widget {
                self.sources().iter().for_each(|source| source.private().leave(&old));
                ATTACHED.set(&old, None);
            }
            let Some((owner, widget)) = owner.zip(widget) else { return };
            claim_main();
            register_parts();
            follow_touches();
            ATTACHED.set(&widget, Some(this.clone()));
            let tell = Rc::new(clone!(
                #[weak(rename_to = imp)]
                self,
                move |event| match event {
                    EditorEvent::Destroyed => imp.attach(None),
                    _ =>
                        if let Some(flow) = imp.flow() {
                            flow.hear(event);
                        },
                }
            ));
            self.controls.replace(Some(Controls::new(&widget, &owner, this.downgrade())));
            accessible::set_completes(&owner, true);
            let entry = owner.downcast_ref().zip(widget.downcast_ref());
            self.is_entry.set(entry.is_some());
            self.bindings.borrow_mut().suit(entry.is_some());
            let weak = this.downgrade();
            let ask = Rc::new(move |id: &str| weak.upgrade()?.imp().ask_for_picture(id));
            flow.set_editor(match entry {
                Some((owner, text)) => Some(EntryEditor::new(owner, text, tell)),
                None => widget.downcast_ref().map(|view| TextViewEditor::new(view, tell, ask) as _),
            });
        }

        pub(in crate::completion) fn sources(&self) -> Vec<Source> {
            let all = || self.sources.borrow().iter().map(|(source, _)| source.clone()).collect();
            require_main().then(all).unwrap_or_default()
        }

        pub(in crate::completion) fn add_source(&self, source: &Source) {
            let Some(flow) = self.flow().filter(|_| !self.sources().contains(source)) else {
                return;
            };
            let changed = Relay::new(clone!(
                #[weak]
                flow,
                move || flow.options_changed()
            ));
            let mut handlers = Handlers::default();
            // A subclass's own properties, such as a count of its requests, are not options.
            handlers.watch(source, |spec| spec.owner_type() == Source::static_type(), changed);
            self.sources.borrow_mut().push((source.clone(), handlers));
            flow.sources_changed();
        }

        pub(in crate::completion) fn remove_source(&self, source: &Source) {
            let at = self.sources().iter().position(|other| other == source);
            if let Some((at, flow)) = at.zip(self.flow()) {
                let _removed = self.sources.borrow_mut().remove(at);
                if let Some(widget) = self.editor().and_then(|it| it.widget()) {
                    source.private().leave(&widget);
                }
                flow.sources_changed();
            }
        }

        fn ask_for_picture(&self, id: &str) -> Option<Option<gdk::Paintable>> {
            let signal = glib::subclass::SignalId::lookup("query-token-paintable", Self::type_())?;
            let is_heard =
                glib::signal::signal_has_handler_pending(&*self.obj(), signal, None, false);
            is_heard.then(|| self.obj().emit(signal, &[&id]))
        }

        fn set_visible_rows(&self, rows: u32) {
            self.visible_rows.set(rows.clamp(1, 100));
        }

        fn preselects(&self) -> bool {
            self.preselect.get().unwrap_or(!self.is_entry.get())
        }

        pub(in crate::completion) fn settings(&self) -> Settings {
            Settings {
                sources: self.sources(),
                blocked: self.blocks.get() > 0,
                // Enter never takes a row that nobody has seen.
                preselect: self.preselects() && self.popup_completion.get(),
                preselect_marked: self.preselect.get() != Some(false)
                    && self.popup_completion.get(),
                visible_rows: self.visible_rows.get(),
                history: self.history.borrow().clone(),
                ..self.plain_settings()
            }
        }

        /// Has the keys and the editor follow the list.
        pub(in crate::completion) fn set_takes_keys(&self, takes_keys: bool) {
            let controls = self.controls.borrow().clone();
            if let Some(controls) = controls {
                controls.set_takes_keys(takes_keys);
            }
            if let Some(editor) = self.editor() {
                editor.block_own_list(takes_keys);
            }
        }
    }
}

pub use imp::CompletionBuilder;

glib::wrapper! {
    /// Completion for one text view or entry: it asks the sources, merges their matches, and owns
    /// the keys and the popover.
    ///
    /// ```no_run
    /// use gtk_autocomplete::{Completion, MarkerSource};
    ///
    /// # let view = gtk::TextView::new();
    /// let names = gtk::StringList::new(&["alice", "bob"]);
    /// Completion::new(&view).add_source(&MarkerSource::new("@", &names));
    /// ```
    ///
    /// In a `.ui` file, its children are its sources.
    ///
    /// # Actions
    ///
    /// It gives the view the actions `completion.show`, `completion.show-all`,
    /// `completion.dismiss`, `completion.accept`, `completion.next`, `completion.previous`,
    /// `completion.next-page`, `completion.previous-page`, `completion.cycle` and
    /// `completion.cycle-back`.
    ///
    /// # CSS nodes
    ///
    /// ```text
    /// popover.autocomplete.menu[.solid][.for-entry][.compact][.touch]
    /// ╰── contents
    ///     ├── listview ── row[:selected] ── autocompletecell, or label.header[.empty]
    ///     ├── scrollbar
    ///     ├── box.loading
    ///     ├── label.no-matches
    ///     ├── box.details[.above]
    ///     ╰── popover.autocomplete.details
    /// ```
    ///
    /// A token's pill is the node `autocompletetoken`, inside the view's `textview`.
    ///
    /// # Accessibility
    ///
    /// The focus stays in the view, which controls a list named "Suggestions". A screen reader is
    /// told the selected row and its place, that the list is loading or has failed, and what was
    /// accepted.
    #[doc(alias = "AutocompleteCompletion")]
    pub struct Completion(ObjectSubclass<imp::Completion>) @implements gtk::Buildable;
}
