//! The first two steps of the flow: a source's trigger and range.

use std::{cell::OnceCell, ops::Range, rc::Rc};

use unicode_segmentation::UnicodeSegmentation;

use crate::{
    editor::Text,
    flow::{
        jobs::gate::{AppCalls, Interrupted},
        settings::Settings,
    },
    gobject::warning,
    matching::MAX_FILTER_LENGTH,
    source::{
        Answer, RangeFault, Source, SourceExt,
        context::{Context, Reason},
        is_in_markdown_code,
        trigger::Trigger,
    },
    text::{
        characters::{after_typed, char_count, is_word_char},
        journal::{Position, Side, Span},
    },
};

/// Where one source completes, in one run.
#[derive(Clone)]
pub(crate) struct Place {
    pub source: Source,
    pub context: Context,
    pub trigger: Trigger,
    /// What the source says of the word. It says more once its list is there.
    pub answer: Rc<Answer>,
    /// Where its range starts. It moves with the edits of others.
    pub start: Rc<Position>,
    /// The lengths of the marker, and of the whole range.
    lengths: [i32; 2],
    /// The rest of the word after the range, if the source has said where the word ends.
    pub tail: Option<Span>,
    /// It is worked out once for each word, since that reads far back.
    is_in_markdown_code: Rc<OnceCell<bool>>,
}

/// How a source is asked.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub reason: Reason,
    pub may_be_empty: bool,
    /// The filter is empty, whatever the range holds.
    pub unfiltered: bool,
}

impl Place {
    /// Asks `source`. If it does complete here, the place's context has the filter. That ends
    /// with `preedit`, which is typed but not in the text yet.
    pub fn find(
        app: &AppCalls,
        source: &Source,
        terms: Terms,
        preedit: &str,
    ) -> Result<Option<Self>, Interrupted> {
        let (text, context) = (&*app.text, Context::new(&app.text, terms.reason));
        if source.code_only() && text.is_in_comment_or_string() {
            return Ok(None);
        }
        let Some(trigger) = app.call(|| source.trigger_for_current_position(&context))? else {
            return Ok(None);
        };
        let range = app.call(|| source.range_for_current_position(&context))?;
        let may_be_empty = terms.may_be_empty || source.open_on_empty();
        let usable = is_sound(source, text, &range)
            && (may_be_empty || !range.is_empty() || !preedit.is_empty())
            && (preedit.is_empty() || range.end == text.caret())
            && range.end - range.start <= MAX_FILTER_LENGTH
            && text.is_editable(&range)
            && is_visible(text, &range)
            && text.token_in(range.clone()).is_none();
        if !usable {
            return Ok(None);
        }
        let typed = text.slice(range.clone());
        let filter =
            trigger.marker().and_then(|marker| typed.strip_prefix(&marker)).unwrap_or(&typed);
        let filter_start = range.end - char_count(filter);
        // Spaces before the text of an entry are a slip, which an item replaces too.
        let is_whole_entry = text.is_entry() && filter_start == 0;
        let filter = if is_whole_entry { filter.trim_start() } else { filter }.to_owned() + preedit;
        if filter.is_empty() && is_whole_entry && !may_be_empty {
            return Ok(None);
        }
        context.set_filter(if terms.unfiltered { String::new() } else { filter }, filter_start);
        let start = Rc::new(text.position(range.start, Side::Start));
        let lengths = [filter_start, range.end].map(|end| end - range.start);
        let tail = (trigger.word_end() >= 0).then(|| {
            let tail = range.end..trigger.word_end().max(range.end);
            Span::new(tail, [Side::End, Side::Before], text.revision())
        });
        let (source, is_in_markdown_code) = (source.clone(), Rc::default());
        let answer = Rc::new(source.private().answer(&context, None));
        Ok(Some(Self {
            source,
            context,
            trigger,
            answer,
            start,
            lengths,
            tail,
            is_in_markdown_code,
        }))
    }

