//! Plays the steps on both widgets, and says what the twin gets and where the two must agree.

use std::ops::Range;

use super::{
    app::{App, Look},
    script::{Habit, Kind, Place, SetUp, Step, Supply},
    undo::{self, Journey},
};
use crate::harness::*;

/// What a person could see of the completed widget after one step.
#[derive(Clone)]
struct Seen {
    look: Look,
    is_open: bool,
    selected: Option<String>,
    accepted: Option<String>,
    /// The step has got past the list.
    arrived: bool,
    keyboard_knows: bool,
    /// What each undo and redo has shown.
    undone: Vec<Look>,
}

/// The suggestion that the completed widget has in its text, and the twin has not.
#[derive(Clone, Debug, PartialEq)]
enum Suggestion {
    None,
    Suffix(String),
    Chosen(String),
}

/// Returns after how many steps a suggestion showed.
pub fn check(f: &Fixture, set_up: SetUp, steps: &[Step]) -> Result<u64, String> {
    let (seen, journey) = {
        let app = App::new(f, set_up, true);
        let accepted = Log::default();
        let log = accepted.clone();
        app.completion
            .as_ref()
            .unwrap()
            .connect_accepted(move |_, _, _, item| log.push(key_of(item)));
        let steps = [Step::Act("dismiss")].iter().chain(steps).chain(&[Step::AppHides]);
        (Vec::from_iter(steps.map(|step| watch(&app, *step, &accepted))), Journey::of(&app))
    };
    let mut twin = Twin {
        app: App::new(f, set_up, false),
        suggestion: Suggestion::None,
        is_cycling: false,
        milestones: Vec::new(),
        beside: Log::default(),
        is_apart: false.into(),
    };
    let mut count = 0;
    for (step, pair) in steps.iter().chain(&[Step::AppHides]).zip(seen.windows(2)) {
        twin.follow(*step, &pair[0], &pair[1]).map_err(|fault| format!("At {step:?}: {fault}"))?;
        count += u64::from(twin.suggestion != Suggestion::None);
    }
    journey.compare(&twin.app, &twin.milestones, twin.is_apart.get(), steps).map(|()| count)
}

fn watch(app: &App, step: Step, accepted: &Log) -> Seen {
    let (completion, mut undone, mut arrived) =
        (app.completion.as_ref().unwrap(), Vec::new(), true);
    let popover = || descendants::<gtk::Popover>(&app.owner).into_iter().find(WidgetExt::is_mapped);
    app.key_arrived.set(false);
    let (was_in_snippet, text) =
        (app.snippet.is_open.get(), (app.body.text(), app.body.selection()));
    let is_shown =
        completion.active() || app.set_up.previews && completion.selected_item().is_some();
    match step {
        Step::Act(action) => {
            app.owner.activate_action(&format!("completion.{action}"), None).unwrap()
        }
        // In an entry, the key asks for the list.
        Step::Key("Down") if app.set_up.is_entry() && !completion.active() => (),
        Step::AppHides => completion.hide(),
        Step::EscapeLocked => app.escape_locked(),
        Step::Undo(undos, redos) => {
            undone.extend((0..undos + redos).map(|at| app.undo(at >= undos)));
            completion.hide();
            app.embolden();
        }
        Step::AppDeletes(place) if place != Place::Start => {
            let was_empty = app.body.word_start() == app.body.selection()[0];
            app.play(step);
            // The list's word stays empty when a sign comes to stand before it, and the twin's does not.
            let last = app.body.text().chars().take(app.body.selection()[0] as usize).last();
            if was_empty && last.is_some_and(|it| it.is_ascii_punctuation()) {
                completion.hide();
            }
        }
        Step::ClickRow => {
            app.f.settle();
            if let Some(cell) = popover().and_then(|it| descendants::<Cell>(&it).pop()) {
                wait_for(|| cell.width() > 0);
                app.click(app.f.bounds(&cell).center());
            }
        }
        Step::Click(x, y) => {
            let point = app.point(x, y);
            arrived = !popover()
                .is_some_and(|it| app.f.bounds(&it).inset_r(-20.0, -20.0).contains_point(&point));
            if arrived {
                app.click(point);
            }
        }
        _ => app.play(step),
    }
    // A snippet gets its keys before the app, once the list has left them.
    let is_for_snippet = was_in_snippet
        && match step {
            Step::Key("Tab") => accepted.all().is_empty(),
            Step::Key("Escape") | Step::EscapeLocked => {
                !is_shown && text == (app.body.text(), app.body.selection())
            }
            _ => false,
        };
    if is_for_snippet {
        app.key_arrived.set(true);
        app.snippet.is_open.update(|is_open| is_open && step == Step::Key("Tab"));
    }
    app.finish_step();
    let is_key = matches!(step, Step::Type(_) | Step::Key(_) | Step::EscapeLocked);
    Seen {
        look: app.look(),
        is_open: completion.active(),
        selected: completion.selected_item().map(|item| key_of(&item)),
        accepted: accepted.take().pop(),
        arrived: if is_key { app.key_arrived.get() } else { arrived },
        keyboard_knows: Keyboard::focused().knows_the_text(),
        undone,
    }
}

