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
pub struct Told(RefCell<Surrounding>);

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
            ..*AsRef::as_ref(&*parent)
        };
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

    /// Deletes `count` characters from `offset`, which counts from the caret.
    pub fn erase(&self, offset: i32, count: i32) {
        self.emit_by_name::<bool>("delete-surrounding", &[&offset, &count]);
        self.reset();
    }

    pub fn knows_the_text(&self) -> bool {
        *self.imp().0.borrow() == self.surrounding_with_selection()
    }
}
