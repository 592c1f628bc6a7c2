//! What must hold for Korean, whichever daemon supplies it. `rla` types 김, and `cj` types 처.

use crate::harness::*;

/// `start` makes a fixture with a source, and switches it to Hangul.
pub fn check<V: Field>(start: impl Fn(&Source) -> Fixture<V>) {
    let people = MarkerSource::new("@", &strings(&["김철수", "김영희", "박민수"]));
    let f = start(people.upcast_ref());
    let typed = || {
        f.set("@").keys("r l a");
        expect(|| f.preedit(), "김");
        f.expect_rows(&["김철수", "김영희"])
    };
    typed().keys("c j");
    expect(|| f.preedit(), "처");
    f.expect_rows(&["김철수"]).keys("Return").expect_text("@김철수 ‸").expect_closed();
    typed().keys("Tab").expect_text("@김철수 ‸");
    typed().keys("Down").expect_selected("김영희").keys("Return").expect_text("@김영희 ‸");
    if gdk::Display::default().unwrap().backend().is_x11() {
        // The fixture's own click presses Shift, on which Fcitx5 would commit the syllable.
        typed().settle();
        xtest::click(&f.window, f.bounds(&f.cells()[1]).center());
        f.expect_text("@김영희 ‸");
    } else {
        typed().completion.set_selected(1);
        f.accept().expect_text("@김영희 ‸");
    }
    // Nothing of the syllable is left in the input method.
    f.keys("g k s r").expect_text("@김영희 한‸");
    expect(|| f.preedit(), "ㄱ");
    f.keys("BackSpace");
    expect(|| f.preedit(), "");
    typed().keys("Escape");
    wait_for(|| !f.completion.active());
    f.expect_text("@김‸");
    drop(f);

    let f = start(&Source::new(&strings(&["한국", "한글"])));
    f.keys("g k s");
    expect(|| f.preedit(), "한");
    f.expect_rows(&["한국", "한글"]).keys("Return").expect_text("한국‸");
    if f.view.is::<gtk::TextView>() {
        f.completion.set_ghost_text(true);
        f.completion.set_popup_completion(false);
        f.set("").keys("g k s");
        expect(|| f.preedit(), "한");
        f.keys("Tab").expect_text("한국‸");
    }
}
