//! Types real keys into the demo.

use std::{
    fs,
    os::unix::fs::PermissionsExt,
    path::PathBuf,
    process::{Child, Command},
    time::{Duration, Instant},
};

use gtk::{gdk, glib, prelude::*};

const DEMO: &str = env!("CARGO_BIN_EXE_gtk-autocomplete-demo");

fn xdotool(arguments: &[&str]) -> String {
    String::from_utf8(Command::new("xdotool").args(arguments).output().unwrap().stdout).unwrap()
}

#[track_caller]
fn wait_for(what: &str, mut state: impl FnMut() -> bool) {
    let start = Instant::now();
    while !state() {
        assert!(start.elapsed() < Duration::from_secs(30), "waited in vain for {what}");
        glib::MainContext::default().block_on(glib::timeout_future(Duration::from_millis(20)));
    }
}

fn file(name: &str, contents: &[u8]) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, contents).unwrap();
    path
}

/// The demo with `path` open, and the log of the scripted server that it takes for clangd.
fn with_server(path: &std::path::Path) -> (Demo, impl Fn() -> String + use<>) {
    let (folder, log) = (path.with_extension("programs"), path.with_extension("log"));
    fs::create_dir_all(&folder).unwrap();
    fs::write(&log, "").unwrap();
    let program = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/widget/language_server.py");
    let script = r#"{ "log all": true, "list": [{ "label": "alpha" }] }"#;
    let command =
        format!("#!/bin/sh\nexec /usr/bin/python3 '{program}' '{}' '{script}'", log.display());
    fs::write(folder.join("clangd"), command).unwrap();
    fs::set_permissions(folder.join("clangd"), fs::Permissions::from_mode(0o755)).unwrap();
    let programs = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let demo = Demo::run(Command::new(DEMO).arg(path).env("PATH", programs));
    (demo, move || fs::read_to_string(&log).unwrap())
}

struct Demo(Child);

impl Demo {
    fn start(arguments: &[&str]) -> Self {
        Self::run(Command::new(DEMO).args(arguments))
    }

    fn run(command: &mut Command) -> Self {
        let demo = Self(command.env("G_DEBUG", "fatal-warnings").spawn().unwrap());
        let pid = demo.0.id().to_string();
        // The window manager calls a window active before keys go to it.
        wait_for("the window", || xdotool(&["getwindowfocus", "getwindowpid"]).trim() == pid);
        demo
    }

    /// How many windows, dialogs and lists it has on screen.
    fn windows(&self) -> usize {
        xdotool(&["search", "--onlyvisible", "--pid", &self.0.id().to_string()]).lines().count()
    }

    fn type_in(&self, text: &str) -> &Self {
        xdotool(&["type", text]);
        self
    }

    fn press(&self, key: &str) -> &Self {
        xdotool(&["key", key]);
        self
    }

    /// The text of the focused view, by way of the clipboard.
    fn copied(&self) -> String {
        self.press("ctrl+a").selected()
    }

    /// Its selection, or else what was last copied.
    fn selected(&self) -> String {
        self.press("ctrl+c");
        let copied = gdk::Display::default().unwrap().clipboard().read_text_future();
        glib::MainContext::default().block_on(copied).ok().flatten().unwrap_or_default().into()
    }

    #[track_caller]
    fn expect_text(&self, wanted: &str) -> String {
        let mut text = String::new();
        wait_for(wanted, || {
            text = self.copied();
            text.contains(wanted)
        });
        text
    }

    /// Types `text` in place of what the view has until the list opens, which it does once a
    /// file has been loaded.
    fn type_until_listed(&self, text: &str) -> &Self {
        wait_for("the list", || self.press("ctrl+a").type_in(text).windows() > 1);
        self
    }

    fn dialog(&self) -> &Self {
        wait_for("a dialog", || {
            self.windows() > 1 && !xdotool(&["getwindowfocus", "getwindowname"]).contains("Demo")
        });
        self
    }

    /// Presses `key` in the dialog that is about to show, and waits for that to go.
    fn answer(&self, key: &str) -> &Self {
        let dialog = self.dialog().focused_window();
        self.press(key);
        wait_for("the dialog to close", || self.focused_window() != dialog);
        self
    }

    fn focused_window(&self) -> String {
        xdotool(&["getwindowfocus"])
    }

    /// Types a path into the file chooser that is about to show, and confirms it with its button's
    /// `mnemonic`. That may be pressed once too often, and Enter would then answer the next dialog.
    fn choose(&self, path: &std::path::Path, mnemonic: &str) -> &Self {
        let chooser = self.dialog().focused_window();
        self.press("ctrl+a").type_in(path.to_str().unwrap());
        wait_for("the chooser to close", || {
            self.press(mnemonic);
            glib::MainContext::default().block_on(glib::timeout_future(Duration::from_millis(500)));
            self.focused_window() != chooser
        });
        self
    }
}

