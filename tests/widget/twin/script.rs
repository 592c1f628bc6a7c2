//! What is drawn at random: an app, and what its user and the app itself do.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    TextView,
    SourceView,
    Vim,
    Entry,
    SearchEntry,
    SpinButton,
    EntryRow,
}

/// Where the items come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Supply {
    List,
    TwoLists,
    /// A source answers only once the step has been handled.
    Slow,
    /// It does so with just the items that match.
    Prefiltered,
    /// It does so with items that have a range.
    Ranges,
}

/// What the app does beyond holding text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Habit {
    None,
    /// A filter refuses text beyond a greatest length.
    Limits,
    /// Handlers edit and tag the text in answer to each change.
    Rewrites,
    /// `insert_object` also edits the start of the text.
    EditsElsewhere,
}

#[derive(Clone, Copy, Debug)]
pub struct SetUp {
    pub kind: Kind,
    pub habit: Habit,
    pub supply: Supply,
    pub inline: bool,
    pub best_match: bool,
    /// The source completes an empty range, and knows quotes.
    pub on_empty: bool,
    pub ghost: bool,
    pub previews: bool,
    pub popup: bool,
    pub preselect: bool,
    /// A text view starts inside a snippet, whose mirror is far away.
    pub snippet: bool,
    /// An entry completes words, and not its whole text. Vim is set up after the completion.
    pub variant: bool,
    /// The widget runs from right to left, and its words are Hebrew.
    pub hebrew: bool,
    /// A text view has widgets in its text, on either side of the caret.
    pub embeds: bool,
    /// The items of a source that answers late have `continues`.
    pub continues: bool,
    /// No step cuts the history short, so all of it is checked at the end.
    pub keeps_history: bool,
    /// The source has an `empty-text`, and a late answer starts with a dimmed row.
    pub dims: bool,
}

impl SetUp {
    pub fn random(rng: &mut Rng) -> Self {
        use Kind::*;
        let kind = rng
            .choice([
                TextView,
                TextView,
                SourceView,
                Vim,
                Entry,
                Entry,
                SearchEntry,
                SpinButton,
                EntryRow,
            ])
            .unwrap();
        let habits =
            [Habit::None, Habit::None, Habit::Limits, Habit::Rewrites, Habit::EditsElsewhere];
        let supplies = [
            Supply::List,
            Supply::List,
            Supply::TwoLists,
            Supply::Slow,
            Supply::Prefiltered,
            Supply::Ranges,
        ];
        Self {
            kind,
            habit: rng.choice(&habits[..if kind == SpinButton { 3 } else { 5 }]).copied().unwrap(),
            inline: rng.u8(..4) > 0,
            previews: rng.bool(),
            popup: rng.u8(..4) > 0,
            preselect: rng.bool(),
            snippet: matches!(kind, TextView | SourceView | Vim) && rng.u8(..3) == 0,
            variant: rng.bool(),
            best_match: rng.bool(),
            on_empty: rng.u8(..4) == 0,
            ghost: rng.bool(),
            supply: rng.choice(supplies).unwrap(),
            hebrew: !matches!(kind, SpinButton | Vim) && rng.u8(..8) == 0,
            embeds: rng.u8(..5) == 0,
            keeps_history: rng.u8(..3) > 0,
            dims: rng.clone().u64(..).is_multiple_of(3),
            continues: rng.u8(..4) == 0,
        }
    }

    pub fn is_entry(self) -> bool {
        matches!(self.kind, Kind::Entry | Kind::SearchEntry | Kind::SpinButton | Kind::EntryRow)
    }

    /// Without them, nothing refuses an edit, and the library may take other ways.
    pub fn has_filters(self) -> bool {
        self.habit != Habit::None || self.ghost
    }

