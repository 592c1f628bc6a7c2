//! Makes an accept one step for the keys that undo and redo.
//!
//! An entry's history has a step for each deletion and insertion, and cannot group them. So the
//! texts that an accept has only passed through are remembered, and the keys go on past those.

use std::{cell::RefCell, collections::VecDeque, rc::Rc};

use gtk::{
    glib::{self, clone},
    prelude::*,
};

/// How many of the library's steps are remembered.
const STEPS: usize = 100;

struct Step {
    before: String,
    caret: i32,
    between: Vec<String>,
    after: String,
}

pub(super) struct Undo {
    text: glib::WeakRef<gtk::Text>,
    keys: gtk::ShortcutController,
    /// The latest comes first.
    steps: RefCell<VecDeque<Step>>,
}

impl Undo {
    pub fn new(text: &gtk::Text) -> Rc<Self> {
        let keys = gtk::ShortcutController::new();
        let undo = Rc::new(Self { text: text.downgrade(), keys, steps: RefCell::default() });
        for (keys, action) in
            [("<Control>z", "text.undo"), ("<Control><Shift>z|<Control>y", "text.redo")]
        {
            let run = gtk::CallbackAction::new(clone!(
                #[weak]
                undo,
                #[upgrade_or]
                glib::Propagation::Proceed,
                move |_, _| undo.run(action).into()
            ));
            undo.keys.add_shortcut(gtk::Shortcut::new(
                gtk::ShortcutTrigger::parse_string(keys),
                Some(run),
            ));
        }
        text.add_controller(undo.keys.clone());
        undo
    }

    pub fn begin_step(&self, before: String, caret: i32) {
        let mut steps = self.steps.borrow_mut();
        steps.truncate(STEPS);
        steps.push_front(Step { before, caret, between: Vec::new(), after: String::new() });
    }

    pub fn pass_through(&self, text: &str) {
        if let Some(step) = self.steps.borrow_mut().front_mut().filter(|it| it.before != text) {
            step.between.push(text.into());
        }
    }

    pub fn end_step(&self, after: &str) {
        self.steps.borrow_mut().front_mut().into_iter().for_each(|step| step.after = after.into());
    }

    /// Whether the latest step that knows `text` has only passed through it.
    fn is_between(&self, text: &str) -> bool {
        let verdict = |step: &Step| {
            let is_end = step.before == text || step.after == text;
            (is_end || step.between.iter().any(|it| it == text)).then_some(!is_end)
        };
        self.steps.borrow().iter().find_map(verdict).unwrap_or(false)
    }

    /// Returns false if the key is left to GTK.
    fn run(&self, action: &str) -> bool {
        let Some(text) = self.text.upgrade().filter(|_| !self.steps.borrow().is_empty()) else {
            return false;
        };
        loop {
            let before = text.text();
            let _ = text.activate_action(action, None);
            let now = text.text();
            if now == before || !self.is_between(&now) {
                break;
            }
        }
        let caret =
            self.steps.borrow().iter().find(|it| it.before == text.text()).map(|it| it.caret);
        caret.inspect(|caret| text.set_position(*caret));
        true
    }
}

impl Drop for Undo {
    fn drop(&mut self) {
        self.text.upgrade().inspect(|text| text.remove_controller(&self.keys));
    }
}
