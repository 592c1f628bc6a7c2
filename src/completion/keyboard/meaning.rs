//! What a key press means to the list, and who gets it first.

use std::rc::Rc;

use gtk::{
    gdk::{Event, EventType, Key, KeyEvent, KeyMatch, ModifierType},
    prelude::*,
};

use super::bindings::Press;
use crate::{
    editor::{Editor, Input, Preedit, SnippetStep, quirks::private_parts::history_keys},
    flow::{By, Command, Flow, Job, Outcome},
    source::HintKey,
    text::journal::Direction,
};

/// The completion, as its keys see it.
pub(crate) trait KeyHost {
    fn flow(&self) -> Option<Rc<Flow>>;
    /// What the key is bound to, the latest binding first.
    fn commands(&self, press: &Press) -> Vec<Command>;
}

/// Who has taken a key.
#[derive(PartialEq)]
pub(super) enum Taken {
    No,
    ByInputMethod,
    ByList,
    /// By a snippet, or by what a source shows beside the list.
    Beside,
}

pub(super) fn press(keys: &dyn KeyHost, press: &Press) -> Taken {
    let Some(flow) = keys.flow() else { return Taken::No };
    match offer_to_list(&flow, keys, press) {
        Taken::No if reaches_hint(&flow, press) => Taken::Beside,
        Taken::No if steps_in_snippet(&flow, press) => Taken::Beside,
        Taken::No if scrolls_details(&flow, press) => Taken::ByList,
        Taken::No if takes_word(&flow, press) => Taken::ByList,
        Taken::No if flow.is_active() && opens_popover(press) => {
            flow.request(Job::Hide);
            Taken::No
        }
        Taken::No if ends_trial(&flow, press) => Taken::ByList,
        taken => taken,
    }
}

/// Ends a trial before a click, a tap, a drop or the closing of a window, anywhere in the app. None
/// of those needs to take the focus. A click also closes the list.
pub(super) fn point(keys: &dyn KeyHost, event: &Event) {
    use EventType::*;
    let acts = matches!(
        event.event_type(),
        ButtonPress | TouchBegin | PadButtonPress | DropStart | Delete
    );
    let Some((flow, surface)) = keys.flow().zip(event.surface()) else { return };
    if matches!(event.event_type(), ButtonRelease | TouchEnd) {
        flow.end_click_elsewhere();
    } else if acts && !flow.widgets.popover().is_some_and(|popover| popover.has_surface(&surface)) {
        flow.before_input(Input::Elsewhere);
        flow.begin_click_elsewhere();
    }
}

/// Ctrl+Shift+Space shows a source's hint, and Escape closes it.
fn reaches_hint(flow: &Flow, press: &Press) -> bool {
    let key = match press.key {
        Key::Escape if press.held().is_empty() => HintKey::Dismiss,
        Key::space if press.held() == ModifierType::CONTROL_MASK | ModifierType::SHIFT_MASK => {
            HintKey::Show
        }
        _ => return false,
    };
    let editor = flow
        .widgets
        .editor()
        .filter(|it| it.has_focus() && it.input_method().preedit() == Preedit::None);
    editor
        .and_then(|it| it.widget())
        .is_some_and(|widget| flow.sources().iter().any(|it| it.private().press(&widget, key)))
}

/// Tab and Shift+Tab go through the stops of a snippet, and Escape leaves it.
fn steps_in_snippet(flow: &Flow, press: &Press) -> bool {
    let step = match press.key {
        _ if !(press.held() - ModifierType::SHIFT_MASK).is_empty() => return false,
        Key::Tab => SnippetStep::Advance { forward: press.held().is_empty() },
        Key::Escape => SnippetStep::Leave,
        _ => return false,
    };
    let editor =
        flow.widgets.editor().filter(|editor| editor.has_focus() && editor.is_in_snippet());
    editor.is_some_and(|editor| {
        flow.request(Job::Hide);
        editor.step_in_snippet(step)
    })
}

/// Alt with Page Up or Page Down scrolls documentation that is longer than its pane.
fn scrolls_details(flow: &Flow, press: &Press) -> bool {
    press.held() == ModifierType::ALT_MASK
        && matches!(press.key, Key::Page_Up | Key::Page_Down)
        && flow.widgets.scroll_details(press.key == Key::Page_Down)
}

