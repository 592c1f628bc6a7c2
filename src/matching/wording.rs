//! A filter as words, and the places where it may spell a letter out.

use std::{cmp::Reverse, ops::Range};

use super::{
    fold::letters::{CONTINUES, Letter, SEPARATOR},
    options::{MatchingAlgorithm, Options},
};

/// The letters that join words.
pub const JOINERS: [char; 3] = [' ', '-', '_'];

/// A filter with more words than this matches only as a phrase. Each word in any order takes a pass
/// over the item.
const MOST_IN_ANY_ORDER: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Letter,
    Joiner,
    /// An a, o or u that an e follows.
    PairStart,
}

/// A filter as words.
#[derive(Clone)]
pub struct Wording {
    /// One for each step.
    pub roles: Vec<Role>,
    /// Which steps are joiners that an item may lack, as Chinese, Japanese and Korean names do.
    pub loose: Vec<bool>,
    /// The steps of each word.
    pub words: Vec<Range<usize>>,
    /// The numbers of the words, the longest first.
    pub by_length: Vec<usize>,
    pub has_joiners: bool,
    pub has_pairs: bool,
}

impl Wording {
    /// `None` if the other tiers find all that it would.
    pub fn of(letters: &[Letter], options: Options) -> Option<Self> {
        let plain = |at: usize| {
            let is_alone = letters.get(at + 1).is_none_or(|next| next.flags & CONTINUES == 0);
            let letter = letters
                .get(at)
                .filter(|it| it.spelling == 0 && it.flags & CONTINUES == 0 && is_alone);
            letter.and_then(|it| char::from_u32(it.id))
        };
        // What comes before the first word, as in `_private`, joins nothing.
        let first =
            letters.iter().position(|it| it.flags & SEPARATOR == 0).unwrap_or(letters.len());
        let role =
            |at: usize| match (plain(at), plain(at + 1).filter(|_| options.folding.ignore_accents))
            {
                (Some(' ' | '-' | '_'), _) if at > first => Role::Joiner,
                (Some('a' | 'o' | 'u'), Some('e')) => Role::PairStart,
                _ => Role::Letter,
            };
        let (roles, mut end): (Vec<_>, _) = ((0..letters.len()).map(role).collect(), 0);
        let spans = roles.split(|it| *it == Role::Joiner).map(|word| {
            end += word.len() + 1;
            end - word.len() - 1..end - 1
        });
        let words: Vec<_> = spans.filter(|it| !it.is_empty()).collect();
        let mut by_length = Vec::from_iter(0..words.len());
        by_length.sort_by_key(|word| Reverse(words[*word].len()));
        let has_joiners = roles.contains(&Role::Joiner);
        let has_pairs = roles.contains(&Role::PairStart);
        let is_unspaced = |letter: &Letter| matches!(letter.id, 0x3040..=0x9fff | 0xf900..=0xfaff | 0x2_0000..=0x3_ffff);
        let is_loose = |at: usize| {
            roles[at] == Role::Joiner
                && is_unspaced(&letters[at - 1])
                && letters.get(at + 1).is_none_or(is_unspaced)
        };
        let loose = (0..roles.len()).map(is_loose).collect();
        let is_needed = options.algorithm == MatchingAlgorithm::Fuzzy && (has_joiners || has_pairs);
        is_needed.then_some(Self { roles, loose, words, by_length, has_joiners, has_pairs })
    }

    pub fn may_be_in_any_order(&self) -> bool {
        self.has_joiners && self.words.len() <= MOST_IN_ANY_ORDER
    }

    pub fn is_unfinished(&self) -> bool {
        self.roles.last() == Some(&Role::Joiner)
    }
}
