//! Random use of a view whose app misbehaves. `RANDOM_STEPS` and `RANDOM_SEED` vary the run.

use std::{cell::RefCell, rc::Rc};

use fastrand::Rng;

use crate::harness::*;

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(1..6))
        .map(|_| rng.choice(["a", "b", "A", "é", "e\u{301}", "ש", "👍🏽"]).unwrap())
        .collect()
}

fn plain(f: &Fixture) -> String {
    f.text().replace('‸', "")
}

/// Now and then, an override does something odd that leaves the text alone.
fn misbehave(view: &Scripted, items: &gtk::StringList, seed: u64) {
    let shared = Rc::new(RefCell::new(Rng::with_seed(seed)));
    let roll = move |sides| shared.borrow_mut().u32(..sides);
    let (die, items) = (roll.clone(), items.clone());
    view.before_each_method(move |view, method| {
        match die(if matches!(method, "score" | "text") { 6000 } else { 200 }) {
            0 => view.hide_autocomplete(),
            1 => view.show_autocomplete(),
            2 => view.invalidate_keys(),
            3 => items.splice(0, items.n_items().min(2), &["ab", "ba"]),
            4 => view.completion().set_selected(1),
            5 => view.set_buffer(Some(&copy_of(&view.buffer()))),
            _ => (),
        }
    });
    let die = roll.clone();
    view.on_trigger(move || {
        (die(30) > 0).then(|| Trigger::new(["default", "../x", "item"][die(3) as usize]))
    });
    view.on_range(move |range| match roll(60) {
        0 => range.end + 1..range.start,
        1 => -1..range.end,
        2 => range.start..i32::MAX,
        _ => range,
    });
}

fn copy_of(buffer: &gtk::TextBuffer) -> gtk::TextBuffer {
    let copy = gtk::TextBuffer::new(None);
    copy.set_text(&buffer.start_iter().slice(&buffer.end_iter()));
    copy.place_cursor(&copy.iter_at_offset(buffer.cursor_position()));
    copy
}

/// Accepting may put the selected item in place of the word before the caret, and nothing else.
fn accept(f: &Fixture, accepted: &Log) {
    let before = f.text();
    f.completion.accept();
    let (head, tail) = before.split_once('‸').unwrap();
    let head = head.trim_end_matches(|c: char| !c.is_whitespace());
    let completed = accepted.take().pop().map(|item| format!("{head}{item}‸{tail}"));
    assert!(f.text() == before || Some(f.text()) == completed, "{before:?} became {:?}", f.text());
}

/// One deed of the user or the app. `meddled` says that handlers may edit the text too.
fn step(f: &Fixture, rng: &mut Rng, (items, slow): (&gtk::StringList, &Slow), meddled: bool) {
    let (buffer, completion) = (f.buffer(), &f.completion);
    let somewhere = |rng: &mut Rng| buffer.iter_at_offset(rng.i32(0..=buffer.char_count()));
    match rng.u8(..40) {
        0..14 => {
            let key =
                rng.choice(["a", "a", "b", "b", "é", "\u{301}", "ש", " ", " ", "\n"]).unwrap();
            buffer.delete_selection(true, true);
            buffer.insert_interactive_at_cursor(key, true);
        }
        14..18 => f.view.emit_backspace(),
        18 => f.view.activate_action("text.undo", None).unwrap(),
        19 => f.view.activate_action("text.redo", None).unwrap(),
        20 if !meddled => {
            let (pasted, revision) = (word(rng), buffer.char_count());
            buffer.place_cursor(&somewhere(rng));
            f.view.clipboard().set_text(&pasted);
            f.view.emit_paste_clipboard();
            wait_for(|| buffer.char_count() > revision);
        }
        21 => buffer.place_cursor(&somewhere(rng)),
        22 => buffer.select_range(&somewhere(rng), &somewhere(rng)),
        23 => buffer.insert(&mut somewhere(rng), &word(rng)),
        24 if buffer.char_count() > 60 => buffer.set_text(""),
        25 | 26 => {
            let at = rng.u32(..=items.n_items());
            let added: Vec<_> = (0..rng.usize(..4)).map(|_| word(rng)).collect();
            let removed =
                rng.u32(..=(items.n_items() - at).min(if items.n_items() > 30 { 9 } else { 1 }));
            items.splice(at, removed, &added.iter().map(String::as_str).collect::<Vec<_>>());
        }
        27 => f.view.set_buffer(Some(&copy_of(&buffer))),
        28 => {
            use MatchingAlgorithm::*;
            let all = [Prefix, PrefixSuffixSorted, Substring, DiceCoefficient, Subletters, Fuzzy];
            f.ours().set_matching_algorithm(rng.choice(all).unwrap());
        }
        29 => completion
            .set_activation(rng.choice([Activation::Typing, Activation::AnyChange]).unwrap()),
        30 => completion.set_visible_rows(rng.u32(..12)),
        31 | 32 => {
            if let Some(filter) = rng.choice(&slow.recent()) {
                slow.reply(filter, &[&format!("{filter}a"), &word(rng)]);
            }
        }
        _ => {
            let action =
                rng.choice(["show", "show", "dismiss", "next", "previous", "next-page"]).unwrap();
            let before = plain(f);
            f.view.activate_action(&format!("completion.{action}"), None).unwrap();
            if !meddled {
                assert_eq!(plain(f), before);
            }
        }
    }
}