impl Drop for Demo {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

#[gtk::test]
fn css_is_completed_by_the_kind_of_token() {
    let demo = Demo::start(&[]);
    demo.expect_text("rebeccapurple");
    demo.type_in("a { backcol\ttoma\r;\r/* posit\r*/ position: sti\t;} a:hov\r {} @keyf\r");
    demo.expect_text(
        "background-color: tomato;\n/* posit\n*/ position: sticky;} a:hover {} @keyframes",
    );
}

#[gtk::test]
fn css_is_indented_inside_a_rule() {
    let demo = Demo::start(&[]);
    demo.expect_text("rebeccapurple");
    demo.type_in("a {\rdispl\rfle\r;\r}").expect_text("a {\n  display: flex;\n}");
}

#[gtk::test]
fn a_word_list_is_read_from_the_command_line() {
    let list = file("words.txt", "\u{feff}apple\r\n\r\ncaféine\r\n".as_bytes());
    Demo::start(&["--words", list.to_str().unwrap()])
        .type_until_listed("(cafe")
        .type_in("\r")
        .expect_text("(caféine");
}

#[gtk::test]
fn the_words_page_takes_keys_before_it_has_a_list() {
    let list = file("no-words.txt", b"");
    Demo::start(&["--words", list.to_str().unwrap()])
        .answer("Escape")
        .type_in("early")
        .expect_text("early");
}

#[gtk::test]
fn the_composer_sends_on_enter_only_while_the_list_is_closed() {
    let demo = Demo::start(&[]);
    demo.press("alt+3").type_in("sent\r/shr\rso :tada\r");
    assert_eq!(demo.expect_text("🎉"), "/shrug so 🎉");
    demo.type_in("\r").press("Up").type_in(" again");
    assert_eq!(demo.expect_text("🎉 again"), "/shrug so 🎉 again");
}

#[gtk::test]
fn the_editor_keeps_a_files_encoding_and_line_ends() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let path = file("saved.py", &encode("# café\nwavelength = 1"));
        let demo = Demo::start(&[path.to_str().unwrap()]);
        demo.expect_text("wavelength");
        demo.press("ctrl+Home").type_in("7");
        demo.press("ctrl+End").type_in("\rlamb\t wav\t").press("ctrl+s");
        wait_for("the saved file", || {
            fs::read(&path).unwrap() == encode("7# café\nwavelength = 1\nlambda wavelength")
        });
    }
}

#[gtk::test]
fn the_editor_makes_mixed_line_ends_alike() {
    for (text, saved) in [
        ("a\u{2029}b\u{2028}c", "a\nb\u{2028}c!"),
        ("one\r\ntwo\nthree\rfour", "one\r\ntwo\r\nthree\r\nfour!"),
    ] {
        let path = file("ends.txt", text.as_bytes());
        let demo = Demo::start(&[path.to_str().unwrap()]);
        demo.expect_text(&text[..1]);
        demo.press("ctrl+End").type_in("!").press("ctrl+s");
        wait_for("the saved file", || fs::read(&path).unwrap() == saved.as_bytes());
    }
}

#[gtk::test]
fn the_editor_asks_before_it_overwrites_what_another_program_has_changed_or_made() {
    for exists in [true, false] {
        let path = file("shared.txt", b"");
        if !exists {
            fs::remove_file(&path).unwrap();
        }
        let demo = Demo::start(&[path.to_str().unwrap()]);
        // Keys are ignored while the file is being read.
        wait_for("the file", || demo.type_in("ours").copied().starts_with("ours"));
        fs::write(&path, "theirs").unwrap();
        for key in ["Escape", "Return"] {
            demo.press("ctrl+s").answer(key).expect_text("ours");
            assert_eq!(fs::read(&path).unwrap(), b"theirs");
        }
        demo.press("ctrl+s").answer("alt+o");
        wait_for("the saved file", || fs::read(&path).unwrap().starts_with(b"ours"));
    }
}

#[gtk::test]
fn a_file_stays_whole_when_there_is_no_room_to_save_it() {
    // It fits in the window, since GTK 4.8 may warn of a scroll bar that comes while it loads.
    let text = "A line that has to stay, whatever becomes of the disk that it is on.\n".repeat(16);
    let path = file("full.txt", text.as_bytes());
    // Past this size, a write fails as it does on a full disk.
    let limited = "trap '' XFSZ; ulimit -f 1; exec \"$0\" \"$1\"";
    let demo = Demo::run(Command::new("sh").args(["-c", limited, DEMO]).arg(&path));
    demo.expect_text("has to stay");
    demo.press("ctrl+Home").type_in("7").press("ctrl+s").answer("Escape");
    assert!(fs::read(&path).unwrap() == text.as_bytes());
}

