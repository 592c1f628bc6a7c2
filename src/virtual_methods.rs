//! The C side of the seven virtual methods, which the text view and `Source` both have: the
//! slots of the class, safe calls through them, and trampolines into Rust implementations.

use std::{cell::RefCell, ffi::c_char};

use gtk::glib::{self, translate::*};

/// Room in a class for the virtual methods of later releases.
pub(crate) type Padding = [glib::ffi::gpointer; 16];

thread_local! {
    static INHERITS_SCORING: RefCell<Vec<glib::Type>> = const { RefCell::new(Vec::new()) };
}

/// Notes that a Rust class does not override `item_matches_filter`.
///
/// gtk-rs fills every slot of a Rust class, so its slots cannot tell. But the trait's provided
/// body, which calls this, only ever runs for a class that has no body of its own.
pub(crate) fn note_inherited_scoring(class: glib::Type) {
    if !is_known_to_inherit_scoring(class) {
        INHERITS_SCORING.with_borrow_mut(|classes| classes.push(class));
    }
}

pub(crate) fn is_known_to_inherit_scoring(class: glib::Type) -> bool {
    INHERITS_SCORING.with_borrow(|classes| classes.contains(&class))
}

/// Takes over a string that an override returned. NULL reads as empty.
///
/// # Safety
///
/// `text` is NULL, or a C string that the caller owns.
pub(crate) unsafe fn take_string(text: *mut c_char) -> glib::GString {
    unsafe {
        if !text.is_null() && std::ffi::CStr::from_ptr(text).to_str().is_ok() {
            return from_glib_full(text);
        }
        let repaired = lend_string(text).as_ref().into();
        glib::ffi::g_free(text.cast());
        repaired
    }
}

/// # Safety
///
/// `text` is NULL, or a C string that outlives the result.
pub(crate) unsafe fn lend_string<'a>(text: *const c_char) -> std::borrow::Cow<'a, str> {
    if text.is_null() {
        "".into()
    } else {
        unsafe { std::ffi::CStr::from_ptr(text) }.to_string_lossy()
    }
}

/// Takes over an object that an override returned, unless it is NULL or of the wrong class.
///
/// # Safety
///
/// `object` is NULL, or a reference that the caller owns.
pub(crate) unsafe fn take_object<T: glib::object::IsA<glib::Object>>(
    object: *mut glib::gobject_ffi::GObject,
) -> Option<T> {
    let object: Option<glib::Object> = unsafe { from_glib_full(object) };
    glib::object::Cast::downcast(object?).ok()
}

