//! One run of the flow: which sources complete here, and what.

use super::*;

impl Completion {
    /// Asks every source for its trigger and range.
    pub(super) fn run(
        &self,
        text: &Rc<Text>,
        reason: Reason,
        edits: Edits,
        interrupted: &dyn Fn() -> bool,
    ) {
        let flow = &self.flow;
        let (old, phase) = (flow.requests(), flow.phase.get());
        let afresh = edits.changes == 0 || reason == Reason::Request;
        let requested = reason == Reason::Request || flow.requested.get();
        // An edit that also took the caret elsewhere, as undo can, does not start on a new word.
        let only_old = edits.moved && !afresh && self.activation.get() != Activation::AnyChange;
        let dismissal =
            flow.dismissal.borrow().as_ref().map(|it| (it.last_start.offset(), it.floor));
        let mut sources = self.sources();
        sources.sort_by_key(|source| Reverse(source.priority()));

        let (mut places, mut dismissed) = (Vec::new(), false);
        for source in sources {
            let place =
                Place::find(&source, Context::new(text, reason), requested && afresh, interrupted);
            if interrupted() {
                return;
            }
            let Some(place) = place else { continue };
            let same =
                old.iter().find(|old| old.source == source && old.place().is_same_word(&place));
            let minimum = self.minimum_filter_length.get().max(source.minimum_length());
            if dismissal.is_some_and(|(last_start, floor)| {
                place.range.start <= last_start && place.range.end > floor
            }) {
                dismissed = true;
            } else if (requested || place.filter_length() >= minimum)
                && (same.is_some() || !only_old)
            {
                places.push((
                    same.cloned().unwrap_or_else(|| self.new_request(source, &place)),
                    place,
                ));
            }
        }
        if !dismissed {
            flow.dismissal.take();
        }
        if places.is_empty() {
            return self.stop();
        }

        let requests: Vec<_> = places.iter().map(|(request, _)| request.clone()).collect();
        let goes_on = requests.iter().any(|request| old.iter().any(|old| Rc::ptr_eq(old, request)));
        flow.requests.replace(requests.clone());
        flow.phase.set(if phase == Phase::Open { phase } else { Phase::Waiting });
        flow.caret.set(text.caret());
        flow.requested.set(reason == Reason::Request || requested && goes_on);
        flow.stale.set(true);
        flow.unpublished.set(true);
        flow.staged.take();
        flow.delay.cancel();
        // Steady typing must not keep old rows, or hide the loading row, for good.
        if !flow.grace.is_pending() && !self.loading.get() {
            // That turn may have to open the popover, which leaves no time for scoring.
            flow.grace.after(GRACE, self.stepper(Duration::ZERO));
        }
        self.selection.chosen.update(|chosen| chosen && reason == Reason::Change && afresh);
        self.enter_screen(text, reason);
        end(&old, &requests);
        for (request, place) in places {
            if !interrupted() {
                request.update(place, afresh);
            }
        }
    }

    fn new_request(&self, source: Source, place: &Place) -> Rc<Request> {
        let wake = clone!(
            #[weak(rename_to = imp)]
            self,
            #[strong]
            source,
            move |change: Option<(&gio::ListModel, Splice)>| {
                if let Some((list, splice)) = change {
                    imp.matches.note(list, splice, &source);
                    imp.flow.staged.take();
                }
                imp.wake();
            }
        );
        Request::new(source, place.clone(), Rc::new(wake))
    }
}
