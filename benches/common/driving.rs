//! Drives the matcher of the module that includes this file.

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use super::matching::{Index, Options, Query, Ranking, Scan};

pub fn index(items: &[String]) -> Index {
    let mut index = Index::new(items.len(), Default::default());
    while let Some(unread) = index.unread() {
        let mut batch = index.batch();
        items[unread].iter().for_each(|item| batch.push(item, &[]));
        index.supply(batch);
    }
    index
}

/// Counts the matches and ranks the first ten. Unless it `goes_on` from the letter before, each
/// filter costs what it does after Backspace.
pub fn matcher(index: &Index, options: Options, goes_on: bool) -> impl FnMut(&str) -> usize {
    let mut earlier = None;
    move |filter: &str| {
        let query = Rc::new(Query::new(filter, options, Default::default()));
        let scan = Scan::new(query, earlier.take().filter(|_| goes_on));
        let far = Instant::now() + Duration::from_secs(60);
        let mut ranking = Ranking::new(earlier.insert(scan).advance(index, far));
        ranking.prepare(10, None);
        ranking.len()
    }
}
