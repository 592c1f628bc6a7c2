//! A server's process and its three pipes.

use std::{
    cell::{Cell, RefCell},
    ffi::OsStr,
    rc::Rc,
    time::Duration,
};

use gtk::{
    gio,
    glib::{self, Priority},
    prelude::*,
};
use serde_json::Value;

use super::{
    framing::{Fault, Framer, frame},
    message::{self, Unreadable},
    outbox::Outbox,
};
use crate::{
    gobject::{awaited, spawn},
    text::characters::one_line,
};

/// A pipe that has room takes this much without blocking.
const PIPE_ROOM: usize = 4096;
/// How many bytes of its standard error are kept.
const KEPT_ERRORS: usize = 16 << 10;
const READ_SIZE: usize = 1 << 16;
/// How long a server has to end by itself.
const FAREWELL: Duration = Duration::from_secs(2);

pub(super) struct Process {
    child: gio::Subprocess,
    #[cfg(unix)]
    keeper: super::keeper::Keeper,
    outbox: RefCell<Outbox>,
    is_writing: Cell<bool>,
    /// The end of what it has written to its standard error.
    errors: Rc<RefCell<Vec<u8>>>,
    reading_errors: Cell<Option<glib::JoinHandle<()>>>,
}

/// Keeps a write to a dead server from ending the app. A handler of the app's own stays.
#[cfg(unix)]
fn survive_broken_pipes() {
    // SAFETY: a zeroed action is a valid one, and the first call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGPIPE, std::ptr::null(), &mut action);
        if action.sa_sigaction == libc::SIG_DFL {
            libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        }
    }
}

impl Process {
    pub fn start(
        argv: &[String],
        environment: &[String],
        folder: Option<&gio::File>,
    ) -> Result<Rc<Self>, glib::Error> {
        use gio::SubprocessFlags as Flags;
        #[cfg(unix)]
        survive_broken_pipes();
        let launcher = gio::SubprocessLauncher::new(
            Flags::STDIN_PIPE | Flags::STDOUT_PIPE | Flags::STDERR_PIPE,
        );
        if let Some(path) = folder.and_then(FileExt::path).filter(|it| it.is_dir()) {
            launcher.set_cwd(path);
        }
        for (name, value) in
            environment.iter().filter_map(|it| it.split_once('=')).filter(|it| !it.0.is_empty())
        {
            launcher.setenv(name, value, true);
        }
        #[cfg(unix)]
        let keeper = super::keeper::Keeper::start(&launcher)?;
        let child = launcher.spawn(&argv.iter().map(OsStr::new).collect::<Vec<_>>())?;
        #[cfg(unix)]
        keeper.keep(&child);
        let (pipe, errors) = (child.stderr_pipe(), Rc::<RefCell<Vec<u8>>>::default());
        let written = errors.clone();
        // A server hangs once this pipe is full.
        let reading = spawn(async move {
            while let Some(bytes) = read(pipe.as_ref(), Priority::DEFAULT_IDLE).await {
                let mut written = written.borrow_mut();
                written.extend_from_slice(&bytes);
                let older = written.len().saturating_sub(KEPT_ERRORS);
                written.drain(..older);
            }
        });
        Ok(Rc::new(Self {
            child,
            #[cfg(unix)]
            keeper,
            outbox: RefCell::default(),
            is_writing: Cell::default(),
            reading_errors: Some(reading).into(),
            errors,
        }))
    }

    /// The line of its standard error that is most likely to say why it has ended.
    pub fn complaint(&self) -> String {
        let text = String::from_utf8_lossy(&self.errors.borrow()).into_owned();
        // The frames of a stack trace are indented, in every language.
        let is_trace = |line: &str| {
            line.starts_with(char::is_whitespace) || line.to_lowercase().contains("backtrace")
        };
        let lines: Vec<_> = text
            .lines()
            .rev()
            .filter(|it| it.contains(char::is_alphabetic) && !is_trace(it))
            .take(4)
            .collect();
        let is_error = |line: &&&str| {
            ["error", "fatal", "exception"].iter().any(|it| line.to_lowercase().contains(it))
        };
        one_line(lines.iter().find(is_error).or(lines.first()).unwrap_or(&""))
    }

    pub fn send(self: &Rc<Self>, message: Value) {
        if !self.outbox.borrow_mut().push(message) {
            self.kill();
        } else if !self.is_writing.replace(true) {
            spawn(self.clone().write());
        }
    }

    /// After a failed write, the outbox is never emptied. The reader learns of the server's end.
    async fn write(self: Rc<Self>) -> Option<()> {
        let pipe = self.child.stdin_pipe()?;
        loop {
            let message = self.outbox.borrow_mut().pop();
            self.is_writing.set(message.is_some());
            let message = message?;
            let framed = gio::spawn_blocking(move || frame(&message.to_string())).await.ok()?;
            for piece in framed.chunks(PIPE_ROOM) {
                pipe.write_all_future(piece.to_vec(), awaited()).await.ok()?;
            }
        }
    }

    /// Hands each message to `receive`, until the output ends or has a fault.
    pub async fn listen(&self, receive: impl Fn(Result<Value, Unreadable>)) -> Result<(), Fault> {
        let (pipe, mut framer) = (self.child.stdout_pipe(), Framer::default());
        while let Some(bytes) = read(pipe.as_ref(), awaited()).await {
            framer.push(&bytes);
            while let Some(message) = framer.take()? {
                receive(
                    gio::spawn_blocking(move || message::read(&message))
                        .await
                        .map_err(|_| Fault::Garbage)?,
                );
            }
        }
        Ok(())
    }

    /// Ends it at once, with all that it has started.
    pub fn kill(&self) {
        self.child.force_exit();
        #[cfg(unix)]
        self.keeper.finish();
    }

    /// Gives the process a moment to end by itself, and then kills what is left.
    pub async fn await_end(&self) {
        glib::future_with_timeout(FAREWELL, self.child.wait_future()).await.ok();
        self.kill();
        // Its last words may still be in the pipe.
        if let Some(reading) = self.reading_errors.take() {
            glib::future_with_timeout(FAREWELL / 4, reading).await.ok();
        }
    }
}

async fn read(pipe: Option<&gio::InputStream>, priority: Priority) -> Option<glib::Bytes> {
    pipe?.read_bytes_future(READ_SIZE, priority).await.ok().filter(|bytes| !bytes.is_empty())
}
