//! The class `AutocompleteCompletion`: its properties, its sources and its tie to a view.

use std::{
    cell::{Cell, RefCell},
    marker::PhantomData,
    rc::Rc,
    sync::LazyLock,
};

use gtk::{
    gio,
    glib::{self, clone, subclass::Signal},
    prelude::*,
    subclass::prelude::*,
};

use super::{
    ATTACHED, AcceptKeys, Activation,
    flow::Flow,
    keys::{Bindings, Controls},
    matches::Matches,
    present::Screen,
    selection::Selection,
};
use crate::{
    History, Source, Trigger,
    editor::{Editor, Event},
    popover::Cells,
    util::{Handlers, warning},
};

#[derive(Default, glib::Properties)]
#[properties(wrapper_type = super::Completion)]
pub struct Completion {
    /// The view that is completed. A view has one completion at most.
    #[property(get = |imp: &Self| imp.editor()?.view(), set = Self::attach, nullable)]
    view: PhantomData<Option<gtk::TextView>>,
    /// What may open a closed list. `Typing` by default.
    #[property(get, set, default)]
    pub(super) activation: Cell<Activation>,
    /// Which keys accept. `Both` by default.
    #[property(get, set, default)]
    pub(super) accept_keys: Cell<AcceptKeys>,
    /// Whether the first row is selected when the list opens. True by default. Without it, Enter
    /// keeps its usual meaning until the user has chosen a row.
    #[property(get, set, construct, default = true)]
    pub(super) preselect: Cell<bool>,
    /// Whether accepting also replaces the rest of the word after the caret. False by default.
    #[property(get, set)]
    pub(super) replace_word: Cell<bool>,
    /// How many graphemes the filter needs before typing opens the list. 0 by default, so that a
    /// bare marker lists everything.
    #[property(get, set)]
    pub(super) minimum_filter_length: Cell<u32>,
    /// How many milliseconds typing must pause before a closed list opens. 0 by default.
    #[property(get, set)]
    pub(super) delay: Cell<u32>,
    /// How many rows show at once, where the screen has room: from 1 to 100, and 10 by default.
    #[property(get, construct, default = 10, set = |imp: &Self, rows: u32| {
        imp.visible_rows.set(rows.clamp(1, 100));
        imp.reopen();
    })]
    pub(super) visible_rows: Cell<u32>,
    /// Where picks are recorded to rank them higher. None by default.
    #[property(get, set, nullable)]
    pub(super) history: RefCell<Option<History>>,
    /// True exactly while the popover shows.
    #[property(get)]
    pub(super) active: Cell<bool>,
    /// True while a list is loading or still being scored.
    #[property(get)]
    pub(super) loading: Cell<bool>,
    /// The sources' own objects that match, best first. It is empty while the list is closed,
    /// and ranks only as far as it is read.
    #[property(get = |imp: &Self| imp.matches.clone().upcast::<gio::ListModel>(), type = gio::ListModel)]
    pub(super) matches: Matches,
    /// The selected position in `matches`, or [`gtk::INVALID_LIST_POSITION`].
    #[property(name = "selected", type = u32, default = gtk::INVALID_LIST_POSITION, explicit_notify,
        get = |imp: &Self| imp.selection.position().unwrap_or(gtk::INVALID_LIST_POSITION),
        set = |imp: &Self, position| imp.choose(Some(position)))]
    pub(super) selection: Selection,
    /// The selected object.
    #[property(get = |imp: &Self| imp.matches.item(imp.selection.position()?))]
    selected_item: PhantomData<Option<glib::Object>>,

    buildable_id: RefCell<Option<glib::GString>>,
    editor: RefCell<Option<Rc<Editor>>>,
    sources: RefCell<Vec<(Source, Handlers)>>,
    pub(super) blocks: Cell<u32>,
    pub(super) bindings: RefCell<Bindings>,
    pub(super) controls: RefCell<Option<Rc<Controls>>>,
    pub(super) cells: Rc<Cells>,
    pub(super) flow: Flow,
    pub(super) screen: Screen,
}

