//! What undo and redo must do in the completed widget.
//!
//! Its steps may be cut differently from the twin's. So it is held to rules that are true of any
//! history, and to the twin wherever that comes to the same text.

use super::{
    app::{App, Look},
    script::{Habit, Kind, SetUp, Step},
};
use crate::harness::*;

/// An undo that goes on for longer goes round in a circle.
const MOST_UNDOS: usize = 150;

/// GTK's undo replays offsets, which handlers that edit upset in any widget.
fn is_plain(set_up: SetUp) -> bool {
    set_up.habit != Habit::Rewrites
}

/// All that undo shows from the present text on, and then all that redo shows.
pub struct Journey([Vec<Look>; 2]);

fn go_to_end(app: &App, forward: bool) -> Vec<Look> {
    let mut trail = vec![app.look()];
    let has_ended = |trail: &[Look]| match app.body.buffer() {
        Some(buffer) => !if forward { buffer.can_redo() } else { buffer.can_undo() },
        None => trail.len() > 5 && trail.iter().rev().take(6).all(|it| it.text == app.body.text()),
    };
    while is_plain(app.set_up) && !has_ended(&trail) && trail.len() < MOST_UNDOS {
        trail.push(app.undo(forward));
    }
    trail
}

fn texts(trail: &[Look]) -> Vec<&str> {
    trail.iter().map(|look| &*look.text).collect()
}

/// The selection and the modified flag after each undo, and after each redo.
type States = [Vec<([i32; 2], bool)>; 2];

/// GTK's redo selects what the next step will delete. A suggestion may have come between the two.
fn are_states_alike([back, forth]: &States, [twin_back, twin_forth]: &States) -> bool {
    back == twin_back
        && forth.iter().zip(twin_forth).all(|(ours, twin @ ([caret, bound], modified))| {
            ours == twin || caret != bound && ours.1 == *modified
        })
}

/// Checks the texts that undo or redo has led to.
fn check(twin: &App, trail: &[Look]) -> Result<(), String> {
    let known = twin.texts.all();
    match texts(trail).into_iter().find(|text| !known.iter().any(|it| it == text)) {
        Some(text) if is_plain(twin.set_up) => {
            Err(format!("undo or redo shows {text:?}, which the user never had"))
        }
        _ => Ok(()),
    }
}

/// Has the twin undo and redo as often as the completed widget, which has shown `trail`. Returns
/// whether it has shown the same texts.
pub fn repeat(twin: &App, undos: usize, trail: &[Look]) -> Result<bool, String> {
    check(twin, trail)?;
    let mut steps = trail.iter().enumerate();
    Ok(steps.all(|(at, look)| twin.undo(at >= undos).text == look.text))
}

/// Takes the twin by hand to where undo has led the completed widget.
pub fn go_to(twin: &App, end: &Look) {
    let body = &twin.body;
    let [old, new] = [&body.text(), &end.text].map(|text| Vec::from_iter(text.chars()));
    let head = old.iter().zip(&new).take_while(|it| it.0 == it.1).count();
    let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
    let tail = tails.take_while(|it| it.0 == it.1).count();
    let changed = head as i32..(old.len() - tail) as i32;
    body.splice(changed, &String::from_iter(&new[head..new.len() - tail]));
    body.select(end.selection);
    body.buffer().inspect(|buffer| buffer.set_modified(end.modified));
}

impl Journey {
    pub fn of(app: &App) -> Self {
        if app.set_up.kind == Kind::Vim {
            app.press("Escape");
            app.press("Escape");
        }
        Self([false, true].map(|forward| go_to_end(app, forward)))
    }

    /// `milestones` are the texts that there were right before an accept. If a suggestion
    /// `has_taken` its place in the text, undo has no reason to leave the caret where the twin does.
    pub fn compare(
        &self,
        twin: &App,
        milestones: &[String],
        has_taken: bool,
        steps: &[Step],
    ) -> Result<(), String> {
        let (Self([back, forth]), set_up) = (self, twin.set_up);
        let trail = texts(back);
        if back.len().max(forth.len()) == MOST_UNDOS {
            return Err(format!("undo or redo does not end: {:?}", &trail[..trail.len().min(12)]));
        }
        check(twin, back).and(check(twin, forth))?;
        let Self([own_back, own_forth]) = &Self::of(twin);
        let idle_steps = |trail: &[&str]| {
            let end = trail.iter().rposition(|text| Some(text) != trail.last()).unwrap_or(0);
            trail[..=end].windows(2).filter(|pair| pair[0] == pair[1]).count()
        };
        let is_alike = texts(back) == texts(own_back) && texts(forth) == texts(own_forth);
        // GTK's flag is wrong in any widget, once undo has gone past the end of a step that was saved.
        let has_flag = is_alike || !steps.contains(&Step::Key("ctrl+s"));
        let end = |trail: &[Look]| {
            trail.last().map(|look| (look.text.clone(), has_flag.then_some(look.modified)))
        };
        let is_whole = is_plain(set_up)
            && !matches!(set_up.kind, Kind::Vim | Kind::SpinButton)
            && !steps.iter().any(|step| step.cuts_history(set_up));
        let states_of =
            |trail: &Vec<Look>| Vec::from_iter(trail.iter().map(|it| (it.selection, it.modified)));
        let [states, own_states] =
            [[back, forth], [own_back, own_forth]].map(|it| it.map(states_of));
        if trail.last() != texts(own_back).last() {
            Err(format!("undo ends at {:?}, and in the twin at {:?}", end(back), end(own_back)))
        } else if !is_whole {
            Ok(())
        } else if [end(back), end(forth)] != [end(own_back), end(own_forth)] {
            let [ends, own] = [[back, forth], [own_back, own_forth]].map(|it| it.map(|it| end(it)));
            Err(format!("undo and redo end at {ends:?}, and in the twin at {own:?}"))
        } else if idle_steps(&trail) > idle_steps(&texts(own_back)) {
            Err(format!("a step of undo changes nothing: {trail:?}"))
        } else if let Some(lost) = milestones.iter().find(|it| !trail.contains(&it.as_str())) {
            Err(format!("undo skips {lost:?}: {trail:?}"))
        } else if is_alike && !has_taken && !are_states_alike(&states, &own_states) {
            Err(format!("undo and redo go through {states:?}, and in the twin {own_states:?}"))
        } else {
            Ok(())
        }
    }
}
