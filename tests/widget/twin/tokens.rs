//! Tokens against a model that knows only a list of characters with ids, and copies of it for undo.

use std::{ops::Range, rc::Rc};

use crate::{
    harness::*,
    token_editing::{ROUTES, with_button},
};

/// A character, and the token that it is in: a number that no other token has, and the id.
type Letter = (char, Option<(u32, &'static str)>);

const PEOPLE: [(&str, &str); 3] = [("Al B", "1"), ("Al B", "2"), ("Al", "3")];

#[derive(Clone, Copy, Debug)]
enum Step {
    Type(char),
    Mention(usize),
    /// Forwards or not, and whether it selects.
    Arrow(bool, bool),
    Backspace,
    Delete,
    DeleteWord,
    /// An on-screen keyboard deletes the character before the caret.
    Erase,
    Cut,
    Copy,
    Paste,
    Undo,
    Redo,
    /// The app acts at an offset, by one of the `ROUTES` or from a signal of the buffer.
    AppInserts(usize, usize),
    AppDeletes(usize, usize),
    AppSelects(usize, usize),
    ToggleOverwrite,
    /// The other buffer is shown.
    Swap,
    /// A letter is dropped at this offset.
    Drop(usize),
}

impl Step {
    fn random(rng: &mut fastrand::Rng) -> Self {
        use Step::*;
        let route = rng.usize(..=ROUTES.len());
        match rng.u8(..30) {
            0..3 => Type(rng.choice(['x', 'y', ' ']).unwrap()),
            3..7 => Mention(rng.usize(..PEOPLE.len())),
            7..13 => Arrow(rng.u8(..4) == 0, rng.bool()),
            13 => AppInserts(rng.usize(..), route),
            14 => AppDeletes(rng.usize(..), route),
            15 => AppSelects(rng.usize(..), route),
            16 => ToggleOverwrite,
            17 => Swap,
            18 => Drop(rng.usize(..)),
            _ => rng
                .choice([
                    Backspace, Backspace, Delete, DeleteWord, Erase, Cut, Copy, Paste, Paste, Undo,
                    Undo, Redo,
                ])
                .unwrap(),
        }
    }
}

#[derive(Default)]
struct Model {
    text: Vec<Letter>,
    caret: usize,
    bound: usize,
    earlier: Vec<Vec<Letter>>,
    later: Vec<Vec<Letter>>,
    clipboard: Vec<Letter>,
    made: u32,
}

fn plain(text: &str) -> Vec<Letter> {
    text.chars().map(|c| (c, None)).collect()
}

fn spelt(text: &[Letter]) -> String {
    text.iter().map(|it| it.0).collect()
}

impl Model {
    fn is_inside(&self, at: usize) -> bool {
        let token = |at: usize| self.text.get(at).and_then(|it| it.1);
        at > 0 && token(at).is_some() && token(at) == token(at - 1)
    }

    fn widened(&self, range: Range<usize>) -> Range<usize> {
        let is_end = |at: &usize| !self.is_inside(*at);
        (0..=range.start).rfind(is_end).unwrap()..(range.end..).find(is_end).unwrap()
    }

    fn selection(&self) -> Range<usize> {
        self.caret.min(self.bound)..self.caret.max(self.bound)
    }

    fn edit(&mut self, range: Range<usize>, new: Vec<Letter>) {
        if range.is_empty() && new.is_empty() {
            return;
        } else if !range.is_empty() && !new.is_empty() {
            self.edit(range.clone(), vec![]);
            return self.edit(range.start..range.start, new);
        }
        self.earlier.push(self.text.clone());
        self.later.clear();
        let touched = self.widened(range.clone());
        self.text[touched].iter_mut().for_each(|it| it.1 = None);
        self.text.splice(range, new);
    }

    /// The user replaces the selection, or else `range`.
    fn replace(&mut self, range: Range<usize>, new: Vec<Letter>) {
        let range = if self.caret == self.bound { range } else { self.selection() };
        let range = if range.is_empty() { range } else { self.widened(range) };
        self.caret = range.start + new.len();
        self.bound = self.caret;
        self.edit(range, new);
    }

    /// How GTK cuts the history into steps is not ours to know, so this goes on until the text is `real`.
    fn travel(&mut self, is_back: bool, real: &str) {
        let (from, to) = if is_back {
            (&mut self.earlier, &mut self.later)
        } else {
            (&mut self.later, &mut self.earlier)
        };
        while let Some(next) = from.pop() {
            to.push(std::mem::replace(&mut self.text, next));
            if spelt(&self.text) == real {
                break;
            }
        }
    }

    fn tokens(&self) -> Vec<(usize, usize, String)> {
        let mut at = 0;
        let token = |run: &[Letter]| {
            at += run.len();
            Some((at - run.len(), at, run[0].1?.1.into()))
        };
        self.text.chunk_by(|a, b| a.1 == b.1).filter_map(token).collect()
    }
}

struct Round {
    f: Fixture,
    model: Model,
    hidden: (gtk::TextBuffer, Model),
    is_right_to_left: bool,
    /// The app has set the selection, which may therefore end inside a token.
    has_apps_selection: bool,
    source: MarkerSource,
    continues: bool,
}

impl Round {
    fn new(rng: &mut fastrand::Rng) -> Self {
        let view =
            if rng.bool() { gtk::TextView::new() } else { sourceview5::View::new().upcast() };
        Keyboard::give_to(view.upcast_ref());
        let continues = rng.bool();
        let people = PEOPLE.map(|(name, id)| {
            let item = Item::new(name);
            item.set_token_id(Some(id));
            item.set_continues(continues);
            item
        });
        let (f, source) = (with_button(&view), MarkerSource::new("@", &store(&people)));
        source.set_placement(MarkerPlacement::Anywhere);
        source.set_closing_text("");
        source.set_keep_case(rng.bool());
        f.completion.set_inline_selection(rng.bool());
        f.completion.add_source(&source);
        let hidden =
            (glib::Object::with_type(f.buffer().type_()).downcast().unwrap(), Model::default());
        let (model, is_right_to_left) = (Model::default(), rng.u8(..3) == 0);
        Self { f, model, hidden, is_right_to_left, has_apps_selection: false, source, continues }
    }

    /// The last route is a handler of the buffer, inside a signal that a key has led to.
    fn act_as_app(&self, route: usize, act: impl Fn(&gtk::TextBuffer) + 'static) {
        let buffer = self.f.buffer();
        self.f.completion.hide();
        if let Some(route) = ROUTES.get(route) {
            return route(&self.f, Rc::new(move || act(&buffer)));
        }
        let handler = buffer.connect_begin_user_action(act);
        ROUTES[0](
            &self.f,
            Rc::new(glib::clone!(
                #[strong]
                buffer,
                move || {
                    buffer.begin_user_action();
                    buffer.end_user_action();
                }
            )),
        );
        buffer.disconnect(handler);
    }

    fn key(&self, chord: &str) {
        xtest::key(chord);
        self.f.await_input();
        drain();
    }

    fn type_in(&mut self, letter: char) {
        let letter = if self.is_right_to_left && "xy".contains(letter) { 'ש' } else { letter };
        match letter {
            ' ' => self.key("space"),
            '@' => self.key("shift+at"),
            'ש' => Keyboard::focused().commit("ש"),
            _ => self.key(&letter.to_string()),
        }
        drain();
        let Model { caret, bound, text, .. } = &self.model;
        let overwritten =
            usize::from(self.f.view.overwrites() && caret == bound && *caret < text.len());
        self.model.replace(*caret..caret + overwritten, plain(&letter.to_string()));
    }

    fn mention(&mut self, row: usize) {
        "@a".chars().for_each(|letter| self.type_in(letter));
        expect(|| (self.f.completion.matches().n_items(), self.f.text()), (3, self.f.text()));
        let (name, id) = PEOPLE[row];
        let is_wanted = |it: glib::Object| it.property::<String>("token-id") == id;
        let position = self.f.completion.matches().iter().flatten().position(is_wanted).unwrap();
        self.f.completion.set_selected(position as u32);
        self.key("Tab");
        assert!(
            !self.f.completion.active(),
            "a list on a token, with continues {}",
            self.continues
        );
        let name = if self.source.keep_case() { name.replace('A', "a") } else { name.into() };
        let model = &mut self.model;
        model.made += 1;
        let token = format!("@{name}").chars().map(|c| (c, Some((model.made, id)))).collect();
        model.replace(model.caret - 2..model.caret, token);
    }

    fn real_selection(&self) -> (usize, usize) {
        let buffer = self.f.buffer();
        let offset = |mark: gtk::TextMark| buffer.iter_at_mark(&mark).offset() as usize;
        (offset(buffer.get_insert()), offset(buffer.selection_bound()))
    }

    fn play(&mut self, step: Step) {
        // After the app's selection, the user types over it, deletes it or clicks it away.
        let is_on_selection = matches!(step, Step::Type(_) | Step::Backspace | Step::Delete);
        if std::mem::take(&mut self.has_apps_selection) && !is_on_selection {
            self.f.buffer().place_cursor(&self.f.buffer().start_iter());
            (self.model.caret, self.model.bound) = (0, 0);
        }
        let (buffer, caret, length) = (self.f.buffer(), self.model.caret, self.model.text.len());
        let has_selection = caret != self.model.bound;
        let at = |offset: usize| buffer.iter_at_offset(offset as i32);
        match step {
            Step::Type(letter) => self.type_in(letter),
            Step::Mention(_) if self.f.view.overwrites() => (),
            // Text after the caret that spells the rest of the name would become part of it.
            Step::Mention(_)
                if self
                    .model
                    .text
                    .get(self.model.selection().end)
                    .is_some_and(|it| it.0 == 'l') => {}
            Step::Mention(row) => self.mention(row),
            Step::Arrow(forwards, selects) => {
                self.f.completion.hide();
                self.key(&format!(
                    "{}{}",
                    if selects { "shift+" } else { "" },
                    if forwards { "Right" } else { "Left" }
                ));
                if self.model.text.iter().any(|it| it.0 == 'ש') {
                    // The way on screen is Pango's to know. It must only lead to no inside of a token.
                    (self.model.caret, self.model.bound) = self.real_selection();
                    return;
                }
                let reach = match has_selection && !selects {
                    true => self.model.selection(),
                    false => self.model.widened(caret.saturating_sub(1)..length.min(caret + 1)),
                };
                self.model.caret = if forwards { reach.end } else { reach.start };
                self.model.bound = if selects { self.model.bound } else { self.model.caret };
            }
            Step::DeleteWord if self.is_right_to_left => (),
            Step::Erase | Step::DeleteWord if has_selection || caret == 0 => (),
            Step::Backspace | Step::Erase => {
                if let Step::Erase = step {
                    Keyboard::focused().erase(-1, 1)
                } else {
                    self.key("BackSpace")
                }
                self.model.replace(caret.saturating_sub(1)..caret, vec![]);
            }
            Step::Delete => {
                self.key("Delete");
                self.model.replace(caret..length.min(caret + 1), vec![]);
            }
            Step::DeleteWord if buffer.is::<sourceview5::Buffer>() => (),
            Step::DeleteWord => {
                let mut start = at(caret);
                // Versions of GTK differ in what the key deletes where no word comes before.
                if start.backward_word_start() {
                    let start = start.offset() as usize;
                    self.key("ctrl+BackSpace");
                    self.model.replace(start..caret, vec![]);
                }
            }
            Step::Cut | Step::Copy if !has_selection => (),
            Step::Cut | Step::Copy => {
                self.key(if let Step::Cut = step { "ctrl+x" } else { "ctrl+c" });
                self.model.clipboard = self.model.text[self.model.selection()].into();
                if let Step::Cut = step {
                    self.model.replace(caret..caret, vec![]);
                }
            }
            // Undo's step is told by its text, which a paste over the same text would not change.
            Step::Paste
                if self.model.clipboard.is_empty()
                    || spelt(&self.model.clipboard)
                        == spelt(&self.model.text[self.model.selection()]) => {}
            Step::Paste => {
                self.key("ctrl+v");
                let mut pasted = self.model.clipboard.clone();
                for run in pasted.chunk_by_mut(|a, b| a.1 == b.1) {
                    self.model.made += 1;
                    run.iter_mut().flat_map(|it| &mut it.1).for_each(|it| it.0 = self.model.made);
                }
                self.model.replace(caret..caret, pasted);
                wait_for(|| buffer.char_count() as usize == self.model.text.len());
            }
            Step::Undo | Step::Redo => {
                let (is_back, before) =
                    (matches!(step, Step::Undo), self.f.text().replace('‸', ""));
                self.key(if is_back { "ctrl+z" } else { "ctrl+shift+z" });
                let real = self.f.text().replace('‸', "");
                if real != before {
                    self.model.travel(is_back, &real);
                }
            }
            Step::AppInserts(offset, route) => {
                let offset = offset % (length + 1);
                self.act_as_app(route, move |it| {
                    it.insert(&mut it.iter_at_offset(offset as i32), "z")
                });
                self.model.edit(offset..offset, plain("z"));
            }
            Step::AppDeletes(..) | Step::AppSelects(..) if length == 0 => (),
            Step::AppDeletes(offset, route) => {
                let offset = offset % length;
                self.act_as_app(route, move |it| {
                    let [mut start, mut end] =
                        [offset, offset + 1].map(|at| it.iter_at_offset(at as i32));
                    it.delete(&mut start, &mut end);
                });
                self.model.edit(offset..offset + 1, vec![]);
            }
            Step::AppSelects(offset, route) => {
                let offset = offset % length;
                (self.model.caret, self.model.bound) = (offset, offset + 1);
                self.has_apps_selection = true;
                self.act_as_app(route, move |it| {
                    it.select_range(
                        &it.iter_at_offset(offset as i32),
                        &it.iter_at_offset(offset as i32 + 1),
                    );
                });
            }
            Step::ToggleOverwrite => self.key("Insert"),
            Step::Swap => {
                self.f
                    .view
                    .set_buffer(Some(&std::mem::replace(&mut self.hidden.0, buffer.clone())));
                std::mem::swap(&mut self.model, &mut self.hidden.1);
                self.model.clipboard = self.hidden.1.clipboard.clone();
            }
            // A real drag takes too long here, so this does what the view's drop target does.
            Step::Drop(offset) => {
                let offset = offset % (length + 1);
                let mark = buffer.mark("gtk_drag_target").unwrap();
                buffer.move_mark(&mark, &at(offset));
                buffer.insert_interactive(&mut buffer.iter_at_mark(&mark), "z", true);
                let Range { start, end } = self.model.widened(offset..offset);
                let landing = if offset - start > end - offset { end } else { start };
                self.model.edit(landing..landing, plain("z"));
            }
        }
        drain();
        use Step::{AppDeletes, AppInserts, Drop, Redo, Swap, Undo};
        if matches!(step, Undo | Redo | AppInserts(..) | AppDeletes(..) | Swap | Drop(_)) {
            (self.model.caret, self.model.bound) = self.real_selection();
        }
    }
}

#[gtk::test]
fn tokens_follow_a_list_of_characters_with_ids() {
    sourceview5::init();
    let (rounds, first) =
        (setting("RANDOM_STEPS", run_length(1200, 6000)) / 200, setting("RANDOM_SEED", 1));
    for seed in first..first + rounds {
        keep_alive();
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut round, mut steps) = (Round::new(&mut rng), Vec::new());
        let told = std::rc::Rc::new(std::cell::RefCell::new(Vec::new()));
        let ids =
            |completion: &Completion| Vec::from_iter(completion.tokens().iter().map(Token::id));
        round.f.completion.connect_tokens_changed(glib::clone!(
            #[strong]
            told,
            move |it| _ = told.replace(ids(it))
        ));
        for step in std::iter::repeat_with(|| Step::random(&mut rng)).take(50) {
            steps.push(format!("{step:?} on {:?}", round.f.text()));
            round.play(step);
            let (Round { f, model, .. }, recent) =
                (&round, &steps[steps.len().saturating_sub(6)..]);
            let tokens = f
                .completion
                .tokens()
                .into_iter()
                .map(|it| (it.start() as usize, it.end() as usize, it.id()));
            assert_eq!(
                (f.text().replace('‸', ""), round.real_selection(), tokens.collect()),
                (spelt(&model.text), (model.caret, model.bound), model.tokens()),
                "RANDOM_SEED={seed}, after {recent:#?}"
            );
            let tag = f.completion.token_tag().unwrap();
            for (at, letter) in model.text.iter().enumerate() {
                assert_eq!(
                    f.buffer().iter_at_offset(at as i32).has_tag(&tag),
                    letter.1.is_some(),
                    "RANDOM_SEED={seed}, the tag at {at} after {recent:#?}"
                );
            }
            assert!(
                round.has_apps_selection
                    || !model.is_inside(model.caret) && !model.is_inside(model.bound),
                "RANDOM_SEED={seed}, the caret after {recent:#?}"
            );
            assert_eq!(*told.borrow(), ids(&f.completion), "RANDOM_SEED={seed}");
        }
    }
}
