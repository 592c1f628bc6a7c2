//! Types into views that real language servers complete. `scripts/test servers` installs those.

#[allow(dead_code, unused_imports)]
#[path = "widget/harness/mod.rs"]
mod harness;

use harness::*;

/// A view on the first of `files`, which are all written into a new folder.
fn served(argv: &[&str], language: &str, files: &[(&str, &str)]) -> Fixture {
    let folder = glib::user_runtime_dir().join(glib::uuid_string_random());
    std::fs::create_dir(&folder).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let server = LanguageServer::new(argv, &gio::File::for_path(&folder));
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
