//! The actions of a completion, and the keys that are bound to them.

use gtk::{
    gdk::{self, Key, ModifierType},
    glib,
};

use crate::{
    flow::{By, Command},
    gobject::{strings::without_nul, warning},
};

pub(super) const GROUP: &str = "completion";

/// Each action's name, command and default keys.
pub(super) const ACTIONS: [(&str, Command, &[&str]); 10] = [
    ("show", Command::Show, &["<Control>space", "<Alt>slash"]),
    ("show-all", Command::ShowAll, &[]),
    ("dismiss", Command::Dismiss, &["Escape"]),
    ("accept", Command::Accept(By::Other), &["Return", "Tab"]),
    ("next", Command::Move { down: true, by_page: false }, &["Down"]),
    ("previous", Command::Move { down: false, by_page: false }, &["Up"]),
    ("next-page", Command::Move { down: true, by_page: true }, &["Page_Down"]),
    ("previous-page", Command::Move { down: false, by_page: true }, &["Page_Up"]),
    ("cycle", Command::Cycle { back: false }, &[]),
    ("cycle-back", Command::Cycle { back: true }, &[]),
];

/// The keys that open the list in an entry only.
const ENTRY_KEYS: [(Key, ModifierType, Command); 2] = [
    (Key::Down, ModifierType::empty(), Command::Show),
    (Key::Down, ModifierType::ALT_MASK, Command::Show),
];

/// One press of a key.
pub(crate) struct Press {
    /// A keypad key or a capital is given as the key that it stands for.
    pub key: gdk::Key,
    pub modifiers: gdk::ModifierType,
    pub event: Option<gdk::KeyEvent>,
}

impl Press {
    /// The modifiers that count for a shortcut.
    pub fn held(&self) -> ModifierType {
        self.modifiers & gtk::accelerator_get_default_mod_mask()
    }
}

pub(crate) struct Bindings {
    keys: Vec<(Key, ModifierType, Command)>,
    /// The app has chosen the keys that open the list.
    has_own_show: bool,
}

impl Default for Bindings {
    fn default() -> Self {
        let mut bindings = Self { keys: Vec::new(), has_own_show: false };
        for (name, _, accels) in ACTIONS {
            bindings.set(&format!("{GROUP}.{name}"), accels);
        }
        Self { has_own_show: false, ..bindings }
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

    /// Gives it the default keys of an entry, or those of a text view.
    pub fn suit(&mut self, is_entry: bool) {
        if !self.has_own_show {
            self.keys.retain(|binding| !ENTRY_KEYS.contains(binding));
            self.keys.extend(ENTRY_KEYS.into_iter().filter(|_| is_entry));
        }
    }

    pub fn set(&mut self, action: &str, accels: &[&str]) {
        let Some(command) = Self::command(action) else { return };
        self.has_own_show |= command == Command::Show;
        self.keys.retain(|binding| binding.2 != command);
        for accel in accels {
            match gtk::accelerator_parse(without_nul(accel)) {
                Some((key, modifiers)) => self.keys.push((main_key(key), modifiers, command)),
                None => warning!("{accel:?} is not an accelerator"),
            }
        }
    }

    pub fn get(&self, action: &str) -> Vec<glib::GString> {
        let command = Self::command(action);
        let bound = self.keys.iter().filter(|binding| Some(binding.2) == command);
        bound.map(|(key, modifiers, _)| gtk::accelerator_name(*key, *modifiers)).collect()
    }

    /// The commands that a key is bound to. The latest comes first, so that an app can give a
    /// default key another meaning.
    pub fn find(&self, press: &Press) -> Vec<Command> {
        let (key, modifiers, event) = (press.key, press.held(), press.event.as_ref());

        let bindings = self.keys.iter().rev().filter(|(bound, held, _)| {
            // The event finds Ctrl+N on a layout that has no N.
            let on_other_layout =
                || event.is_some_and(|event| event.matches(*bound, *held) != gdk::KeyMatch::None);
            *held == modifiers && (*bound == key || !held.is_empty() && on_other_layout())
        });
        bindings.map(|binding| binding.2).collect()
    }
}

/// The key that a keypad key, a capital or a variant stands for.
pub(super) fn main_key(key: Key) -> Key {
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
