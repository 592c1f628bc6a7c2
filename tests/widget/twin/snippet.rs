//! The snippet of a round, and what it does in the twin. This reads the text, and keeps no offsets.

use std::{cell::Cell, ops::Range, rc::Rc};

use super::body::Body;
use crate::harness::*;

/// What stands around the first stop, the second, and the mirror of the first. Their spaces are of
/// a kind that nobody types.
const FRAMES: [[&str; 2]; 3] =
    [["<\u{2002}", "\u{2002}>\n"], ["[\u{2002}", "\u{2002}]"], ["</", ">."]];

pub fn with(filler: &str, [first, second]: [&str; 2]) -> String {
    let [stop, second, mirror] =
        [(0, first), (1, second), (2, first)].map(|it| FRAMES[it.0].join(it.1));
    format!("{stop}{filler}{second} {mirror}")
}

#[derive(Clone)]
pub struct Snippet {
    body: glib::WeakRef<gtk::Widget>,
    pub is_open: Rc<Cell<bool>>,
}

impl Snippet {
    pub fn new(body: &Body) -> Self {
        Self { body: body.0.downgrade(), is_open: Rc::default() }
    }

    fn body(&self) -> Body {
        Body(self.body.upgrade().unwrap())
    }

    fn places(&self) -> Option<[Range<i32>; 3]> {
        let text = self.body().text();
        let find = |[open, close]: [&str; 2]| {
            let start = text.find(open)? + open.len();
            let end = start + text[start..].find(close)?;
            let [start, end] = [start, end].map(|at| text[..at].chars().count() as i32);
            Some(start..end)
        };
        Some([find(FRAMES[0])?, find(FRAMES[1])?, find(FRAMES[2])?])
    }

    /// Which of the two stops has the selection.
    fn stop(&self) -> Option<usize> {
        let selection = self.body().selection();
        let has_it =
            |stop: &Range<i32>| selection.iter().all(|at| (stop.start..=stop.end).contains(at));
        self.places()?[..2].iter().position(has_it)
    }

    /// Does what the keys of a snippet do, in a widget that has no completion.
    pub fn take_keys(&self) {
        let (keys, this) = (gtk::EventControllerKey::new(), self.clone());
        keys.set_propagation_phase(gtk::PropagationPhase::Capture);
        keys.connect_key_pressed(move |_, key, _, _| {
            let is_used = this.is_open.get() && matches!(key, gdk::Key::Tab | gdk::Key::Escape);
            if is_used {
                let ([_, second, mirror], is_first) =
                    (this.places().unwrap(), this.stop() == Some(0));
                this.is_open.set(key == gdk::Key::Tab && is_first);
                if key == gdk::Key::Tab {
                    this.body().select(if is_first {
                        [second.end, second.start]
                    } else {
                        [mirror.end + 2; 2]
                    });
                }
            }
            is_used.into()
        });
        self.body().0.add_controller(keys);
    }

    pub fn update_mirror(&self) {
        let Some([first, _, mirror]) = self.places().filter(|_| self.is_open.get()) else { return };
        let (body, text) = (self.body(), self.body().text());
        let read = |range: &Range<i32>| {
            String::from_iter(text.chars().take(range.end as usize).skip(range.start as usize))
        };
        if read(&first) != read(&mirror) {
            body.splice(mirror, &read(&first));
        }
    }

    /// The twin knows a snippet only while the caret is in a stop. So past that, the app ends it by
    /// taking the caret out for a moment.
    pub fn end_outside_stops(&self) {
        if self.stop().is_none() && self.is_open.take() {
            let (body, selection) = (self.body(), self.body().selection());
            body.select([0; 2]);
            std::thread::sleep(std::time::Duration::from_millis(1));
            body.select(selection);
        }
    }
}
