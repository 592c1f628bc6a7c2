//! Stands in for `sourceview.rs` without the feature `sourceview`, when no view holds code.

pub(super) struct SourceView;

impl SourceView {
    pub fn new(_: &gtk::TextView) -> Self {
        Self
    }

    pub fn is_in_snippet(&self) -> bool {
        false
    }

    pub fn block_own_list(&self, _: bool) {}
}

pub(super) fn is_analysed_when_idle(_: &gtk::TextBuffer) -> bool {
    false
}

pub(crate) fn is_in_context(_: &gtk::TextBuffer, _: &[&str]) -> bool {
    false
}

pub(super) fn is_own_snippet(_: &gtk::TextView, _: &str) -> bool {
    false
}

pub(super) fn push_snippet(_: &gtk::TextView, _: &str) {}
