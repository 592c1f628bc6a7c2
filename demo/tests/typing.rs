//! Types real keys into the demo. Run it through `scripts/headless x11`.

use std::{
    fs,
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

struct Demo(Child);

impl Demo {
    fn start(arguments: &[&str]) -> Self {
        let demo = Self(
            Command::new(DEMO).args(arguments).env("G_DEBUG", "fatal-warnings").spawn().unwrap(),
        );
        let pid = demo.0.id().to_string();
        wait_for("the window", || xdotool(&["getactivewindow", "getwindowpid"]).trim() == pid);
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

    /// Copies the text of the focused view, until that has `wanted` in it.
    #[track_caller]
    fn expect_text(&self, wanted: &str) -> String {
        let (clipboard, mut text) = (gdk::Display::default().unwrap().clipboard(), String::new());
        wait_for(wanted, || {
            self.press("ctrl+a").press("ctrl+c");
            let copied = glib::MainContext::default().block_on(clipboard.read_text_future());
            text = copied.ok().flatten().unwrap_or_default().into();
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

    fn answer(&self, key: &str) {
        wait_for("a dialog", || {
            self.windows() > 1 && !xdotool(&["getactivewindow", "getwindowname"]).contains("Demo")
        });
        self.press(key);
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
    let list = file("words.txt", b"apple\r\n\r\ncaf\xe9ine\r\n");
    Demo::start(&["--words", list.to_str().unwrap()])
        .type_until_listed("(cafe")
        .type_in("\r")
        .expect_text("(caféine");
}

#[gtk::test]
fn the_composer_sends_on_enter_only_while_the_list_is_closed() {
    let demo = Demo::start(&[]);
    // A new window's shortcuts take a moment to work.
    wait_for("the chat", || {
        !demo.press("alt+3").press("End").type_in("77").expect_text("77").contains('{')
    });
    demo.type_in("sent\r/shr\rso :tada\r");
    assert_eq!(demo.expect_text("🎉"), "/shrug so 🎉");
    demo.type_in("\r").press("Up").type_in(" again");
    assert_eq!(demo.expect_text("again"), "/shrug so 🎉 again");
}

#[gtk::test]
fn the_editor_keeps_a_files_encoding_and_line_ends() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let path = file("saved.py", &encode("# café\nwavelength = 1"));
        let demo = Demo::start(&[path.to_str().unwrap()]);
        demo.expect_text("wavelength");
        demo.press("ctrl+End").type_in("\rlamb\t wav\t").press("ctrl+s");
        wait_for("the saved file", || {
            fs::read(&path).unwrap() == encode("# café\nwavelength = 1\nlambda wavelength")
        });
    }
}

#[gtk::test]
fn the_editor_saves_unusual_line_ends_as_they_were() {
    for text in ["a\u{2029}b\u{2028}c", "one\r\ntwo\nthree\rfour"] {
        let path = file("ends.txt", text.as_bytes());
        let demo = Demo::start(&[path.to_str().unwrap()]);
        demo.expect_text(&text[..1]);
        demo.press("ctrl+End").type_in("!").press("ctrl+s");
        wait_for("the saved file", || fs::read(&path).unwrap() == format!("{text}!").as_bytes());
    }
}

#[gtk::test]
fn the_editor_asks_before_it_overwrites_another_programs_change() {
    let path = file("shared.txt", b"ours");
    let demo = Demo::start(&[path.to_str().unwrap()]);
    demo.expect_text("ours");
    fs::write(&path, "theirs").unwrap();
    demo.press("End").type_in("!").press("ctrl+s").answer("Escape");
    demo.expect_text("ours!");
    assert_eq!(fs::read(&path).unwrap(), b"theirs");
    demo.press("ctrl+s").answer("Return");
    wait_for("the saved file", || fs::read(&path).unwrap() == b"ours!");
}

#[gtk::test]
fn the_editor_asks_before_it_loses_text() {
    let path = file("latin.txt", b"caf\xe9 ");
    let mut demo = Demo::start(&[path.to_str().unwrap()]);
    demo.expect_text("café");
    demo.press("End").press("dead_acute").press("n").press("ctrl+q").answer("Escape");
    demo.expect_text("café ń");
    demo.press("ctrl+s").answer("Escape");
    demo.expect_text("café ń");
    assert_eq!(fs::read(&path).unwrap(), b"caf\xe9 ");
    demo.press("ctrl+s").answer("Return");
    wait_for("the saved file", || fs::read(&path).unwrap() == "café ń".as_bytes());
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
    wait_for("the entries", || {
        !demo.press("alt+5").press("End").type_in("77").expect_text("77").contains('{')
    });
    demo.type_in("Exam\r").expect_text("example.org");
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
    let demo = Demo::start(&[path.to_str().unwrap()]);
    demo.expect_text("alpha");
    let children = || {
        let found = Command::new("pgrep").args(["-P", &demo.0.id().to_string(), "clangd"]).output();
        String::from_utf8(found.unwrap().stdout).unwrap().trim().to_owned()
    };
    assert_eq!(children(), "");
    wait_for("the server", || {
        demo.press("alt+t");
        !children().is_empty()
    });
    demo.press("ctrl+End").type_in("p.");
    wait_for("its list", || demo.windows() > 1);
    let server = children();
    // A stopped server does not notice that its pipes close.
    Command::new("pkill").args(["-STOP", "-P", &demo.0.id().to_string()]).status().unwrap();
    drop(demo);
    wait_for("its end", || {
        !fs::read_to_string(format!("/proc/{server}/stat")).is_ok_and(|it| !it.contains(") Z"))
    });
}