fn agree(own: &Look, theirs: &Look) -> Result<(), String> {
    let fault = || format!("the twin has\n{own:?}\nand the completed widget\n{theirs:?}");
    if own == theirs { Ok(()) } else { Err(fault()) }
}

struct Twin<'a> {
    app: App<'a>,
    suggestion: Suggestion,
    is_cycling: bool,
    /// The texts that there were right before an accept.
    milestones: Vec<String>,
    /// The texts with a suggestion that the app has edited. They are the user's once it is kept.
    beside: Log,
    /// The twin has been edited by hand, or the app has edited beside a suggestion. So its history
    /// has other steps.
    is_apart: std::cell::Cell<bool>,
}

impl Twin<'_> {
    /// What an item takes the place of.
    fn word(&self) -> Range<i32> {
        let (body, [caret, _]) = (&self.app.body, self.app.body.selection());
        if self.app.set_up.is_entry() && !self.app.set_up.variant {
            return 0..body.len();
        }
        body.word_start()..caret
    }

    /// Puts in text as a user would, who gives it the style of what it replaces.
    fn by_hand(&self, range: Range<i32>, text: &str, is_insert_object: bool) {
        self.is_apart.set(true);
        let (body, earlier) = (&self.app.body, self.app.texts.take());
        let old: String =
            body.text().chars().skip(range.start as usize).take(range.len()).collect();
        let buffer = body.buffer();
        let last = buffer
            .as_ref()
            .filter(|_| !range.is_empty())
            .map(|it| it.iter_at_offset(range.end - 1));
        let tags = last.map_or(Vec::new(), |last| last.tags());
        buffer.iter().for_each(TextBufferExt::begin_user_action);
        let end = if old == text { range.end } else { body.splice(range, text) };
        body.select([end; 2]);
        for (buffer, tag) in
            buffer.iter().cycle().zip(&tags).filter(|it| old != text && it.1.priority() == 0)
        {
            let start = end - text.chars().count() as i32;
            buffer.apply_tag(tag, &buffer.iter_at_offset(start), &buffer.iter_at_offset(end));
        }
        if is_insert_object && self.app.set_up.habit == Habit::EditsElsewhere {
            body.edit_elsewhere();
        }
        self.app.snippet.update_mirror();
        buffer.iter().for_each(TextBufferExt::end_user_action);
        self.app.texts.take();
        earlier
            .into_iter()
            .chain(self.beside.take())
            .chain([body.text()])
            .for_each(|text| self.app.texts.push(text));
    }

    fn follow(&mut self, step: Step, before: &Seen, after: &Seen) -> Result<(), String> {
        let is_beside = self.suggestion != Suggestion::None && self.app.reach_of(step).is_some();
        self.is_apart.update(|before| before || is_beside);
        if self.stands_by(step, before, after)? {
            self.app.play(step);
            self.app.finish_step();
            if self.suggestion != Suggestion::None {
                self.beside.push(&before.look.text);
                return Ok(());
            }
            return agree(&self.app.look(), &after.look);
        }
        let is_for_list = self.play(step, before, after)?;
        self.app.finish_step();
        let (own, theirs, set_up) = (self.app.look(), &after.look, self.app.set_up);
        let [caret, bound] = theirs.selection;
        let selected: String =
            theirs.text.chars().take(bound as usize).skip(caret as usize).collect();
        let had_suffix = matches!(self.suggestion, Suggestion::Suffix(_));
        let may_have_suffix = match step {
            Step::Type(_) | Step::Commit(_) | Step::Compose(_) => true,
            Step::Key("Return" | "shift+Return" | "Tab") => !set_up.is_entry(),
            Step::Act(_) | Step::Key("Down") | Step::ClickRow | Step::Click(..) => is_for_list,
            Step::AppDeletes(_) => had_suffix,
            // Vim has a user action open, in which GTK cannot tell a program's edit from typing.
            Step::AppInserts(_) => set_up.kind == Kind::Vim,
            _ => false,
        };
        let is_choosing = matches!(
            step,
            Step::AppMoves(_) | Step::Act(_) | Step::Key("Down") | Step::ClickRow | Step::Click(..)
        );
        self.suggestion = match after.selected.clone() {
            _ if (&own.text, own.selection) == (&theirs.text, theirs.selection) => Suggestion::None,
            _ if set_up.inline && may_have_suffix && !selected.is_empty() => {
                Suggestion::Suffix(selected)
            }
            Some(item) if is_choosing && is_for_list && (set_up.previews || self.is_cycling) => {
                Suggestion::Chosen(item)
            }
            _ => Suggestion::None,
        };
        if self.suggestion == Suggestion::None {
            agree(&own, theirs)?;
        }
        let has_changed =
            (&before.look.text, before.look.selection) != (&theirs.text, theirs.selection);
        let is_our_doing =
            is_for_list && step != Step::Key("Tab") || self.suggestion != Suggestion::None;
        if has_changed && is_our_doing && !after.keyboard_knows {
            return Err("the input method does not know the text".into());
        }
        Ok(())
    }

    /// Whether `step` is an edit of the app's that has left the word alone, and so all else too.
    fn stands_by(&self, step: Step, before: &Seen, after: &Seen) -> Result<bool, String> {
        let Some(edit) = self.app.reach_of(step) else { return Ok(false) };
        let (word, text) = (self.word(), Vec::from_iter(self.app.body.text().chars()));
        let has_gap = |from: i32, to: i32| (from..to).any(|at| text[at as usize].is_whitespace());
        // The letter before the caret may be a suggestion's, where the twin has no word yet.
        let is_at_last_letter = edit.start + 1 == word.end
            && !matches!(step, Step::AppInserts(Place::Start) | Step::AppDeletes(Place::Start));
        let is_inside = edit.start < word.end && word.start < edit.end
            || matches!(self.suggestion, Suggestion::Chosen(_)) && is_at_last_letter;
        let is_far = !is_inside && (has_gap(edit.end, word.start) || has_gap(word.end, edit.start));
        let selected = |it: &Seen| {
            let [caret, bound] = it.look.selection.map(|at| at as usize);
            String::from_iter(it.look.text.chars().take(bound).skip(caret))
        };
        let state = |it: &Seen| (it.is_open, it.selected.clone(), selected(it));
        let is_same = state(before) == state(after);
        // An app that answers the edit with others may well touch the word.
        let is_plain = self.app.set_up.habit != Habit::Rewrites || !self.app.set_up.is_entry();
        if is_far
            && is_plain
            && !is_same
            && before.look.selection[0] <= before.look.selection[1]
            && (self.suggestion != Suggestion::None || selected(before).is_empty())
        {
            Err(format!("an edit elsewhere has made {:?} of {:?}", state(after), state(before)))
        } else if is_inside && after.is_open && self.app.set_up.kind != Kind::Vim {
            Err("the list has outlasted an edit in its word".into())
        } else {
            let stands = after.selected.is_some() || !selected(after).is_empty();
            Ok(!is_inside && is_same && (stands || self.suggestion == Suggestion::None))
        }
    }

    /// Gives the twin what it gets of `step`. Returns whether the list alone has had the step.
    fn play(&mut self, step: Step, before: &Seen, after: &Seen) -> Result<bool, String> {
        let (was_cycling, set_up) = (std::mem::take(&mut self.is_cycling), self.app.set_up);
        if let Some(item) = &after.accepted {
            self.milestones.extend(Some(self.app.body.text()).filter(|it| *it != after.look.text));
            self.by_hand(self.word(), item, true);
            return Ok(true);
        }
        let is_accept_key = matches!(step, Step::Key("Return" | "Tab"));
        let has_row = before.selected.is_some() && (before.is_open || set_up.previews)
            || step == Step::Key("Tab")
                && if before.is_open {
                    set_up.preselect
                } else {
                    set_up.ghost && !set_up.is_entry()
                };
        let takes_word =
            step == Step::Key("ctrl+Left") && set_up.hebrew && self.suggestion == Suggestion::None;
        let is_refusal = (is_accept_key && has_row || takes_word) && !after.arrived
            || step == Step::ClickRow && before.is_open;
        let [caret, _] = self.app.body.selection();
        // Cycling does not call `insert_object` for an item that has a range.
        let is_plain = set_up.supply != Supply::Ranges;
        let forward = if set_up.hebrew { "Left" } else { "Right" };
        match (&self.suggestion, step) {
            (Suggestion::Suffix(suffix), Step::Key("Tab" | "Return"))
                if !after.arrived && !before.is_open =>
            {
                self.by_hand(caret..caret, suffix, false)
            }
            _ if is_refusal && set_up.habit == Habit::Limits => {
                return self.check_refusal(step, before);
            }
            (_, Step::Undo(undos, _)) => return self.follow_undo(undos, after).map(|()| false),
            (Suggestion::Chosen(item), Step::Act("show" | "show-all")) if was_cycling => {
                self.by_hand(self.word(), item, is_plain)
            }
            (Suggestion::None, Step::Act("show-all")) => {
                let [caret, bound] = self.app.body.selection();
                if caret != bound {
                    self.app.body.select([caret.max(bound); 2])
                }
            }
            (_, Step::Act("show" | "show-all")) => (),
            (_, Step::Act(action)) => {
                self.is_cycling =
                    was_cycling || action.starts_with("cycle") && after.selected.is_some()
            }
            // Setting the caret to where it is changes nothing.
            (Suggestion::Chosen(_), Step::AppMoves(_))
                if before.look == after.look && after.selected.is_some() =>
            {
                self.is_cycling = was_cycling
            }
            (_, Step::ClickRow) => self.is_cycling = was_cycling,
            (_, Step::Key("Down") | Step::Click(..)) if !after.arrived => {
                self.is_cycling = was_cycling
            }
            (_, Step::Key("Escape") | Step::EscapeLocked) if !after.arrived => (),
            (_, Step::AppDeletes(_) | Step::Erase) if before.look.selection == [0, 0] => (),
            (Suggestion::Suffix(_), Step::Key("BackSpace" | "Delete") | Step::Erase) => (),
            (Suggestion::Suffix(suffix), Step::Key("ctrl+Left")) if set_up.hebrew => {
                self.by_hand(caret..caret, suffix, false)
            }
            (Suggestion::Suffix(suffix), Step::Key(key))
                if key == forward || key == "Tab" && !after.arrived =>
            {
                self.by_hand(caret..caret, suffix, false);
            }
            (_, Step::Key(_) | Step::Type(_)) if !after.arrived => {
                return Err("the list has used the key".into());
            }
            (suggestion, _) => {
                let is_confirmed = step == Step::Key("End") || is_accept_key && set_up.is_entry();
                match suggestion {
                    Suggestion::Chosen(item) => {
                        self.by_hand(self.word(), item, was_cycling && is_plain)
                    }
                    Suggestion::Suffix(suffix) if is_confirmed => {
                        self.by_hand(caret..caret, suffix, false)
                    }
                    _ => (),
                }
                if step == Step::EscapeLocked {
                    self.app.escape_locked()
                } else {
                    self.app.play(step)
                }
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn check_refusal(&self, step: Step, before: &Seen) -> Result<bool, String> {
        let room = self.app.limit - self.app.body.len() + self.word().len() as i32;
        match before.selected.as_ref().filter(|_| step != Step::ClickRow) {
            Some(item) if item.chars().count() as i32 <= room => {
                Err(format!("{item} fits, and was refused"))
            }
            _ => Ok(true),
        }
    }

    fn follow_undo(&mut self, undos: u8, after: &Seen) -> Result<(), String> {
        // Redo is no deed that ends a trial, and in Vim's insert mode undo is none either. Hiding
        // the list then keeps a chosen row.
        let has_stayed = undos == 0 || self.app.set_up.kind == Kind::Vim;
        if has_stayed && self.suggestion != Suggestion::None {
            after.undone.iter().chain([&after.look]).for_each(|it| self.app.texts.push(&it.text));
        }
        // The first undo only takes a suggestion back.
        let skipped = usize::from(self.suggestion != Suggestion::None && !has_stayed);
        let is_alike =
            undo::repeat(&self.app, usize::from(undos) - skipped, &after.undone[skipped..])?;
        let has_kept = has_stayed && self.suggestion != Suggestion::None;
        let [caret, bound] = self.app.body.selection();
        if !is_alike || has_kept || self.is_apart.get() {
            self.is_apart.set(true);
            undo::go_to(&self.app, &after.look);
        } else if after.undone.len() > undos.into() && caret != bound {
            // GTK's redo selects what the next step will delete, unless a suggestion came between.
            undo::go_to(&self.app, &after.look);
        }
        self.app.embolden();
        Ok(())
    }
}
