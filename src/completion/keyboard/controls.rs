//! The actions and key controllers that a completion adds to its widget.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    gdk, gio,
    glib::{self, clone},
    prelude::*,
};

use super::{
    bindings::{ACTIONS, GROUP, Press, main_key},
    meaning::{self, KeyHost, Taken},
};
use crate::{
    editor::{
        Editor,
        quirks::{controller::Controller, events},
    },
    flow::Job,
    gobject::{FirstHandler, Handlers},
};

/// It takes everything off the widget again when it is dropped.
pub(crate) struct Controls {
    widget: glib::WeakRef<gtk::Widget>,
    /// The widget that has the actions.
    owner: glib::WeakRef<gtk::Widget>,
    keys: Box<dyn KeyHost>,
    actions: gio::SimpleActionGroup,
    /// The first stays on the widget. The others are on the windows and popovers around it.
    controllers: RefCell<Vec<Controller>>,
    /// It exists while the keys that work in a list have a meaning.
    pointer: RefCell<Option<FirstHandler>>,
    /// The code of the key that closed the list, while it is held. Its repeats are swallowed, so
    /// that an Enter which accepts does not go on to send.
    held: Cell<Option<u32>>,
    handlers: RefCell<Handlers>,
}

impl Controls {
    pub fn new(
        widget: &gtk::Widget,
        owner: &gtk::Widget,
        keys: impl KeyHost + 'static,
    ) -> Rc<Self> {
        let controls = Rc::new(Self {
            widget: widget.downgrade(),
            owner: owner.downgrade(),
            keys: Box::new(keys),
            actions: gio::SimpleActionGroup::new(),
            controllers: RefCell::default(),
            pointer: RefCell::default(),
            held: Cell::default(),
            handlers: RefCell::default(),
        });
        for (name, command, _) in ACTIONS {
            let action = gio::SimpleAction::new(name, None);
            action.set_enabled(command.starts());
            action.connect_activate(clone!(
                #[weak]
                controls,
                move |_, _| _ =
                    controls.keys.flow().map(|flow| flow.request(Job::Command(command)))
            ));
            controls.actions.add_action(&action);
        }
        owner.insert_action_group(GROUP, Some(&controls.actions));
        controls.listen_on(widget, true);
        // Without the focus, the widget does not hear when a held key is released.
        let unfocused = widget.connect_has_focus_notify(clone!(
            #[weak]
            controls,
            move |_| controls.held.set(None)
        ));
        let unrealized = widget.connect_unrealize(clone!(
            #[weak]
            controls,
            move |_| controls.leave_windows()
        ));
        [unfocused, unrealized]
            .into_iter()
            .for_each(|it| controls.handlers.borrow_mut().add(widget, it));
        controls
    }

    /// Only a controller that `may_open` the list heeds keys while there is neither a list nor a snippet.
    fn listen_on(self: &Rc<Self>, widget: &gtk::Widget, may_open: bool) {
        let controller = gtk::EventControllerKey::new();
        controller.set_propagation_phase(gtk::PropagationPhase::Capture);
        controller.set_propagation_limit(gtk::PropagationLimit::None);
        controller.connect_key_pressed(clone!(
            #[weak(rename_to = controls)]
            self,
            #[upgrade_or]
            glib::Propagation::Proceed,
            move |controller, key, code, modifiers| {
                let event = controller.current_event().and_then(|event| event.downcast().ok());
                let press = Press { key: main_key(key), modifiers, event };
                controls.pressed(&press, code, may_open).into()
            }
        ));
        controller.connect_key_released(clone!(
            #[weak(rename_to = controls)]
            self,
            move |_, _, code, _| {
                controls.held.update(|held| held.filter(|held| *held != code));
                if let Some(editor) = controls.editor() {
                    editor.input_method().release(code);
                }
            }
        ));
        let controller = Controller::add(widget, controller);
        self.controllers.borrow_mut().push(controller);
    }

    fn pressed(&self, press: &Press, code: u32, may_open: bool) -> bool {
        if self.held.get() == Some(code) {
            return true;
        }
        self.held.set(None);
        let is_in_snippet = self.editor().is_some_and(|editor| editor.is_in_snippet());
        if !may_open && !self.takes_keys() && !is_in_snippet {
            return false;
        }
        let taken = meaning::press(&*self.keys, press);
        let closes = matches!(press.key, gdk::Key::Return | gdk::Key::Tab) || !self.takes_keys();
        let editor = self.editor().filter(|editor| editor.has_focus());
        let is_down = editor
            .zip(press.event.as_ref())
            .is_some_and(|(editor, it)| !editor.input_method().is_released(it));
        if taken == Taken::ByList && closes && is_down {
            self.held.set(Some(code));
        }
        taken != Taken::No
    }

    fn editor(&self) -> Option<Rc<dyn Editor>> {
        self.keys.flow()?.widgets.editor()
    }

    fn takes_keys(&self) -> bool {
        self.pointer.borrow().is_some()
    }

    pub fn set_takes_keys(self: &Rc<Self>, takes_keys: bool) {
        let this = Rc::downgrade(self);
        let hear = move |event: &_| _ = this.upgrade().map(|it| meaning::point(&*it.keys, event));
        self.pointer.replace(takes_keys.then(|| events::on_any(hear)));
        for (name, ..) in ACTIONS.iter().filter(|(_, command, _)| !command.starts()) {
            let action = self.actions.lookup_action(name).and_downcast::<gio::SimpleAction>();
            if let Some(action) = action {
                action.set_enabled(takes_keys);
            }
        }
        if takes_keys {
            self.move_to_front();
        }
    }

    /// Gets the list its keys before any shortcut or controller of the app's, whenever those were
    /// added. GTK runs a widget's newest controller first, and starts at the window, or else at a
    /// popover that has the grab. These stay after closing, to swallow the rest of the last key.
    fn move_to_front(self: &Rc<Self>) {
        self.leave_windows();
        let ancestors = std::iter::successors(self.widget.upgrade(), WidgetExt::parent);
        for native in ancestors.filter(|ancestor| ancestor.is::<gtk::Native>()) {
            self.listen_on(&native, false);
        }
    }

    fn leave_windows(&self) {
        self.controllers.borrow_mut().truncate(1);
    }
}

impl Drop for Controls {
    fn drop(&mut self) {
        if let Some(owner) = self.owner.upgrade() {
            owner.insert_action_group(GROUP, gio::ActionGroup::NONE);
        }
    }
}
