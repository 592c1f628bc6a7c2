//! Scripts, and the files of Debian's `unicode-data` package.

use std::process::Command;

use super::*;

/// The fields of each line of a file of the Unicode Character Database.
fn records(name: &str) -> Vec<Vec<String>> {
    let path = format!("/usr/share/unicode/{name}");
    let output = Command::new("bzcat").args(["-f", &path]).output().expect("bzip2 is missing");
    assert!(output.status.success(), "{path} is missing: install unicode-data");
    let text = String::from_utf8(output.stdout).unwrap();
    let lines = text.lines().map(|line| line.split('#').next().unwrap().trim());
    let records: Vec<_> = lines
        .filter(|line| !line.is_empty() && !line.starts_with('@'))
        .map(|line| line.split(';').map(|field| field.trim().to_owned()).collect())
        .collect();
    assert!(records.len() > 500, "{path} is cut short");
    records
}

fn decode(code_points: &str) -> String {
    let decode = |hex| char::from_u32(u32::from_str_radix(hex, 16).unwrap()).unwrap();
    code_points.split_whitespace().map(decode).collect()
}

fn same(a: &str, b: &str, case: CaseMatching, ignore_accents: bool) -> bool {
    Prefix.score(a, b, case, ignore_accents) == 1.0
        && Prefix.score(b, a, case, ignore_accents) == 1.0
}

#[test]
fn canonically_equal_text_matches() {
    for (i, record) in records("NormalizationTest.txt.bz2").iter().enumerate() {
        let [source, composed, decomposed] = [0, 1, 2].map(|field| decode(&record[field]));
        for other in [composed, decomposed] {
            assert!(same(&source, &other, CASES[i % 3], i % 2 == 0), "{record:?}");
        }
    }
}

#[test]
fn case_pairs_match_only_when_case_is_ignored() {
    for record in records("CaseFolding.txt").iter().filter(|record| record[1] != "T") {
        let (letter, folded) = (decode(&record[0]), decode(&record[2]));
        assert!(same(&letter, &folded, CaseMatching::Insensitive, false), "{record:?}");
        let canonically_equal = {
            use unicode_normalization::UnicodeNormalization;
            letter.nfd().eq(folded.nfd())
        };
        assert_eq!(
            same(&letter, &folded, CaseMatching::Sensitive, false),
            canonically_equal,
            "{record:?}"
        );
    }
}

#[test]
fn an_emoji_is_one_grapheme_and_is_highlighted_whole() {
    for record in
        records("emoji/emoji-test.txt").iter().filter(|record| record[1] == "fully-qualified")
    {
        let emoji = decode(&record[0]);
        let item = format!("a{emoji}b");
        assert_eq!(score(PrefixSuffixSorted, &item, "a"), 0.98, "{record:?}");
        let ranges = Substring.matched_ranges(&item, &emoji, CaseMatching::Sensitive, true);
        assert_eq!(ranges.first(), Some(&(1..1 + emoji.len())), "{record:?}");
    }
}

#[test]
fn half_typed_words_find_their_items() {
    for (item, strokes) in [
        ("한국어", &["ㅎ", "하", "한", "한ㄱ", "한구", "한국"][..]),
        ("하나", &["한"]),
        ("과일", &["고", "과", "광"]),
        ("달걀", &["닭"]),
        ("किताब", &["क", "कि", "कित"]),
        ("क्षमा", &["क", "क्", "क्ष"]),
        ("கொடி", &["க", "கெ", "கொ"]),
        ("น้ำตาล", &["น", "น้", "น้ำ"]),
        ("שָׁלוֹם", &["ש"]),
        ("👨‍👩‍👧", &["👨", "👨‍👩"]),
    ] {
        for (filter, algorithm) in strokes.iter().flat_map(|filter| ALGORITHMS.map(|a| (filter, a)))
        {
            assert!(score(algorithm, item, filter) >= 0.1, "{algorithm:?} {item} / {filter}");
        }
    }
}

#[test]
fn parts_of_different_graphemes_do_not_add_up() {
    assert_eq!(score(Substring, "🇺🇸🇪🇸", "🇸🇪"), 0.0);
    assert_eq!(score(Subletters, "कपि", "कि"), 0.0);
    assert_eq!(score(Prefix, "cafe\u{301}", "cafe"), 0.0);
}

#[test]
fn only_optional_marks_are_ignored() {
    let optional = [
        ("Zoë", "Zoe"),
        ("Việt", "Viet"),
        ("Łódź", "Lodz"),
        ("Søren", "Soren"),
        ("άλφα", "αλφα"),
        ("ёлка", "елка"),
        ("за́мок", "замок"),
        ("שָׁלוֹם", "שלום"),
        ("مُحَمَّد", "محمد"),
        ("أحمد", "احمد"),
        ("İzmir", "Izmir"),
    ];
    for (written, typed) in optional {
        assert!(same(written, typed, CaseMatching::Sensitive, true), "{written}");
        assert!(!same(written, typed, CaseMatching::Sensitive, false), "{written}");
    }
    for (a, b) in
        [("мой", "мои"), ("їх", "іх"), ("がき", "かき"), ("कुल", "कल"), ("ข้าว", "ขาว"), ("≠", "=")]
    {
        assert_eq!(Prefix.score(a, b, CaseMatching::Insensitive, true), 0.0, "{a}");
    }
}

