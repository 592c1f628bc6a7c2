//! The values that the documentation promises.

use super::*;

#[test]
fn fixed_values() {
    for (algorithm, item, filter, expected) in [
        (Prefix, "hello", "hell", 1.0),
        (Prefix, "hello", "Hell", 0.0),
        (Prefix, "hello", "hello", 1.0),
        (PrefixSuffixSorted, "hello", "herro", 0.0),
        (PrefixSuffixSorted, "hello", "hell", 0.99),
        (PrefixSuffixSorted, "hello-world", "hell", 0.93),
        (PrefixSuffixSorted, "a👨‍👩‍👧e\u{301}🇸🇪한", "a", 0.96),
        (Substring, "hello", "ell", 1.0),
        (Substring, "hello", "hlo", 0.0),
        (DiceCoefficient, "france", "french", 0.4),
        (DiceCoefficient, "healed", "sealed", 0.8),
        (DiceCoefficient, "healed", "healthy", 6.0 / 11.0),
        (DiceCoefficient, "ggggg", "gg", 0.4),
        (DiceCoefficient, "hello world", "world hello", 1.0),
        (DiceCoefficient, "hello", "h", 1.0),
        (DiceCoefficient, "hello", "e", 0.0),
        (Subletters, "hello world", "herro wrold", 0.0),
        (Subletters, "hello world", "hlr", 0.4),
        (Subletters, "hello world", "llowl", 0.6625),
        (Subletters, "a👨‍👩‍👧b", "ab", 0.7),
        (Fuzzy, "hello", "hello", 1.0),
    ] {
        let actual = score(algorithm, item, filter);
        assert!((actual - expected).abs() < 1e-12, "{algorithm:?} {item} / {filter} = {actual}");
    }
}

#[test]
fn ninety_left_over_is_shown_and_ninety_one_is_not() {
    assert_eq!(score(PrefixSuffixSorted, &"a".repeat(91), "a"), 0.1);
    assert!(score(PrefixSuffixSorted, &"a".repeat(92), "a") < 0.1);
}

#[test]
fn an_empty_filter_scores_one() {
    for algorithm in ALGORITHMS {
        assert_eq!(score(algorithm, "hello", ""), 1.0);
        assert_eq!(score(algorithm, "", ""), 1.0);
        assert_eq!(score(algorithm, "", "a"), 0.0);
    }
}

#[test]
fn fuzzy_tiers() {
    let fuzzy = |item, filter| Fuzzy.score(item, filter, CaseMatching::Smart, false);
    for (filter, best_first) in [
        ("gtv", &["gtv", "gtvx", "get_text_view", "gravitative"][..]),
        ("gtv", &["getTextView", "gravitative"]),
        ("hp", &["HTMLParser", "chip"]),
        (
            "star",
            &["star", "star_struck", "north_star", "stab", "superstar", "sxtxxxaxxxr", "stable"],
        ),
        ("cosnole", &["console", "xcxoxsxnxoxlxe", "consoles"]),
        ("knwon", &["known", "kinswoman"]),
        ("commmon", &["common", "commemoration"]),
        ("mininal", &["minimal", "multinational"]),
        ("frst", &["first", "frat", "forest"]),
        ("appc", &["src/app.c", "build/app/contents/cache"]),
        ("ab", &["a_b", "a_b_c"]),
        ("ab", &["a_b_c", "a_c_c_b"]),
        ("getv", &["get_value", "geta_value"]),
        ("view", &["text_view", "text_view_new", "text_viewer"]),
        ("lee", &["ann lee", "Ann Lee"]),
        ("o'b", &["O’B", "O’Brien"]),
        ("huose", &["house", "houses", "housework"]),
        ("пм", &["первыйМай", "программа"]),
    ] {
        let scores: Vec<f64> = best_first.iter().map(|item| fuzzy(item, filter)).collect();
        assert!(scores.is_sorted_by(|a, b| a > b && *b >= 0.1), "{filter}: {scores:?}");
    }
    for (item, filter) in [
        ("mirela", "mirela!"),
        ("mirela", "mirela2"),
        ("utf16", "utf18"),
        ("xcxoxnxsxoxlxe", "cosnole"),
        ("raised_hand_with_fingers_splayed", "happy"),
    ] {
        assert_eq!(fuzzy(item, filter), 0.0, "{item} / {filter}");
    }
    assert!(fuzzy("north_star", "st") >= 0.67 && fuzzy("north_star", "ns") < 0.67);
    assert_eq!(fuzzy("cat", "cut"), 0.0);
    assert_eq!(fuzzy("console", "cxnsxle"), 0.0);
    assert_eq!(fuzzy("Ann Roe", "Ann L"), 0.0);
}

#[test]
fn highlights() {
    for (algorithm, filter, expected) in [
        (Prefix, "he", "[he]llo"),
        (PrefixSuffixSorted, "x", "hello"),
        (Substring, "ll", "he[ll]o"),
        (DiceCoefficient, "french", "[fr]a[nc]e"),
        (Subletters, "ab", "a--[a]-[b]"),
        (Fuzzy, "gtv", "[g]et_[t]ext_[v]iew"),
        (Fuzzy, "tevi", "get[Te]xt[Vi]ew"),
        (Fuzzy, "star", "super[star]"),
        (Fuzzy, "consxle", "[cons]o[le]"),
        (Prefix, "zoe", "[Zoe\u{308}] X"),
        (Prefix, "stras", "[Straß]e"),
        (Prefix, "하", "[한]국"),
        (Substring, "👨", "a[👨‍👩‍👧]b"),
        (Substring, "נה", "ד[נה]"),
    ] {
        let mut text = expected.replace(['[', ']'], "");
        for range in algorithm.matched_ranges(&text, filter, CaseMatching::Smart, true).iter().rev()
        {
            text.insert(range.end, ']');
            text.insert(range.start, '[');
        }
        assert_eq!(text, expected, "{algorithm:?} {filter}");
    }
}

#[test]
fn a_phrase_is_found_late_in_a_long_key_unless_that_repeats_its_start() {
    let bold = |lead: &str, times: usize| {
        let item = lead.repeat(times) + "the quick brown fox";
        let ranges = Fuzzy.matched_ranges(&item, "the-quick-brown", CaseMatching::Smart, false);
        ranges.first().is_some_and(|first| item[first.clone()] == *"the quick brown")
    };
    assert!(bold("the other ", 1000) && bold("the quick red ", 63));
    assert!(!bold("the quick red ", 64));
}
