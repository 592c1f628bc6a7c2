//! Follows whether a widget is on screen and has the keys.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::interface::EditorEvent;
use crate::gobject::{Handlers, Task};

pub(super) struct Focus {
    widget: glib::WeakRef<gtk::Widget>,
    tell: Rc<dyn Fn(EditorEvent)>,
    /// The window was active and no longer is. A window that never was active, as happens where
    /// no window manager runs, still completes.
    deactivated: Cell<bool>,
    late_check: Task,
    window_handlers: RefCell<Handlers>,
    handlers: RefCell<Handlers>,
}

impl Focus {
    /// `tell` gets every [`EditorEvent`] that does not concern the text.
    pub fn new(widget: &gtk::Widget, tell: Rc<dyn Fn(EditorEvent)>) -> Rc<Self> {
        let focus = Rc::new(Self {
            widget: widget.downgrade(),
            tell: tell.clone(),
            deactivated: Cell::default(),
            late_check: Task::default(),
            window_handlers: RefCell::default(),
            handlers: RefCell::default(),
        });
        let on = |event| {
            let tell = tell.clone();
            move |_: &gtk::Widget| tell(event)
        };
        let entered = on(EditorEvent::Entered);
        let connected = [
            widget.connect_root_notify(clone!(
                #[weak]
                focus,
                move |widget| focus.follow_window(widget)
            )),
            widget.connect_has_focus_notify(move |widget| {
                if widget.has_focus() {
                    entered(widget);
                }
            }),
            widget.connect_map({
                let entered = on(EditorEvent::Entered);
                move |widget| {
                    if widget.has_focus() {
                        entered(widget);
                    }
                }
            }),
            widget.connect_unmap(on(EditorEvent::Left)),
            widget.connect_unrealize(on(EditorEvent::Reset)),
            widget.connect_destroy(on(EditorEvent::Destroyed)),
        ];
        connected.into_iter().for_each(|handler| focus.handlers.borrow_mut().add(widget, handler));
        focus.follow_window(widget);
        focus
    }

    fn follow_window(self: &Rc<Self>, widget: &gtk::Widget) {
        let mut handlers = Handlers::default();
        self.deactivated.set(false);
        if let Some(window) = widget.root().and_downcast::<gtk::Window>() {
            let check = clone!(
                #[weak(rename_to = focus)]
                self,
                move || if !focus.is_held() && !focus.is_appearing() {
                    (focus.tell)(EditorEvent::Left);
                }
            );
            let activated = clone!(
                #[weak(rename_to = focus)]
                self,
                #[strong]
                check,
                move |window: &gtk::Window| {
                    focus.deactivated.set(!window.is_active());
                    // A compositor takes the focus away and gives it back at once when a keyboard
                    // is added. An on-screen keyboard may be added anew for each key.
                    focus.late_check.when_idle(check.clone());
                }
            );
            handlers.add(&window, window.connect_is_active_notify(activated));
            handlers.add(&window, window.connect_focus_widget_notify(move |_| check()));
        }
        self.window_handlers.replace(handlers);
    }

    /// Whether the widget has taken the focus, and has yet to come on screen. That is so when a
    /// search bar has captured a key and starts to slide in.
    pub fn is_appearing(&self) -> bool {
        self.widget.upgrade().is_some_and(|it| it.has_focus() && !it.is_mapped())
    }

    pub fn is_held(&self) -> bool {
        let Some(widget) = self.widget.upgrade().filter(|it| it.is_mapped() && it.is_focus())
        else {
            return false;
        };
        let is_active =
            |window: &gtk::Widget| window.downcast_ref().is_some_and(gtk::Window::is_active);
        widget.root().is_some_and(|root| is_active(root.upcast_ref()))
            || !self.deactivated.get() && !gtk::Window::list_toplevels().iter().any(is_active)
    }
}