#[test]
fn irregular_cases() {
    for (item, filter) in
        [("Straße", "STRASSE"), ("ΟΔΟΣ", "οδος"), ("οδοστρωμα", "ΟΔΟΣ"), ("İstanbul", "ist")]
    {
        assert_eq!(Prefix.score(item, filter, CaseMatching::Insensitive, false), 1.0, "{item}");
    }
    assert_eq!(Prefix.score("ılık", "il", CaseMatching::Insensitive, false), 0.0);
    assert_eq!(Prefix.score("STRASSE", "straß", CaseMatching::Smart, false), 1.0);
    assert_eq!(Prefix.score("ǆ", "ǅ", CaseMatching::Smart, false), 0.0);
}

#[test]
fn compatibility_letters_and_both_kinds_of_kana_are_one_without_accents() {
    let letters = records("UnicodeData.txt").into_iter().filter(|it| it[2].starts_with('L'));
    let letters: Vec<_> = letters.collect();
    let mut count = 0;
    for record in &letters {
        let (letter, hiragana) = (decode(&record[0]), record[1].replace("KATAKANA", "HIRAGANA"));
        let plain = match record[5].split_once("> ") {
            Some(("<font" | "<wide" | "<narrow", plain)) => Some(decode(plain)),
            _ if letter.starts_with(|c| ('ァ'..='ヾ').contains(&c)) && hiragana != record[1] => {
                letters
                    .iter()
                    .find(|it| it[1] == hiragana && it[0].len() == 4)
                    .map(|it| decode(&it[0]))
            }
            _ => None,
        };
        if let Some(plain) = plain.filter(|it| it.chars().all(char::is_alphabetic)) {
            assert!(same(&letter, &plain, CaseMatching::Insensitive, true), "{record:?}");
            assert!(
                !same(&letter, &plain, CaseMatching::Sensitive, false)
                    || plain.starts_with(|c| ('ㄱ'..='ㆎ').contains(&c)),
                "{record:?}"
            );
            count += 1;
        }
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn a_latin_letter_is_found_as_iconv_spells_it() {
    let names = records("UnicodeData.txt");
    let latin = names.iter().filter(|it| it[1].starts_with("LATIN ") && it[2] == "Ll");
    let letters: Vec<_> = latin.map(|it| decode(&it[0])).collect();
    let script = "printf '%s\\n' \"$@\" | LC_ALL=C.UTF-8 iconv -f UTF-8 -t ASCII//TRANSLIT";
    let output = Command::new("sh").args(["-c", script, "-"]).args(&letters).output().unwrap();
    let spellings = String::from_utf8(output.stdout).unwrap();
    let pairs = letters.iter().zip(spellings.lines());
    let known: Vec<_> = pairs.filter(|it| it.1.bytes().all(|c| c.is_ascii_alphabetic())).collect();
    assert!(known.len() > 400, "iconv has spelt only {}", known.len());
    let is_found =
        |(letter, plain): &&(&String, &str)| same(letter, plain, CaseMatching::Insensitive, true);
    let others: String = known.iter().filter(|it| !is_found(it)).map(|it| it.0.as_str()).collect();
    // The two sources spell these differently, as ng and n for the first.
    assert_eq!(others, "ŋƕƣẚẜẝ");
}

#[test]
fn names_are_found_as_people_type_them() {
    let score = |item, filter| Fuzzy.score(item, filter, CaseMatching::Insensitive, true);
    for (item, filter) in [
        ("Lebœuf", "leboeuf"),
        ("Þórunn", "thorunn"),
        ("Guðrún", "gudrun"),
        ("Əli", "eli"),
        ("Kjær", "kjaer"),
        ("Kaʻiulani", "ka'iu"),
        ("Saʿid", "sa’id"),
        ("石井美咲", "石井 美咲"),
        ("石井美咲", "石井　美"),
        ("김하늘", "김 하늘"),
        ("やまだたろう", "やまだ た"),
    ] {
        assert!(score(item, filter) >= 0.85, "{item}");
    }
    assert_eq!(
        [score("Иван", "ivan"), score("Σοφία", "sofia"), score("石井美咲", "石井美咲 ")],
        [0.0; 3]
    );
    assert!((0.1..0.67).contains(&score("石井美咲", "石井 ")));
    for (near, far) in [("김하늘", "강민호"), ("곽한솔빛", "가나하")] {
        assert!(score(near, "ㄱㅎ") > score(far, "ㄱㅎ"), "{near}");
    }
}
