//! The matching algorithms.

use gtk::{glib, prelude::*};
use gtk_autocomplete::*;

use crate::{arguments::Out, export};

export! {
    autocomplete_matching_algorithm_get_type() -> glib::Type = MatchingAlgorithm::static_type();
    autocomplete_case_matching_get_type() -> glib::Type = CaseMatching::static_type();
    autocomplete_matching_algorithm_score(algorithm: MatchingAlgorithm, item: String, filter: String, case_matching: CaseMatching, ignore_accents: bool) -> f64 =
        algorithm.score(&item, &filter, case_matching, ignore_accents);
    autocomplete_matching_algorithm_matched_ranges(algorithm: MatchingAlgorithm, item: String, filter: String, case_matching: CaseMatching, ignore_accents: bool, length: Out<u32>) -> Vec<u32> =
        {
            let ranges = algorithm.matched_ranges(&item, &filter, case_matching, ignore_accents);
            length.set(|| 2 * ranges.len() as u32);
            ranges.iter().flat_map(|range| [range.start as u32, range.end as u32]).collect()
        };
}
