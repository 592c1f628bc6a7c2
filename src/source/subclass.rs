//! Subclassing [`Source`] in Rust.

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::{
    class::{Class, Source},
    slots::{Call, Methods, Slots},
};
use crate::source::{
    context::Context,
    trigger::Trigger,
    virtual_methods::{Method, note_inherited},
};

/// The virtual methods of a [`Source`].
///
/// Each means what its namesake in
/// [`AutocompleteTextViewImpl`](crate::subclass::prelude::AutocompleteTextViewImpl) does and has
/// the same default, but is given a [`Context`], because one source may serve many views.
pub trait SourceImpl: ObjectImpl + ObjectSubclass<Type: IsA<Source>> {
    /// Whether to complete here, and what kind of thing.
    fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
        self.parent_trigger_for_current_position(context)
    }

    /// What is already typed. Its text, less the marker, becomes the context's filter.
    fn range_for_current_position(&self, context: &Context) -> Range<i32> {
        self.parent_range_for_current_position(context)
    }

    /// The candidates. A slow source returns an [`AsyncList`](crate::AsyncList).
    fn autocompletion_list_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
    ) -> gio::ListModel {
        self.parent_autocompletion_list_for_trigger(context, trigger)
    }

    /// A score from 0 to 1. Below 0.1 is hidden.
    fn item_matches_filter(&self, context: &Context, item: &glib::Object, filter: &str) -> f64 {
        note_inherited(Self::type_(), Method::Score);
        self.parent_item_matches_filter(context, item, filter)
    }

    /// The name of the row's `.ui` file.
    fn cell_type_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
    ) -> glib::GString {
        self.parent_cell_type_for_trigger(context, trigger, item)
    }

    /// The text to match and to insert. It is kept while a word is typed, so it cannot follow the
    /// filter.
    fn text_for_object(&self, context: &Context, item: &glib::Object) -> glib::GString {
        note_inherited(Self::type_(), Method::Text);
        self.parent_text_for_object(context, item)
    }

    /// Puts the chosen item in place of `range`.
    fn insert_object(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
        range: Range<i32>,
    ) {
        self.parent_insert_object(context, trigger, item, range);
    }
}

/// Chains up from the methods of [`SourceImpl`].
pub trait SourceImplExt: SourceImpl {
    /// The parent class's trigger.
    fn parent_trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
        parent::<Self>(&self.obj()).trigger(context)
    }

    /// The parent class's range.
    fn parent_range_for_current_position(&self, context: &Context) -> Range<i32> {
        parent::<Self>(&self.obj()).range(context)
    }

    /// The parent class's list.
    fn parent_autocompletion_list_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
    ) -> gio::ListModel {
        parent::<Self>(&self.obj()).list(context, trigger)
    }

    /// The parent class's score.
    fn parent_item_matches_filter(
        &self,
        context: &Context,
        item: &glib::Object,
        filter: &str,
    ) -> f64 {
        parent::<Self>(&self.obj()).score(context, item, filter)
    }

    /// The parent class's cell type.
    fn parent_cell_type_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
    ) -> glib::GString {
        parent::<Self>(&self.obj()).cell_type(context, trigger, item)
    }

    /// The parent class's text.
    fn parent_text_for_object(&self, context: &Context, item: &glib::Object) -> glib::GString {
        parent::<Self>(&self.obj()).text(context, item)
    }

    /// The parent class's insertion.
    fn parent_insert_object(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
        range: Range<i32>,
    ) {
        parent::<Self>(&self.obj()).insert(context, trigger, item, range);
    }
}

impl<T: SourceImpl> SourceImplExt for T {}

impl<T: SourceImpl> Methods for T {
    fn trigger(&self, context: &Context) -> Option<Trigger> {
        self.trigger_for_current_position(context)
    }

    fn range(&self, context: &Context) -> Range<i32> {
        self.range_for_current_position(context)
    }

    fn list(&self, context: &Context, trigger: &Trigger) -> gio::ListModel {
        self.autocompletion_list_for_trigger(context, trigger)
    }

    fn score(&self, context: &Context, item: &glib::Object, filter: &str) -> f64 {
        self.item_matches_filter(context, item, filter)
    }

    fn cell_type(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
    ) -> glib::GString {
        self.cell_type_for_trigger(context, trigger, item)
    }

    fn text(&self, context: &Context, item: &glib::Object) -> glib::GString {
        self.text_for_object(context, item)
    }

    fn insert(&self, context: &Context, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        self.insert_object(context, trigger, item, range);
    }
}

/// Calls the virtual methods of the parent class of `T`.
fn parent<T: SourceImpl>(this: &T::Type) -> Call<'_> {
    // SAFETY: `T` is a subclass, so its parent's class starts with ours and suits `this`.
    unsafe {
        let class = &*T::type_data().as_ref().parent_class().cast::<Class>();
        Call::new(this.upcast_ref::<Source>().upcast_ref(), class.slots)
    }
}

// SAFETY: the slots that are installed expect instances of `T`, whose class this is.
unsafe impl<T: SourceImpl> IsSubclassable<T> for Source {
    fn class_init(class: &mut glib::Class<Self>) {
        Self::parent_class_init::<T>(class);
        AsMut::<Class>::as_mut(class).slots = Slots::of::<T>();
    }
}