    pub fn items(self) -> &'static [&'static str] {
        match self.kind {
            Kind::SpinButton => &["9600", "96000", "19200", "1200", "600"],
            _ if self.hebrew => &["שלום", "שלומית", "שמש", "אור", "אורן"],
            _ => &["example.org", "example.com", "exit", "alex", "alexé", "mill", "mile"],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Start,
    /// One character before the caret.
    Word,
    Caret,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Type(&'static str),
    Key(&'static str),
    /// An action of the completion's.
    Act(&'static str),
    /// A click, in hundredths of the widget's width and height.
    Click(u8, u8),
    ClickRow,
    LeaveAndReturn,
    Paste,
    /// So many undos, and then so many redos.
    Undo(u8, u8),
    Commit(&'static str),
    /// The same, after the text has been preedit text.
    Compose(&'static str),
    /// An on-screen keyboard's Backspace.
    Erase,
    AppInserts(Place),
    AppDeletes(Place),
    AppMoves(Place),
    AppHides,
    /// Escape, while the app's handlers refuse every edit.
    EscapeLocked,
    OtherBuffer,
    ReadOnlyAndBack,
    DetachAndBack,
}

impl Step {
    /// A new word mostly starts like an item, so that suggestions are frequent.
    pub fn series(rng: &mut Rng, set_up: SetUp, count: usize) -> Vec<Self> {
        let mut steps = Vec::new();
        while steps.len() < count {
            let step = Self::random(rng, set_up);
            steps.extend(Some(step).filter(|it| !set_up.keeps_history || !it.cuts_history(set_up)));
            if matches!(step, Self::Type("space") | Self::Key("ctrl+a")) && rng.u8(..5) > 0 {
                let item = rng.choice(set_up.items()).unwrap();
                let letters = item.char_indices().map(|(at, c)| &item[at..at + c.len_utf8()]);
                steps.extend(letters.take(rng.usize(1..3)).map(Self::letter));
            } else if step == Self::Key("ctrl+s") {
                // A suggestion comes and goes in a text that has just been saved.
                steps.extend([Self::Act("show"), Self::Act("next"), Self::Key("Escape")]);
            }
        }
        steps.truncate(count);
        steps
    }

    /// The keyboard has no Hebrew letters.
    fn letter(letter: &'static str) -> Self {
        if letter.is_ascii() { Self::Type(letter) } else { Self::Commit(letter) }
    }

    /// Whether the steps of undo may be cut differently after it, or be gone.
    pub fn cuts_history(self, set_up: SetUp) -> bool {
        matches!(self, Self::Undo(..) | Self::ReadOnlyAndBack | Self::OtherBuffer | Self::Erase)
            || self == Self::DetachAndBack && set_up.is_entry()
    }

    fn random(rng: &mut Rng, set_up: SetUp) -> Self {
        let letters: &[_] = match set_up.kind {
            Kind::SpinButton => &["9", "9", "6", "1", "0", "2"],
            _ if set_up.hebrew => &["ש", "ש", "ל", "ו", "א", "מ"],
            _ => &["e", "e", "x", "x", "a", "a", "m", "i", "l"],
        };
        let letter = *rng.choice(letters).unwrap();
        let place = rng
            .choice([Place::Start, Place::Start, Place::Word, Place::Caret, Place::End])
            .unwrap();
        // Two edits at the very start, one of them on trial, have no right order.
        let is_taken = place == Place::Start && set_up.habit == Habit::EditsElsewhere;
        let place = if is_taken { Place::End } else { place };
        let mut one_of =
            |all: &'static str| rng.choice(all.split(' ').collect::<Vec<_>>()).unwrap();
        let (key, action) = (
            one_of(
                "BackSpace BackSpace Delete Left Right Right Home End shift+Left ctrl+s ctrl+Left",
            ),
            one_of("show show-all next next previous cycle cycle cycle-back"),
        );
        let list_key = one_of("Return Return Tab Escape Escape shift+Return Down");
        match rng.u8(..114) {
            0..18 => Self::letter(letter),
            // These start a new word.
            18..42 if set_up.is_entry() && !set_up.variant => Self::Key("ctrl+a"),
            18..42 if set_up.kind == Kind::SpinButton => Self::Key("ctrl+a"),
            18..42 => Self::Type("space"),
            42..52 => Self::Key(key),
            52..61 => Self::Key(list_key),
            61..75 => Self::Act(action),
            75..78 => Self::Commit(letter),
            78..81 => Self::Erase,
            // The twin could not be taken by hand to where undo leaves the stops of a snippet.
            81..84 | 110.. if set_up.snippet => Self::letter(letter),
            81..84 | 110.. => Self::Undo(rng.u8(..5), rng.u8(..4)),
            84..86 => Self::LeaveAndReturn,
            // Past its own limit, the app would refuse the edits of an undo.
            86..88 | 100..105 if set_up.habit == Habit::Limits => Self::AppDeletes(place),
            86..88 | 100..105 => Self::AppInserts(place),
            88..90 | 105 => Self::AppDeletes(place),
            90..92 => Self::AppMoves(place),
            92 => Self::Click(rng.u8(5..60), rng.u8(20..80)),
            93 => Self::ClickRow,
            94 => Self::Paste,
            95 => Self::AppHides,
            96..98 => Self::EscapeLocked,
            // Vim keeps marks in the first buffer, and warns of them in any other.
            98 if set_up.kind != Kind::Vim => Self::OtherBuffer,
            106..109 => Self::Compose(letter),
            109 => Self::DetachAndBack,
            _ => Self::ReadOnlyAndBack,
        }
    }
}
