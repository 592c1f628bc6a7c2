//! Keys and actions.

use std::{cell::RefCell, time::Duration};

use gtk::{
    gdk::{self, Key, ModifierType},
    gio,
    glib::{self, clone},
    prelude::*,
    subclass::prelude::*,
};

use super::{AcceptKeys, accept::By, flow::Phase, imp::Completion};
use crate::{
    popover::accessible,
    util::{SLICE, text::without_nul, warning},
};

const GROUP: &str = "completion";

/// How long a command waits for the matches of what was typed before it. Typing never waits.
const CATCH_UP: Duration = Duration::from_millis(50);
/// The same for small indexed lists, which need it only in a debug build or on a busy machine.
const SMALL_CATCH_UP: Duration = Duration::from_millis(500);
/// Up to this many items, a command also waits for a list that is not on screen yet.
const SMALL_LIST: u32 = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Command {
    Show,
    Dismiss,
    Accept,
    Move { down: bool, by_page: bool },
}

/// Each action's name, command and default keys.
const ACTIONS: [(&str, Command, &[&str]); 7] = [
    ("show", Command::Show, &["<Control>space"]),
    ("dismiss", Command::Dismiss, &["Escape"]),
    ("accept", Command::Accept, &["Return", "Tab"]),
    ("next", Command::Move { down: true, by_page: false }, &["Down"]),
    ("previous", Command::Move { down: false, by_page: false }, &["Up"]),
    ("next-page", Command::Move { down: true, by_page: true }, &["Page_Down"]),
    ("previous-page", Command::Move { down: false, by_page: true }, &["Page_Up"]),
];

pub(super) struct Bindings(Vec<(Key, ModifierType, Command)>);

impl Default for Bindings {
    fn default() -> Self {
        let mut bindings = Self(Vec::new());
        for (name, _, accels) in ACTIONS {
            bindings.set(&format!("{GROUP}.{name}"), accels);
        }
        bindings
    }
}

impl Bindings {
    fn command(action: &str) -> Option<Command> {
        let name = action.strip_prefix(GROUP).and_then(|name| name.strip_prefix('.'));
        let command =
            ACTIONS.iter().find(|(other, ..)| name == Some(other)).map(|(_, command, _)| *command);
        if command.is_none() {
            warning!("There is no action {action:?}");
        }
        command
    }

    pub fn set(&mut self, action: &str, accels: &[&str]) {
        let Some(command) = Self::command(action) else { return };
        self.0.retain(|binding| binding.2 != command);
        for accel in accels {
            match gtk::accelerator_parse(without_nul(accel)) {
                Some((key, modifiers)) => self.0.push((main_key(key), modifiers, command)),
                None => warning!("{accel:?} is not an accelerator"),
            }
        }
    }

    pub fn get(&self, action: &str) -> Vec<glib::GString> {
        let command = Self::command(action);
        let bound = self.0.iter().filter(|binding| Some(binding.2) == command);
        bound.map(|(key, modifiers, _)| gtk::accelerator_name(*key, *modifiers)).collect()
    }

    /// The latest binding wins, so that an app can give a default key another meaning.
    fn find(
        &self,
        key: Key,
        modifiers: ModifierType,
        event: Option<&gdk::KeyEvent>,
    ) -> Option<Command> {
        let modifiers = modifiers & gtk::accelerator_get_default_mod_mask();
        let binding = self.0.iter().rfind(|(bound, held, _)| {
            // The event finds Ctrl+N on a layout that has no N.
            let on_other_layout =
                || event.is_some_and(|event| event.matches(*bound, *held) != gdk::KeyMatch::None);
            *held == modifiers && (*bound == key || !held.is_empty() && on_other_layout())
        });
        binding.map(|binding| binding.2)
    }
}

/// The key that a keypad key, a capital or a variant stands for.
fn main_key(key: Key) -> Key {
    match key {
        Key::KP_Enter | Key::ISO_Enter => Key::Return,
        Key::KP_Tab | Key::ISO_Left_Tab => Key::Tab,
        Key::KP_Space => Key::space,
        Key::KP_Up => Key::Up,
        Key::KP_Down => Key::Down,
        Key::KP_Left => Key::Left,
        Key::KP_Right => Key::Right,
        Key::KP_Home => Key::Home,
        Key::KP_End => Key::End,
        Key::KP_Page_Up => Key::Page_Up,
        Key::KP_Page_Down => Key::Page_Down,
        key => key.to_lower(),
    }
}

/// What a completion adds to its view, and takes off again when this is dropped.
pub(super) struct Controls {
    view: glib::WeakRef<gtk::TextView>,
    actions: gio::SimpleActionGroup,
    on_view: gtk::EventControllerKey,
    /// Goes to the front of the window's controllers whenever the list opens, so that the list has
    /// its keys before the app's shortcuts and controllers, wherever and whenever those were added.
    on_window: gtk::EventControllerKey,
    window: RefCell<glib::WeakRef<gtk::Widget>>,
}