/// Defines the module `slots` for the class `$class` with the wrapper `$wrapper`, whose
/// subclasses implement `$implementation`. A source's methods also take a `$context`.
macro_rules! slots {
    ($wrapper:ident, $class:ident, $implementation:ident $(, $context:ident: $context_type:ty)?) => {
        mod slots {
            use std::{ffi::{c_char, c_int}, ops::Range};

            use gtk::{gio, glib::{self, translate::*}, prelude::*, subclass::prelude::*};

            use super::{$class, $implementation, $wrapper};
            use crate::{Trigger, util::text::without_nul, virtual_methods::*};

            type Raw = *mut glib::gobject_ffi::GObject;

            /// The order is ABI: the C headers repeat it.
            #[repr(C)]
            #[derive(Clone, Copy)]
            pub struct Slots {
                trigger: Option<unsafe extern "C" fn(this: Raw $(, $context: Raw)?) -> Raw>,
                range: Option<unsafe extern "C" fn(this: Raw, $($context: Raw,)? *mut c_int, *mut c_int)>,
                list: Option<unsafe extern "C" fn(this: Raw, $($context: Raw,)? Raw) -> Raw>,
                /// Not a return value, because GJS cuts a returned `double` down to an integer.
                score: Option<unsafe extern "C" fn(this: Raw, $($context: Raw,)? Raw, *const c_char, *mut f64)>,
                cell_type: Option<unsafe extern "C" fn(this: Raw, $($context: Raw,)? Raw, Raw) -> *mut c_char>,
                text: Option<unsafe extern "C" fn(this: Raw, $($context: Raw,)? Raw) -> *mut c_char>,
                insert: Option<unsafe extern "C" fn(this: Raw, $($context: Raw,)? Raw, Raw, c_int, c_int)>,
            }

            /// An object, and the slots of its class or of one of that class's ancestors.
            pub struct Call<'a>(&'a $wrapper, Slots);

            fn raw(object: &impl IsA<glib::Object>) -> Raw {
                object.as_ref().as_ptr()
            }

            fn slots_of(class: glib::Type) -> Option<Slots> {
                let class = glib::Class::<$wrapper>::from_type(class)?;
                Some(AsRef::<$class>::as_ref(&*class).slots)
            }

            /// Whether no class between that of `this` and the base overrides scoring. For a Rust
            /// class this is known only once it has scored an item.
            pub fn inherits_scoring(this: &$wrapper) -> bool {
                let slot = |class| slots_of(class).and_then(|slots| slots.score).map(|slot| slot as usize);
                std::iter::successors(Some(this.type_()), |class| class.parent())
                    .take_while(|class| *class != $wrapper::static_type())
                    .all(|class| is_known_to_inherit_scoring(class) || slot(class) == class.parent().and_then(slot))
            }

            // SAFETY of each call: the slot belongs to a class that the object is an instance of,
            // the arguments are borrowed for the call, and the result is a full reference or NULL.
            impl<'a> Call<'a> {
                pub fn on(this: &'a impl IsA<$wrapper>) -> Self {
                    let this: &$wrapper = this.as_ref();
                    Self(this, AsRef::<$class>::as_ref(this.class()).slots)
                }

                /// The implementations of the parent of `T`.
                pub fn parent_of<T: $implementation>(this: &'a T::Type) -> Self {
                    // SAFETY: `T` is a subclass, so its parent's class starts with ours.
                    let class = unsafe { &*T::type_data().as_ref().parent_class().cast::<$class>() };
                    Self(this.upcast_ref(), class.slots)
                }

                pub fn trigger(&self $(, $context: &$context_type)?) -> Option<Trigger> {
                    unsafe { take_object(self.1.trigger?(raw(self.0) $(, raw($context))?)) }
                }

                pub fn range(&self $(, $context: &$context_type)?) -> Range<i32> {
                    let (mut start, mut end) = (0, 0);
                    if let Some(slot) = self.1.range {
                        unsafe { slot(raw(self.0), $(raw($context),)? &mut start, &mut end) };
                    }
                    start..end
                }

                pub fn list(&self, $($context: &$context_type,)? trigger: &Trigger) -> gio::ListModel {
                    let list = self.1.list.and_then(|slot| unsafe { take_object(slot(raw(self.0), $(raw($context),)? raw(trigger))) });
                    list.unwrap_or_else(crate::source::empty_list)
                }

                pub fn score(&self, $($context: &$context_type,)? item: &glib::Object, filter: &str) -> f64 {
                    let filter = glib::GString::from(without_nul(filter));
                    let mut score = 0.0;
                    if let Some(slot) = self.1.score {
                        unsafe { slot(raw(self.0), $(raw($context),)? raw(item), filter.as_ptr(), &mut score) };
                    }
                    score
                }

                pub fn cell_type(&self, $($context: &$context_type,)? trigger: &Trigger, item: &glib::Object) -> glib::GString {
                    let call = self.1.cell_type.map(|slot| unsafe { take_string(slot(raw(self.0), $(raw($context),)? raw(trigger), raw(item))) });
                    call.unwrap_or_default()
                }

                pub fn text(&self, $($context: &$context_type,)? item: &glib::Object) -> glib::GString {
                    let call = self.1.text.map(|slot| unsafe { take_string(slot(raw(self.0), $(raw($context),)? raw(item))) });
                    call.unwrap_or_default()
                }

                pub fn insert(&self, $($context: &$context_type,)? trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
                    if let Some(slot) = self.1.insert {
                        unsafe { slot(raw(self.0), $(raw($context),)? raw(trigger), raw(item), range.start, range.end) };
                    }
                }
            }

            impl Slots {
                /// The slots of the Rust class `T`.
                pub fn of<T: $implementation>() -> Self {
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
            }

            // SAFETY of the trampolines: they are only in the class of `T`, so `this` is one of its
            // instances, and the headers promise that the other arguments are of their types.

            unsafe fn imp<'a, T: $implementation>(this: Raw) -> &'a T {
                unsafe { (*this.cast::<T::Instance>()).imp() }
            }

            unsafe fn lend<T: IsA<glib::Object>>(object: &Raw) -> &T {
                unsafe { glib::Object::from_glib_ptr_borrow(object).unsafe_cast_ref() }
            }

            fn give(object: impl IsA<glib::Object>) -> Raw {
                object.upcast::<glib::Object>().into_glib_ptr()
            }

            unsafe extern "C" fn trigger<T: $implementation>(this: Raw $(, $context: Raw)?) -> Raw {
                unsafe { $implementation::trigger_for_current_position(imp::<T>(this) $(, lend(&$context))?) }.map_or(std::ptr::null_mut(), give)
            }

            unsafe extern "C" fn range<T: $implementation>(this: Raw, $($context: Raw,)? start: *mut c_int, end: *mut c_int) {
                unsafe {
                    let range = $implementation::range_for_current_position(imp::<T>(this) $(, lend(&$context))?);
                    for (out, offset) in [(start, range.start), (end, range.end)] {
                        if !out.is_null() {
                            out.write(offset);
                        }
                    }
                }
            }

            unsafe extern "C" fn list<T: $implementation>(this: Raw, $($context: Raw,)? trigger: Raw) -> Raw {
                give(unsafe { $implementation::autocompletion_list_for_trigger(imp::<T>(this), $(lend(&$context),)? lend(&trigger)) })
            }

            unsafe extern "C" fn score<T: $implementation>(this: Raw, $($context: Raw,)? item: Raw, filter: *const c_char, out: *mut f64) {
                unsafe {
                    let score = $implementation::item_matches_filter(imp::<T>(this), $(lend(&$context),)? lend(&item), &lend_string(filter));
                    if !out.is_null() {
                        out.write(score);
                    }
                }
            }

            unsafe extern "C" fn cell_type<T: $implementation>(this: Raw, $($context: Raw,)? trigger: Raw, item: Raw) -> *mut c_char {
                unsafe { $implementation::cell_type_for_trigger(imp::<T>(this), $(lend(&$context),)? lend(&trigger), lend(&item)) }.into_glib_ptr()
            }

            unsafe extern "C" fn text<T: $implementation>(this: Raw, $($context: Raw,)? item: Raw) -> *mut c_char {
                unsafe { $implementation::text_for_object(imp::<T>(this), $(lend(&$context),)? lend(&item)) }.into_glib_ptr()
            }

            unsafe extern "C" fn insert<T: $implementation>(this: Raw, $($context: Raw,)? trigger: Raw, item: Raw, start: c_int, end: c_int) {
                unsafe { $implementation::insert_object(imp::<T>(this), $(lend(&$context),)? lend(&trigger), lend(&item), start..end) }
            }
        }
    };
}
pub(crate) use slots;