/// Ctrl with the arrow that points along the ghost text takes one word of it.
fn takes_word(flow: &Flow, press: &Press) -> bool {
    let is_arrow =
        press.held() == ModifierType::CONTROL_MASK && matches!(press.key, Key::Left | Key::Right);
    let is_forward =
        |editor: Rc<dyn Editor>| editor.runs_right_to_left() == (press.key == Key::Left);
    is_arrow
        && flow.takes_keys()
        && flow.widgets.editor().is_some_and(is_forward)
        && flow.request(Job::Command(Command::TakeWord)) != Outcome::Nothing
}

/// Whether the widget opens a menu or the emoji chooser on this key. Neither can open while the
/// list has a grab.
fn opens_popover(press: &Press) -> bool {
    matches!(press.key, Key::Menu | Key::F10)
        || matches!(press.key, Key::period | Key::semicolon)
            && press.held() == ModifierType::CONTROL_MASK
}

/// Under Wayland GDK asks the keymap, and that of a virtual keyboard may name no modifiers.
fn is_modifier(press: &Press) -> bool {
    (Key::Shift_L..=Key::Hyper_R).contains(&press.key)
        || press.key == Key::ISO_Level3_Shift
        || press.event.as_ref().is_some_and(KeyEvent::is_modifier)
}

/// Ends a trial before a key that the widget or the app may act on. Returns whether that has used
/// the key up. The widget itself tells of the keys that erase and that move sideways.
fn ends_trial(flow: &Flow, press: &Press) -> bool {
    let (key, held) = (press.key, press.held());
    let is_undo = |event: &KeyEvent| {
        let widget = flow.widgets.editor().and_then(|editor| editor.widget());
        let mut keys = widget.iter().flat_map(|widget| history_keys(widget, Direction::Undo));
        keys.any(|key| key.trigger(event, false) != KeyMatch::None)
    };
    let input = match key {
        _ if !flow.has_trial() || is_modifier(press) => return false,
        _ if press.event.as_ref().is_some_and(is_undo) => Input::Undo,
        Key::BackSpace | Key::Delete | Key::KP_Delete => return false,
        Key::Left | Key::Right | Key::End | Key::KP_Left | Key::KP_Right | Key::KP_End
            if !held.contains(ModifierType::ALT_MASK) =>
        {
            return false;
        }
        Key::Up | Key::Down | Key::Page_Up | Key::Page_Down => Input::Other,
        _ if key.to_unicode().is_some() => Input::Other,
        _ => Input::Elsewhere,
    };
    flow.before_input(input) == Outcome::Done && input == Input::Undo
}

fn offer_to_list(flow: &Flow, keys: &dyn KeyHost, press: &Press) -> Taken {
    let editor = flow.widgets.editor().filter(|editor| editor.has_focus());
    let (Some(editor), commands @ [_, ..]) = (editor, &keys.commands(press)[..]) else {
        return Taken::No;
    };
    let input_method = editor.input_method();
    if input_method.preedit() == Preedit::Reading {
        return Taken::No;
    }
    let is_wanted = flow.takes_keys() || commands.iter().any(|it| it.starts());
    let mut taken = Taken::ByInputMethod;
    let mut use_key = || {
        let used = obey(flow, &*editor, commands, press);
        taken = if used { Taken::ByList } else { Taken::No };
        used
    };
    // With no list to work in, the key will get to the input method by itself.
    match press.event.as_ref().filter(|_| is_wanted) {
        Some(event) => input_method.offer(event, use_key),
        None => use_key(),
    };
    taken
}

/// Returns whether the list used the key.
fn obey(flow: &Flow, editor: &dyn Editor, commands: &[Command], press: &Press) -> bool {
    let request = |command| flow.request(Job::Command(command)) != Outcome::Nothing;
    // A key that both opens the list and works in it does whichever applies.
    let (opens, in_list): (Vec<_>, Vec<_>) = commands.iter().copied().partition(|it| it.opens());
    let by = match (in_list.first().filter(|_| opens.is_empty() || flow.takes_keys()), press.key) {
        (None, _) => return opens.first().is_some_and(|command| request(*command)),
        (Some(Command::Accept(_)), Key::Return) => By::Enter,
        (Some(Command::Accept(_)), Key::Tab) => By::Tab,
        (Some(command), _) => return request(*command),
    };
    let is_unseen =
        press.event.as_ref().is_some_and(|it| editor.input_method().has_unseen_commit(it));
    let used = !is_unseen && request(Command::Accept(by));
    if !used {
        flow.request(Job::Hide);
    }
    used
}
