//! Drives the widget with real input methods and a real screen reader. Each module needs its own
//! daemon, so run it through `scripts/headless` and `scripts/with-daemon`.

mod fcitx;
mod hangul;
#[allow(dead_code, unused_imports)]
#[path = "../widget/harness/mod.rs"]
mod harness;
mod ibus;
mod orca;
mod tools;
