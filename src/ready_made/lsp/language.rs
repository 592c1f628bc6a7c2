//! What the source has to know of a language: what a name is made of, and where its prose is.
//!
//! A server offers names in a comment as readily as in code, and a plain text view has no
//! highlighter to ask. So a few rules for each family of languages guess which is which. A guess
//! may keep a row from being preselected, and never keeps a list or a signature away.

/// The text that opens a comment or a string, and the text that closes it.
type Pair = (&'static str, &'static str);

pub(super) struct Language {
    /// What belongs to a name beyond letters, digits and the underscore.
    pub word_characters: &'static str,
    /// A longer opening comes before one that it starts with.
    prose: &'static [Pair],
    /// Its text is prose except where one of these pairs says otherwise.
    code: Option<&'static [Pair]>,
}

const SLASHES: Pair = ("//", "\n");
const STARS: Pair = ("/*", "*/");
const HASH: Pair = ("#", "\n");
const DOUBLE: Pair = ("\"", "\"");
const SINGLE: Pair = ("'", "'");
const BACKTICKS: Pair = ("`", "`");
const TRIPLES: [Pair; 2] = [("\"\"\"", "\"\"\""), ("'''", "'''")];
/// A shell's here-document, which ends with the word that follows this.
const HERE: Pair = ("<<", "");

const fn code(word_characters: &'static str, prose: &'static [Pair]) -> Language {
    Language { word_characters, prose, code: None }
}

impl Language {
    /// `id` is the protocol's name for it.
    pub fn of(id: &str) -> Self {
        match id {
            "c" | "cpp" | "objective-c" | "objective-cpp" | "csharp" | "java" | "vala"
            | "kotlin" | "swift" | "dart" | "zig" => {
                code("", &[SLASHES, STARS, TRIPLES[0], DOUBLE, SINGLE])
            }
            "go" => code("", &[SLASHES, STARS, DOUBLE, SINGLE, BACKTICKS]),
            // An apostrophe also starts a lifetime.
            "rust" => code("", &[SLASHES, STARS, ("'\"", "'"), ("r#\"", "\"#"), DOUBLE]),
            "javascript" | "javascriptreact" | "typescript" | "typescriptreact" => {
                code("$", &[SLASHES, STARS, DOUBLE, SINGLE, BACKTICKS])
            }
            "python" | "meson" | "toml" => {
                code("", &[HASH, TRIPLES[0], TRIPLES[1], DOUBLE, SINGLE])
            }
            "css" => code("-", &[STARS, DOUBLE, SINGLE]),
            "scss" | "less" | "blueprint" | "gtk-blueprint" | "json" | "jsonc" => {
                code("-", &[SLASHES, STARS, DOUBLE, SINGLE])
            }
            "shellscript" | "sh" | "bash" | "zsh" => {
                code("-", &[HASH, ("<<<", ""), HERE, DOUBLE, SINGLE])
            }
            "yaml" | "makefile" | "dockerfile" => code("-", &[HASH, DOUBLE, SINGLE]),
            "lua" => code("", &[("--[[", "]]"), ("--", "\n"), ("[[", "]]"), DOUBLE, SINGLE]),
            "sql" | "haskell" => code("", &[("--", "\n"), STARS, ("{-", "-}"), DOUBLE, SINGLE]),
            "lisp" | "scheme" | "clojure" => code("-?!*", &[(";", "\n"), DOUBLE]),
            "html" | "xml" | "xsl" | "vue" | "svelte" => {
                Self { code: Some(&[("<", ">")]), ..code("-", &[("!--", "--"), DOUBLE, SINGLE]) }
            }
            "latex" | "tex" => Self { code: Some(&[("\\", " "), ("{", "}")]), ..code("", &[]) },
            "markdown" | "plaintext" | "git-commit" => Self { code: Some(&[]), ..code("", &[]) },
            _ => code("", &[SLASHES, STARS, HASH, DOUBLE, SINGLE]),
        }
    }

