//! The C side of the text view's seven virtual methods.

use std::{
    ffi::{c_char, c_int},
    ops::Range,
};

use gtk::{
    gio,
    glib::{GString, Object, translate::*},
    subclass::prelude::*,
};

use crate::{
    gobject::strings::{self, without_nul},
    source::{
        trigger::Trigger,
        virtual_methods::{Method, Raw, empty_list, give, imp, lend, raw, store, take},
    },
};

/// The virtual methods of a class that is written in Rust.
pub(crate) trait Methods: ObjectSubclass {
    fn trigger(&self) -> Option<Trigger>;
    fn range(&self) -> Range<i32>;
    fn list(&self, trigger: &Trigger) -> gio::ListModel;
    fn score(&self, item: &Object, filter: &str) -> f64;
    fn cell_type(&self, trigger: &Trigger, item: &Object) -> GString;
    fn text(&self, item: &Object) -> GString;
    fn insert(&self, trigger: &Trigger, item: &Object, range: Range<i32>);
}

/// The order of the fields is part of the ABI. The C headers repeat it.
#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Slots {
    trigger: Option<unsafe extern "C" fn(Raw) -> Raw>,
    range: Option<unsafe extern "C" fn(Raw, *mut c_int, *mut c_int)>,
    list: Option<unsafe extern "C" fn(Raw, Raw) -> Raw>,
    /// The score is not a return value, because GJS cuts a returned `double` down to an integer.
    score: Option<unsafe extern "C" fn(Raw, Raw, *const c_char, *mut f64)>,
    cell_type: Option<unsafe extern "C" fn(Raw, Raw, Raw) -> *mut c_char>,
    text: Option<unsafe extern "C" fn(Raw, Raw) -> *mut c_char>,
    insert: Option<unsafe extern "C" fn(Raw, Raw, Raw, c_int, c_int)>,
}

impl Slots {
    pub fn of<T: Methods>() -> Self {
        Self {
            trigger: Some(trigger::<T>),
            range: Some(range::<T>),
            list: Some(list::<T>),
            score: Some(score::<T>),
            cell_type: Some(cell_type::<T>),
            text: Some(text::<T>),
            insert: Some(insert::<T>),
        }
    }

    pub fn address(&self, method: Method) -> Option<usize> {
        match method {
            Method::Score => self.score.map(|slot| slot as usize),
            Method::Text => self.text.map(|slot| slot as usize),
        }
    }
}

/// Calls one class's virtual methods on an object. An empty slot gives an empty result.
pub(crate) struct Call<'a> {
    this: &'a Object,
    slots: Slots,
}

// SAFETY of each call: `new` has the promise that the slot suits the object. The arguments are
// borrowed for the call, and the result is a full reference or NULL.
impl<'a> Call<'a> {
    /// # Safety
    ///
    /// `slots` are those of the class of `this`, or of one of that class's ancestors.
    pub unsafe fn new(this: &'a Object, slots: Slots) -> Self {
        Self { this, slots }
    }

    pub fn trigger(&self) -> Option<Trigger> {
        unsafe { take(self.slots.trigger?(raw(self.this))) }
    }

    pub fn range(&self) -> Range<i32> {
        let (mut start, mut end) = (0, 0);
        if let Some(slot) = self.slots.range {
            unsafe { slot(raw(self.this), &mut start, &mut end) };
        }
        start..end
    }

    pub fn list(&self, trigger: &Trigger) -> gio::ListModel {
        let Some(slot) = self.slots.list else { return empty_list() };
        unsafe { take(slot(raw(self.this), raw(trigger))) }.unwrap_or_else(empty_list)
    }

    pub fn score(&self, item: &Object, filter: &str) -> f64 {
        let (filter, mut score) = (GString::from(without_nul(filter)), 0.0);
        if let Some(slot) = self.slots.score {
            unsafe { slot(raw(self.this), raw(item), filter.as_ptr(), &mut score) };
        }
        score
    }

    pub fn cell_type(&self, trigger: &Trigger, item: &Object) -> GString {
        let Some(slot) = self.slots.cell_type else { return GString::new() };
        unsafe { strings::take(slot(raw(self.this), raw(trigger), raw(item))) }
    }

    pub fn text(&self, item: &Object) -> GString {
        let Some(slot) = self.slots.text else { return GString::new() };
        unsafe { strings::take(slot(raw(self.this), raw(item))) }
    }

    pub fn insert(&self, trigger: &Trigger, item: &Object, range: Range<i32>) {
        if let Some(slot) = self.slots.insert {
            let Range { start, end } = range;
            unsafe { slot(raw(self.this), raw(trigger), raw(item), start, end) };
        }
    }
}

// SAFETY of the trampolines: they are only in the class of `T`, so `this` is one of its instances.
// Each other pointer is NULL or live. If an argument is NULL, the result is an empty one.

unsafe extern "C" fn trigger<T: Methods>(this: Raw) -> Raw {
    give(unsafe { imp::<T>(this) }.trigger())
}

unsafe extern "C" fn range<T: Methods>(this: Raw, start: *mut c_int, end: *mut c_int) {
    unsafe {
        let range = imp::<T>(this).range();
        store(start, range.start);
        store(end, range.end);
    }
}

unsafe extern "C" fn list<T: Methods>(this: Raw, trigger: Raw) -> Raw {
    let call = || unsafe { Some(imp::<T>(this).list(lend(&trigger)?)) };
    give(call())
}

unsafe extern "C" fn score<T: Methods>(
    this: Raw,
    item: Raw,
    filter: *const c_char,
    result: *mut f64,
) {
    let filter = unsafe { strings::lend(filter) };
    let call = || unsafe { Some(imp::<T>(this).score(lend(&item)?, &filter)) };
    unsafe { store(result, call().unwrap_or(0.0)) };
}

unsafe extern "C" fn cell_type<T: Methods>(this: Raw, trigger: Raw, item: Raw) -> *mut c_char {
    let call = || unsafe { Some(imp::<T>(this).cell_type(lend(&trigger)?, lend(&item)?)) };
    call().into_glib_ptr()
}

unsafe extern "C" fn text<T: Methods>(this: Raw, item: Raw) -> *mut c_char {
    let call = || unsafe { Some(imp::<T>(this).text(lend(&item)?)) };
    call().into_glib_ptr()
}

unsafe extern "C" fn insert<T: Methods>(
    this: Raw,
    trigger: Raw,
    item: Raw,
    start: c_int,
    end: c_int,
) {
    unsafe {
        if let (Some(trigger), Some(item)) = (lend(&trigger), lend(&item)) {
            imp::<T>(this).insert(trigger, item, start..end);
        }
    }
}
