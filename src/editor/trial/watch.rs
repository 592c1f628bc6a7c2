//! Tells of the user's input before the widget acts on it, for as long as text is on trial.
//!
//! The trial can then end first. So the widget, its undo history and the app's handlers work on the
//! user's own text, as they would without a completion.

use std::{cell::Cell, rc::Rc};

use gtk::{
    MovementStep,
    glib::{self, clone},
    pango,
    prelude::*,
};

use crate::{
    editor::{
        interface::{EditorEvent, Input, Text},
        quirks::private_parts::handler_of,
    },
    gobject::{FirstHandler, Handlers},
};

pub(in crate::editor) struct Watch {
    _first: Vec<FirstHandler>,
    _handlers: Handlers,
    _deletions: Option<Rc<HeldDeletions>>,
}

/// Keeps the widget from obeying its input method's `delete-surrounding` before the trial has
/// ended.
struct HeldDeletions(gtk::IMContext, Cell<Option<glib::SignalHandlerId>>);

impl HeldDeletions {
    fn new(widget: &gtk::Widget, context: &gtk::IMContext) -> Option<Self> {
        let handler = handler_of(widget, context, "delete-surrounding")?;
        context.block_signal(&handler);
        Some(Self(context.clone(), Some(handler).into()))
    }

    fn release(&self) {
        if let Some(handler) = self.1.take() {
            self.0.unblock_signal(&handler);
        }
    }
}

impl Drop for HeldDeletions {
    fn drop(&mut self) {
        self.release();
    }
}

impl Watch {
    /// `context` is the widget's input method.
    pub fn new(
        widget: &gtk::Widget,
        text: Rc<dyn Text>,
        context: Option<gtk::IMContext>,
        tell: Rc<dyn Fn(EditorEvent)>,
    ) -> Self {
        let telling = |input| {
            let tell = tell.clone();
            move |_: &[glib::Value]| tell(EditorEvent::Before(input))
        };
        let others = [c"insert-at-cursor", c"insert-emoji", c"select-all"];
        let others =
            others.into_iter().chain([c"cut-clipboard", c"copy-clipboard", c"paste-clipboard"]);
        let mut first: Vec<_> =
            others.map(|signal| FirstHandler::on(widget, signal, telling(Input::Other))).collect();
        first.push(FirstHandler::on(widget, c"activate", telling(Input::Confirm)));
        first.push(on_leave(widget, tell.clone()));
        // An app saves its text when a window closes, and when the app or the session ends.
        for (class, signal) in [
            (gtk::Window::static_type(), c"close-request"),
            (gtk::Application::static_type(), c"query-end"),
            (gtk::gio::Application::static_type(), c"shutdown"),
        ] {
            first.push(FirstHandler::on_all(class, signal, telling(Input::Elsewhere)));
        }
        let mut handlers = Handlers::default();
        let deletions = context.as_ref().and_then(|context| {
            first.extend(
                [c"commit", c"preedit-start"]
                    .map(|it| FirstHandler::on(context, it, telling(Input::Other))),
            );
            let held = Rc::new(HeldDeletions::new(widget, context)?);
            let (weak, text, tell) = (Rc::downgrade(&held), text.clone(), tell.clone());
            let deleting = move |context: &gtk::IMContext, offset: i32, count| {
                // An on-screen keyboard's Backspace deletes the selection, which is the suggestion.
                let erases = !text.selection().is_empty() && offset.saturating_add(count) > 0;
                tell(EditorEvent::Before(if erases { Input::Erase } else { Input::Other }));
                let Some(held) = weak.upgrade() else {
                    return erases
                        || context.emit_by_name("delete-surrounding", &[&offset, &count]);
                };
                held.release();
                context.emit_by_name("delete-surrounding", &[&offset, &count])
            };
            handlers.add(context, context.connect_delete_surrounding(deleting));
            Some(held)
        });

        for signal in ["backspace", "delete-from-cursor", "move-cursor"] {
            let (text, tell) = (text.clone(), tell.clone());
            let handler = widget.connect_local(signal, false, move |values| {
                let selected = text.slice(text.selection());
                let (input, is_all) = match signal {
                    "move-cursor" => movement(values, &selected)?,
                    _ => (Input::Erase, true),
                };
                tell(EditorEvent::Before(input));
                if is_all && !selected.is_empty() && text.selection().is_empty() {
                    text.widget()?.stop_signal_emission_by_name(signal);
                }
                None
            });
            handlers.add(widget, handler);
        }
        Self { _first: first, _handlers: handlers, _deletions: deletions }
    }
}

/// A spin button, and many an app, reads the text when a focus controller says `leave`.
fn on_leave(widget: &gtk::Widget, tell: Rc<dyn Fn(EditorEvent)>) -> FirstHandler {
    let leaving = clone!(
        #[weak]
        widget,
        move |values: &[glib::Value]| {
            let controller = values[0].get::<gtk::EventController>().ok();
            let left = controller.and_then(|it| it.property::<Option<gtk::Widget>>("widget"));
            if left.is_some_and(|left| left == widget || widget.is_ancestor(&left)) {
                tell(EditorEvent::Before(if widget.is_focus() {
                    Input::Pause
                } else {
                    Input::Other
                }));
            }
        }
    );
    FirstHandler::on_all(gtk::EventControllerFocus::static_type(), c"leave", leaving)
}

fn number(values: &[glib::Value], at: usize) -> i32 {
    values.get(at).and_then(|value| value.get().ok()).unwrap_or(0)
}

/// What `move-cursor` means while `selected` is on trial, and whether that is all that it does.
fn movement(values: &[glib::Value], selected: &str) -> Option<(Input, bool)> {
    let (step, extends) = (values.get(1)?.get().ok()?, values.get(3)?.get().ok()?);
    let is_mirrored = pango::find_base_dir(selected) == pango::Direction::Rtl;
    let is_positive = number(values, 2) > 0;
    Some(match step {
        _ if extends => (Input::Other, false),
        MovementStep::VisualPositions | MovementStep::Words if is_positive != is_mirrored => {
            (Input::Confirm, true)
        }
        MovementStep::LogicalPositions if is_positive => (Input::Confirm, true),
        MovementStep::DisplayLineEnds | MovementStep::ParagraphEnds if is_positive => {
            (Input::Confirm, false)
        }
        _ => (Input::Other, false),
    })
}
