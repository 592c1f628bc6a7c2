//! Whole programs, typed with Enter at the end of each line, come out just as they were typed.

use crate::{complete, harness::*, served};

/// `probe` is a text, keys and the row that they give once the server is ready.
fn check(argv: &[&str], (language, file): (&str, &str), program: &str, probe: [&str; 3]) {
    assert!(program.lines().count() >= 40);
    let f = served(argv, language, &[(file, ""), ("tsconfig.json", "{}")]);
    complete(&f, probe[0], probe[1], probe[2]);
    for waits in [true, false] {
        let mut lists = 0;
        f.set("");
        for (number, line) in program.lines().enumerate() {
            keep_alive();
            for character in line.chars() {
                f.view.type_in(&character.to_string());
                drain();
            }
            wait_for(|| !waits || !f.completion.loading());
            lists += u32::from(f.completion.active());
            xtest::key("Return");
            f.await_input();
            let typed: String = program.split_inclusive('\n').take(number + 1).collect();
            let found = f.text();
            assert!(
                found == typed + "‸",
                "{line:?} became {:?}, with waiting {waits}",
                found.lines().rev().take(2).collect::<Vec<_>>()
            );
        }
        assert!(!waits || lists > 0, "no line ended with an open list");
    }
}

const PYTHON: &str = include_str!("programs/python.txt");

#[gtk::test]
fn clangd() {
    check(
        &["clangd"],
        ("c", "main.c"),
        include_str!("programs/c.txt"),
        ["", "t y p e d", "typedef"],
    );
}

#[gtk::test]
fn pylsp() {
    check(&["pylsp"], ("python", "main.py"), PYTHON, ["", "p r i n", "print"]);
}

#[gtk::test]
fn pyright() {
    check(
        &["pyright-langserver", "--stdio"],
        ("python", "main.py"),
        PYTHON,
        ["", "p r i n", "print"],
    );
}

#[gtk::test]
fn typescript() {
    let program = include_str!("programs/typescript.txt");
    check(
        &["typescript-language-server", "--stdio"],
        ("typescript", "main.ts"),
        program,
        ["", "c o n s o", "console"],
    );
}

#[gtk::test]
fn css() {
    let program = include_str!("programs/css.txt");
    check(
        &["vscode-css-language-server", "--stdio"],
        ("css", "a.css"),
        program,
        ["a { ‸ }", "d i s p l", "display"],
    );
}

#[gtk::test]
fn html() {
    let program = include_str!("programs/html.txt");
    check(
        &["vscode-html-language-server", "--stdio"],
        ("html", "a.html"),
        program,
        ["<", "b u t t", "button"],
    );
}

#[gtk::test]
fn bash() {
    let program = include_str!("programs/shell.txt");
    check(
        &["bash-language-server", "start"],
        ("shellscript", "a.sh"),
        program,
        ["", "u n t i", "until"],
    );
}

#[gtk::test]
fn blueprint() {
    let (program, probe) = (
        include_str!("programs/blueprint.txt"),
        ["using Gtk 4.0;\nBox {\n  ‸\n}", "s p a c", "spacing"],
    );
    check(&["blueprint-compiler", "lsp"], ("blueprint", "a.blp"), program, probe);
}
