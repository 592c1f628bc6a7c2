//! Lets the list open inside a popover that has a grab, under Wayland.
//!
//! Mutter dismisses such a popover by itself, and ends the app if it then has a child without a
//! grab. So the list takes a grab there too, and is dismissed first. But only the compositor is to
//! know of it: GTK's own grab would send the keys to the list.

use gtk::{gdk, glib, prelude::*};

use crate::gobject::Attachment;

const MOST_REFUSALS: usize = 8;

/// The nearest popover around `view` that has a grab, if the list needs one because of it.
fn host(view: &gtk::Widget) -> Option<gtk::Popover> {
    let ancestors = std::iter::successors(view.parent(), WidgetExt::parent);
    let mut popovers = ancestors.filter_map(|it| it.downcast::<gtk::Popover>().ok());
    popovers.find(|it| it.is_autohide()).filter(|_| view.display().backend().is_wayland())
}

/// Shows a list that is hidden.
pub(crate) fn show(list: &gtk::Popover) {
    let host = list.parent().as_ref().and_then(host);
    list.set_autohide(host.is_some());
    // GTK gives an insensitive popover neither its grab nor the focus.
    list.set_sensitive(host.is_none());
    list.set_visible(true);
    // Mutter refuses a grab that is not for the latest key, so the keys on their way are read first.
    for _ in 0..MOST_REFUSALS {
        if host.is_none() || list.is_mapped() {
            break;
        }
        list.set_visible(false);
        WidgetExt::display(list).sync();
        list.set_visible(true);
    }
    list.set_sensitive(true);
    host.iter().for_each(close_on_clicks_outside);
}

/// Whether the list will have a grab. It can then have no popup of its own, for the same reason.
pub(crate) fn is_needed(view: &gtk::Widget) -> bool {
    host(view).is_some()
}

/// GDK forgets the grab of a popover once a child of it has had one. The popover would then stay
/// open on a click in its own window, also after the completion has gone. So this is for its whole life.
fn close_on_clicks_outside(host: &gtk::Popover) {
    static IS_WATCHED: Attachment<()> = Attachment::new("autocomplete-grab");
    if IS_WATCHED.get(host).is_some() {
        return;
    }
    IS_WATCHED.set(host, Some(()));
    let watcher = gtk::EventControllerLegacy::new();
    watcher.set_propagation_phase(gtk::PropagationPhase::Capture);
    watcher.set_propagation_limit(gtk::PropagationLimit::None);
    watcher.connect_event(glib::clone!(
        #[weak]
        host,
        #[upgrade_or]
        glib::Propagation::Proceed,
        move |_, event| {
            let is_press = matches!(
                event.event_type(),
                gdk::EventType::ButtonPress | gdk::EventType::TouchBegin
            );
            let parent = |surface: &gdk::Surface| surface.downcast_ref::<gdk::Popup>()?.parent();
            let mut surfaces = std::iter::successors(event.surface(), parent);
            let closes = is_press && !surfaces.any(|surface| Some(surface) == host.surface());
            if closes {
                host.popdown();
            }
            closes.into()
        }
    ));
    host.add_controller(watcher);
}
