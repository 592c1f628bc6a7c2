//! Follows a view: its buffer, focus, window and input method.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

use super::{Code, Edits, Text, edits::Tracker};
use crate::util::{Handlers, Task};

#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// The text, the caret or the preedit text changed. The buffer must not be touched now.
    Edited,
    /// The view has the focus now.
    Entered,
    /// The view lost the focus, the screen or its editability.
    Left,
    /// The view has another buffer, or is leaving its window. Either may be the first sign of its
    /// disposal, which never ends while a popover is still its child.
    Reset,
    Destroyed,
}

pub(crate) struct Editor {
    view: glib::WeakRef<gtk::TextView>,
    pub code: Code,
    tell: Box<dyn Fn(Event)>,
    tracker: RefCell<Option<Tracker>>,
    composing: Cell<bool>,
    /// The window was active and no longer is. One that never was, as where no window manager
    /// runs, still completes.
    deactivated: Cell<bool>,
    focus_check: Task,
    window_handlers: RefCell<Handlers>,
    handlers: RefCell<Handlers>,
}

impl Editor {
    pub fn new(view: &gtk::TextView, tell: impl Fn(Event) + 'static) -> Rc<Self> {
        let editor = Rc::new(Self {
            view: view.downgrade(),
            code: Code::new(view),
            tell: Box::new(tell),
            tracker: RefCell::default(),
            composing: Cell::default(),
            deactivated: Cell::default(),
            focus_check: Task::default(),
            window_handlers: RefCell::default(),
            handlers: RefCell::default(),
        });
        let on = |event| {
            clone!(
                #[weak]
                editor,
                move |_: &gtk::TextView| (editor.tell)(event)
            )
        };
        let connected = [
            view.connect_buffer_notify(clone!(
                #[weak]
                editor,
                move |view| {
                    editor.follow_buffer(view);
                    (editor.tell)(Event::Reset);
                }
            )),
            view.connect_preedit_changed(clone!(
                #[weak]
                editor,
                move |_, preedit| {
                    if editor.composing.replace(!preedit.is_empty()) == preedit.is_empty() {
                        (editor.tell)(Event::Edited);
                    }
                }
            )),
            view.connect_root_notify(clone!(
                #[weak]
                editor,
                move |view| editor.follow_window(view)
            )),
            view.connect_editable_notify(clone!(
                #[weak]
                editor,
                move |view| if !view.is_editable() {
                    (editor.tell)(Event::Left);
                }
            )),
            view.connect_has_focus_notify(clone!(
                #[weak]
                editor,
                move |view| if view.has_focus() {
                    (editor.tell)(Event::Entered);
                }
            )),
            view.connect_unmap(on(Event::Left)),
            view.connect_unrealize(on(Event::Reset)),
            view.connect_destroy(on(Event::Destroyed)),
        ];
        connected.into_iter().for_each(|handler| editor.handlers.borrow_mut().add(view, handler));
        editor.follow_buffer(view);
        editor.follow_window(view);
        editor
    }

    fn follow_buffer(self: &Rc<Self>, view: &gtk::TextView) {
        let wake = clone!(
            #[weak(rename_to = editor)]
            self,
            move || (editor.tell)(Event::Edited)
        );
        let tracker = Tracker::new(view, Rc::new(wake));
        self.tracker.replace(Some(tracker));
    }

    fn follow_window(self: &Rc<Self>, view: &gtk::TextView) {
        let mut handlers = Handlers::default();
        self.deactivated.set(false);
        if let Some(window) = view.root().and_downcast::<gtk::Window>() {
            let check = clone!(
                #[weak(rename_to = editor)]
                self,
                move || if !editor.has_focus() {
                    (editor.tell)(Event::Left);
                }
            );
            handlers.add(
                &window,
                window.connect_is_active_notify(clone!(
                    #[weak(rename_to = editor)]
                    self,
                    #[strong]
                    check,
                    move |window| {
                        editor.deactivated.set(!window.is_active());
                        // A compositor takes the focus away and gives it back at once when a
                        // keyboard is added, as an on-screen one may be for each key.
                        editor.focus_check.when_idle(check.clone());
                    }
                )),
            );
            handlers.add(&window, window.connect_focus_widget_notify(move |_| check()));
        }
        self.window_handlers.replace(handlers);
    }

    pub fn view(&self) -> Option<gtk::TextView> {
        self.view.upgrade()
    }

    pub fn text(&self) -> Rc<Text> {
        self.tracker.borrow().as_ref().map(|tracker| tracker.text.clone()).unwrap_or_default()
    }

    pub fn take_edits(&self) -> Edits {
        self.tracker.borrow().as_ref().map(Tracker::take).unwrap_or_default()
    }

    /// Whether an input method is showing preedit text.
    pub fn is_composing(&self) -> bool {
        self.composing.get()
    }

    /// Whether the view is on screen and is where the keys go.
    pub fn has_focus(&self) -> bool {
        let Some(view) = self.view().filter(|view| view.is_mapped() && view.is_focus()) else {
            return false;
        };
        let is_active =
            |window: &gtk::Widget| window.downcast_ref().is_some_and(gtk::Window::is_active);
        view.root().is_some_and(|root| is_active(root.upcast_ref()))
            || !self.deactivated.get() && !gtk::Window::list_toplevels().iter().any(is_active)
    }
}