#[glib::object_subclass]
impl ObjectSubclass for Completion {
    const NAME: &str = "AutocompleteCompletion";
    type Type = super::Completion;
    type Interfaces = (gtk::Buildable,);
}

#[glib::derived_properties]
impl ObjectImpl for Completion {
    fn signals() -> &'static [Signal] {
        static SIGNALS: LazyLock<[Signal; 2]> = LazyLock::new(|| {
            let source = Source::static_type();
            [
                Signal::builder("accepted")
                    .param_types([source, Trigger::static_type(), glib::Object::static_type()])
                    .build(),
                Signal::builder("source-failed")
                    .param_types([source, glib::Error::static_type()])
                    .build(),
            ]
        });
        &*SIGNALS
    }

    fn dispose(&self) {
        self.attach(None);
        self.sources.take();
    }
}

// gtk-rs chains each method up unless it is given here, and GObject has none to chain up to.
impl BuildableImpl for Completion {
    fn set_id(&self, id: &str) {
        self.buildable_id.replace(Some(id.into()));
    }

    fn id(&self) -> Option<glib::GString> {
        self.buildable_id.borrow().clone()
    }

    fn custom_tag_start(
        &self,
        _: &gtk::Builder,
        _: Option<&glib::Object>,
        _: &str,
    ) -> Option<gtk::subclass::BuildableParser> {
        None
    }

    fn add_child(&self, _: &gtk::Builder, child: &glib::Object, _: Option<&str>) {
        match child.downcast_ref() {
            Some(source) => self.add_source(source),
            None => {
                warning!("A completion's children are sources, and {} is not one", child.type_())
            }
        }
    }
}

impl Completion {
    pub(super) fn editor(&self) -> Option<Rc<Editor>> {
        self.editor.borrow().clone()
    }

    fn attach(&self, view: Option<gtk::TextView>) {
        let this = self.obj();
        if let Some(other) = view.as_ref().and_then(|view| ATTACHED.get(view)) {
            if other != *this {
                warning!("This view already has a completion: add the sources to that one");
            }
            return;
        }
        self.close();
        self.drop_popover();
        self.controls.take();
        if let Some(old) = self.editor.take().and_then(|editor| editor.view()) {
            ATTACHED.set(&old, None);
        }
        let Some(view) = view else { return };
        ATTACHED.set(&view, Some(this.clone()));
        let editor = Editor::new(
            &view,
            clone!(
                #[weak(rename_to = imp)]
                self,
                move |event| imp.hear(event)
            ),
        );
        self.editor.replace(Some(editor));
        self.controls.replace(Some(Rc::new(Controls::new(&this, &view))));
        if view.has_focus() {
            self.warm_up();
        }
    }

    fn hear(&self, event: Event) {
        match event {
            Event::Edited => self.wake(),
            Event::Entered => self.warm_up(),
            Event::Left => self.close(),
            Event::Reset => {
                self.close();
                self.flow.dismissal.take();
                self.drop_popover();
            }
            Event::Destroyed => self.attach(None),
        }
    }

    pub(super) fn sources(&self) -> Vec<Source> {
        self.sources.borrow().iter().map(|(source, _)| source.clone()).collect()
    }

    pub(super) fn add_source(&self, source: &Source) {
        if self.sources().contains(source) {
            return;
        }
        let mut handlers = Handlers::default();
        let changed = clone!(
            #[weak(rename_to = imp)]
            self,
            move |_: &Source, spec: &glib::ParamSpec| {
                // A subclass's own properties, such as a count of its requests, are not options.
                if spec.owner_type() == Source::static_type() {
                    imp.run_again();
                }
            }
        );
        handlers.add(source, source.connect_notify_local(None, changed));
        self.sources.borrow_mut().push((source.clone(), handlers));
        self.run_again();
    }

    pub(super) fn remove_source(&self, source: &Source) {
        let at = self.sources().iter().position(|other| other == source);
        let removed = at.map(|at| self.sources.borrow_mut().remove(at));
        if removed.is_some() && self.flow.is_busy() {
            self.close();
        } else if removed.is_some() {
            self.run_again();
        }
    }
}