#[gtk::test]
fn the_text_changes_only_as_the_user_asks() {
    let (steps, seed) = (setting("RANDOM_STEPS", run_length(500, 3000)), setting("RANDOM_SEED", 1));
    let mut rng = Rng::with_seed(seed);
    let (view, f) = Scripted::shown(&[]);
    let items: gtk::StringList = (0..30).map(|_| word(&mut rng)).collect();
    view.set_items(Some(&items));
    misbehave(&view, &items, seed);
    let slow = Slow::new();
    f.completion.add_source(&slow);
    f.completion.add_source(&Source::new(&items));
    f.completion.set_history(Some(&History::new()));
    let accepted = Log::default();
    let seen = accepted.clone();
    view.connect_accepted(move |_, _, item| seen.push(key_of(item)));

    let mut open = 0;
    let warnings = warnings_of(|| {
        for _ in 0..steps {
            keep_alive();
            if rng.u8(..12) == 0 {
                accept(&f, &accepted);
            } else {
                step(&f, &mut rng, (&items, &slow), false);
            }
            let asked_for = plain(&f);
            match rng.u8(..20) {
                0 => f.settle(),
                1..5 => (),
                _ => drain(),
            }
            assert_eq!(plain(&f), asked_for);
            assert_eq!(f.completion.active(), f.popover().is_some());
            open += u64::from(f.completion.active());
        }
    });
    assert!(open > steps / 10, "the list was open in only {open} steps");
    assert_eq!(warnings.iter().find(|warning| !warning.contains("offsets")), None);
}

/// One thing that an app may do from any handler or override.
fn meddle(view: &Scripted, items: &gtk::StringList, rng: &mut Rng) {
    let (completion, buffer) = (view.completion(), view.buffer());
    match rng.u8(..14) {
        0 => view.hide_autocomplete(),
        1 | 2 => view.show_autocomplete(),
        3 => drop(completion.accept()),
        4 => completion.set_selected(rng.u32(..12)),
        5 => drop(buffer.insert_interactive_at_cursor("a", true)),
        6 => view.emit_backspace(),
        7 | 8 => {
            let at = rng.u32(..=items.n_items());
            items.splice(at, (items.n_items() - at).min(2), &[&word(rng), &word(rng)]);
        }
        9 => view.invalidate_keys(),
        10 => view.set_ignore_accents(rng.bool()),
        11 => view.set_buffer(Some(&copy_of(&buffer))),
        12 => completion.detach(),
        // The test puts the view back.
        _ => view.parent().into_iter().for_each(|it| it.set_property("child", None::<gtk::Widget>)),
    }
}

/// Connects `deed` to every signal that the library emits, and to every virtual method. Its
/// argument is how many times more often than the others that place is reached.
fn connect_everywhere(view: &Scripted, items: &gtk::StringList, deed: impl Fn(u32) + 'static) {
    let (deed, completion) = (Rc::new(deed), view.completion());
    let signals: [(glib::Object, &str); 8] = [
        (items.clone().upcast(), "items-changed"),
        (completion.matches().upcast(), "items-changed"),
        (completion.clone().upcast(), "notify"),
        (completion.clone().upcast(), "accepted"),
        (completion.upcast(), "source-failed"),
        (view.clone().upcast(), "accepted"),
        (view.clone().upcast(), "notify::autocomplete-filter"),
        (view.clone().upcast(), "notify::autocompletion-active"),
    ];
    for (object, signal) in signals {
        let deed = deed.clone();
        object.connect_local(signal, false, move |_| {
            deed(1);
            None
        });
    }
    view.before_each_method(move |_, method| match method {
        "score" | "text" => deed(60),
        "cell_type" => deed(10),
        _ => deed(1),
    });
}