#[gtk::test]
fn a_file_that_cannot_be_decoded_is_not_opened() {
    let path = file("damaged.txt", b"caf\xc3\xa9 \xff");
    let demo = Demo::start(&[path.to_str().unwrap()]);
    assert!(!demo.answer("Escape").expect_text("fn ").contains("caf"));
}

#[gtk::test]
fn a_file_that_is_opened_again_shows_what_was_just_saved() {
    let path = file("again.txt", b"old");
    let demo = Demo::start(&[path.to_str().unwrap()]);
    demo.expect_text("old");
    demo.press("End").type_in(" new!").press("ctrl+o").choose(&path, "alt+o").answer("alt+s");
    wait_for("the saved file", || fs::read(&path).unwrap() == b"old new!");
    // The caret is at the start only once the file has been read again.
    wait_for("the saved text", || demo.press("shift+End").selected() == "old new!");
}

#[gtk::test]
fn the_server_hears_of_the_file_that_was_saved() {
    let path = file("first.c", b"int first;");
    let second = path.with_file_name("second.c");
    fs::remove_file(&second).ok();
    let (demo, log) = with_server(&path);
    demo.expect_text("first");
    let heard = |method, name| log().lines().any(|it| it.contains(method) && it.contains(name));
    wait_for("the server", || {
        demo.press("alt+t");
        heard("didOpen", "first.c")
    });
    demo.press("ctrl+shift+s").choose(&second, "alt+s");
    wait_for("the new file", || heard("didOpen", "second.c") && heard("WatchedFiles", "second.c"));
    assert!(heard("didClose", "first.c") && !heard("didSave", "first.c"));
}

#[gtk::test]
fn the_editor_asks_before_it_loses_text() {
    let path = file("latin.txt", b"caf\xe9 au lait ");
    let mut demo = Demo::start(&[path.to_str().unwrap()]);
    demo.expect_text("café");
    demo.press("End").press("dead_acute").press("n").press("ctrl+q").answer("Escape");
    demo.expect_text("café au lait ń");
    demo.press("ctrl+s").answer("Escape");
    demo.expect_text("café au lait ń");
    assert_eq!(fs::read(&path).unwrap(), b"caf\xe9 au lait ");
    demo.press("ctrl+s").answer("alt+u");
    wait_for("the saved file", || fs::read(&path).unwrap() == "café au lait ń".as_bytes());
    wait_for("the demo to quit", || demo.press("ctrl+q").windows() == 0);
    assert!(demo.0.wait().unwrap().success());
}

#[gtk::test]
fn the_editor_indents_inside_brackets() {
    let demo = Demo::start(&[file("indent.c", b"// Empty\n").to_str().unwrap()]);
    demo.expect_text("Empty");
    demo.press("ctrl+End").type_in("{\r1;\r}\r").expect_text("{\n    1;\n}\n");
}

#[test]
fn without_a_display_it_says_so_in_one_line() {
    let output = Command::new(DEMO).env_clear().output().unwrap();
    assert!(!output.status.success());
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "The demo needs a display, and cannot open one.\n"
    );
}

#[gtk::test]
fn an_address_and_a_path_in_a_huge_folder_are_completed() {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("entries/many");
    fs::create_dir_all(&folder).unwrap();
    (0..100_000)
        .for_each(|number| drop(fs::File::create(folder.join(format!("file-{number}.txt")))));
    let demo = Demo::start(&[]);
    demo.press("alt+5").type_in("Exam\r").expect_text("example.org");
    demo.press("Tab").type_in(folder.to_str().unwrap());
    demo.type_in("/file-99999").expect_text("many/file-99999");
    demo.press("End").press("Escape");
    wait_for("no list", || demo.windows() == 1);
    demo.press("ctrl+space");
    wait_for("the file's list", || demo.windows() > 1);
    // Tab waits for the folder to be read, and then the list closes.
    demo.press("Tab");
    wait_for("the file", || demo.windows() == 1);
    demo.expect_text("/entries/many/file-99999.txt");
    fs::remove_dir_all(folder).unwrap();
}

#[gtk::test]
fn a_server_starts_only_when_allowed_and_never_outlives_the_demo() {
    let path = file("served.c", b"struct s { int alpha; } *p;\nint f(void) { return ");
    let (demo, log) = with_server(&path);
    demo.expect_text("alpha");
    assert_eq!(log(), "");
    wait_for("the server", || {
        demo.press("alt+t");
        log().contains("didOpen")
    });
    demo.press("ctrl+End").type_in("p.");
    wait_for("its list", || demo.windows() > 1);
    let server = log().split_whitespace().nth(1).unwrap().to_owned();
    // A stopped server does not notice that its pipes close.
    Command::new("pkill").args(["-STOP", "-P", &demo.0.id().to_string()]).status().unwrap();
    drop(demo);
    wait_for("its end", || {
        !fs::read_to_string(format!("/proc/{server}/stat")).is_ok_and(|it| !it.contains(") Z"))
    });
}
