//! What the app around a completion does with its keys, its handlers and its properties.

use std::{cell::Cell, rc::Rc, time::Duration};

use gtk::subclass::prelude::*;

use crate::{harness::*, on_both};

const PEOPLE: [&str; 2] = ["mika", "milo"];

fn with_suffix<V: Field>() -> Fixture<V> {
    let f = V::completing(&strings(&["mirela"]));
    f.completion.set_inline_completion(true);
    f
}

/// Runs a main loop until a timer and an idle source of its own have run.
fn run_inner_loop() {
    let left = Rc::new(Cell::new(2));
    let [timer, idle] = [left.clone(), left.clone()];
    glib::timeout_add_local_once(Duration::from_millis(60), move || timer.update(|it| it - 1));
    glib::idle_add_local_once(move || idle.update(|it| it - 1));
    wait_for(|| left.get() == 0);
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

on_both!(a_widget_that_was_read_only_at_first_is_completed_later);
fn a_widget_that_was_read_only_at_first_is_completed_later<V: Field>() {
    let mut f = V::fixture();
    f.completion.detach();
    f.view.set_property("editable", false);
    f.completion = f.view.completion_of();
    f.completion.add_source(&Source::new(&strings(&PEOPLE)));
    f.view.set_property("editable", true);
    f.press("m i").expect_rows(&PEOPLE);
}

on_both!(a_read_only_widget_leaves_every_key_to_the_window);
fn a_read_only_widget_leaves_every_key_to_the_window<V: Field>() {
    let (f, heard) = (V::completing(&strings(&PEOPLE)), Log::default());
    let (keys, log) = (gtk::EventControllerKey::new(), heard.clone());
    keys.connect_key_pressed(move |_, key, _, _| {
        key.to_unicode().inspect(|letter| log.push(letter));
        glib::Propagation::Stop
    });
    f.window.add_controller(keys);
    f.press("m").view.set_property("editable", false);
    f.press("j j k");
    assert_eq!(heard.all(), ["j", "j", "k"]);
}

#[gtk::test]
fn a_changed_handler_may_rewrite_an_accepted_item() {
    let (f, calls) = (gtk::Editable::completing(&strings(&["mIKA"])), Log::default());
    let (log, own) = (calls.clone(), Rc::new(std::cell::OnceCell::new()));
    let known = own.clone();
    own.get_or_init(|| {
        f.view.connect_changed(move |entry| {
            log.push(entry.text());
            if log.all().len() < 50 {
                let lowered = entry.text().to_lowercase();
                entry.block_signal(known.get().unwrap());
                entry.property::<gtk::EntryBuffer>("buffer").set_text(lowered);
                entry.set_position(-1);
                entry.unblock_signal(known.get().unwrap());
            }
        })
    });
    f.press("m").expect_rows(&["mIKA"]);
    calls.take();
    f.accept().expect_text("mika‸");
    assert_eq!(calls.all(), ["mIKA"]);
}

on_both!(a_handler_may_run_a_main_loop_in_the_middle_of_an_edit);
fn a_handler_may_run_a_main_loop_in_the_middle_of_an_edit<V: Field>() {
    let (f, is_due) = (with_suffix::<V>(), Rc::new(Cell::new(false)));
    let (buffer, due) = (f.view.inner().property::<glib::Object>("buffer"), is_due.clone());
    let view = f.view.dynamic_cast_ref::<gtk::TextView>();
    let changing = if view.is_some() {
        buffer.clone()
    } else {
        f.view.clone().upcast::<gtk::Widget>().upcast()
    };
    let completion = f.completion.clone();
    changing.connect_local("changed", false, move |_| {
        if due.take() {
            run_inner_loop();
            completion.hide();
            run_inner_loop();
        }
        None
    });
    f.set("one ").input("mi");
    is_due.set(true);
    match view {
        Some(view) => view.buffer().insert(&mut view.buffer().start_iter(), "x "),
        None => drop(buffer.downcast::<gtk::EntryBuffer>().unwrap().insert_text(0, "x ")),
    }
    f.expect_text("x one mi‸");
}

on_both!(no_controller_goes_while_a_key_is_being_delivered);
fn no_controller_goes_while_a_key_is_being_delivered<V: Field>() {
    let (f, counts) = (V::completing(&strings(&PEOPLE)), Log::default());
    let (keys, log) = (gtk::EventControllerKey::new(), counts.clone());
    let (completion, controllers) = (f.completion.clone(), f.view.inner().observe_controllers());
    keys.set_propagation_phase(gtk::PropagationPhase::Capture);
    keys.connect_key_pressed(move |_, _, _, _| {
        let (completion, before) = (completion.clone(), controllers.n_items());
        glib::idle_add_local_once(move || completion.detach());
        run_inner_loop();
        log.push(before - controllers.n_items());
        glib::Propagation::Proceed
    });
    f.view.inner().add_controller(keys);
    let before = f.view.inner().observe_controllers().n_items();
    f.keys("x");
    expect(|| counts.all(), ["0"]);
    wait_for(|| f.view.inner().observe_controllers().n_items() < before);
}

#[gtk::test]
fn tags_may_hide_a_snippet_and_ghost_text_and_may_go() {
    let item = Item::new("go");
    item.set_snippet(Some("${1:a}\n${2:b}\n${3:c} $4\nend $0"));
    let f = Fixture::items(&store(&[item, Item::new("alpha")]));
    f.completion.set_ghost_text(true);
    f.completion.set_inline_selection(true);
    let (buffer, tags) = (f.buffer(), f.buffer().tag_table());
    for (start, end) in (0..8).flat_map(|start| [1, 2, 4, 99].map(|length| (start, start + length)))
    {
        f.set("").input("go").accept().press("a l");
        let folded = buffer.create_tag(None, &[("invisible", &true)]).unwrap();
        buffer.apply_tag(&folded, &buffer.iter_at_offset(start), &buffer.iter_at_offset(end));
        f.view.activate_action("completion.next", None).ok();
        f.window.frame_clock().into_iter().for_each(|clock| {
            let frame = clock.frame_counter();
            f.view.queue_draw();
            wait_for(|| clock.frame_counter() > frame);
        });
        tags.remove(&folded);
        f.press("Escape").expect_text("al‸\nb\nc \nend ");
    }
}

on_both!(properties_act_on_an_open_list);
fn properties_act_on_an_open_list<V: Field>() {
    let f = V::completing(&strings(&["mirela", "mirko"]));
    let (completion, rows) = (&f.completion, ["mirela", "mirko"]);
    let is_open = |wanted| expect(|| completion.active(), wanted);
    f.input("m").expect_selected(rows[0]);
    completion.set_popup_completion(false);
    is_open(false);
    completion.set_popup_completion(true);
    is_open(true);
    completion.set_preselect(false);
    expect(|| f.selected(), None::<String>);
    completion.set_minimum_filter_length(3);
    is_open(false);
    completion.set_minimum_filter_length(0);

    completion.set_inline_completion(true);
    assert_eq!(f.set("").input("m").view.marked(), "ir");
    completion.set_inline_best_match(true);
    expect(|| f.view.marked(), "irela");
    completion.set_inline_completion(false);
    f.expect_text("m‸").completion.set_inline_selection(true);
    f.press("Down").expect_text("mirela‸").completion.set_inline_selection(false);
    f.expect_text("m‸").completion.set_delay(3_600_000);
    f.set("").input("m").completion.set_delay(1);
    is_open(true);
}

#[gtk::test]
fn attaching_and_detaching_notify() {
    let (f, notified) = (gtk::Editable::fixture(), Log::default());
    let log = notified.clone();
    f.completion.connect_notify_local(None, move |_, property| log.push(property.name()));
    let names = || std::collections::BTreeSet::from_iter(notified.take());
    f.completion.detach();
    assert!(names().contains("editable"));
    let view = gtk::TextView::new();
    f.completion.set_view(Some(&view));
    assert_eq!(Vec::from_iter(names()), ["preselect", "token-tag", "view"]);
    f.completion.set_editable(Some(&f.view));
    assert_eq!(Vec::from_iter(names()), ["editable", "preselect", "token-tag", "view"]);
}
