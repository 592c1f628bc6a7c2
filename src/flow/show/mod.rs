//! Stage 3: what the user, a screen reader and the app get to see of the listing.

pub(super) mod ghost;
pub(super) mod matches;
pub(super) mod presenter;
pub(super) mod row;
pub(super) mod speech;
pub(super) mod status;
pub(super) mod widgets;