    /// Becomes `next`, which is the same word at a later stage.
    pub fn go_on_as(&mut self, next: Self) {
        *self = Self { is_in_markdown_code: self.is_in_markdown_code.clone(), ..next };
    }

    /// The same place as it was when only `filter` had been typed.
    pub fn cut_to(&self, filter: &str) -> Self {
        let lengths = [self.lengths[0], self.lengths[0] + char_count(filter)];
        Self { context: self.context.cut_to(filter), lengths, ..self.clone() }
    }

    pub fn is_in_markdown_code(&self, text: &dyn Text) -> bool {
        *self.is_in_markdown_code.get_or_init(|| is_in_markdown_code(text, self.range().start))
    }

    pub fn range(&self) -> Range<i32> {
        let start = self.start.nearest();
        start..start + self.lengths[1]
    }

    /// The start of the range, past the marker.
    pub fn filter_start(&self) -> i32 {
        self.start.nearest() + self.lengths[0]
    }

    /// Gives it a context with today's offsets, if others have edited the text before it.
    pub fn catch_up(&mut self) {
        if self.context.filter_start() != self.filter_start() {
            self.context = self.context.moved_to(self.filter_start());
        }
    }

    pub fn has_marker(&self) -> bool {
        self.lengths[0] > 0 && self.context.closing_quote().is_none()
    }

    /// The same place with the filter that follows its opening quote, if it has both.
    pub fn inside_quote(&self) -> Option<Self> {
        let (rules, filter) = (self.source.separator_rules(), self.context.filter());
        let quote = filter.chars().next().filter(|c| rules.quotes.contains(*c))?;
        let inner = Some(&filter[quote.len_utf8()..])
            .filter(|it| !it.is_empty() && self.lengths[0] == 0)?;
        let is_at_start = self.context.text(self.range()).starts_with(quote);
        let context =
            self.context.inside_quote(inner, self.filter_start() + 1, rules.closing_of(quote));
        is_at_start.then(|| Self { context, lengths: [1, self.lengths[1]], ..self.clone() })
    }

    /// Whether `typed` is all of `text`, as far as its source minds case.
    pub fn is_all_of(&self, typed: &str, text: &str) -> bool {
        typed == text || after_typed(text, typed) == Some("") && !self.source.minds_case_of(typed)
    }

    /// Whether its first row may be selected before the user has chosen one.
    pub fn is_preselected(&self, settings: &Settings) -> bool {
        settings.preselect || settings.preselect_marked && self.has_marker()
    }

    /// Whether it is an empty range that completes without being asked to.
    pub fn is_open_on_empty(&self) -> bool {
        self.lengths[1] == 0 && self.source.open_on_empty()
    }

    pub fn filter_length(&self) -> u32 {
        self.context.filter().graphemes(true).count() as u32
    }

    /// Whether `other` is this source's word, at another stage of being typed.
    pub fn is_same_word(&self, other: &Self) -> bool {
        self.source == other.source
            && self.start.now().is_some_and(|start| other.start.now() == Some(start))
            && self.trigger.name() == other.trigger.name()
    }
}

/// Whether the user can see all of `range`, and of a word that runs into it.
fn is_visible(text: &dyn Text, range: &Range<i32>) -> bool {
    let joins_word = text.slice(range.start - 1..range.start).contains(is_word_char);
    let word = range.start - i32::from(joins_word)..range.end;
    text.public_slice(word.clone()) == text.slice(word)
}

/// Whether `range` lies within the text. If not, the developer is told once.
fn is_sound(source: &Source, text: &dyn Text, range: &Range<i32>) -> bool {
    let (fault, problem) = match () {
        _ if range.start > range.end => (Some(RangeFault::Reversed), "reversed"),
        _ if !text.contains(range) => (Some(RangeFault::OutOfBounds), "out of bounds"),
        _ => (None, ""),
    };
    if source.is_new_fault(fault) && fault.is_some() {
        warning!(
            "range_for_current_position() returned the range {range:?}, which is {problem}: \
             the text has the offsets 0..{}",
            text.len()
        );
    }
    fault.is_none()
}
