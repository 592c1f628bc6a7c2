//! The class `AutocompleteSource`: its properties and its default virtual methods.

use std::{
    cell::{Cell, OnceCell, RefCell},
    ops::Range,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use super::{Hooks, SourceExt, SourceImpl, defaults, keys::Indexes, slots::Slots};
use crate::{CaseMatching, Context, MatchingAlgorithm, Trigger, virtual_methods::Padding};

#[repr(C)]
pub struct Class {
    parent_class: glib::gobject_ffi::GObjectClass,
    pub(super) slots: Slots,
    padding: Padding,
}

// SAFETY: the struct is `repr(C)` and starts with the parent's class.
unsafe impl ClassStruct for Class {
    type Type = Source;
}

/// What can be wrong with a range.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fault {
    Reversed,
    OutOfBounds,
}

#[derive(Default, glib::Properties)]
#[properties(wrapper_type = super::Source, ext_trait = Generated)]
pub struct Source {
    #[property(get, set, nullable)]
    items: RefCell<Option<gio::ListModel>>,
    #[property(get, set, default)]
    pub(super) matching_algorithm: Cell<MatchingAlgorithm>,
    #[property(get, set, default)]
    pub(super) case_matching: Cell<CaseMatching>,
    #[property(get, set)]
    pub(super) ignore_accents: Cell<bool>,
    #[property(get, set)]
    priority: Cell<i32>,
    #[property(get, set)]
    delay: Cell<u32>,
    #[property(get, set)]
    minimum_length: Cell<u32>,
    #[property(get, set)]
    code_only: Cell<bool>,
    pub(super) hooks: OnceCell<Box<dyn Hooks>>,
    pub(super) indexes: Indexes,
    pub(super) fault: Cell<Option<Fault>>,
}

#[glib::object_subclass]
impl ObjectSubclass for Source {
    const NAME: &str = "AutocompleteSource";
    type Type = super::Source;
    type Class = Class;

    fn class_init(class: &mut Class) {
        class.slots = Slots::of::<Self>();
    }
}

#[glib::derived_properties]
impl ObjectImpl for Source {}

impl SourceImpl for Source {
    fn trigger_for_current_position(&self, _: &Context) -> Option<Trigger> {
        Some(defaults::trigger())
    }

    fn range_for_current_position(&self, context: &Context) -> Range<i32> {
        defaults::range(&context.editor())
    }

    fn autocompletion_list_for_trigger(&self, _: &Context, _: &Trigger) -> gio::ListModel {
        self.items.borrow().clone().unwrap_or_else(defaults::empty_list)
    }

    fn item_matches_filter(&self, context: &Context, item: &glib::Object, filter: &str) -> f64 {
        let text = self.obj().text_for_object(context, item);
        self.obj().options().query(filter).score(&text)
    }

    fn cell_type_for_trigger(
        &self,
        _: &Context,
        trigger: &Trigger,
        _: &glib::Object,
    ) -> glib::GString {
        trigger.name().into()
    }

    fn text_for_object(&self, _: &Context, item: &glib::Object) -> glib::GString {
        defaults::text(item)
    }

    fn insert_object(
        &self,
        context: &Context,
        _: &Trigger,
        item: &glib::Object,
        range: Range<i32>,
    ) {
        defaults::insert(&context.editor(), item, range, || {
            self.obj().text_for_object(context, item)
        });
    }
}
