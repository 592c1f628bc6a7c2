//! An input method that learns of the text as Wayland's does: after its own edits, and on a reset.

use std::cell::RefCell;

use gtk::subclass::prelude::*;

use crate::harness::*;

/// The text around the caret, the caret, and the other end of the selection.
type Surrounding = Option<(glib::GString, i32, i32)>;

thread_local! {
    static FOCUSED: glib::WeakRef<Keyboard> = glib::WeakRef::new();
}

#[derive(Default)]
pub struct Told(RefCell<Surrounding>, RefCell<String>);

#[glib::object_subclass]
impl ObjectSubclass for Told {
    const NAME: &str = "TestKeyboard";
    type Type = Keyboard;
    type ParentType = gtk::IMContext;

    /// Only the methods below are overridden. Those of gtk4-rs for the others fail on NULL.
    fn class_init(class: &mut Self::Class) {
        let parent =
            glib::Class::<gtk::IMContext>::from_type(gtk::IMContext::static_type()).unwrap();
        let own: &mut gtk::ffi::GtkIMContextClass =
            class.upcast_ref_mut::<gtk::IMContext>().as_mut();
        *own = gtk::ffi::GtkIMContextClass {
            parent_class: own.parent_class,
            filter_keypress: own.filter_keypress,
            focus_in: own.focus_in,
            reset: own.reset,
            get_preedit_string: Some(preedit_string),
            ..*AsRef::as_ref(&*parent)
        };
    }
}

unsafe extern "C" fn preedit_string(
    context: *mut gtk::ffi::GtkIMContext,
    text: *mut *mut std::ffi::c_char,
    attributes: *mut *mut gtk::pango::ffi::PangoAttrList,
    caret: *mut i32,
) {
    use glib::translate::*;
    // SAFETY: the context is a keyboard, and each result has a place or is not wanted.
    unsafe {
        let keyboard = gtk::IMContext::from_glib_none(context).unsafe_cast::<Keyboard>();
        let preedit = keyboard.imp().1.borrow().clone();
        text.as_mut().into_iter().for_each(|it| *it = preedit.to_glib_full());
        attributes.as_mut().into_iter().for_each(|it| *it = gtk::pango::ffi::pango_attr_list_new());
        caret.as_mut().into_iter().for_each(|it| *it = preedit.chars().count() as i32);
    }
}

impl ObjectImpl for Told {}

impl IMContextImpl for Told {
    fn filter_keypress(&self, event: &gdk::Event) -> bool {
        let is_plain = !event.modifier_state().contains(gdk::ModifierType::CONTROL_MASK);
        let key = event.downcast_ref::<gdk::KeyEvent>().and_then(|it| it.keyval().to_unicode());
        let letter = key.filter(|c| !c.is_control() && is_plain);
        if let Some(letter) = letter.filter(|_| event.event_type() == gdk::EventType::KeyPress) {
            self.obj().commit(&letter.to_string());
        }
        letter.is_some()
    }

    fn focus_in(&self) {
        FOCUSED.with(|focused| focused.set(Some(&self.obj())));
    }

    fn reset(&self) {
        self.0.replace(self.obj().surrounding_with_selection());
    }
}

glib::wrapper! {
    pub struct Keyboard(ObjectSubclass<Told>) @extends gtk::IMContext;
}

impl Keyboard {
    pub fn give_to(widget: &gtk::Widget) {
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| {
            gio::IOExtensionPoint::implement("gtk-im-module", Self::static_type(), "test", -100);
        });
        widget.set_property("im-module", "test");
    }

    pub fn focused() -> Self {
        FOCUSED.with(|focused| focused.upgrade().unwrap())
    }

    pub fn commit(&self, text: &str) {
        self.emit_by_name::<()>("commit", &[&text]);
        self.reset();
    }

    /// Commits `text` after it has been preedit text, for as long as `meanwhile` takes.
    pub fn compose(&self, text: &str, meanwhile: impl FnOnce()) {
        let set_preedit = |text: &str| {
            self.imp().1.replace(text.into());
            self.emit_by_name::<()>("preedit-changed", &[]);
        };
        self.emit_by_name::<()>("preedit-start", &[]);
        set_preedit(text);
        drain();
        meanwhile();
        set_preedit("");
        self.commit(text);
        self.emit_by_name::<()>("preedit-end", &[]);
    }

    /// Deletes `count` characters from `offset`, which counts from the caret.
    pub fn erase(&self, offset: i32, count: i32) {
        self.emit_by_name::<bool>("delete-surrounding", &[&offset, &count]);
        self.reset();
    }

    pub fn knows_the_text(&self) -> bool {
        *self.imp().0.borrow() == self.surrounding_with_selection()
    }
}
