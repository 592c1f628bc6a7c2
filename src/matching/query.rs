//! A filter, prepared once for comparing with many keys.

use std::{collections::HashMap, ops::Range, rc::Rc};

use super::{
    bits::WORD,
    fold::letters::{self, CASE, CONTINUES, Letter, SEPARATOR, SPACE, UPPER},
    options::{CaseMatching, MatchingAlgorithm, Options},
    store::{
        chunk::{fingerprint, identity},
        key::{ABSENT, FILLER, Key, Step, code_in, spellings_of},
        planes::Planes,
    },
    wording::{JOINERS, Wording},
};

/// A word this long may hold the one typo. In a shorter one, such as the `L` of `Ann L`, every
/// letter is what tells two items apart.
const TYPO_WORD_LENGTH: usize = 4;

/// What orders matches besides their score.
#[derive(Default)]
pub struct Preferences {
    /// Keys or ids whose score is raised, and by how much.
    pub bonuses: Vec<(String, f64)>,
    /// A rank for each position of the list, lowest first, in place of the list's order.
    pub ties: Option<Rc<[u32]>>,
}

#[derive(Clone)]
pub struct Query {
    pub options: Options,
    /// The algorithm that applies to this filter.
    pub algorithm: MatchingAlgorithm,
    pub case_sensitive: bool,
    pub forgives: bool,
    /// Only the items that have a key which starts with the filter count. Their scores are the
    /// usual ones.
    pub prefixes_only: bool,
    /// It has a letter that ignoring accents has made another of.
    pub has_marks: bool,
    /// What Fuzzy also looks for, if the filter has several words or may spell a letter out.
    pub wording: Option<Wording>,
    pub graphemes: usize,
    /// Each distinct pair of neighbouring graphemes, as steps, and how often it occurs.
    pub pairs: Vec<(Range<usize>, usize)>,
    pub ties: Option<Rc<[u32]>>,
    /// The keys with a bonus, by fingerprint.
    pub bonuses: HashMap<u16, Vec<(Vec<Letter>, f64)>>,
    /// The same texts as ids, by their identities.
    pub id_bonuses: HashMap<u64, f64>,
    /// A bit for each fingerprint in those two, which spares nearly every hit the look-up.
    favoured: Vec<u64>,
    /// The [`JOINERS`], and the filter's other distinct letters.
    alphabet: Vec<u32>,
    /// The filter, coded in `alphabet`.
    steps: Vec<Step>,
}

/// A query in the alphabet of some keys.
#[derive(Clone, Copy)]
pub struct Needle<'a> {
    pub query: &'a Query,
    pub steps: &'a [Step],
    /// The codes of the [`JOINERS`], if the query has a wording.
    pub joiners: [u8; 3],
}

impl Query {
    pub fn new(filter: &str, options: Options, preferences: Preferences) -> Self {
        let folded = |text: &str| {
            let mut letters = Vec::new();
            letters::fold(text, options.folding, &mut letters);
            letters
        };
        let letters = folded(filter);
        let case_sensitive = match options.case {
            CaseMatching::Sensitive => true,
            CaseMatching::Smart => letters.iter().any(|letter| letter.flags & UPPER != 0),
            CaseMatching::Insensitive => false,
        };
        let mut alphabet = Vec::from(JOINERS.map(u32::from));
        let mut steps = Vec::new();
        for letter in &letters {
            if !alphabet.contains(&letter.id) && alphabet.len() < usize::from(FILLER) {
                alphabet.push(letter.id);
            }
            steps.push(Step {
                code: code_in(&alphabet, letter.id).unwrap_or(ABSENT),
                case: if case_sensitive { letter.flags & CASE } else { letter.flags & UPPER },
                glued: letter.flags & CONTINUES != 0,
                forgivable: false,
                spelling: letter.spelling,
            });
        }

        // Punctuation and digits are typed on purpose, as in `@mirela!` or `utf16`.
        let may_be_typo = |letter: &Letter| {
            let is_digit = char::from_u32(letter.id).is_some_and(char::is_numeric);
            options.forgive_typos && letter.flags & SEPARATOR == 0 && !is_digit
        };
        let graphemes = grapheme_ranges(&letters);
        let mut pairs: Vec<(Range<usize>, usize)> = Vec::new();
        let same = |a: &Step, b: &Step| a.code == b.code && (a.case == b.case || !case_sensitive);
        for word in graphemes.split(|grapheme| letters[grapheme.start].flags & SPACE != 0) {
            match options.algorithm {
                MatchingAlgorithm::Fuzzy if word.len() >= TYPO_WORD_LENGTH => {
                    let word = word.iter().cloned().flatten();
                    word.for_each(|i| steps[i].forgivable = may_be_typo(&letters[i]));
                }
                MatchingAlgorithm::DiceCoefficient => {
                    for pair in word.windows(2).map(|two| two[0].start..two[1].end) {
                        let known = pairs.iter_mut().find(|(other, _)| {
                            other.len() == pair.len()
                                && other
                                    .clone()
                                    .zip(pair.clone())
                                    .all(|(a, b)| same(&steps[a], &steps[b]))
                        });
                        match known {
                            Some((_, count)) => *count += 1,
                            None => pairs.push((pair, 1)),
                        }
                    }
                }
                _ => (),
            }
        }

        let forgives = steps.iter().any(|step| step.forgivable);
        if options.algorithm == MatchingAlgorithm::Fuzzy
            && !letters.iter().any(|letter| letter.flags & SPACE != 0)
        {
            // A short first word may grow long enough, so a sweep follows its typos from the start.
            steps.iter_mut().zip(&letters).for_each(|(step, it)| step.forgivable = may_be_typo(it));
        }
        let as_prefix = steps.is_empty()
            || options.algorithm == MatchingAlgorithm::DiceCoefficient && pairs.is_empty();
        let mut bonuses: HashMap<_, Vec<_>> = HashMap::new();
        for (key, bonus) in &preferences.bonuses {
            let key = folded(key);
            bonuses.entry(fingerprint(&key)).or_default().push((key, *bonus));
        }
        let id_bonuses: HashMap<_, _> =
            preferences.bonuses.iter().map(|(id, bonus)| (identity(id), *bonus)).collect();
        let mut favoured = vec![0; if bonuses.is_empty() { 0 } else { 1024 }];
        for print in bonuses.keys().copied().chain(id_bonuses.keys().map(|it| *it as u16)) {
            favoured[usize::from(print / 64)] |= 1 << (print % 64);
        }
        Self {
            favoured,
            options,
            algorithm: if as_prefix { MatchingAlgorithm::Prefix } else { options.algorithm },
            case_sensitive,
            forgives,
            prefixes_only: false,
            has_marks: letters.iter().any(|letter| letter.spelling != 0),
            wording: Wording::of(&letters, options),
            graphemes: graphemes.len(),
            pairs,
            ties: preferences.ties,
            bonuses,
            id_bonuses,
            alphabet,
            steps,
        }
    }

