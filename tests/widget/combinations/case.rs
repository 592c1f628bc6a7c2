//! The table of combinations, and what each must leave. Nothing here knows how a plan is made.

pub const BEFORE: &str = "top\nx, ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain,
    InsertText,
    CaretOffset,
    Snippet,
    Range,
    Edits,
    /// A space commits it. A comma commits all the others.
    SpaceCommits,
    Continues,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Plain,
    Quoted,
    Mention,
    /// A mention with `keep-case`, whose items have a capital.
    Hashtag,
    Link,
    WithoutMarker,
    Server,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    End,
    /// The word was there, and only its last letter before the caret is typed.
    InWord,
    BeforeWord,
    BeforeSign,
    BeforeClosing,
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Enter,
    Tab,
    Click,
    Commit,
    Ghost,
    Words,
    Preview,
    Cycle,
}

impl Way {
    pub const ALL: [Self; 8] = {
        use Way::*;
        [Enter, Tab, Click, Commit, Ghost, Words, Preview, Cycle]
    };
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub kind: Kind,
    pub origin: Origin,
    pub place: Place,
    pub replaces_word: bool,
}

impl Case {
    pub fn all() -> Vec<Self> {
        use {
            Kind::*,
            Origin::{Hashtag, Link, Mention, Quoted, Server, WithoutMarker},
            Place::*,
        };
        let mut all = Vec::new();
        for kind in [Plain, InsertText, CaretOffset, Snippet, Range, Edits, SpaceCommits, Continues]
        {
            for origin in [Origin::Plain, Quoted, Mention, Hashtag, Link, WithoutMarker, Server] {
                for place in [End, InWord, BeforeWord, BeforeSign, BeforeClosing, Stop] {
                    all.extend([false, true].map(|replaces_word| Self {
                        kind,
                        origin,
                        place,
                        replaces_word,
                    }));
                }
            }
        }
        all
    }

    pub fn marker(self) -> &'static str {
        match self.origin {
            Origin::Plain | Origin::Server => "",
            Origin::Quoted => "\"",
            Origin::Mention | Origin::WithoutMarker => "@",
            Origin::Hashtag => "#",
            Origin::Link => "[[",
        }
    }

    pub fn closing(self) -> &'static str {
        match self.origin {
            Origin::Plain | Origin::Server => "",
            Origin::Quoted => "\"",
            Origin::Link => "]]",
            _ => " ",
        }
    }

    /// What follows the caret on its line.
    pub fn after(self) -> String {
        match self.place {
            Place::End | Place::Stop => String::new(),
            Place::InWord | Place::BeforeWord => "tail, z".into(),
            Place::BeforeSign => "), z".into(),
            Place::BeforeClosing => format!("{}, z", self.closing()),
        }
    }

    pub fn makes_token(self) -> bool {
        matches!(self.origin, Origin::Mention | Origin::Link)
            && matches!(self.kind, Kind::InsertText | Kind::Edits | Kind::Continues)
    }

    pub fn commit(self) -> char {
        if self.kind == Kind::SpaceCommits { ' ' } else { ',' }
    }

    /// The item's text, without what its snippet adds.
    pub fn text(self) -> &'static str {
        match self.kind {
            Kind::InsertText => "milo-gray-jr",
            Kind::CaretOffset if self.origin != Origin::Server => "milo-gray()",
            Kind::Continues => "milo-gray/",
            _ => "milo-gray",
        }
    }

    /// The text with its caret, and then the selected text.
    pub fn expected(self, way: Way) -> String {
        let Self { kind, origin, .. } = self;
        let has_own_edits = matches!(kind, Kind::Snippet | Kind::Range | Kind::Edits);
        // A server's items have their ranges and their imports behind the scenes.
        let is_plain = if origin == Origin::Server {
            !matches!(kind, Kind::Snippet | Kind::CaretOffset)
        } else {
            !has_own_edits
        };
        let is_bare = way == Way::Preview || way == Way::Cycle && !is_plain;
        let kind = if is_bare { Kind::Plain } else { kind };

        let mut head =
            BEFORE.to_owned() + if origin == Origin::WithoutMarker { "" } else { self.marker() };
        let (mut after, mut last) = (self.after(), "END");
        if kind == Kind::Range {
            head = "top\nx".into();
        } else if kind == Kind::Edits {
            (head, last) = (format!("new {head}"), "END!");
        }
        if self.replaces_word && self.place == Place::InWord {
            after = after.replace("tail", "");
        }

        let has_no_quote = origin == Origin::Quoted && kind == Kind::Range;
        let closing =
            if is_bare || kind == Kind::Continues || has_no_quote { "" } else { self.closing() };
        let (mut text, commit) =
            (self.text(), if way == Way::Commit { self.commit().into() } else { String::new() });
        let is_inside = matches!(kind, Kind::Snippet | Kind::CaretOffset);
        let is_left_out = after.starts_with([')', ',']) || way == Way::Commit && !is_inside;
        let closing = if closing == " " && is_left_out { "" } else { closing };
        let after = after.strip_prefix(closing).unwrap_or(&after);
        let (mut rest, mut selected) = ("", "");
        match kind {
            Kind::CaretOffset => (text, rest) = ("milo-gray(", ")"),
            Kind::Snippet if way == Way::Commit => text = "milo-grey",
            Kind::Snippet => (text, selected) = ("milo-grey", "grey"),
            _ => (),
        }
        let (passed, ahead) = if is_inside { ("", closing) } else { (closing, "") };
        format!("{head}{text}{passed}{commit}‸{rest}{ahead}{after}\n{last}|{selected}")
    }
}
