//! Shares a slice of time among the sources' lists, and merges their hits.

use super::*;

impl Completion {
    /// Asks for the lists that are due, scores them for a slice, and publishes what is ready.
    /// They share at least `least`, however late it is. Returns whether it has published.
    pub(super) fn score(
        &self,
        deadline: Instant,
        least: Duration,
        interrupted: &dyn Fn() -> bool,
    ) -> bool {
        let flow = &self.flow;
        let requests = flow.requests();
        for request in requests.iter().take_while(|_| !interrupted()) {
            request.ask();
            request.scoring.set_list(request.list());
            if let Some(error) = request.new_error() {
                self.obj().emit_by_name::<()>("source-failed", &[&request.source, &error]);
            }
        }
        let unscored = || requests.iter().filter(|request| request.scoring.hits().is_none());
        let history = self.obj().history();
        let mut left = unscored().count() as u32;
        for request in unscored().take_while(|_| !interrupted()) {
            // Equal shares, so that a slow source does not starve a quick one.
            let now = Instant::now();
            let deadline = now + deadline.saturating_duration_since(now).max(least) / left.max(1);
            left = left.saturating_sub(1);
            let job = Job {
                source: &request.source,
                place: &request.place(),
                history: history.as_ref(),
                deadline,
                interrupted,
            };
            if request.scoring.advance(&job) {
                flow.unpublished.set(true);
                flow.staged.take();
            }
        }
        if interrupted() {
            return false;
        }
        let mut published = false;

        // Rows do not vanish just because their source is being scored again, unless they are
        // from an older filter and have outstayed the grace.
        let missed = unscored().any(|request| self.matches.includes(&request.source));
        if flow.unpublished.get() && (!missed || flow.stale.get() && !flow.grace.is_pending()) {
            let mut snapshot = flow.staged.take().unwrap_or_else(|| Snapshot::of(&requests));
            if snapshot.ranking.prepare(self.rows() as usize, Some(deadline)) {
                flow.unpublished.set(false);
                self.screen.outdated.set(true);
                self.publish(snapshot, interrupted);
                published = true;
            } else {
                flow.staged.replace(Some(snapshot));
            }
        }
        if !interrupted() && (flow.unpublished.get() || unscored().next().is_some()) {
            self.keep_working();
        }
        published
    }
}
