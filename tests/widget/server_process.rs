//! How a server's process starts, and that it leaves nothing behind.

use std::{fs, path::PathBuf, process::Command};

use crate::harness::*;

/// It makes a temporary file, starts a child and a daemon, and writes down where they all are.
const UNTIDY: &str = r#"
file=$(mktemp)
sleep 600 & child=$!
setsid sleep 600 </dev/null >/dev/null 2>&1 &
printf '%s\n' "$file" /proc/$$/cwd /proc/$child/cwd /proc/$!/cwd >"$0.new" && mv "$0.new" "$0"
reply='{"id":1,"result":{"capabilities":{}}}'
read -r _ && printf 'Content-Length: %s\r\n\r\n%s' ${#reply} "$reply"
wait
"#;

fn untidy_server(report: &str) -> LanguageServer {
    let server = LanguageServer::new(&["sh", "-c", UNTIDY, report], &gio::File::for_path("/"));
    expect(|| server.state(), LanguageServerState::Running);
    server
}

fn new_report() -> String {
    keep_alive();
    glib::user_runtime_dir().join(glib::uuid_string_random()).display().to_string()
}

/// Those of the reported files and processes that are still there.
fn left(report: &str) -> Vec<PathBuf> {
    let lines = fs::read_to_string(report).unwrap_or_default();
    lines.lines().map(PathBuf::from).filter(|it| it.exists()).collect()
}

#[gtk::test]
fn nothing_is_left_of_a_server_that_is_stopped_or_dropped() {
    for stops in [true, false] {
        let report = new_report();
        let server = untidy_server(&report);
        assert_eq!(left(&report).len(), 4);
        let _kept = stops.then(|| {
            server.stop();
            server.clone()
        });
        drop(server);
        expect(|| left(&report), [] as [PathBuf; 0]);
    }
}

#[gtk::test]
fn nothing_is_left_of_a_server_whose_app_quits_or_is_killed() {
    if let (Ok(report), Ok(ending)) = (std::env::var("REPORT"), std::env::var("ENDING")) {
        let server = untidy_server(&report);
        assert_eq!(left(&report).len(), 4);
        match &*ending {
            "stop and quit" => server.stop(),
            // SAFETY: this only ends the process.
            "kill" => unsafe { _ = libc::raise(libc::SIGKILL) },
            _ => (),
        }
        std::process::exit(7);
    }
    for (ending, code) in [("quit", Some(7)), ("stop and quit", Some(7)), ("kill", None)] {
        let (report, mut app) = (new_report(), Command::new(std::env::current_exe().unwrap()));
        app.arg("whose_app_quits_or_is_killed").envs([("REPORT", &*report), ("ENDING", ending)]);
        assert_eq!(app.output().unwrap().status.code(), code);
        expect(|| left(&report), [] as [PathBuf; 0]);
    }
}

#[gtk::test]
fn a_server_does_not_run_with_a_configuration_that_is_not_json() {
    for property in ["initialization-options", "settings"] {
        let report = new_report();
        let server = LanguageServer::new(&["sh", "-c", UNTIDY, &report], &gio::File::for_path("/"));
        server.set_property(property, r#"{ "buildScripts": false, }"#);
        expect(|| server.state(), LanguageServerState::Failed);
        let error = server.error().unwrap().to_string();
        assert!(error.contains(property) && error.contains("trailing comma"), "{error}");
        assert!(!fs::exists(&report).unwrap());
    }
    let server = untidy_server(&new_report());
    server.set_settings(Some("{"));
    assert_eq!(server.state(), LanguageServerState::Failed);
}
