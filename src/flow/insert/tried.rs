//! A suggestion while it is in the text on trial.

use super::{pick::Pick, suffix::Suffix};
use crate::editor::{Text, TrialText};

/// Text that is on trial, and what it stands for.
pub(crate) struct Tried {
    pub edits: Box<dyn TrialText>,
    pub suffix: Option<Suffix>,
    pub pick: Option<Pick>,
}

impl Tried {
    /// Makes it ordinary text. Returns the match whose whole text has stayed.
    pub fn keep(self, text: &dyn Text) -> Option<Pick> {
        let Self { edits, suffix, pick } = self;
        let is_untouched = edits.is_untouched() && !edits.is_empty();
        drop(edits);
        let stays = match suffix {
            Some(suffix) => {
                text.place_caret(text.selection().end);
                suffix.respell(text)
            }
            None => is_untouched || pick.as_ref().is_some_and(|pick| pick.is_in(text)),
        };
        pick.filter(|_| stays)
    }
}
