//! Undo and the app's own reads pass over suggestions.

use std::cell::Cell;

use gtk::subclass::prelude::*;

use crate::{harness::*, on_both};

pub const PEOPLE: [&str; 2] = ["mika", "milo"];

pub fn with_suffix<V: Field>() -> Fixture<V> {
    let f = V::completing(&strings(&["mirela"]));
    f.completion.set_inline_completion(true);
    f
}

on_both!(the_app_never_reads_a_suffix_that_was_not_kept);
fn the_app_never_reads_a_suffix_that_was_not_kept<V: Field>() {
    let (f, sent) = (with_suffix::<V>(), Log::default());
    let (view, log) = (f.view.clone(), sent.clone());
    let send = move || log.push(view.marked_text());
    let (shortcuts, by_key) = (gtk::ShortcutController::new(), send.clone());
    let action = gtk::CallbackAction::new(move |_, _| {
        by_key();
        glib::Propagation::Stop
    });
    shortcuts.set_propagation_phase(gtk::PropagationPhase::Capture);
    let keys = gtk::ShortcutTrigger::parse_string("F5|Insert|<Alt>Right");
    shortcuts.add_shortcut(gtk::Shortcut::new(keys, Some(action)));
    f.window.add_controller(shortcuts);
    let button = gtk::Button::builder().focus_on_click(false).halign(gtk::Align::End).build();
    button.connect_clicked(move |_| send());
    let (content, overlay) = (f.window.child(), gtk::Overlay::new());
    f.window.set_child(Some(&overlay));
    overlay.set_child(content.as_ref());
    overlay.add_overlay(&button);
    f.view.grab_focus();
    for key in ["F5", "Insert", "alt+Right"] {
        f.set("").press("m i").press(key);
    }
    assert_eq!(f.set("").press("m i Shift_L").view.marked(), "rela");
    f.click(&button, 1);
    expect(|| sent.all(), ["mi‸"; 4]);
}

#[derive(Default)]
pub struct CountingUndos(Cell<u32>);

#[glib::object_subclass]
impl ObjectSubclass for CountingUndos {
    const NAME: &str = "CountingBuffer";
    type Type = CountingBuffer;
    type ParentType = gtk::TextBuffer;
}

impl ObjectImpl for CountingUndos {}

impl TextBufferImpl for CountingUndos {
    fn undo(&self) {
        self.0.update(|count| count + 1);
        self.parent_undo();
    }
}

glib::wrapper! {
    pub struct CountingBuffer(ObjectSubclass<CountingUndos>) @extends gtk::TextBuffer;
}

#[gtk::test]
fn a_buffers_own_undo_method_is_called_once_and_only_for_the_user() {
    let (f, buffer) = (with_suffix::<gtk::TextView>(), glib::Object::new::<CountingBuffer>());
    f.view.set_buffer(Some(&buffer));
    f.press("m i Return").expect_text("mirela‸").completion.detach();
    assert_eq!(buffer.imp().0.get(), 0);
    f.press("ctrl+z").expect_text("mi‸").press("ctrl+z").expect_text("‸").press("ctrl+z");
    assert_eq!(buffer.imp().0.get(), 2);
}

#[gtk::test]
fn every_key_that_undoes_in_an_entry_passes_over_suggestions() {
    let (f, plain) = (with_suffix::<gtk::Editable>(), gtk::minor_version() < 18);
    for key in ["ctrl+z", "Undo"].into_iter().take(if plain { 1 } else { 2 }) {
        f.set("").press("m i").press(key).expect_text("mi‸").expect_closed();
        f.press("r Return").expect_text("mirela‸").press(key).expect_text("mir‸");
    }
}

#[gtk::test]
fn a_history_of_one_step_survives_a_preview() {
    for keys in ["Down Escape", "Down Down Escape ctrl+z", "Down ctrl+z ctrl+z"] {
        let f = Fixture::words(&["abc", "abd"]);
        f.completion.set_inline_selection(true);
        f.buffer().set_max_undo_levels(1);
        f.buffer().set_modified(false);
        f.press("ctrl+space").expect_rows(&["abc", "abd"]).press(keys).expect_text("‸");
        assert!(!f.buffer().is_modified(), "{keys}");
    }
}