#[gtk::test]
fn handlers_may_do_anything_and_every_signal_is_true() {
    let (steps, seed) = (setting("RANDOM_STEPS", run_length(500, 3000)), setting("RANDOM_SEED", 1));
    let mut rng = Rng::with_seed(seed);
    let (view, items) = (Scripted::new(&[]), (0..30).map(|_| word(&mut rng)).collect());
    view.set_items(Some(&items));
    let (weak, models) = (view.downgrade(), gtk::StringList::downgrade(&items));
    let (dice, depth) = (RefCell::new(rng.fork()), std::cell::Cell::new(0));
    let deeds = Log::default();
    let seen = deeds.clone();
    // These handlers come first, so the list view and the mirror hear of each change after them.
    connect_everywhere(&view, &items, move |rarity| {
        let mut rng = dice.borrow_mut().fork();
        if let Some((view, items)) = weak.upgrade().zip(models.upgrade())
            && rng.u32(..25 * rarity) == 0
            && depth.get() < 3
        {
            depth.update(|depth| depth + 1);
            meddle(&view, &items, &mut rng);
            depth.update(|depth| depth - 1);
            seen.push("");
        }
    });
    let holder = gtk::ScrolledWindow::builder().child(&view).hexpand(true).build();
    holder.set_policy(gtk::PolicyType::External, gtk::PolicyType::External);
    let both = gtk::Box::builder().height_request(200).build();
    both.append(&holder);
    both.append(&list_view(&view.completion().matches()));
    // GTK 4.8 forgets to lay out a scrolled window, and warns, if its text view finds a new height
    // in a frame where only a neighbour has asked for a new size. So both always ask together.
    let neighbour = holder.downgrade();
    view.completion().matches().connect_items_changed(move |_, _, _, _| {
        neighbour.upgrade().inspect(WidgetExt::queue_resize);
    });
    let (f, slow) = (Fixture::within(&view, &both), Slow::new());
    f.completion.add_source(&slow);
    f.completion.add_source(&WordSource::new());
    f.completion.set_history(Some(&History::new()));
    let (mirror, mut open, mut meddled) = (Mirror::of(&f.completion), 0, 0);

    // An override that empties the text makes the range that it is given a wrong one.
    let warnings = warnings_of(|| {
        for _ in 0..steps {
            keep_alive();
            while view.parent().is_none() || f.completion.view().is_none() {
                holder.set_child(Some(&view));
                f.completion.set_view(Some(&f.view));
                view.grab_focus();
            }
            match rng.u8(..16) {
                0 => drop(f.completion.accept()),
                1 => slow.fail_last(),
                _ => step(&f, &mut rng, (&items, &slow), true),
            }
            match rng.u8(..40) {
                0 => f.settle(),
                1..10 => (),
                _ => drain(),
            }
            mirror.check();
            assert_eq!(f.completion.active(), f.popover().is_some());
            open += u64::from(f.completion.active());
            meddled += deeds.take().len() as u64;
        }
    });
    assert!(open > steps / 20 && meddled > steps / 20, "{open} open, {meddled} deeds");
    assert_eq!(warnings.iter().find(|warning| !warning.contains("offsets")), None);
}

/// A completed widget that any handler may detach, replace or give other lists.
struct Changing {
    holder: gtk::Box,
    current: RefCell<Option<(gtk::Widget, Completion)>>,
    dice: RefCell<Rng>,
    depth: std::cell::Cell<u32>,
    deeds: Log,
}

impl Changing {
    /// A handler for any signal, which now and then does one of those things.
    fn meddler(self: &Rc<Self>) -> impl Fn() + use<> {
        let weak = Rc::downgrade(self);
        move || {
            let Some(this) = weak.upgrade().filter(|it| it.depth.get() < 2) else { return };
            let (roll, current) = (this.dice.borrow_mut().u8(..40), this.current.borrow().clone());
            let Some((_, completion)) = current.filter(|_| roll < 4) else { return };
            this.depth.update(|depth| depth + 1);
            match roll {
                0 => completion.detach(),
                1 => this.add_widget(),
                2 => completion.sources().iter().for_each(|it| it.set_items(Some(&this.list()))),
                _ => completion.show(),
            }
            this.depth.update(|depth| depth - 1);
            this.deeds.push(roll);
        }
    }

