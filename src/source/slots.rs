//! One macro for the C side of the seven virtual methods. A source's take a context after the
//! object, and the text view's do not.

/// Defines the part of a class that holds the virtual methods, safe calls through that, and the
/// trampolines from C into Rust.
macro_rules! slots {
    ($($context:ident)?) => {
        use std::{
            ffi::{c_char, c_int},
            ops::Range,
        };

        use gtk::{
            gio,
            glib::{GString, Object, translate::*},
            subclass::prelude::*,
        };
        use $crate::{
            gobject::strings::{self, without_nul},
            source::{
                trigger::Trigger,
                virtual_methods::{Method, Raw, empty_list, give, imp, lend, raw, store, take},
            },
        };

        /// The virtual methods of a class that is written in Rust.
        pub(crate) trait Methods: ObjectSubclass {
            fn trigger(&self $(, $context: &Context)?) -> Option<Trigger>;
            fn range(&self $(, $context: &Context)?) -> Range<i32>;
            fn list(&self, $($context: &Context,)? trigger: &Trigger) -> gio::ListModel;
            fn score(&self, $($context: &Context,)? item: &Object, filter: &str) -> f64;
            fn cell_type(&self, $($context: &Context,)? trigger: &Trigger, item: &Object) -> GString;
            fn text(&self, $($context: &Context,)? item: &Object) -> GString;
            fn insert(&self, $($context: &Context,)? trigger: &Trigger, item: &Object, range: Range<i32>);
        }

        /// The order of the fields is part of the ABI. The C headers repeat it.
        #[repr(C)]
        #[derive(Clone, Copy)]
        pub(crate) struct Slots {
            trigger: Option<unsafe extern "C" fn(Raw $(, $context: Raw)?) -> Raw>,
            range: Option<unsafe extern "C" fn(Raw, $($context: Raw,)? *mut c_int, *mut c_int)>,
            list: Option<unsafe extern "C" fn(Raw, $($context: Raw,)? Raw) -> Raw>,
            /// The score is no return value, because GJS cuts a returned `double` down to an integer.
            score: Option<unsafe extern "C" fn(Raw, $($context: Raw,)? Raw, *const c_char, *mut f64)>,
            cell_type: Option<unsafe extern "C" fn(Raw, $($context: Raw,)? Raw, Raw) -> *mut c_char>,
            text: Option<unsafe extern "C" fn(Raw, $($context: Raw,)? Raw) -> *mut c_char>,
            insert: Option<unsafe extern "C" fn(Raw, $($context: Raw,)? Raw, Raw, c_int, c_int)>,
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
        pub(crate) struct Caller<'a> {
            this: &'a Object,
            slots: Slots,
        }

        // SAFETY of each call: `new` has the promise that the slots suit the object. The
        // arguments are borrowed for the call, and the result is a full reference or NULL.
        impl<'a> Caller<'a> {
            /// # Safety
            ///
            /// `slots` are those of the class of `this`, or of one of that class's ancestors.
            pub unsafe fn new(this: &'a Object, slots: Slots) -> Self {
                Self { this, slots }
            }

            pub fn trigger(&self $(, $context: &Context)?) -> Option<Trigger> {
                unsafe { take(self.slots.trigger?(raw(self.this) $(, raw($context))?)) }
            }

            pub fn range(&self $(, $context: &Context)?) -> Range<i32> {
                let (mut start, mut end) = (0, 0);
                if let Some(slot) = self.slots.range {
                    unsafe { slot(raw(self.this), $(raw($context),)? &mut start, &mut end) };
                }
                start..end
            }

            pub fn list(&self, $($context: &Context,)? trigger: &Trigger) -> gio::ListModel {
                let Some(slot) = self.slots.list else { return empty_list() };
                let list = unsafe { take(slot(raw(self.this), $(raw($context),)? raw(trigger))) };
                list.unwrap_or_else(empty_list)
            }

            pub fn score(&self, $($context: &Context,)? item: &Object, filter: &str) -> f64 {
                let (filter, mut score) = (GString::from(without_nul(filter)), 0.0);
                if let Some(slot) = self.slots.score {
                    let this = raw(self.this);
                    unsafe { slot(this, $(raw($context),)? raw(item), filter.as_ptr(), &mut score) };
                }
                score
            }

            pub fn cell_type(&self, $($context: &Context,)? trigger: &Trigger, item: &Object) -> GString {
                let Some(slot) = self.slots.cell_type else { return GString::new() };
                let this = raw(self.this);
                unsafe { strings::take(slot(this, $(raw($context),)? raw(trigger), raw(item))) }
            }

            pub fn text(&self, $($context: &Context,)? item: &Object) -> GString {
                let Some(slot) = self.slots.text else { return GString::new() };
                unsafe { strings::take(slot(raw(self.this), $(raw($context),)? raw(item))) }
            }

            pub fn insert(&self, $($context: &Context,)? trigger: &Trigger, item: &Object, range: Range<i32>) {
                if let Some(slot) = self.slots.insert {
                    let (this, Range { start, end }) = (raw(self.this), range);
                    unsafe { slot(this, $(raw($context),)? raw(trigger), raw(item), start, end) };
                }
            }
        }

        // SAFETY of the trampolines: they are only in the class of `T`, so `this` is one of its
        // instances. Each other pointer is NULL or live. If an argument is NULL, the result is empty.

        unsafe extern "C" fn trigger<T: Methods>(this: Raw $(, $context: Raw)?) -> Raw {
            let call = || unsafe { imp::<T>(this).trigger($(lend(&$context)?)?) };
            give(call())
        }

        unsafe extern "C" fn range<T: Methods>(
            this: Raw,
            $($context: Raw,)?
            start: *mut c_int,
            end: *mut c_int,
        ) {
            let call = || unsafe { Some(imp::<T>(this).range($(lend(&$context)?)?)) };
            let range = call().unwrap_or_default();
            unsafe {
                store(start, range.start);
                store(end, range.end);
            }
        }

        unsafe extern "C" fn list<T: Methods>(this: Raw, $($context: Raw,)? trigger: Raw) -> Raw {
            let call = || unsafe { Some(imp::<T>(this).list($(lend(&$context)?,)? lend(&trigger)?)) };
            give(call())
        }

        unsafe extern "C" fn score<T: Methods>(
            this: Raw,
            $($context: Raw,)?
            item: Raw,
            filter: *const c_char,
            result: *mut f64,
        ) {
            let filter = unsafe { strings::lend(filter) };
            let call = || unsafe { Some(imp::<T>(this).score($(lend(&$context)?,)? lend(&item)?, &filter)) };
            unsafe { store(result, call().unwrap_or(0.0)) };
        }

        unsafe extern "C" fn cell_type<T: Methods>(
            this: Raw,
            $($context: Raw,)?
            trigger: Raw,
            item: Raw,
        ) -> *mut c_char {
            let call = || unsafe {
                Some(imp::<T>(this).cell_type($(lend(&$context)?,)? lend(&trigger)?, lend(&item)?))
            };
            call().into_glib_ptr()
        }

        unsafe extern "C" fn text<T: Methods>(this: Raw, $($context: Raw,)? item: Raw) -> *mut c_char {
            let call = || unsafe { Some(imp::<T>(this).text($(lend(&$context)?,)? lend(&item)?)) };
            call().into_glib_ptr()
        }

        unsafe extern "C" fn insert<T: Methods>(
            this: Raw,
            $($context: Raw,)?
            trigger: Raw,
            item: Raw,
            start: c_int,
            end: c_int,
        ) {
            unsafe {
                $(let Some($context) = lend(&$context) else { return };)?
                if let (Some(trigger), Some(item)) = (lend(&trigger), lend(&item)) {
                    imp::<T>(this).insert($($context,)? trigger, item, start..end);
                }
            }
        }
    };
}
pub(crate) use slots;
