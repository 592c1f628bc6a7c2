//! What the tests of input methods add to the widget tests' harness.

use std::{
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use crate::harness::*;

/// What a program prints. The main loop runs meanwhile, since the program may talk to the widget.
pub fn output(program: &str, arguments: &[&str]) -> String {
    let mut child = Command::new(program)
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_for(|| child.try_wait().unwrap().is_some());
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().trim().into()
}

impl<V: Field> Fixture<V> {
    pub fn input_context(&self) -> gtk::IMContext {
        let controllers =
            self.view.inner().observe_controllers().iter().flatten().collect::<Vec<glib::Object>>();
        let context =
            |it: &glib::Object| it.downcast_ref::<gtk::EventControllerKey>()?.im_context();
        controllers.iter().find_map(context).unwrap()
    }

    /// Takes the focus away and gives it back, until a daemon has noticed it. Each pause is longer
    /// than the last, so that a slow daemon is not flooded.
    pub fn refocus_until(&self, noticed: impl Fn() -> bool) {
        let (mut last_try, mut pause) = (Instant::now(), Duration::from_secs(1));
        wait_for(|| {
            if last_try.elapsed() > pause {
                GtkWindowExt::set_focus(&self.window, gtk::Widget::NONE);
                self.view.grab_focus();
                (last_try, pause) = (Instant::now(), pause * 3);
            }
            noticed()
        });
    }

    pub fn preedit(&self) -> String {
        self.input_context().preedit_string().0.into()
    }

    /// Waits until the input method is ready, which shows in its putting a letter into preedit.
    pub fn wait_for_preedit(&self) {
        wait_for(|| {
            self.keys("BackSpace n");
            wait_for(|| !self.preedit().is_empty() || self.text() != "‸");
            !self.preedit().is_empty()
        });
        self.keys("BackSpace");
        wait_for(|| self.preedit().is_empty());
        self.set("");
    }
}
