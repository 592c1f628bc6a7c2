//! Plays the steps that mean the same for both widgets.

use std::{cell::Cell, rc::Rc};

use super::{
    app::{App, Look},
    body::count_letters,
    script::{Habit, Place, Step},
    sources,
};
use crate::harness::*;

impl App<'_> {
    /// The stretch that an edit of the app's replaces.
    pub fn reach_of(&self, step: Step) -> Option<std::ops::Range<i32>> {
        let [caret, _] = self.body.selection();
        match step {
            Step::AppInserts(place) => Some(self.offset(place)..self.offset(place)),
            // What the app deletes is the user's own text in both widgets.
            Step::AppDeletes(Place::Start) if caret > 0 => Some(0..1),
            Step::AppDeletes(_) if caret > 0 => Some(caret - 1..caret),
            _ => None,
        }
    }

    fn offset(&self, place: Place) -> i32 {
        match place {
            Place::Start => 0,
            Place::Word => (self.body.selection()[0] - 1).max(0),
            Place::Caret => self.body.selection()[0],
            Place::End => self.body.len(),
        }
    }

    pub fn press(&self, key: &str) {
        xtest::key(key);
        self.f.await_input();
    }

    pub fn undo(&self, forward: bool) -> Look {
        match (self.body.buffer().filter(|_| self.vim.is_some()), forward) {
            (Some(buffer), true) => buffer.redo(),
            (Some(buffer), false) => buffer.undo(),
            (None, true) => self.press("ctrl+shift+z"),
            (None, false) => self.press("ctrl+z"),
        }
        drain();
        self.look()
    }

    pub fn point(&self, x: u8, y: u8) -> gtk::graphene::Point {
        self.f.settle();
        let area = self.f.bounds(&self.owner);
        let share = |length: f32, part: u8| length * f32::from(part) / 100.0;
        // The window is much taller than its text.
        let down = share(area.height().min(200.0), y);
        gtk::graphene::Point::new(area.x() + share(area.width(), x), area.y() + down)
    }

    pub fn click(&self, point: gtk::graphene::Point) {
        xtest::click(&self.f.window, point);
        self.f.await_input();
    }

    /// Plays a step that means the same for both widgets.
    pub fn play(&self, step: Step) {
        let (body, [caret, bound]) = (&self.body, self.body.selection());
        match step {
            Step::Type(key @ ("x" | "a")) => {
                self.press(key);
                self.restyle_last_letter(key == "x");
            }
            Step::Type(key) | Step::Key(key) => self.press(key),
            Step::Compose(text) => {
                Keyboard::focused().compose(text, || self.update_twins_mirror());
                self.f.settle();
            }
            Step::Click(x, y) => self.click(self.point(x, y)),
            Step::LeaveAndReturn => drop(self.other.grab_focus()),
            Step::Paste => self.paste(),
            Step::Commit(text) => {
                Keyboard::focused().commit(text);
                // The list takes no Enter or Tab until a person can have seen such text.
                self.f.settle();
            }
            Step::Erase if caret != bound => {
                Keyboard::focused().erase((bound - caret).min(0), (bound - caret).abs())
            }
            Step::Erase if caret > 0 => Keyboard::focused().erase(-1, 1),
            Step::AppInserts(_) | Step::AppDeletes(_) => {
                let text = if matches!(step, Step::AppInserts(_)) { "7" } else { "" };
                let end = self.reach_of(step).map(|range| body.splice(range, text));
                // Whether it is inside a tag could depend on a suggestion beside it.
                if let Some((buffer, end)) = body.buffer().zip(end) {
                    let [start, end] =
                        [end - text.len() as i32, end].map(|at| buffer.iter_at_offset(at));
                    buffer.remove_tag_by_name("bold", &start, &end);
                }
            }
            Step::AppMoves(place) => body.select([self.offset(place); 2]),
            Step::OtherBuffer => self.swap_buffers(),
            Step::DetachAndBack => {
                if let Some(completion) = &self.completion {
                    completion.detach();
                    let property = if self.set_up.is_entry() { "editable" } else { "view" };
                    completion.set_property(property, &self.owner);
                }
                // A completion keeps an entry's steps of undo, since it also takes its keys.
                if self.set_up.is_entry() {
                    body.forget_undo();
                }
                self.snippet.is_open.set(false);
            }
            Step::ReadOnlyAndBack => {
                body.0.set_property("editable", false);
                drain();
                body.0.set_property("editable", true);
            }
            _ => (),
        }
        if matches!(step, Step::AppInserts(_) | Step::AppDeletes(_) | Step::Paste) {
            // Until the caret is set, a text view keeps the column that Down had before the edit.
            drain();
            body.select(body.selection());
        }
    }

    /// Has a tag begin or end inside the word. The stretch reaches past any suggestion, which then
    /// has the tags that typing it would give.
    fn restyle_last_letter(&self, is_bold: bool) {
        let (Some(buffer), [caret, bound]) = (self.body.buffer(), self.body.selection()) else {
            return;
        };
        let end = if bound < self.body.len() { bound + 1 } else { caret };
        let [start, end] = [caret - 1, end].map(|at| buffer.iter_at_offset(at.max(0)));
        match is_bold {
            true => buffer.apply_tag_by_name("bold", &start, &end),
            false => buffer.remove_tag_by_name("bold", &start, &end),
        }
    }

    pub fn escape_locked(&self) {
        self.locked.set(true);
        self.press("Escape");
        self.locked.set(false);
    }

    fn paste(&self) {
        self.body.0.clipboard().set_text("1 ex");
        let done = Rc::new(Cell::new(self.set_up.is_entry()));
        let seen = done.clone();
        self.body.buffer().map(|buffer| buffer.connect_paste_done(move |_, _| seen.set(true)));
        self.body.0.emit_by_name::<()>("paste-clipboard", &[]);
        wait_for(|| done.get());
    }

    /// Shows another buffer, reads the old one, and shows that again.
    fn swap_buffers(&self) {
        let old = self.body.0.property::<glib::Object>("buffer");
        let new = glib::Object::with_type(old.type_());
        // An entry asks the new text for the old caret's place.
        new.set_property("text", "0".repeat(self.body.len() as usize));
        self.snippet.is_open.set(false);
        self.body.0.set_property("buffer", new);
        drain();
        self.read.push(old.property::<String>("text"));
        self.body.0.set_property("buffer", old);
        // An entry would replay its history in whichever buffer it has.
        if self.set_up.is_entry() {
            self.body.forget_undo();
        }
        self.body.select([self.body.len().min(270); 2]);
    }

    fn update_twins_mirror(&self) {
        if self.completion.is_none() {
            self.snippet.update_mirror();
        }
    }

    /// Lets all finish, and gives the focus back if it has gone.
    pub fn finish_step(&self) {
        drain();
        self.completion.iter().for_each(sources::answer);
        self.update_twins_mirror();
        drain();
        self.snippet.end_outside_stops();
        if !self.body.0.is_focus() {
            self.owner.grab_focus();
        }
        if self.set_up.habit == Habit::Rewrites && !self.set_up.is_entry() && self.vim.is_none() {
            count_letters(&self.body);
        }
        drain();
    }
}
