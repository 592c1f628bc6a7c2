//! The tokens that undo and redo can bring back, for each state of the text.

use std::collections::BTreeMap;

use super::list::Stretch;
use crate::editor::undo::StateId;

/// Undo brings back at most this many tokens. Those that went first then stay plain text.
const REMEMBERED: usize = 100_000;

#[derive(Default)]
pub(super) struct Past {
    /// The tokens that went when the text left that state.
    lost: BTreeMap<StateId, Vec<Stretch>>,
    count: usize,
    /// Where the token starts that an accept has made in that state.
    made: BTreeMap<StateId, i32>,
}

impl Past {
    pub fn remember(&mut self, state: StateId, tokens: Vec<Stretch>) {
        self.take(state);
        self.count += tokens.len();
        if !tokens.is_empty() {
            self.lost.insert(state, tokens);
        }
        while let Some(mut oldest) = self.lost.first_entry().filter(|_| self.count > REMEMBERED) {
            let kept = oldest.get().len().saturating_sub(self.count - REMEMBERED);
            self.count -= oldest.get().len() - kept;
            oldest.get_mut().truncate(kept);
            if kept == 0 {
                oldest.remove();
            }
        }
    }

    pub fn take(&mut self, state: StateId) -> Vec<Stretch> {
        let tokens = self.lost.remove(&state).unwrap_or_default();
        self.count -= tokens.len();
        tokens
    }

    pub fn note_made(&mut self, state: StateId, start: i32) {
        self.made.insert(state, start);
        if self.made.len() > REMEMBERED {
            self.made.pop_first();
        }
    }

    pub fn made_in(&self, state: StateId) -> Option<i32> {
        self.made.get(&state).copied()
    }
}

#[cfg(test)]
mod tests {
    use std::{cell::RefCell, rc::Rc};

    use super::{
        super::list::{Meaning, Picture},
        *,
    };

    #[test]
    fn one_deletion_past_the_limit_keeps_as_many_as_the_limit_says() {
        let picture = RefCell::new(Picture::NotAskedFor);
        let meaning = Rc::new(Meaning { id: "a".into(), fingerprint: 0, marker: 0, picture });
        let (mut past, state) = (Past::default(), StateId::default());
        past.remember(state, vec![Stretch { range: 0..1, meaning }; REMEMBERED + 1]);
        assert_eq!((past.take(state).len(), past.count), (REMEMBERED, 0));
    }
}
