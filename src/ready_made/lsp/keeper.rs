//! Sees to it that a server leaves no process and no temporary file behind.
//!
//! The app may quit or be killed at any moment, so that is the job of a shell which waits beside the
//! server. The server has a process group and a temporary folder of its own. When the shell's input
//! ends, it kills the group and removes the folder. Where there is a `/proc`, it also kills those
//! that have left the group, which it knows by that folder in their environment.

use std::{ffi::OsStr, os::unix::fs::DirBuilderExt, path::PathBuf};

use gtk::{
    gio::{self, SubprocessFlags},
    glib,
    prelude::*,
};

const SCRIPT: &str = r#"
read -r group && read -r _
[ -z "$group" ] || kill -s KILL -- "-$group"
for process in $(grep -lzxF "TMPDIR=$1" /proc/[0-9]*/environ | cut -d / -f 3); do
    kill -s KILL "$process"
done
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }
"#;

pub(super) struct Keeper(Option<gio::OutputStream>);

/// Takes a process out of the app's group, so that a signal to either does not reach the other. On
/// Linux, it gets `signal` when the app ends.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn set_apart(launcher: &gio::SubprocessLauncher, signal: libc::c_int) {
    // SAFETY: these system calls may be made between fork and exec.
    launcher.set_child_setup(move || unsafe {
        libc::setsid();
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_PDEATHSIG, signal as libc::c_ulong);
    });
}

impl Keeper {
    /// Starts the keeper of the server that `launcher` is about to start.
    pub fn start(launcher: &gio::SubprocessLauncher) -> Result<Self, glib::Error> {
        let parent = launcher.getenv("TMPDIR").filter(|it| it.is_dir());
        let name = format!("lsp-{:08x}{:08x}", glib::random_int(), glib::random_int());
        let folder: PathBuf = parent.unwrap_or_else(glib::tmp_dir).join(name);
        let folder = std::path::absolute(&folder).unwrap_or(folder);

        let silent = SubprocessFlags::STDOUT_SILENCE | SubprocessFlags::STDERR_SILENCE;
        let own = gio::SubprocessLauncher::new(SubprocessFlags::STDIN_PIPE | silent);
        // It has to wake up even if it was stopped together with the app.
        set_apart(&own, libc::SIGCONT);
        let shell = ["/bin/sh", "-c", SCRIPT, "sh"].map(OsStr::new);
        let keeper = Self(own.spawn(&[&shell[..], &[folder.as_os_str()]].concat())?.stdin_pipe());

        // Where no folder can be made, the server can leave nothing either.
        if std::fs::DirBuilder::new().mode(0o700).create(&folder).is_ok() {
            launcher.setenv("TMPDIR", &folder, true);
        }
        set_apart(launcher, libc::SIGKILL);
        Ok(keeper)
    }

    pub fn keep(&self, server: &gio::Subprocess) {
        self.tell(&server.identifier().unwrap_or_default());
    }

    /// Has it clean up now.
    pub fn finish(&self) {
        self.tell("");
    }

    /// A keeper that has done its work no longer listens.
    fn tell(&self, line: &str) {
        if let Some(input) = &self.0 {
            input.write_all(format!("{line}\n").as_bytes(), gio::Cancellable::NONE).ok();
        }
    }
}
