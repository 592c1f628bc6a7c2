//! Gathers the facts for the table of Enter and Tab, and takes what that says.

use std::time::{Duration, Instant};

use gtk::prelude::*;

use super::{Driver, JobContext};
use crate::{
    editor::{Text, Written},
    flow::{
        gather::{
            listing::Candidate,
            lookup::Lookup,
            preselection::{Standing, standing},
        },
        insert::{
            accept::{Acceptance, Reach},
            history_entry::HistoryEntry,
        },
        jobs::{
            gate::{AppCalls, Interrupted},
            job::{By, Command, Job, Outcome},
            notification::Notification,
        },
        search::choices::ChoiceSource,
        settings::Settings,
        states::{
            accept_keys::{Facts, RowStatus, Sight, Spot, Take, Then, Typed, decide},
            machine::{ListEvent, ListState},
            trial::{self, TrialKind},
        },
    },
    matching::THRESHOLD,
    source::{
        Source, SourceExt,
        defaults::{has_fixed_text, is_sensitive},
        item::Item,
    },
    text::characters::one_line,
};

/// Enter looks this far down the matches for one that has been typed in full.
const WHOLE_MATCH_REACH: u32 = 1000;
/// For this long, it looks through a list for a name that has been typed with a space after it.
const WHOLE_NAME_TIME: Duration = Duration::from_millis(50);

/// The selected match, or else the first one that Tab may take.
fn row(
    app: &AppCalls,
    word: &Lookup,
    settings: &Settings,
) -> Result<Option<(RowStatus, Candidate)>, Interrupted> {
    let first =
        || word.listing.best().map(|it| it.1).filter(|first| first.place.is_preselected(settings));
    let (row, found) = match word.selected() {
        Some(found) if !is_sensitive(&found.item) => return Ok(None),
        Some(found) if word.selection.chosen => return Ok(Some((RowStatus::Chosen, found))),
        Some(found) => (RowStatus::Preselected, Some(found)),
        None => (RowStatus::Weak, first()),
    };
    let Some((place, found)) = found.as_ref().and_then(|it| word.place_of(it)).zip(found.clone())
    else {
        return Ok(None);
    };
    // The text of an app's own object may have changed since it was matched.
    if !word.is_stale() && !found.is_left_over() && has_fixed_text(&found.item) {
        return Ok(Some((row, found)));
    }
    let matches = app.call(|| found.score(place))? >= THRESHOLD;
    let is_safe =
        standing(app, (settings, word.opened_by), &found, place)? == Standing::Preselected;
    let row = if is_safe { row } else { RowStatus::Weak };
    Ok(matches.then_some((row, found)))
}

/// What the typed word is, beside the match that Enter would take, and the match that it is all of.
fn typed(
    app: &AppCalls,
    word: &Lookup,
    settings: &Settings,
    found: &Candidate,
) -> Result<(Typed, Option<Candidate>), Interrupted> {
    let Some(place) = word.place_of(found) else { return Ok((Typed::Finished, None)) };
    if let Some(is_unfinished) = place.answer.is_unfinished {
        let is_needed = place.answer.needed.contains(&found.item)
            || is_unfinished && app.call(|| found.text())? != place.context.filter();
        return Ok((if is_needed { Typed::Unfinished } else { Typed::Finished }, None));
    }
    let is_whole = |it: &Candidate| {
        let place = word.place_of(it).filter(|place| !place.source.pinned());
        place.is_some_and(|place| place.is_all_of(&place.context.filter(), &it.text()))
    };
    let others = (0..WHOLE_MATCH_REACH).map_while(|rank| word.listing.get(rank));
    if let Some(whole) = app.call(|| [found.clone()].into_iter().chain(others).find(is_whole))? {
        let is_offered = is_sensitive(&whole.item)
            && standing(
                app,
                (settings, word.opened_by),
                &whole,
                word.place_of(&whole).unwrap_or(place),
            )? == Standing::Preselected;
        return Ok(if is_offered {
            (Typed::WholeMatch, Some(whole))
        } else {
            (Typed::Finished, None)
        });
    }
    let is_finished = app.call(|| is_name_and_space(word))?
        || place.context.filter().is_empty() && word.selected().is_none();
    Ok((if is_finished { Typed::Finished } else { Typed::Unfinished }, None))
}

/// Whether the filter is an item's whole text and then a space, which that item does not match.
fn is_name_and_space(word: &Lookup) -> bool {
    let deadline = Instant::now() + WHOLE_NAME_TIME;
    word.lists().filter(|(place, _)| !place.source.pinned()).any(|(place, list)| {
        let filter = place.context.filter();
        let positions = (0..list.n_items()).take_while(|_| Instant::now() < deadline);
        let items = positions.filter_map(|position| list.item(position));
        let mut texts = items.map(|item| place.source.text_for_object(&place.context, &item));
        filter.ends_with(char::is_whitespace)
            && texts.any(|it| place.is_all_of(filter.trim_end(), &it))
    })
}

