//! When the list opens, goes on and closes, as a table. It knows nothing of GTK, time or sources.
//!
//! [`next`] takes a state and an event, and gives the next state and what to do on the way.
//! Searching takes calls into the app, so its outcome comes back as a later event.

#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub(crate) enum ListState {
    #[default]
    Closed,
    /// The user closed the list. Typing on in the same word does not open it.
    Dismissed,
    /// Typing has not paused for the completion's delay yet.
    Delayed,
    /// Sources were asked, and there is nothing to show until they answer.
    Waiting,
    /// Every source has answered, and nothing matches. A list that changes may still match.
    Unmatched,
    Open,
}

/// What kind of edit was made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum EditKind {
    /// Typing or Backspace.
    Typing,
    /// One change by the program, where any change counts as typing does.
    Small,
    /// Anything else, such as a paste or an undo.
    Other,
}

/// Whether the options let an edit open a list that is closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Opens {
    No,
    Now,
    AfterDelay,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ListEvent {
    // What the user or the app did.
    Edited(EditKind, Opens),
    CaretLeft,
    /// The caret has come to another place, and the app wants a list for a marker there.
    CaretEntered,
    Requested {
        all: bool,
    },
    Escaped,
    /// The list has to go: the app said so, an item was accepted, or the focus is elsewhere.
    Ended,
    /// The widget has another text.
    Reset,
    OptionsChanged,
    DelayOver,
    // How a search came out.
    Found,
    FoundOnlyDismissed,
    FoundNothing,
    // How showing the matches came out.
    RowsShown,
    NoRowsYet,
    NoRows,
}

/// Why the sources are asked where they complete.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    /// The word has just been edited. For any other cause, even a complete list is asked for again.
    Editing,
    /// Typing has paused for the completion's delay.
    Pause,
    /// The user has asked for the list, so no minimum length applies. With `all`, that is for every
    /// item, whatever was typed.
    Request {
        all: bool,
    },
    Options,
    /// The caret has merely moved into the word, so only the queries of markers count.
    Visit,
}