impl Controls {
    pub fn new(completion: &super::Completion, view: &gtk::TextView) -> Self {
        let actions = gio::SimpleActionGroup::new();
        for (name, command, _) in ACTIONS {
            let action = gio::SimpleAction::new(name, None);
            action.set_enabled(command == Command::Show);
            action.connect_activate(clone!(
                #[weak]
                completion,
                move |_, _| {
                    completion.imp().execute(command);
                }
            ));
            actions.add_action(&action);
        }
        view.insert_action_group(GROUP, Some(&actions));
        let [on_view, on_window] = [true, false].map(|may_open| {
            let keys = gtk::EventControllerKey::new();
            keys.set_propagation_phase(gtk::PropagationPhase::Capture);
            keys.connect_key_pressed(clone!(
                #[weak]
                completion,
                #[upgrade_or]
                glib::Propagation::Proceed,
                move |keys, key, _, modifiers| {
                    let event = keys.current_event().and_then(|event| event.downcast().ok());
                    let heeded = may_open || completion.active();
                    (heeded
                        && completion.imp().key_pressed(main_key(key), modifiers, event.as_ref()))
                    .into()
                }
            ));
            keys
        });
        view.add_controller(on_view.clone());
        accessible::set_completes(view.upcast_ref(), true);
        Self { view: view.downgrade(), actions, on_view, on_window, window: RefCell::default() }
    }

    pub fn set_list_showing(&self, showing: bool) {
        for (name, ..) in ACTIONS.iter().filter(|(_, command, _)| *command != Command::Show) {
            if let Some(action) =
                self.actions.lookup_action(name).and_downcast::<gio::SimpleAction>()
            {
                action.set_enabled(showing);
            }
        }
        // It stays after closing, to swallow the release of the key that closed the list.
        if let Some(window) = self.view.upgrade().and_then(|view| view.root()).filter(|_| showing) {
            self.leave_window();
            window.add_controller(self.on_window.clone());
            self.window.replace(window.upcast_ref::<gtk::Widget>().downgrade());
        }
    }

    pub fn leave_window(&self) {
        if let Some(window) = self.window.take().upgrade() {
            window.remove_controller(&self.on_window);
        }
    }
}

impl Drop for Controls {
    fn drop(&mut self) {
        self.leave_window();
        if let Some(view) = self.view.upgrade() {
            view.remove_controller(&self.on_view);
            view.insert_action_group(GROUP, gio::ActionGroup::NONE);
            accessible::set_completes(view.upcast_ref(), false);
        }
    }
}

impl Completion {
    /// Returns whether the list used the key.
    fn key_pressed(
        &self,
        key: Key,
        modifiers: ModifierType,
        event: Option<&gdk::KeyEvent>,
    ) -> bool {
        // The capture phase comes before the input method, which has first right to the key.
        let Some(editor) =
            self.editor().filter(|editor| editor.has_focus() && !editor.is_composing())
        else {
            return false;
        };
        let Some(command) = self.bindings.borrow().find(key, modifiers, event) else {
            return false;
        };
        if command != Command::Accept {
            return self.execute(command);
        }
        let accepts = match key {
            Key::Return => self.accept_keys.get() != AcceptKeys::Tab,
            Key::Tab => self.accept_keys.get() != AcceptKeys::Enter && !editor.code.is_in_snippet(),
            _ => true,
        };
        let used =
            accepts && self.accept_now(if key == Key::Return { By::Enter } else { By::Other });
        if !used && matches!(key, Key::Return | Key::Tab) {
            self.close();
        }
        used
    }

    /// Returns whether the command had an effect that the user can see.
    pub(super) fn execute(&self, command: Command) -> bool {
        match command {
            Command::Show => {
                self.request();
                self.active.get() || self.loading.get()
            }
            Command::Accept => self.accept_now(By::Other),
            Command::Dismiss => {
                let was_showing = self.catch_up();
                if let Some(editor) =
                    self.editor().filter(|_| self.flow.phase.get() != Phase::Closed)
                {
                    self.dismiss(&editor.text());
                }
                was_showing
            }
            Command::Move { down, by_page } => {
                self.catch_up() && self.move_selection(down, by_page)
            }
        }
    }

    fn accept_now(&self, by: By) -> bool {
        self.catch_up() && self.exclusively(|editor| self.accept(editor, by)) == Some(true)
    }

    /// Finishes with what was typed before a command. Returns whether the list shows.
    fn catch_up(&self) -> bool {
        self.step(SLICE);
        let requests = self.flow.requests();
        let mut lists = requests.iter().filter_map(|request| request.scoring.list());
        let small = self.loading.get() && lists.all(|list| list.n_items() <= SMALL_LIST);
        if small && requests.iter().all(|request| request.source.scores_by_algorithm()) {
            self.step(SMALL_CATCH_UP);
        } else if small || self.loading.get() && self.active.get() {
            self.step(CATCH_UP);
        }
        self.active.get()
    }
}