    /// What has opened the comment or string that `text` ends in. It is empty for other prose.
    pub fn open_prose(&self, mut text: &str) -> Option<&'static str> {
        let (mut code_end, mut previous) = (None, '\n');
        let opening =
            |pairs: &[Pair], text: &str| pairs.iter().copied().find(|it| text.starts_with(it.0));
        while let Some(c) = text.chars().next() {
            let is_code = self.code.is_none() || code_end.is_some();
            // A shell has this sign inside words too, as in `$#`.
            let is_inside_word =
                c == '#' && self.prose.contains(&HERE) && !previous.is_whitespace();
            let is_sign = c.is_ascii_punctuation() || c == 'r';
            let pair = (is_sign && !is_inside_word).then(|| {
                opening(if is_code { self.prose } else { self.code.unwrap_or_default() }, text)
            });
            previous = c;
            text = match pair.flatten() {
                Some((open, close)) if !is_code => {
                    code_end = Some(close);
                    &text[open.len()..]
                }
                Some(pair) => match self.after_prose(&text[pair.0.len()..], pair) {
                    Some(rest) => {
                        previous = ' ';
                        rest
                    }
                    None => return Some(pair.0),
                },
                None => {
                    code_end = code_end.filter(|end| !text.starts_with(end));
                    &text[c.len_utf8()
                        * if c == '\\' && text[1..].starts_with(['"', '\'']) { 2 } else { 1 }..]
                }
            };
        }
        (self.code.is_some() && code_end.is_none()).then_some("")
    }

    /// What follows the prose that `pair` has opened right before `text`, unless that is still
    /// open.
    fn after_prose<'a>(&self, text: &'a str, pair: Pair) -> Option<&'a str> {
        if pair == HERE {
            let name = text.trim_start_matches(['-', ' ', '"', '\'']);
            let name =
                name.split(|c: char| !c.is_alphabetic() && c != '_').next().unwrap_or_default();
            let mut ends = text.match_indices('\n').map(|(at, _)| text[at..].trim_start());
            return if name.is_empty() {
                Some(text)
            } else {
                ends.find_map(|line| line.strip_prefix(name))
            };
        }
        let is_string = [DOUBLE, SINGLE, BACKTICKS].contains(&pair) || TRIPLES.contains(&pair);
        // Where a string cannot span lines, a stray quote must not turn all the rest into one.
        let spans_lines =
            !self.prose.contains(&SINGLE) || self.prose.contains(&HERE) || self.code.is_some();
        let ends_with_line = [DOUBLE, SINGLE].contains(&pair) && !spans_lines;
        let mut rest = text.char_indices();
        while let Some((at, c)) = rest.next() {
            if let Some(after) = text[at..].strip_prefix(pair.1) {
                return Some(after);
            } else if c == '\n' && ends_with_line {
                return Some(&text[at..]);
            } else if c == '\\' && is_string {
                rest.next();
            }
        }
        pair.1.is_empty().then_some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_is_in_prose_and_each_dot_is_not() {
        for (id, text) in [
            ("c", "#include ·<a.h>\n// it's ¶\n·x = \"/*\\\"¶\" ·+ '\"'·; /* ¶\n¶ */·"),
            ("python", "a = '''¶\n\"¶''' ·# ¶\nb // ·c + f\"¶\n·"),
            ("rust", "fn f<'a>(·) { '\"'; ·\"¶\n¶\"·; r#\"\"¶\"#·"),
            ("shellscript", "echo $# ·\\\"· # ¶\ncat <<-'END'\n¶\n\tEND\n·tr <<< ·'¶\n¶'·"),
            ("html", "¶<a ·href=\">¶\" ·>it's ¶<!-- <b> ¶ -->¶</·a>"),
            ("css", "a { b: url(http://·x); /* ¶ */·"),
            ("markdown", "¶"),
        ] {
            for (at, mark) in text.match_indices(['¶', '·']) {
                assert_eq!(
                    Language::of(id).open_prose(&text[..at]).is_some(),
                    mark == "¶",
                    "{:?}",
                    &text[..at]
                );
            }
        }
    }
}
