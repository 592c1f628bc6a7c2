//! The twin rule: a widget with a completion behaves as its twin without one.
//!
//! Random steps are played on the completed widget first, and what a person could see after each is
//! noted. Then the twin gets the same steps, less the keys that the list has used, and gets by hand
//! the text of each row that was taken. Whenever no suggestion shows, the two must agree.
//!
//! `RANDOM_STEPS` and `RANDOM_SEED` vary the run. A failure prints its seed and its shortest steps.

mod app;
mod body;
mod limits;
mod oracle;
mod playing;
mod script;
mod snippet;
mod sources;
mod tokens;
mod undo;

use script::{SetUp, Step};

use crate::harness::*;

const STEPS_IN_ROUND: u64 = 40;

/// Leaves out as many steps as still leaves a failure.
fn shorten(f: &Fixture, set_up: SetUp, mut steps: Vec<Step>, mut fault: String) -> String {
    for length in [16, 8, 4, 2, 1, 1] {
        for start in (0..steps.len()).step_by(length).rev() {
            let fewer = [&steps[..start], &steps[steps.len().min(start + length)..]].concat();
            if let Err(found) = oracle::check(f, set_up, &fewer) {
                (steps, fault) = (fewer, found);
            }
        }
    }
    let fault = fault.replace(app::FILLER.trim_end(), "…").replace(&"0".repeat(60), "…");
    format!("{set_up:?}\n{steps:?}\n{fault}")
}

/// Lets a millisecond pass after each selection has ended, until it is dropped.
///
/// Under X11, any widget loses a selection that begins in the millisecond in which the last one has
/// ended. GTK's own undo does both at once, so the two widgets would differ by chance.
struct SelectionPause(gdk::Clipboard, Option<glib::SignalHandlerId>);

impl SelectionPause {
    fn new(f: &Fixture) -> Self {
        let primary = f.window.primary_clipboard();
        let handler = primary.connect_changed(|primary| {
            if primary.is_local() && primary.content().is_none() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        });
        Self(primary, Some(handler))
    }
}

impl Drop for SelectionPause {
    fn drop(&mut self) {
        self.1.take().into_iter().for_each(|handler| self.0.disconnect(handler));
    }
}

#[gtk::test]
fn a_completed_widget_behaves_as_its_twin() {
    let (rounds, first) = (
        setting("RANDOM_STEPS", run_length(800, 6000)) / STEPS_IN_ROUND,
        setting("RANDOM_SEED", 1),
    );
    let (f, mut suggestions) = (gtk::TextView::fixture(), 0);
    f.window.set_default_size(700, 600);
    let (_pause, mut failed) = (SelectionPause::new(&f), Vec::new());
    for seed in first..first + rounds {
        let mut rng = fastrand::Rng::with_seed(seed);
        let set_up = SetUp::random(&mut rng);
        let steps = Step::series(&mut rng, set_up, STEPS_IN_ROUND as usize);
        match oracle::check(&f, set_up, &steps) {
            Ok(count) => suggestions += count,
            Err(fault) => {
                println!("RANDOM_SEED={seed}\n{}\n", shorten(&f, set_up, steps, fault));
                failed.push(seed);
            }
        }
        if failed.len() as u64 > 4 + rounds / 50 {
            break;
        }
    }
    assert!(failed.is_empty(), "The twin differs with the seeds {failed:?}");
    println!("A suggestion showed after {suggestions} steps");
    assert!(rounds < 20 || suggestions > rounds * 2);
}
