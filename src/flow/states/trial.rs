//! When a suggestion goes into the text on trial, and how that ends, as a table.
//!
//! While a trial stands, the word is still the one that was typed, and so are its matches. A trial
//! ends in one of two ways: it is taken back, or it is kept and becomes ordinary text. What nobody
//! has asked for is kept only if the user says so. What the user has chosen is kept unless they say
//! otherwise.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TrialKind {
    /// What inline completion adds to the typed text. It is selected, and nobody has asked for it.
    Suffix,
    /// The text of the row that the user has chosen.
    Preview,
    /// A match, inserted as accepting would.
    Cycled,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum TrialState {
    #[default]
    Absent,
    /// It is to be made once the matches are final.
    Due(TrialKind),
    /// The user has asked for the next match, or the one before, and they are not final yet.
    CycleDue {
        back: bool,
    },
    Showing(TrialKind),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TrialEvent {
    /// The user has typed a letter, and inline completion is on.
    Typed,
    /// The user or the app has gone on in any other way: an edit, a move, a click or a closed list.
    WentOn,
    /// The user wants the suggestion.
    Confirmed,
    /// The user wants what was typed, or another match in place of this one.
    Rejected,
    /// The window has lost the keys, perhaps only for a moment.
    Paused,
    /// The user has done something else in the app, which may act on the text.
    Read,
    /// The word has been dropped. One that the same edit starts may still get a trial.
    WordEnded,
    /// The sources are about to be asked, and must see what was typed.
    Searching {
        requested: bool,
    },
    CyclePressed {
        back: bool,
    },
    MatchesFinal,
    /// The matches that the trial was made of have changed.
    Outdated,
    /// The text of a trial is in.
    Made(TrialKind),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TrialEffect {
    Nothing,
    TakeBack,
    Keep,
    /// Put the text in. `Made` follows if there was any.
    Make(TrialKind),
    /// Choose the next match, or the one before, and put that in.
    Cycle {
        back: bool,
    },
}

/// The table. No two rows apply to the same state and event, so their order does not matter.
#[rustfmt::skip]
pub(crate) fn next(state: TrialState, event: TrialEvent) -> (TrialState, TrialEffect) {
    use {TrialEffect::*, TrialEvent::*, TrialKind::*, TrialState::*};

    match (state, event) {
        (Showing(Suffix), Typed)                        => (Due(Suffix), TakeBack),
        (Showing(Suffix), WentOn | WordEnded | Read)    => (Absent, TakeBack),
        (Showing(Suffix), Paused)                       => (Due(Suffix), TakeBack),
        (Showing(Suffix), CyclePressed { back })        => (CycleDue { back }, TakeBack),

        (Showing(Preview | Cycled), Typed)              => (Due(Suffix), Keep),
        (Showing(Preview | Cycled), WentOn | WordEnded) => (Absent, Keep),
        (Showing(Preview | Cycled), Paused | Read)      => (state, Nothing),
        (Showing(Preview | Cycled), CyclePressed { back }) => (state, Cycle { back }),

        (Showing(_), Confirmed)                         => (Absent, Keep),
        (Showing(_), Rejected)                          => (Absent, TakeBack),
        (Showing(_), MatchesFinal)                      => (state, Nothing),

        // A trial is made again with the new matches, but a request goes on from a cycled match.
        (Showing(Cycled), Searching { requested: true }) => (Absent, Keep),
        (Showing(kind @ Cycled), Searching { requested: false })
        | (Showing(kind @ (Suffix | Preview)), Searching { .. }) => (Due(kind), TakeBack),

        (Showing(kind), Outdated)                       => (Due(kind), TakeBack),

        (Due(kind), MatchesFinal)                       => (Absent, Make(kind)),
        (CycleDue { back }, MatchesFinal)               => (Absent, Cycle { back }),
        (Absent, MatchesFinal)                          => (state, Nothing),
        (_, Made(kind))                                 => (Showing(kind), Nothing),

        // With no text on trial, only what is due can change.
        (Absent | Due(_) | CycleDue { .. }, Typed)                          => (Due(Suffix), Nothing),
        (Absent | Due(_) | CycleDue { .. }, CyclePressed { back })          => (CycleDue { back }, Nothing),
        (Absent | Due(_) | CycleDue { .. }, WentOn | Confirmed | Rejected | Read) => (Absent, Nothing),
        (Absent | Due(_) | CycleDue { .. }, Paused | WordEnded | Outdated | Searching { .. }) => (state, Nothing),
    }
}

#[cfg(test)]
mod tests {
    use super::{TrialEvent::*, TrialKind::*, TrialState::*, *};

    fn every_case() -> impl Iterator<Item = (TrialState, TrialEvent)> {
        let kinds = [Suffix, Preview, Cycled];
        let states = [Absent, CycleDue { back: true }].into_iter().chain(kinds.map(Due));
        let events =
            [Typed, WentOn, Confirmed, Rejected, Paused, Read, WordEnded, MatchesFinal, Outdated];
        let more = [false, true].map(|it| [Searching { requested: it }, CyclePressed { back: it }]);
        let events = [&events[..], more.as_flattened()].concat();
        let states = states.chain(kinds.map(Showing));
        states.flat_map(move |state| events.clone().into_iter().map(move |event| (state, event)))
    }

    #[test]
    fn typing_keeps_a_chosen_row_and_takes_a_suffix_back() {
        let effects = [Preview, Cycled, Suffix].map(|kind| next(Showing(kind), Typed));
        assert_eq!(
            effects,
            [TrialEffect::Keep, TrialEffect::Keep, TrialEffect::TakeBack]
                .map(|it| (Due(Suffix), it))
        );
    }

    #[test]
    fn text_on_trial_always_ends_in_one_of_two_ways() {
        for (state, event) in every_case() {
            let (after, effect) = next(state, event);
            let ends = matches!(state, Showing(_)) && after != state;
            assert_eq!(
                matches!(effect, TrialEffect::Keep | TrialEffect::TakeBack),
                ends,
                "{state:?} {event:?}"
            );
        }
    }

    #[test]
    fn a_suffix_is_kept_only_if_the_user_wants_it() {
        for (_, event) in every_case() {
            assert_eq!(next(Showing(Suffix), event).1 == TrialEffect::Keep, event == Confirmed);
        }
    }
}
