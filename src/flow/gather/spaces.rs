//! Keeps the rest of a sentence from a slow source whose query may hold spaces.
//!
//! Say that the user types `@milo the door code`. A quick source has no match for `milo `, which
//! ends the query. A slow one has not answered by then. So it is asked for `milo ` and no more, and
//! hears the next word only once that answer has had a match.

use std::time::Instant;

use super::{
    returned::ReturnedList,
    scoring::{Scoring, Slice},
};
use crate::{
    flow::{
        jobs::gate::{AppCalls, Interrupted},
        search::place::Place,
    },
    gobject::SLICE,
};

#[derive(Default)]
pub(super) struct Spaces {
    /// A start of the query that the source may hear past.
    passed: String,
    scoring: Scoring,
}

/// What an answer up to a space says of the text after that.
#[derive(PartialEq)]
pub(super) enum Verdict {
    GoOn,
    Stop,
    StillLoading,
    StillScoring,
}

impl Spaces {
    /// `place` up to the first space that the source may not hear past, if more follows that.
    pub fn stop_in(&self, place: &Place) -> Option<Place> {
        let filter = place.context.filter();
        let spaces = filter.match_indices(char::is_whitespace).map(|(at, it)| at + it.len());
        let mut starts = spaces.filter(|end| *end < filter.len()).map(|end| &filter[..end]);
        let start = starts.find(|start| !self.passed.starts_with(start));
        start.filter(|_| place.has_marker()).map(|start| place.cut_to(start))
    }

    /// Looks at the `answer` for `stop`, which is a part of `place`.
    pub fn judge(
        &mut self,
        app: &AppCalls,
        answer: &ReturnedList,
        [stop, place]: [&Place; 2],
    ) -> Result<Verdict, Interrupted> {
        if !answer.is_slow() {
            self.passed = place.context.filter();
            return Ok(Verdict::GoOn);
        }
        self.scoring.set_list(Some(answer.list.clone()));
        let slice = Slice { app, history: None, deadline: Instant::now() + SLICE, rows: 0 };
        if self.scoring.hits().is_none() && !self.scoring.advance(stop, &slice)? {
            return Ok(Verdict::StillScoring);
        } else if self.scoring.has_hits() {
            (self.passed, self.scoring) = (stop.context.filter(), Scoring::default());
            return Ok(Verdict::GoOn);
        }
        Ok(if answer.is_loading() { Verdict::StillLoading } else { Verdict::Stop })
    }

    /// Forgets what it has scored, since the source is being asked again.
    pub fn restart(&mut self) {
        self.scoring.restart();
    }
}
