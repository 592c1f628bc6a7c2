//! Types into views that real language servers complete. `scripts/test servers` installs those.

#[allow(dead_code, unused_imports)]
#[path = "../widget/harness/mod.rs"]
mod harness;
mod programs;

use harness::*;

/// A view on the first of `files`, which are all written into a new folder.
fn served(argv: &[&str], language: &str, files: &[(&str, &str)]) -> Fixture {
    let folder = glib::user_runtime_dir().join(glib::uuid_string_random());
    std::fs::create_dir(&folder).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let server = LanguageServer::new(argv, &gio::File::for_path(&folder));
    // No server is to fetch anything, or to run another program.
    server.set_initialization_options(Some(
        r#"{ "disableAutomaticTypingAcquisition": true, "handledSchemaProtocols": ["file"] }"#,
    ));
    server
        .set_environment(["SHELLCHECK_PATH=", "EXPLAINSHELL_ENDPOINT="].map(String::from).to_vec());
    let f = Fixture::source(&LanguageServerSource::new(
        &server,
        &gio::File::for_path(folder.join(files[0].0)),
        language,
    ));
    // A server's first start may take longer than one wait allows.
    for _ in 0..6 {
        keep_alive();
        let start = std::time::Instant::now();
        wait_for(|| {
            server.state() != LanguageServerState::Starting || start.elapsed().as_secs() > 8
        });
    }
    assert_eq!(server.state(), LanguageServerState::Running, "{:?}", server.error());
    f
}

/// Types `keys` in `text`, until the server has read enough to offer `first`, and accepts that.
#[track_caller]
fn complete<'a>(f: &'a Fixture, text: &str, keys: &str, first: &str) -> &'a Fixture {
    let start = std::time::Instant::now();
    while !f.labels().first().is_some_and(|row| row.starts_with(first)) {
        assert!(start.elapsed().as_secs() < 50, "{first} is not the first of {:?}", f.labels());
        f.set(text).press(keys);
        let asked = std::time::Instant::now();
        wait_for(|| !f.completion.loading() || asked.elapsed().as_secs() > 8);
    }
    f.press("Return")
}

#[gtk::test]
fn clangd() {
    let f = served(&["clangd"], "c", &[("main.c", "")]);
    let head = "struct s { int alpha; };\nint add(int a, int b);\nvoid f(struct s *p) { /* 😀é */ ";
    complete(&f, &format!("{head}p‸ }}"), "period a l", "alpha|int")
        .expect_text(&format!("{head}p->alpha‸ }}"));
    complete(&f, &format!("{head}‸ }}"), "a d d", "add(");
    f.press("1 Tab 2 Tab").expect_text(&format!("{head}add(1, 2)‸ }}"));
    complete(&f, "#include <sys/‸>\n", "s t a t v", "statvfs.h")
        .expect_text("#include <sys/statvfs.h>‸\n");
}

#[gtk::test]
fn pylsp() {
    let f = served(&["pylsp"], "python", &[("main.py", "")]);
    let head = "import os\nprint('😀😀é', os";
    complete(&f, &format!("{head}‸)"), "period l i n e s", "linesep")
        .expect_text(&format!("{head}.linesep‸)"));
}

#[gtk::test]
fn typescript_gives_its_imports_on_resolve() {
    let files =
        [("main.ts", ""), ("other.ts", "export const wavelength = 1;"), ("tsconfig.json", "{}")];
    let f = served(&["typescript-language-server", "--stdio"], "typescript", &files);
    let head = "export const a = '😀é' + ";
    complete(&f, head, "w a v e l", "wavelength");
    f.expect_text(&format!("import {{ wavelength }} from \"./other\";\n\n{head}wavelength‸"));
    f.press("ctrl+z").expect_text(&format!("{head}wavel‸"));
}

#[gtk::test]
fn css_names_have_hyphens_and_a_property_is_followed_by_its_values() {
    let f = served(&["vscode-css-language-server", "--stdio"], "css", &[("a.css", "")]);
    f.set("a { ‸ }").press("b minus r");
    wait_for(|| f.completion.matches().iter().flatten().any(|it| key_of(&it) == "border-radius"));
    complete(&f, "a { ‸ }", "d i s p l", "display");
    wait_for(|| f.rows().contains(&"block".into()));
    f.press("f l e");
    wait_for(|| !f.completion.loading());
    f.press("Return").expect_text("a { display: flex‸; }");
}