impl Cause {
    pub fn is_request(self) -> bool {
        matches!(self, Self::Request { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ListEffect {
    /// Ask the sources where they complete. One of the `Found` events follows.
    Search(Cause),
    /// Drop all that belongs to the current word, and stop the delay.
    DropWord,
    /// Send `DelayOver` once typing has paused.
    StartDelay,
    /// Remember the current word, so that searches skip it.
    DismissWord,
    ForgetDismissal,
}

/// The table. No two rows apply to the same state and event, so their order does not matter.
#[rustfmt::skip]
pub(crate) fn next(state: ListState, event: ListEvent) -> (ListState, &'static [ListEffect]) {
    use {Cause::*, EditKind::*, ListEffect::*, ListEvent::*, ListState::*};

    match (state, event) {
        // An open list follows every edit. One that is about to open follows typing.
        (Open, Edited(Typing | Small, _))
        | (Waiting, Edited(Typing, _))          => (state, &[Search(Editing)]),
        (Open, Edited(Other, _))                => (state, &[ForgetDismissal, Search(Editing)]),

        // Otherwise the options decide whether an edit opens the list.
        (Waiting, Edited(edit @ (Small | Other), opens))
        | (Closed | Dismissed | Delayed | Unmatched, Edited(edit, opens)) => match (edit, opens) {
            (Typing | Small, Opens::Now)        => (state, &[Search(Editing)]),
            (Typing | Small, Opens::AfterDelay) => (Delayed, &[DropWord, StartDelay]),
            (Typing | Small, Opens::No)         => (shut(state), &[DropWord]),
            (Other, Opens::Now)                 => (state, &[ForgetDismissal, Search(Editing)]),
            (Other, Opens::AfterDelay)          => (Delayed, &[ForgetDismissal, DropWord, StartDelay]),
            (Other, Opens::No)                  => (Closed, &[ForgetDismissal, DropWord]),
        },

        (Delayed, DelayOver)                            => (state, &[Search(Pause)]),
        (Delayed, OptionsChanged)                       => (state, &[StartDelay]),
        (Closed, CaretEntered)                          => (state, &[Search(Visit)]),
        (_, Requested { all: false })                   => (state, &[ForgetDismissal, Search(Request { all: false })]),
        (_, Requested { all: true })                    => (state, &[ForgetDismissal, Search(Request { all: true })]),
        (Waiting | Unmatched | Open, OptionsChanged)    => (state, &[Search(Options)]),

        (_, CaretLeft | Reset)                          => (Closed, &[ForgetDismissal, DropWord]),
        (_, Ended)                                      => (shut(state), &[DropWord]),
        (Delayed | Waiting | Unmatched | Open, Escaped) => (Dismissed, &[DismissWord, DropWord]),

        (Open, Found)                                   => (Open, &[]),
        (Closed | Dismissed | Delayed | Waiting | Unmatched, Found) => (Waiting, &[]),
        (_, FoundOnlyDismissed)                         => (Dismissed, &[DropWord]),
        (_, FoundNothing)                               => (Closed, &[DropWord]),

        (Waiting | Unmatched | Open, RowsShown)         => (Open, &[]),
        (Waiting | Unmatched | Open, NoRowsYet)         => (Waiting, &[]),
        (Waiting | Unmatched | Open, NoRows)            => (Unmatched, &[]),

        // The remaining events mean nothing in these states.
        (Closed | Dismissed | Waiting | Unmatched | Open, DelayOver)
        | (Closed | Dismissed, OptionsChanged)
        | (Closed | Dismissed | Delayed, RowsShown | NoRowsYet | NoRows)
        | (Dismissed | Delayed | Waiting | Unmatched | Open, CaretEntered)
        | (Closed | Dismissed, Escaped)                 => (state, &[]),
    }
}

/// The state without a list. Closing again does not undo a dismissal.
fn shut(state: ListState) -> ListState {
    if state == ListState::Dismissed { state } else { ListState::Closed }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::{ListEvent::*, ListState::*, *};

    const STATES: [ListState; 6] = [Closed, Dismissed, Delayed, Waiting, Unmatched, Open];
    const OUTCOMES: [ListEvent; 3] = [Found, FoundOnlyDismissed, FoundNothing];

    /// Every event but the outcomes of a search.
    fn events() -> Vec<ListEvent> {
        let edits =
            [EditKind::Typing, EditKind::Small, EditKind::Other].into_iter().flat_map(|edit| {
                [Opens::No, Opens::Now, Opens::AfterDelay].map(|opens| Edited(edit, opens))
            });
        let requests = [false, true].map(|all| Requested { all });
        let actions = [CaretLeft, CaretEntered, Escaped, Ended, Reset, OptionsChanged, DelayOver];
        edits.chain(actions).chain(requests).chain([RowsShown, NoRowsYet, NoRows]).collect()
    }

    fn searches(state: ListState, event: ListEvent) -> bool {
        next(state, event).1.iter().any(|effect| matches!(effect, ListEffect::Search(_)))
    }

    /// The state, and what its effects have left behind.
    #[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
    struct World {
        state: ListState,
        word: bool,
        timer: bool,
        dismissal: bool,
    }

    /// Every world that `event` can lead to.
    fn after(mut world: World, event: ListEvent) -> Vec<World> {
        let (state, effects) = next(world.state, event);
        world.state = state;
        for effect in effects {
            match effect {
                ListEffect::DropWord => (world.word, world.timer) = (false, false),
                ListEffect::StartDelay => world.timer = true,
                ListEffect::DismissWord => world.dismissal = true,
                ListEffect::ForgetDismissal => world.dismissal = false,
                ListEffect::Search(_) => {
                    assert_eq!(effects.last(), Some(effect), "a search comes last");
                    let possible = |it: &ListEvent| *it != FoundOnlyDismissed || world.dismissal;
                    let searched =
                        |it| World { word: world.word || it == Found, timer: false, ..world };
                    let outcomes = OUTCOMES.into_iter().filter(possible);
                    return outcomes.flat_map(|it| after(searched(it), it)).collect();
                }
            }
        }
        vec![world]
    }

    #[test]
    fn after_any_events_the_state_agrees_with_what_is_held() {
        let (mut seen, mut unexplored) = (HashSet::new(), vec![World::default()]);
        while let Some(world) = unexplored.pop() {
            if seen.insert(world) {
                assert_eq!(
                    world.word,
                    matches!(world.state, Waiting | Unmatched | Open),
                    "{world:?}"
                );
                assert_eq!(world.timer, world.state == Delayed, "{world:?}");
                assert!(world.dismissal || world.state != Dismissed, "{world:?}");
                unexplored.extend(events().into_iter().flat_map(|event| after(world, event)));
            }
        }
        assert!(STATES.iter().all(|state| seen.iter().any(|world| world.state == *state)));
    }

    #[test]
    fn only_shown_rows_open_the_list() {
        for state in STATES.into_iter().filter(|state| *state != Open) {
            for event in events().into_iter().chain(OUTCOMES) {
                let has_word = matches!(state, Waiting | Unmatched);
                assert_eq!(next(state, event).0 == Open, has_word && event == RowsShown);
            }
        }
    }

    #[test]
    fn an_open_list_stays_open_while_its_new_matches_are_found() {
        assert_eq!(next(Open, Found).0, Open);
    }

    #[test]
    fn a_search_has_exactly_these_causes() {
        for (state, event) in
            STATES.into_iter().flat_map(|it| events().into_iter().map(move |e| (it, e)))
        {
            let expected = match event {
                Requested { .. } | Edited(_, Opens::Now) => true,
                Edited(edit, _) => state == Open || (state, edit) == (Waiting, EditKind::Typing),
                OptionsChanged => matches!(state, Waiting | Unmatched | Open),
                DelayOver => state == Delayed,
                CaretEntered => state == Closed,
                _ => false,
            };
            assert_eq!(searches(state, event), expected, "{state:?} {event:?}");
        }
    }

    #[test]
    fn a_dismissal_outlasts_typing_and_nothing_that_leaves_the_word() {
        for (state, event) in
            STATES.into_iter().flat_map(|it| events().into_iter().map(move |e| (it, e)))
        {
            let lifted = next(state, event).1.contains(&ListEffect::ForgetDismissal);
            let leaves =
                matches!(event, CaretLeft | Reset | Requested { .. } | Edited(EditKind::Other, _));
            assert_eq!(lifted, leaves, "{state:?} {event:?}");
        }
    }

    #[test]
    fn every_way_of_closing_works_in_every_state() {
        for state in STATES {
            for event in [CaretLeft, Escaped, Ended, Reset, FoundNothing, FoundOnlyDismissed] {
                assert!(matches!(next(state, event).0, Closed | Dismissed), "{state:?} {event:?}");
            }
        }
    }

    #[test]
    fn a_list_without_rows_waits_for_the_sources_that_have_not_answered() {
        for state in [ListState::Open, ListState::Unmatched] {
            assert_eq!(next(state, ListEvent::NoRowsYet).0, ListState::Waiting);
        }
    }
}
