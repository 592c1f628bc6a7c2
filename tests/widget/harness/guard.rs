//! Makes warnings fatal, and ends a test that hangs.

use std::{
    io::Write,
    sync::{LazyLock, Mutex, mpsc},
    time::Duration,
};

use gtk::glib::{self, LogLevel};

const TIME_OUT: Duration = Duration::from_secs(60);

/// The domain whose warnings a test expects, and those so far.
static EXPECTED: Mutex<Option<(&str, Vec<String>)>> = Mutex::new(None);

fn die(message: &str) -> ! {
    let trace = std::backtrace::Backtrace::force_capture();
    writeln!(std::io::stderr(), "\n{message}\n{trace}").ok();
    std::process::abort()
}

fn write(level: LogLevel, fields: &[glib::LogField]) -> glib::LogWriterOutput {
    let field = |key| fields.iter().find(|field| field.key() == key).and_then(|it| it.value_str());
    let [domain, message] = ["GLIB_DOMAIN", "MESSAGE"].map(|key| field(key).unwrap_or_default());
    // GDK says this once for any popover that changes size, under the sway of Debian 12.
    let old_compositor = message.starts_with("Compositor doesn't support moving popups");
    let without_bus = message.contains("session bus") && std::env::var_os("NO_BUS").is_some();
    let serious = matches!(level, LogLevel::Error | LogLevel::Critical | LogLevel::Warning);
    if serious && !old_compositor && !without_bus {
        match &mut *EXPECTED.lock().unwrap() {
            Some((of, expected)) if domain == *of => expected.push(message.into()),
            _ => die(&format!("{domain} warned: {message}")),
        }
    }
    glib::LogWriterOutput::Handled
}

/// Starts the time-out anew.
pub fn keep_alive() {
    static WATCHDOG: LazyLock<mpsc::Sender<()>> = LazyLock::new(|| {
        glib::log_set_writer_func(write);
        // Input methods and screen readers expect a program to have a name.
        glib::set_prgname(Some("tests"));
        if std::env::var_os("ADWAITA").is_some() {
            adw::init().unwrap();
        }
        if super::gnome::is_running() {
            super::gnome::start();
        }
        let settings = gtk::Settings::default().unwrap();
        settings.set_gtk_enable_animations(false);
        settings.set_gtk_cursor_blink(false);
        // Whether two clicks made a double one would depend on the machine's speed.
        settings.set_gtk_double_click_time(0);
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            while receiver.recv_timeout(TIME_OUT).is_ok() {}
            die("The test timed out");
        });
        sender
    });
    WATCHDOG.send(()).unwrap();
}

/// Runs the `test` in a new process with these variables, which a process reads only once. In
/// that process it returns false, and the test goes on.
pub fn has_run_with(variables: &[(&str, &str)], test: &str) -> bool {
    if variables.iter().all(|(name, value)| std::env::var(name).is_ok_and(|it| it == *value)) {
        return false;
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let output =
        again.envs(variables.iter().copied()).arg(test).arg("--nocapture").output().unwrap();
    let output = [output.stdout, output.stderr].concat();
    let output = String::from_utf8_lossy(&output);
    print!("{output}");
    assert!(output.contains("ok. 1 passed"));
    true
}

/// The library's warnings during `run`. GTK's stay fatal.
pub fn warnings_of<T>(run: impl FnOnce() -> T) -> Vec<String> {
    warnings_in("Autocomplete", run)
}

/// The same for another domain.
pub fn warnings_in<T>(domain: &'static str, run: impl FnOnce() -> T) -> Vec<String> {
    keep_alive();
    EXPECTED.lock().unwrap().replace((domain, Vec::new()));
    run();
    EXPECTED.lock().unwrap().take().unwrap().1
}
