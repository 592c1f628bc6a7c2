//! Keeps the second click of a double click on a row from what was beneath the list.

use std::cell::Cell;

use gtk::{gdk, glib, prelude::*};

use crate::editor::quirks::controller::Controller;

/// Follows the click on a row that `release` has ended. It works until it is dropped.
pub(super) fn swallow(list: &gtk::Widget, release: &gdk::Event) -> Option<Controller> {
    let popup = release.surface().and_downcast::<gdk::Popup>()?;
    let (window, (x, y)) = (gtk::Native::for_surface(&popup.parent()?)?, release.position()?);
    let first = (x + f64::from(popup.position_x()), y + f64::from(popup.position_y()));
    let (settings, time, is_swallowing) =
        (list.settings(), Cell::new(Some(release.time())), Cell::new(false));
    let controller = gtk::EventControllerLegacy::new();
    controller.set_propagation_phase(gtk::PropagationPhase::Capture);
    controller.connect_event(move |_, event| {
        let is_near = |(x, y): (f64, f64)| {
            (x - first.0).hypot(y - first.1)
                <= 2.0 * f64::from(settings.gtk_double_click_distance())
        };
        let is_soon =
            |time: u32| event.time().wrapping_sub(time) <= settings.gtk_double_click_time() as u32;
        glib::Propagation::from(match event.event_type() {
            gdk::EventType::ButtonPress => {
                is_swallowing
                    .set(time.take().is_some_and(is_soon) && event.position().is_some_and(is_near));
                is_swallowing.get()
            }
            gdk::EventType::ButtonRelease => is_swallowing.take(),
            _ => false,
        })
    });
    Some(Controller::add(&window, controller))
}
