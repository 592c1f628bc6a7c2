//! Which match is selected, and which stretch of the matches is on screen.

/// Who has scrolled the list since the last keystroke.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Scroll {
    /// Nobody has, so it follows the selection.
    #[default]
    WithSelection,
    /// The user has, so the selection may be out of sight.
    ToRow,
    /// A finger has, and has the top row partly out of sight.
    BetweenRows,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Selection {
    pub position: Option<u32>,
    /// The position of the match in the top row.
    pub first: u32,
    /// The user has selected it, since the last keystroke.
    pub chosen: bool,
    pub scroll: Scroll,
}

impl Selection {
    /// Scrolls as little as shows the selection in `rows` rows, unless the user has scrolled.
    pub fn reveal(&mut self, rows: u32) {
        if let Some(position) = self.position.filter(|_| self.scroll == Scroll::WithSelection) {
            self.first = self.first.clamp((position + 1).saturating_sub(rows.max(1)), position);
        }
    }

    /// The selection for the same match at another `rank`, which stays in its row on screen as far
    /// as the matches above it allow.
    pub fn at(self, rank: u32) -> Self {
        let first = rank.saturating_add(self.first).saturating_sub(self.position.unwrap_or(0));
        Self { position: Some(rank), first, ..self }
    }

    /// Where one step leads among `count` matches. A `stride` of some rows stops at the ends.
    /// Without one, the step is one row and wraps around.
    pub fn moved(self, count: u32, down: bool, stride: Option<u32>) -> Option<u32> {
        let last = count.checked_sub(1)?;
        Some(match (self.position, down, stride) {
            (None, true, _) => 0,
            (None, false, _) => last,
            (Some(at), true, Some(rows)) => at.saturating_add(rows).min(last),
            (Some(at), false, Some(rows)) => at.saturating_sub(rows),
            (Some(at), true, None) => (at + 1) % count,
            (Some(at), false, None) => at.checked_sub(1).unwrap_or(last),
        })
    }
}
