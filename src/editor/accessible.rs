//! What assistive technology is told.
//!
//! gtk4-rs binds GtkAccessible only from its `v4_10` feature on, though GTK 4.8 has it.

use std::{
    ffi::{c_char, c_int},
    ptr::null_mut,
    rc::Rc,
    time::Duration,
};

use gtk::{
    ffi::*,
    glib::{GString, WeakRef},
    prelude::*,
};

use crate::{
    editor::quirks::announcing::announce,
    gobject::{Attachment, Task, strings},
};

unsafe extern "C" {
    fn gtk_accessible_update_property(widget: *mut GtkWidget, first: c_int, ...);
    fn gtk_accessible_update_relation(widget: *mut GtkWidget, first: c_int, ...);
    fn gtk_accessible_reset_property(widget: *mut GtkWidget, property: c_int);
    fn gtk_accessible_reset_relation(widget: *mut GtkWidget, relation: c_int);
    fn gtk_test_accessible_has_property(widget: *mut GtkWidget, property: c_int) -> c_int;
    fn gtk_test_accessible_has_relation(widget: *mut GtkWidget, relation: c_int) -> c_int;
    fn gtk_test_accessible_check_relation(
        widget: *mut GtkWidget,
        relation: c_int,
        ...
    ) -> *mut c_char;
    fn gtk_test_accessible_check_property(
        widget: *mut GtkWidget,
        property: c_int,
        ...
    ) -> *mut c_char;
}

/// Ends the arguments of an update.
const END: c_int = -1;

// SAFETY of every call below: the widgets are alive, and each attribute is followed by a value
// of the type that GTK documents for it.

/// Says whether the view completes and has a popup, unless the app has said either itself.
pub(crate) fn set_completes(view: &gtk::Widget, completes: bool) {
    static OURS: Attachment<Vec<c_int>> = Attachment::new("autocomplete-accessible-properties");
    let mut wanted = vec![
        (GTK_ACCESSIBLE_PROPERTY_AUTOCOMPLETE, GTK_ACCESSIBLE_AUTOCOMPLETE_LIST),
        (GTK_ACCESSIBLE_PROPERTY_HAS_POPUP, 1),
    ];
    let widget = view.as_ptr();
    unsafe {
        for property in OURS.get(view).unwrap_or_default() {
            gtk_accessible_reset_property(widget, property);
        }
        wanted.retain(|it| completes && gtk_test_accessible_has_property(widget, it.0) == 0);
        for (property, value) in &wanted {
            gtk_accessible_update_property(widget, *property, *value, END);
        }
    }
    OURS.set(view, completes.then(|| wanted.iter().map(|it| it.0).collect()));
}

/// Says whether the view controls `list`. GTK holds no reference, so it must be unset in time.
///
/// GTK cannot tell which widgets a relation has, so one of the app's own could not be restored, and
/// is left alone. The view is not marked as expanded, because Orca would read its whole line again.
pub(crate) fn set_controls(view: &gtk::Widget, list: &gtk::Widget, controls: bool) {
    let (view, list, last) = (view.as_ptr(), list.as_ptr(), null_mut::<GtkWidget>());
    let relation = GTK_ACCESSIBLE_RELATION_CONTROLS;
    unsafe {
        let is_set = gtk_test_accessible_has_relation(view, relation) != 0;
        if controls && !is_set {
            gtk_accessible_update_relation(view, relation, list, last, END);
        } else if !controls && is_set {
            let other = gtk_test_accessible_check_relation(view, relation, list, last);
            if other.is_null() {
                gtk_accessible_reset_relation(view, relation);
            }
            gtk::glib::ffi::g_free(other.cast());
        }
    }
}

pub(crate) fn set_name(widget: &gtk::Widget, name: &str) {
    set_text(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, Some(name));
}

fn set_text(widget: &gtk::Widget, property: c_int, text: Option<&str>) {
    unsafe {
        match text.map(GString::from) {
            Some(text) => {
                gtk_accessible_update_property(widget.as_ptr(), property, text.as_ptr(), END)
            }
            None => gtk_accessible_reset_property(widget.as_ptr(), property),
        }
    }
}

/// GTK has no getter for this. But its check for tests gives the value if that is not as expected.
fn description(widget: &gtk::Widget) -> Option<GString> {
    let (widget, property) = (widget.as_ptr(), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION);
    unsafe {
        let is_set = gtk_test_accessible_has_property(widget, property) != 0;
        is_set.then(|| {
            strings::take(gtk_test_accessible_check_property(widget, property, c"".as_ptr()))
        })
    }
}

/// Has a screen reader say things on behalf of a widget.
///
/// Before 4.14, GTK cannot announce. Orca does speak a change of the focused widget's description,
/// so that is borrowed, and given back when the list has closed.
#[derive(Default)]
pub(crate) struct Voice {
    borrowed: Rc<Borrowed>,
    giving_back: Task,
}

#[derive(Default)]
struct Borrowed {
    widget: WeakRef<gtk::Widget>,
}

/// The message that is in a widget's description, and the app's own description. All voices share it.
static TEXTS: Attachment<(String, Option<GString>)> = Attachment::new("autocomplete-spoken");

impl Borrowed {
    /// The app's own description, which it may have changed while a message stood in its place.
    fn own(&self, widget: &gtk::Widget) -> Option<GString> {
        let now = description(widget);
        let texts = TEXTS.get(widget);
        TEXTS.set(widget, None);
        texts.filter(|(ours, _)| now.as_deref() == Some(ours)).map_or(now, |(_, own)| own)
    }

    fn speaking(&self) -> Option<gtk::Widget> {
        self.widget.upgrade().filter(|it| TEXTS.get(it).is_some())
    }

    fn give_back(&self) {
        if let Some(widget) = self.speaking() {
            set_text(&widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, self.own(&widget).as_deref());
        }
    }
}

impl Voice {
    pub fn set_widget(&self, widget: Option<gtk::Widget>) {
        self.borrowed.give_back();
        self.borrowed.widget.set(widget.as_ref());
    }

    pub fn say(&self, message: &str) {
        let Some(widget) = self.borrowed.widget.upgrade() else { return };
        if announce(&widget, message) || std::env::var_os("GTK_A11Y").is_some_and(|it| it == "none")
        {
            return;
        }
        self.giving_back.cancel();
        // Only a change is spoken.
        let is_repeat = description(&widget).is_some_and(|last| last == message);
        let message = message.to_owned() + if is_repeat { " " } else { "" };
        let own = self.borrowed.own(&widget);
        set_text(&widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, Some(&message));
        TEXTS.set(&widget, Some((message, own)));
    }

    /// Gives the description back, once the last message has had time to be spoken.
    pub fn finish(&self) {
        if self.borrowed.speaking().is_some() && !self.giving_back.is_pending() {
            let borrowed = self.borrowed.clone();
            self.giving_back.after(Duration::from_secs(1), move || borrowed.give_back());
        }
    }
}
