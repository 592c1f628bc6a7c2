//! The keywords and snippets of each language.

use gtk::{gio, glib, prelude::*};
use gtk_autocomplete::Item;

use crate::i18n::gettext;

/// A snippet's key, what it does, and its text.
type Snippet = (&'static str, String, &'static str);

/// The id of the GtkSourceLanguage that a file is written in.
pub fn guess(file: &gio::File, text: &str) -> Option<String> {
    let (name, start) = (file.basename(), &text.as_bytes()[..text.len().min(4096)]);
    let (content_type, _) = gio::content_type_guess(name.as_ref(), Some(start));
    let language =
        sourceview5::LanguageManager::default().guess_language(name, Some(&content_type));
    Some(match language?.id().as_str() {
        "python" => "python3".into(),
        "chdr" => "c".into(),
        id => id.into(),
    })
}

/// `language` is the id of a GtkSourceLanguage.
fn keywords(language: &str) -> Vec<String> {
    let keywords = match language {
        "rust" => {
            "as async await break const continue crate dyn else enum extern false fn for if impl in let loop \
            match mod move mut pub ref return self Self static struct super trait true type unsafe use where while"
        }
        "c" => {
            "auto bool break case char const continue default do double else enum extern float for goto \
            if inline int long register restrict return short signed sizeof static struct switch typedef union \
            unsigned void volatile while"
        }
        "python3" => {
            "and as assert async await break class continue def del elif else except False \
            finally for from global if import in is lambda match None nonlocal not or pass raise return True try \
            while with yield"
        }
        _ => "",
    };
    keywords.split_whitespace().map(String::from).collect()
}

fn snippets(language: &str) -> Vec<Snippet> {
    let (function, each, branch) = (
        gettext("Defines a function."),
        gettext("Loops over a sequence."),
        gettext("Runs a block if a condition holds."),
    );
    let (record, cases, print) = (
        gettext("Defines a type with fields."),
        gettext("Chooses among cases."),
        gettext("Prints a line."),
    );
    let entry = gettext("The place where the program starts.");
    match language {
        "rust" => vec![
            ("fn", function, "fn ${1:name}(${2:arguments}) {\n\t$0\n}"),
            ("for", each, "for ${1:item} in ${2:items} {\n\t$0\n}"),
            ("if", branch, "if ${1:condition} {\n\t$0\n}"),
            ("struct", record, "struct ${1:Name} {\n\t${2:field}: ${3:Type},$0\n}"),
            ("match", cases, "match ${1:value} {\n\t${2:pattern} => ${3:result},$0\n}"),
            ("println", print, "println!(\"${1:text}\");$0"),
            ("main", entry, "fn main() {\n\t$0\n}"),
        ],
        "c" => vec![
            ("function", function, "${1:void} ${2:name}(${3:void})\n{\n\t$0\n}"),
            ("for", each, "for (int ${1:i} = 0; $1 < ${2:count}; $1++) {\n\t$0\n}"),
            ("if", branch, "if (${1:condition}) {\n\t$0\n}"),
            ("struct", record, "struct ${1:name} {\n\t$0\n};"),
            ("switch", cases, "switch (${1:value}) {\ncase ${2:label}:\n\t$0\n\tbreak;\n}"),
            ("puts", print, "puts(\"${1:text}\");$0"),
            ("main", entry, "int main(int argc, char **argv)\n{\n\t$0\n\treturn 0;\n}"),
        ],
        "python3" => vec![
            ("def", function, "def ${1:name}(${2:arguments}):\n\t$0"),
            ("for", each, "for ${1:item} in ${2:items}:\n\t$0"),
            ("if", branch, "if ${1:condition}:\n\t$0"),
            ("class", record, "class ${1:Name}:\n\tdef __init__(self):\n\t\t$0"),
            ("match", cases, "match ${1:value}:\n\tcase ${2:pattern}:\n\t\t$0"),
            ("print", print, "print(${1:text})$0"),
            ("main", entry, "if __name__ == \"__main__\":\n\t${1:main()}$0"),
        ],
        _ => Vec::new(),
    }
}

/// A snippet as it will look.
fn preview(snippet: &str) -> String {
    let Ok(parsed) = sourceview5::Snippet::new_parsed(snippet) else { return String::new() };
    let specs = (0..parsed.n_chunks()).map(|at| parsed.nth_chunk(at));
    let texts: Vec<_> =
        specs.map(|chunk| (chunk.focus_position(), chunk.spec().unwrap_or_default())).collect();
    // A chunk such as `$1` repeats a placeholder.
    let shown = |spec: &glib::GString| {
        let repeated = spec.strip_prefix('$').and_then(|number| number.parse().ok());
        texts
            .iter()
            .find(|(position, _)| Some(*position) == repeated)
            .map_or(spec, |(_, text)| text)
            .replace('\t', "    ")
    };
    texts.iter().map(|(_, spec)| shown(spec)).collect()
}

fn item(key: &str, detail: String, icon: &str) -> Item {
    let item = Item::new(key);
    item.set_detail(Some(detail));
    item.set_icon(Some(gio::ThemedIcon::new(icon)));
    item
}

pub fn items(language: &str) -> gio::ListStore {
    let keywords = keywords(language)
        .into_iter()
        .map(|word| item(&word, gettext("keyword"), "demo-keyword-symbolic"));
    let snippets = snippets(language).into_iter().map(|(key, purpose, snippet)| {
        // Translators: a template of code with gaps to fill in.
        let item = item(key, gettext("snippet"), "demo-code-symbolic");
        item.set_documentation(Some(format!("{purpose}\n\n{}", preview(snippet))));
        item.set_snippet(Some(snippet));
        item
    });
    // Keywords first, so that Enter after a whole one is still a new line.
    keywords.chain(snippets).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[gtk::test]
    fn every_snippet_parses() {
        for (key, _, snippet) in ["rust", "c", "python3"].into_iter().flat_map(snippets) {
            let preview = preview(snippet);
            assert!(preview.len() > key.len() && !preview.contains('$'), "{preview:?}");
        }
    }
}
