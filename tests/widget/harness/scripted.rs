//! Subclasses that do what a test tells them.

use std::{cell::RefCell, ops::Range, rc::Rc};

use gtk::subclass::prelude::*;
use gtk_autocomplete::subclass::prelude::*;

use super::*;

type Hook<F> = RefCell<Option<Rc<F>>>;
type Before = dyn Fn(&Scripted, &str);
type Insert = dyn Fn(&Scripted, &glib::Object, Range<i32>);
type Describe<T> = dyn Fn(&glib::Object) -> T;

/// A method without a hook chains up.
#[derive(Default)]
pub struct Script {
    before: Hook<Before>,
    trigger: Hook<dyn Fn() -> Option<Trigger>>,
    range: Hook<dyn Fn(Range<i32>) -> Range<i32>>,
    list: Hook<dyn Fn(&Scripted) -> gio::ListModel>,
    score: Hook<Describe<f64>>,
    cell_type: Hook<Describe<String>>,
    text: Hook<Describe<String>>,
    insert: Hook<Insert>,
}

impl Script {
    fn enter<F: ?Sized>(&self, method: &str, hook: &Hook<F>) -> Option<Rc<F>> {
        let before = self.before.borrow().clone();
        before.inspect(|before| before(&self.obj(), method));
        hook.borrow().clone()
    }
}

#[glib::object_subclass]
impl ObjectSubclass for Script {
    const NAME: &str = "Scripted";
    type Type = Scripted;
    type ParentType = AutocompleteTextView;
}

impl ObjectImpl for Script {}
impl WidgetImpl for Script {}
impl TextViewImpl for Script {}

impl AutocompleteTextViewImpl for Script {
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        let hook = self.enter("trigger", &self.trigger);
        hook.map_or_else(|| self.parent_trigger_for_current_position(), |hook| hook())
    }

    fn range_for_current_position(&self) -> Range<i32> {
        let (hook, range) =
            (self.enter("range", &self.range), self.parent_range_for_current_position());
        hook.map_or(range.clone(), |hook| hook(range))
    }

    fn autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
        let hook = self.enter("list", &self.list);
        hook.map_or_else(
            || self.parent_autocompletion_list_for_trigger(trigger),
            |hook| hook(&self.obj()),
        )
    }

    fn item_matches_filter(&self, item: &glib::Object, filter: &str) -> f64 {
        let hook = self.enter("score", &self.score);
        hook.map_or_else(|| self.parent_item_matches_filter(item, filter), |hook| hook(item))
    }

    fn cell_type_for_trigger(&self, trigger: &Trigger, item: &glib::Object) -> glib::GString {
        let hook = self.enter("cell_type", &self.cell_type);
        hook.map_or_else(
            || self.parent_cell_type_for_trigger(trigger, item),
            |hook| hook(item).into(),
        )
    }

    fn text_for_object(&self, item: &glib::Object) -> glib::GString {
        let hook = self.enter("text", &self.text);
        hook.map_or_else(|| self.parent_text_for_object(item), |hook| hook(item).into())
    }

    fn insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        match self.enter("insert", &self.insert) {
            Some(hook) => hook(&self.obj(), item, range),
            None => self.parent_insert_object(trigger, item, range),
        }
    }
}

glib::wrapper! {
    pub struct Scripted(ObjectSubclass<Script>)
        @extends AutocompleteTextView, gtk::TextView, gtk::Widget,
        @implements gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
}

macro_rules! setters {
    ($($setter:ident: $hook:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {$(
        pub fn $setter(&self, hook: impl Fn($($argument),*) $(-> $result)? + 'static) {
            self.imp().$hook.replace(Some(Rc::new(hook)));
        }
    )*};
}

impl Scripted {
    pub const METHODS: [&str; 7] =
        ["trigger", "range", "list", "score", "text", "cell_type", "insert"];

    pub fn new(items: &[&str]) -> Self {
        glib::Object::builder().property("items", strings(items)).build()
    }

    /// A view with these items, in a window.
    pub fn shown(items: &[&str]) -> (Self, Fixture) {
        let view = Self::new(items);
        let fixture = Fixture::new(&view);
        (view, fixture)
    }

    setters! {
        before_each_method: before(&Scripted, &str);
        on_trigger: trigger() -> Option<Trigger>;
        on_range: range(Range<i32>) -> Range<i32>;
        on_list: list(&Scripted) -> gio::ListModel;
        on_score: score(&glib::Object) -> f64;
        on_cell_type: cell_type(&glib::Object) -> String;
        on_text: text(&glib::Object) -> String;
        on_insert: insert(&Scripted, &glib::Object, Range<i32>);
    }
}

#[derive(Default)]
pub struct Requests {
    all: RefCell<Vec<(Context, AsyncList)>>,
    marker: RefCell<Option<MarkerSource>>,
}

#[glib::object_subclass]
impl ObjectSubclass for Requests {
    const NAME: &str = "Slow";
    type Type = Slow;
    type ParentType = Source;
}

impl ObjectImpl for Requests {}

impl SourceImpl for Requests {
    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        let list = AsyncList::new();
        self.all.borrow_mut().push((context.clone(), list.clone()));
        list.upcast()
    }

    fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
        match &*self.marker.borrow() {
            Some(marker) => marker.trigger_for_current_position(context),
            None => self.parent_trigger_for_current_position(context),
        }
    }

    fn range_for_current_position(&self, context: &Context) -> Range<i32> {
        match &*self.marker.borrow() {
            Some(marker) => marker.range_for_current_position(context),
            None => self.parent_range_for_current_position(context),
        }
    }
}

glib::wrapper! {
    /// A source that answers when the test does.
    pub struct Slow(ObjectSubclass<Requests>) @extends Source;
}

impl Slow {
    pub fn new() -> Self {
        glib::Object::new()
    }

    /// One that completes after `@`, with spaces in its query.
    pub fn for_mentions() -> Self {
        let source = Self::new();
        source.imp().marker.replace(Some(MarkerSource::builder().allow_spaces(true).build()));
        source
    }

    /// The filters that it was asked for.
    pub fn asked(&self) -> Vec<String> {
        self.imp().all.borrow().iter().map(|(context, _)| context.filter()).collect()
    }

    /// The last three filters. Older requests are forgotten, so that a long run stays small.
    pub fn recent(&self) -> Vec<String> {
        let mut requests = self.imp().all.borrow_mut();
        let older = requests.len().saturating_sub(3);
        requests.drain(..older);
        drop(requests);
        self.asked()
    }

    pub fn fail_last(&self) {
        let last = self.imp().all.borrow().last().cloned();
        last.inspect(|(_, list)| list.fail(&glib::Error::new(gio::IOErrorEnum::Failed, "no")));
    }

    pub fn request(&self, filter: &str) -> (Context, AsyncList) {
        self.imp()
            .all
            .borrow()
            .iter()
            .rfind(|(context, _)| context.filter() == filter)
            .unwrap()
            .clone()
    }

    pub fn is_cancelled(&self, filter: &str) -> bool {
        self.request(filter).0.cancellable().is_cancelled()
    }

    pub fn reply(&self, filter: &str, items: &[&str]) {
        let list = self.request(filter).1;
        list.extend(&items.iter().map(|item| gtk::StringObject::new(item)).collect::<Vec<_>>());
        list.finish();
    }
}
