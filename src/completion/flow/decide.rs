//! Whether what has happened opens the list, moves it on or closes it.

use super::*;

impl Completion {
    /// Whether to run the flow now, and why. Closes the list where the edits call for that.
    pub(super) fn decide(&self, editor: &Editor, text: &Text, edits: Edits) -> Option<Reason> {
        let flow = &self.flow;
        let (wanted, phase, activation) =
            (flow.wanted.take(), flow.phase.get(), self.activation.get());
        let changed = edits.changes > 0;
        let one_word = edits.typed || activation == Activation::AnyChange && edits.changes == 1;
        if edits.moved || changed && !one_word || wanted == Some(Wanted::Request) {
            flow.dismissal.take();
        }
        let reason = |typed| if typed { Reason::Typing } else { Reason::Change };
        let follows =
            phase == Phase::Open || phase == Phase::Waiting && edits.typed && self.loading.get();
        let opens = match activation {
            Activation::Typing => edits.typed && !edits.moved,
            Activation::AnyChange => true,
            Activation::Manual => false,
        };
        let caret_left =
            || edits.moved && if changed { edits.typed } else { text.caret() != flow.caret.get() };
        let ended = self.blocks.get() > 0 || !editor.has_focus() || text.has_selection();
        match wanted {
            _ if ended => (),
            Some(Wanted::Request) => return Some(Reason::Request),
            _ if phase != Phase::Closed && caret_left() => (),
            Some(Wanted::AfterDelay(typed)) if !changed => return Some(reason(typed)),
            Some(Wanted::Again) if !changed => return Some(Reason::Change),
            _ if !changed => return None,
            _ if follows || opens && self.delay.get() == 0 => return Some(reason(edits.typed)),
            _ if opens => {
                self.stop();
                flow.phase.set(Phase::Delayed);
                flow.caret.set(text.caret());
                let due = clone!(
                    #[weak(rename_to = imp)]
                    self,
                    move || {
                        imp.flow.want(Wanted::AfterDelay(edits.typed));
                        imp.step(SLICE);
                    }
                );
                flow.delay.after(Duration::from_millis(self.delay.get().into()), due);
                return None;
            }
            _ => (),
        }
        self.stop();
        None
    }
}
