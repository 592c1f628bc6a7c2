//! What Enter and Tab do, as a table. Sources and widgets give the facts, and decide nothing.

use super::trial::TrialKind;
use crate::flow::{jobs::job::By, settings::AcceptKeys};

/// The row that a key would take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RowStatus {
    /// There is none, or it was listed for another filter and does not match this one.
    Absent,
    /// The first, which is too weak to be preselected.
    Weak,
    Preselected,
    /// The user has selected it since the last keystroke.
    Chosen,
}

/// What the typed word is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typed {
    Unfinished,
    /// It is all of a match, which is perhaps not the row.
    WholeMatch,
    /// It may be all that the user wants, though no match has just that text.
    Finished,
}

/// What the user can see.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sight {
    Nothing,
    List,
    /// Some of the ghost text, and no list.
    Ghost,
}

/// Where the caret is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spot {
    View,
    /// In a text view where Tab moves the focus.
    Form,
    Entry,
    /// In a snippet, where Tab moves on.
    Stop,
    /// In a stop of a snippet whose choices are the rows.
    Choices,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub by: By,
    pub accept_keys: AcceptKeys,
    pub row: RowStatus,
    pub typed: Typed,
    pub sight: Sight,
    pub spot: Spot,
    /// What is in the text on trial. A match that cycling has only put in bare is a preview.
    pub trial: Option<TrialKind>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Take {
    Nothing,
    Row,
    /// The match that has been typed in full.
    WholeMatch,
    Ghost,
    /// The text on trial stays as it is.
    Trial,
}

/// Whether the key then goes on to the widget and the app.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Then {
    Stop,
    GoOn,
    /// It goes on if what it has taken has changed nothing.
    GoOnIfNeedless,
}

/// The table. The first row that applies counts.
#[rustfmt::skip]
pub(crate) fn decide(facts: Facts) -> (Take, Then) {
    use {By::*, RowStatus::*, Spot::*, Then::GoOn, Then::GoOnIfNeedless, Typed::*};
    const PASS: (Take, Then) = (Take::Nothing, GoOn);
    const TAKE_ROW: (Take, Then) = (Take::Row, Then::Stop);

    let Facts { by, accept_keys, typed, sight, spot, trial, .. } = facts;
    // A key never takes a row that nobody has seen.
    let is_seen = sight == Sight::List || trial == Some(TrialKind::Preview) || by == Other;
    let row = if is_seen { facts.row } else { Absent };
    let (only_enter, only_tab) = (accept_keys == AcceptKeys::Enter, accept_keys == AcceptKeys::Tab);

    match (by, spot, row, typed) {
        (Tab, Choices, Preselected | Chosen, _)                 => (Take::Row, GoOn),
        (Tab, Choices, ..)                                      => PASS,
        (Enter, ..) if only_tab                                 => PASS,
        (Tab, ..) if only_enter                                 => PASS,

        (Tab, Stop, Chosen, _)                                  => TAKE_ROW,
        (Tab, Stop, Preselected, _) if only_tab                 => (Take::Row, GoOnIfNeedless),
        (Tab, Stop, ..)                                         => PASS,

        (Tab | Other, ..) if sight == Sight::Ghost              => (Take::Ghost, Then::Stop),
        // The match is in the text already, so the key is meant for that text.
        (Enter, ..) if trial == Some(TrialKind::Cycled)              => (Take::Trial, GoOn),

        (_, _, Chosen, _)
        | (Tab, _, Preselected, _)
        | (Tab, View, Weak, _)
        | (Character(_) | Other, _, Preselected, _)
        | (Enter, Choices, Preselected, _)                      => TAKE_ROW,
        (Enter, _, Preselected, Unfinished)
        | (Enter, Stop, Weak, Unfinished)                       => (Take::Row, GoOnIfNeedless),
        (Enter, _, Preselected, WholeMatch)                     => (Take::WholeMatch, GoOnIfNeedless),

        _ if trial != Some(TrialKind::Suffix)                        => PASS,
        // A suffix stays where the key would not overwrite it.
        (Enter | Tab, Entry, ..)                                => (Take::Trial, GoOn),
        (Tab | Other, ..)                                       => (Take::Trial, Then::Stop),
        (Enter | Character(_), ..)                              => PASS,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn every_case() -> Vec<Facts> {
        let (by, accept_keys, row, typed) =
            (By::Enter, AcceptKeys::Both, RowStatus::Absent, Typed::Finished);
        let (sight, spot, trial) = (Sight::List, Spot::View, None);
        let mut all = vec![Facts { by, accept_keys, row, typed, sight, spot, trial }];
        macro_rules! vary {
            ($($fact:ident: $values:expr;)*) => {$(
                all = all.iter().flat_map(|it| $values.map(|$fact| Facts { $fact, ..*it })).collect();
            )*};
        }
        vary! {
            by: [By::Enter, By::Tab, By::Character(','), By::Other];
            accept_keys: [AcceptKeys::Both, AcceptKeys::Enter, AcceptKeys::Tab];
            row: [RowStatus::Absent, RowStatus::Weak, RowStatus::Preselected, RowStatus::Chosen];
            typed: [Typed::Unfinished, Typed::WholeMatch, Typed::Finished];
            sight: [Sight::Nothing, Sight::List, Sight::Ghost];
            spot: [Spot::View, Spot::Form, Spot::Entry, Spot::Stop, Spot::Choices];
            trial: [None, Some(TrialKind::Suffix), Some(TrialKind::Preview), Some(TrialKind::Cycled)];
        }
        all
    }

    #[test]
    fn nothing_is_taken_that_is_absent_or_unseen_or_by_a_key_that_is_off() {
        for it in every_case() {
            let (take, then) = decide(it);
            let is_key = matches!(it.by, By::Enter | By::Tab);
            let is_off = matches!(
                (it.by, it.accept_keys),
                (By::Enter, AcceptKeys::Tab) | (By::Tab, AcceptKeys::Enter)
            );
            let holds = match take {
                Take::Nothing => then == Then::GoOn,
                _ if is_off => it.spot == Spot::Choices && then == Then::GoOn,
                Take::Row | Take::WholeMatch => {
                    let is_seen = it.sight == Sight::List || it.trial == Some(TrialKind::Preview);
                    it.row != RowStatus::Absent && (is_seen || !is_key)
                }
                Take::Ghost => it.sight == Sight::Ghost && it.by != By::Enter,
                Take::Trial => it.trial.is_some(),
            };
            assert!(holds, "{it:?}");
        }
    }

    #[test]
    fn enter_never_puts_another_row_in_place_of_a_finished_word_unasked() {
        for it in
            every_case().into_iter().filter(|it| it.by == By::Enter && it.spot != Spot::Choices)
        {
            let is_safe = it.row == RowStatus::Chosen || it.typed == Typed::Unfinished;
            assert!(is_safe || decide(it).0 != Take::Row, "{it:?}");
        }
    }

    #[test]
    fn some_key_takes_a_selected_row_wherever_the_caret_is() {
        for it in every_case() {
            let is_offered = matches!(it.row, RowStatus::Preselected | RowStatus::Chosen)
                && it.sight == Sight::List;
            if is_offered && it.typed == Typed::Unfinished && it.trial.is_none() {
                let takes = |by| decide(Facts { by, ..it }).0 == Take::Row;
                assert!(takes(By::Enter) || takes(By::Tab), "{it:?}");
            }
        }
    }
}
