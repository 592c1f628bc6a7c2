//! Subclassing [`AutocompleteTextView`] in Rust.

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::{
    class::{AutocompleteTextView, Class},
    slots::{Call, Methods, Slots},
};
use crate::source::{
    trigger::Trigger,
    virtual_methods::{Method, note_inherited},
};

/// The virtual methods of an [`AutocompleteTextView`], in the order of the flow.
///
/// Overriding [`autocompletion_list_for_trigger`](Self::autocompletion_list_for_trigger) alone
/// gives a working widget. Any of them may edit the buffer, close the list or destroy the view;
/// the flow then stops.
pub trait AutocompleteTextViewImpl:
    TextViewImpl + ObjectSubclass<Type: IsA<AutocompleteTextView>>
{
    /// Whether to complete here, and what kind of thing. `None` closes the list.
    ///
    /// By default, always a trigger named `default`.
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        self.parent_trigger_for_current_position()
    }

    /// What is already typed, in character offsets, with the trigger's marker if it has one.
    /// Its text becomes the filter. An empty range closes the list, except on a request.
    ///
    /// By default, from the caret back to the previous whitespace, or to one of the `separators` of
    /// the view's source.
    fn range_for_current_position(&self) -> Range<i32> {
        self.parent_range_for_current_position()
    }

    /// The candidates: a [`gtk::StringList`], or a model of any objects. The filter is already
    /// set. Return the same model each time where you can, so that its index is reused.
    ///
    /// By default, the `items` property, or else an empty list.
    fn autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
        self.parent_autocompletion_list_for_trigger(trigger)
    }

    /// A score from 0 to 1. Below 0.1 is hidden, as is NaN. The highest comes first, and ties
    /// keep the list's order. An override is called for every item on every keystroke.
    ///
    /// By default, the matching algorithm applied to [`text_for_object`](Self::text_for_object).
    fn item_matches_filter(&self, item: &glib::Object, filter: &str) -> f64 {
        note_inherited(Self::type_(), Method::Score);
        self.parent_item_matches_filter(item, filter)
    }

    /// The name of the row's `.ui` file, without the extension.
    ///
    /// By default, the trigger's name.
    fn cell_type_for_trigger(&self, trigger: &Trigger, item: &glib::Object) -> glib::GString {
        self.parent_cell_type_for_trigger(trigger, item)
    }

    /// The text to match and to insert. It is kept while a word is typed, so it cannot follow the
    /// filter.
    ///
    /// By default, a string object's string, or else the object's `key` property, or else the
    /// name of its class.
    fn text_for_object(&self, item: &glib::Object) -> glib::GString {
        note_inherited(Self::type_(), Method::Text);
        self.parent_text_for_object(item)
    }

    /// Puts the chosen item in place of `range`, as part of one undo step. The range leaves out
    /// a marker that is to be kept.
    ///
    /// By default, replaces the range with the item's text.
    fn insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        self.parent_insert_object(trigger, item, range);
    }
}

/// Chains up from the methods of [`AutocompleteTextViewImpl`].
pub trait AutocompleteTextViewImplExt: AutocompleteTextViewImpl {
    /// The parent class's trigger.
    fn parent_trigger_for_current_position(&self) -> Option<Trigger> {
        parent::<Self>(&self.obj()).trigger()
    }

    /// The parent class's range.
    fn parent_range_for_current_position(&self) -> Range<i32> {
        parent::<Self>(&self.obj()).range()
    }

    /// The parent class's list.
    fn parent_autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
        parent::<Self>(&self.obj()).list(trigger)
    }

    /// The parent class's score.
    fn parent_item_matches_filter(&self, item: &glib::Object, filter: &str) -> f64 {
        parent::<Self>(&self.obj()).score(item, filter)
    }

    /// The parent class's cell type.
    fn parent_cell_type_for_trigger(
        &self,
        trigger: &Trigger,
        item: &glib::Object,
    ) -> glib::GString {
        parent::<Self>(&self.obj()).cell_type(trigger, item)
    }

    /// The parent class's text.
    fn parent_text_for_object(&self, item: &glib::Object) -> glib::GString {
        parent::<Self>(&self.obj()).text(item)
    }

    /// The parent class's insertion.
    fn parent_insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        parent::<Self>(&self.obj()).insert(trigger, item, range);
    }
}

impl<T: AutocompleteTextViewImpl> AutocompleteTextViewImplExt for T {}

impl<T: AutocompleteTextViewImpl> Methods for T {
    fn trigger(&self) -> Option<Trigger> {
        self.trigger_for_current_position()
    }

    fn range(&self) -> Range<i32> {
        self.range_for_current_position()
    }

    fn list(&self, trigger: &Trigger) -> gio::ListModel {
        self.autocompletion_list_for_trigger(trigger)
    }

    fn score(&self, item: &glib::Object, filter: &str) -> f64 {
        self.item_matches_filter(item, filter)
    }

    fn cell_type(&self, trigger: &Trigger, item: &glib::Object) -> glib::GString {
        self.cell_type_for_trigger(trigger, item)
    }

    fn text(&self, item: &glib::Object) -> glib::GString {
        self.text_for_object(item)
    }

    fn insert(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        self.insert_object(trigger, item, range);
    }
}

/// Calls the virtual methods of the parent class of `T`.
fn parent<T: AutocompleteTextViewImpl>(this: &T::Type) -> Call<'_> {
    // SAFETY: `T` is a subclass, so its parent's class starts with ours and suits `this`.
    unsafe {
        let class = &*T::type_data().as_ref().parent_class().cast::<Class>();
        Call::new(this.upcast_ref::<AutocompleteTextView>().upcast_ref(), class.slots)
    }
}

// SAFETY: the slots that are installed expect instances of `T`, whose class this is.
unsafe impl<T: AutocompleteTextViewImpl> IsSubclassable<T> for AutocompleteTextView {
    fn class_init(class: &mut glib::Class<Self>) {
        Self::parent_class_init::<T>(class);
        AsMut::<Class>::as_mut(class).slots = Slots::of::<T>();
    }
}