#[gtk::test]
fn a_key_of_json_may_be_a_number() {
    let schema = r#"{ "properties": { "46": { "type": "boolean" } } }"#;
    let f = served(
        &["vscode-json-language-server", "--stdio"],
        "json",
        &[("a.json", ""), ("s.json", schema)],
    );
    f.set("{ \"$schema\": \"./s.json\", ‸ }").input("\"4").expect_rows(&["46"]).press("Tab");
    assert!(f.text().contains(", \"46\": "), "{}", f.text());
}

#[gtk::test]
fn blueprint_doubles_nothing() {
    let f = served(&["blueprint-compiler", "lsp"], "blueprint", &[("a.blp", "")]);
    complete(&f, "using Gtk 4.0;\nBox {\n  ‸\n}", "m a r g i n minus t", "margin-top");
    assert!(f.text().contains("\n  margin-top: "), "{}", f.text());
}

#[gtk::test]
fn pyright_sees_a_module_once_it_is_saved() {
    let f = served(&["pyright-langserver", "--stdio"], "python", &[("main.py", "")]);
    let main: LanguageServerSource = f.completion.sources().remove(0).downcast().unwrap();
    let (server, file) =
        (main.server().unwrap(), main.file().unwrap().parent().unwrap().child("tides.py"));
    complete(&f, "import tides\n", "p r i n", "print");
    for name in ["ebb_level", "flood_level"] {
        std::fs::write(file.path().unwrap(), format!("{name} = 1")).unwrap();
        LanguageServerSource::new(&server, &file, "python").did_save();
        complete(&f, "import tides\ntides", &format!("period {}", &name[..1]), name);
    }
}

#[gtk::test]
fn clangd_goes_on_in_a_split_view_and_its_brackets_are_typed_over() {
    let f = served(&["clangd"], "c", &[("main.c", "")]);
    let first: LanguageServerSource = f.completion.sources().remove(0).downcast().unwrap();
    let head = "int puts(const char *s);\nvoid f(char *name) {\n  ";
    complete(&f, head, "p u t s", "puts(")
        .press("n a m e parenright semicolon")
        .expect_text(&format!("{head}puts(name);‸"));
    let other = Fixture::new(&gtk::TextView::with_buffer(&f.buffer()));
    other.completion.add_source(&LanguageServerSource::new(
        &first.server().unwrap(),
        &first.file().unwrap(),
        "c",
    ));
    complete(&other, head, "n a", "name").expect_text(&format!("{head}name‸"));
}

#[gtk::test]
fn four_servers_mark_the_parameter_at_the_caret() {
    let python = "def add(width, w): pass\ns = '😀é'; add";
    for (argv, language, file, text) in [
        (&["clangd"][..], "c", "a.c", "int add(int width, int w);\nint x = /* 😀é */ add"),
        (&["pylsp"], "python", "a.py", python),
        (&["pyright-langserver", "--stdio"], "python", "a.py", python),
        (
            &["typescript-language-server", "--stdio"],
            "typescript",
            "a.ts",
            "function add(width: 1, w: 2) {}\n'😀é'; add",
        ),
    ] {
        let f = served(argv, language, &[(file, "")]);
        let source = f.completion.sources().remove(0).downcast::<LanguageServerSource>().unwrap();
        source.set_signature_help(true);
        let name = || {
            source
                .active_parameter()
                .map(|it| it.replace("int ", "").split(':').next().unwrap().to_owned())
        };
        // A server may have nothing to say until it has read the file.
        for _ in (0..20).take_while(|_| name().is_none()) {
            let asked = std::time::Instant::now();
            f.set(text).press("parenleft");
            wait_for(|| name().is_some() || asked.elapsed().as_secs() > 2);
        }
        assert_eq!(name().as_deref(), Some("width"), "{argv:?}");
        f.press("1 comma");
        expect(name, Some("w".to_owned()));
        f.press("2 parenright");
        expect(|| source.signature(), None);
    }
}

#[gtk::test]
fn typescript_lists_a_private_field() {
    let f = served(&["typescript-language-server", "--stdio"], "typescript", &[("a.ts", "")]);
    let head = "class A { #secret = 1; f() { this";
    complete(&f, &format!("{head}‸ }} }}"), "period numbersign s e", "#secret")
        .expect_text(&format!("{head}.#secret‸ }} }}"));
}