    pub fn for_prefixes(&self) -> Self {
        Self { prefixes_only: true, ..self.clone() }
    }

    /// Whether an item with this fingerprint may have a bonus.
    #[inline]
    pub fn may_favour(&self, print: u16) -> bool {
        self.favoured.get(usize::from(print / 64)).is_some_and(|word| word >> (print % 64) & 1 == 1)
    }

    /// How many steps the filter has.
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn pair_count(&self) -> usize {
        self.pairs.iter().map(|(_, count)| count).sum()
    }

    /// Whether this is `earlier` with more steps, so that a sweep can go on from there.
    pub fn extends(&self, earlier: &Self) -> bool {
        // A grapheme that grows changes the last pair.
        self.steps.get(earlier.len()).is_some_and(|next| !next.glued || self.pairs.is_empty())
            && self.algorithm == earlier.algorithm
            && self.case_sensitive == earlier.case_sensitive
            && self.alphabet.starts_with(&earlier.alphabet)
            && self
                .steps
                .iter()
                .zip(&earlier.steps)
                .all(|(own, it)| *own == Step { forgivable: own.forgivable, ..*it })
    }

    /// Whether the steps that it shares with `earlier` may be the typo just as there. They become
    /// so when their word has grown long enough.
    pub fn forgives_as(&self, earlier: &Self) -> bool {
        self.steps.starts_with(&earlier.steps)
    }

    /// Fills `steps` with the filter in the codes of `alphabet`.
    pub fn translate<'a>(&'a self, alphabet: &[u32], steps: &'a mut Vec<Step>) -> Needle<'a> {
        steps.clear();
        steps.extend(self.steps.iter().map(|step| {
            let id = self.alphabet.get(usize::from(step.code));
            Step { code: id.and_then(|id| code_in(alphabet, *id)).unwrap_or(ABSENT), ..*step }
        }));
        let code = |letter: char| code_in(alphabet, letter.into()).unwrap_or(ABSENT);
        let joiners = if self.wording.is_some() { JOINERS.map(code) } else { [ABSENT; 3] };
        Needle { query: self, steps, joiners }
    }

    /// Codes the key and the keywords of an item that is in no index, in the filter's own alphabet.
    pub fn with_keys<T>(&self, letters: &[Letter], run: impl FnOnce(Needle, &[Key]) -> T) -> T {
        let codes =
            letters.iter().map(|letter| code_in(&self.alphabet, letter.id).unwrap_or(FILLER));
        let codes: &Vec<u8> = &codes.chain([FILLER; WORD]).collect();
        let planes = &Planes::new(&letters.iter().map(|letter| letter.flags).collect::<Vec<_>>());
        let (spellings, mut next) = (&Vec::from_iter(spellings_of(letters, 0)), 0);
        let key = |text: &[Letter]| {
            let (start, len) = (next, text.len());
            next += len + 1;
            Key {
                codes: &codes[start..],
                planes,
                spellings,
                start,
                len,
                case_sensitive: self.case_sensitive,
            }
        };
        let keys: Vec<_> = letters::texts(letters).map(key).collect();
        run(Needle { query: self, steps: &self.steps, joiners: [0, 1, 2] }, &keys)
    }
}

fn grapheme_ranges(letters: &[Letter]) -> Vec<Range<usize>> {
    let mut end = 0;
    letters
        .chunk_by(|_, next| next.flags & CONTINUES != 0)
        .map(|grapheme| {
            end += grapheme.len();
            end - grapheme.len()..end
        })
        .collect()
}