    /// Its finaliser calls back.
    fn list(self: &Rc<Self>) -> gtk::StringList {
        let list = strings(&["abba", "abbot", "baba"]);
        list.add_weak_ref_notify_local(self.meddler());
        list
    }

    /// Gives the completion a new widget. The old one stays, since GTK may be busy with it.
    fn add_widget(self: &Rc<Self>) {
        let is_entry = self.dice.borrow_mut().bool();
        let widget: gtk::Widget =
            if is_entry { gtk::Entry::new().upcast() } else { gtk::TextView::new().upcast() };
        let known = self.current.borrow().clone().map(|(_, completion)| completion);
        let completion = known.unwrap_or_else(|| {
            let completion: Completion =
                glib::Object::builder().property("inline-completion", true).build();
            completion.add_source(&Source::new(&self.list()));
            let meddle = self.meddler();
            completion.connect_accepted(move |_, _, _, _| meddle());
            completion
        });
        self.current.replace(Some((widget.clone(), completion.clone())));
        widget.set_size_request(60, 30);
        self.holder.prepend(&widget);
        completion.set_property(if is_entry { "editable" } else { "view" }, &widget);
        let inner = widget.downcast_ref().map_or(widget.clone(), gtk::Editable::inner);
        [&widget, &inner].into_iter().for_each(|widget| self.listen_on(widget));
    }

    fn listen_on(self: &Rc<Self>, widget: &gtk::Widget) {
        let controllers: [(gtk::EventController, _); 3] = [
            (gtk::EventControllerKey::new().upcast(), ["key-pressed", "key-released"]),
            (gtk::GestureClick::new().upcast(), ["pressed", "released"]),
            (gtk::EventControllerFocus::new().upcast(), ["enter", "leave"]),
        ];
        for (controller, signals) in controllers {
            for signal in signals {
                let meddle = self.meddler();
                controller.connect_local(signal, false, move |_| {
                    meddle();
                    (signal == "key-pressed").then(|| false.into())
                });
            }
            controller.set_propagation_phase(gtk::PropagationPhase::Capture);
            widget.add_controller(controller);
        }
    }
}

#[gtk::test]
fn key_click_and_focus_handlers_and_finalisers_may_detach_and_attach() {
    let (steps, mut rng) =
        (setting("RANDOM_STEPS", run_length(300, 1500)), Rng::with_seed(setting("RANDOM_SEED", 1)));
    let (f, holder) = (
        gtk::TextView::fixture(),
        gtk::Box::builder()
            .orientation(gtk::Orientation::Vertical)
            .valign(gtk::Align::Start)
            .build(),
    );
    f.window.set_child(Some(&holder));
    let (current, depth, deeds) = Default::default();
    let app = Rc::new(Changing { holder, current, dice: rng.fork().into(), depth, deeds });
    app.listen_on(f.window.upcast_ref());
    let (mut open, mut known) = (0, None);
    app.add_widget();
    for _ in 0..steps {
        keep_alive();
        let (widget, completion) = app.current.borrow().clone().unwrap();
        if completion.view().is_none() && completion.editable().is_none() {
            app.add_widget();
        } else if known.replace(widget.clone()) != Some(widget.clone()) {
            widget.grab_focus();
            while let Some(old) = widget.next_sibling() {
                app.holder.remove(&old);
            }
        } else if rng.u8(..25) == 0 {
            f.settle();
            let cell = descendants::<Cell>(&widget).into_iter().find(WidgetExt::is_mapped);
            xtest::click(&f.window, f.bounds(&cell.map_or(widget, Cast::upcast)).center());
        } else {
            xtest::key(
                rng.choice(["a", "b", "a", "Down", "Return", "Escape", "BackSpace", "ctrl+a"])
                    .unwrap(),
            );
        }
        f.await_input();
        open += u64::from(completion.active());
    }
    let deeds = app.deeds.all().len() as u64;
    assert!(open > steps / 20 && deeds > steps / 10, "{open} open, {deeds} deeds");
}