impl Driver {
    /// What `by` does now, and the match that it takes.
    fn decide(
        &self,
        by: By,
        context: &JobContext,
    ) -> Result<(Take, Then, Option<Candidate>), Interrupted> {
        let (app, JobContext { editor, settings, .. }) = (context.app_calls(), context);
        let word =
            self.current.as_ref().map(|(word, _)| word).filter(|_| self.state == ListState::Open);
        let (row, found) = word.map_or(Ok(None), |word| row(&app, word, settings))?.unzip();
        let (typed, whole) = match word.zip(found.as_ref()) {
            Some((word, found)) if by == By::Enter && row != Some(RowStatus::Chosen) => {
                typed(&app, word, settings, found)?
            }
            _ => (Typed::Unfinished, None),
        };
        let sight = match () {
            _ if self.widgets.is_showing() => Sight::List,
            _ if self.ghost.is_in_sight() => Sight::Ghost,
            _ => Sight::Nothing,
        };
        let spot = match () {
            _ if app.text.is_entry() => Spot::Entry,
            _ if app.text.choices().is_some() => Spot::Choices,
            _ if editor.is_in_snippet() => Spot::Stop,
            _ if editor.is_left_by_tab() => Spot::Form,
            _ => Spot::View,
        };
        let is_bare = found.as_ref().is_some_and(|it| !it.is_plain());
        let trial = self.on_trial().map(|kind| {
            if kind == TrialKind::Cycled && is_bare { TrialKind::Preview } else { kind }
        });
        let (accept_keys, row) = (settings.accept_keys, row.unwrap_or(RowStatus::Absent));
        let (take, then) = decide(Facts { by, accept_keys, row, typed, sight, spot, trial });
        Ok((take, then, if take == Take::WholeMatch { whole } else { found }))
    }

    /// The outcome is `Nothing` if the key is to go on.
    pub(super) fn accept(&mut self, by: By, context: &JobContext) -> Result<Outcome, Interrupted> {
        let (mut take, mut then, mut found) = self.decide(by, context)?;
        if take != Take::Nothing && self.settle_preedit(context)? {
            (take, then, found) = self.decide(by, context)?;
        }
        let acceptance = match take {
            Take::Nothing => return Ok(Outcome::Nothing),
            Take::Trial => {
                self.tell_trial(trial::TrialEvent::Confirmed);
                self.close(ListEvent::Ended);
                return Ok((then == Then::Stop).into());
            }
            Take::Ghost => self.ghost.acceptance(),
            Take::Row | Take::WholeMatch => {
                self.tell_trial(trial::TrialEvent::Rejected);
                found.and_then(|found| self.acceptance_of(&found, context))
            }
        };
        let commit = if let By::Character(character) = by { Some(character) } else { None };
        acceptance.map_or(Ok(Outcome::Nothing), |it| self.insert(it, commit, then, context))
    }

    /// For a match of the word as that is now. No text may be on trial.
    pub(super) fn acceptance_of(
        &self,
        found: &Candidate,
        context: &JobContext,
    ) -> Option<Acceptance> {
        let place = self.current.as_ref()?.0.place_of(found)?;
        let reach = match context.settings.replace_word {
            true => {
                Reach::Word { spared: self.earlier.older_than_word(&*context.editor.text(), place) }
            }
            false => Reach::Range,
        };
        Some(Acceptance::new(found.item.clone(), place, reach))
    }

    /// Accepts the selected item if the last key is one of its commit characters.
    pub(super) fn commit(&mut self, context: &JobContext) -> Result<(), Interrupted> {
        let Some(key) = self.edits.key() else { return Ok(()) };
        let item = self.word().and_then(|word| word.selected()).map(|selected| selected.item);
        let commits = item.and_downcast::<Item>().and_then(|item| item.commit_characters());
        if commits.is_some_and(|all| all.contains(key)) {
            self.accept(By::Character(key), context)?;
        }
        Ok(())
    }

    /// Inserts an item and closes the list.
    pub(super) fn insert(
        &mut self,
        acceptance: Acceptance,
        commit: Option<char>,
        then: Then,
        context: &JobContext,
    ) -> Result<Outcome, Interrupted> {
        let (app, settings) = (context.app_calls(), &context.settings);
        let record =
            app.call(|| HistoryEntry::of(&acceptance.item, &acceptance.place, settings))?;
        let before = app.text.revision();
        let written = acceptance.insert(&*app.text, commit);
        let label = one_line(app.text.slice(acceptance.start()..app.text.caret()).trim());
        self.close(ListEvent::Ended);
        if written == Written::Refused {
            return Ok(Outcome::Refused);
        }
        self.await_edits(&acceptance, &before, &*app.text);
        if written == Written::Needless && then == Then::GoOnIfNeedless {
            return Ok(Outcome::Nothing);
        }
        let Acceptance { item, place, .. } = acceptance;
        context.editor.scroll_to_caret();
        let continues = item.downcast_ref().is_some_and(Item::continues)
            || opens_after(&place.source, &*app.text);
        // An item may remove its query, and leave no text.
        let start = Some(place.range().start).filter(|start| *start < app.text.caret());
        if let Some(start) = start.filter(|_| !continues && place.has_marker()) {
            self.earlier.note_mention(&*app.text, start);
        }
        self.dismiss_after_space(start, &app);
        if let Some(record) = record {
            record.write();
        }
        self.widgets.speaker.accepted(&label);
        if !place.source.is::<ChoiceSource>() {
            self.notifications.push(Notification::Accepted(place.source, place.trigger, item));
        }
        if continues || app.text.choices().is_some_and(|it| it.is_selected) {
            context.gate.enqueue(Job::Command(Command::Show));
        }
        Ok((then != Then::GoOn).into())
    }
}

/// Whether an item has ended with a separator after which its source goes on, as a folder does.
fn opens_after(source: &Source, text: &dyn Text) -> bool {
    let last = text.slice(text.caret() - 1..text.caret());
    let is_separator =
        |c: char| !c.is_whitespace() && source.separator_rules().characters.contains(c);
    source.open_on_empty() && last.contains(is_separator)
}
