//! Tokens that are copied, cut, dragged and moved keep their ids.

use crate::{
    harness::*,
    tokens::{content, in_both, point, write},
};

fn hide(f: &Fixture, start: i32, end: i32) {
    let tag = f.buffer().create_tag(None, &[("invisible", &true)]).unwrap();
    f.buffer().apply_tag(&tag, &f.buffer().iter_at_offset(start), &f.buffer().iter_at_offset(end));
}

/// Drags the selection from the offset `from` until the pointer is at `to`.
pub fn drag(f: &Fixture, from: i32, to: gtk::graphene::Point, target: &gtk::TextView) {
    let start = point(f, from);
    f.point_at(start);
    hold_button(true);
    let [x, y] = [to.x() - start.x(), to.y() - start.y()].map(|it| it as i32);
    for step in 1..=10 {
        move_pointer_by(x * step / 10 - x * (step - 1) / 10, y * step / 10 - y * (step - 1) / 10);
        f.settle();
    }
    wait_for(|| {
        [1, -1].into_iter().for_each(|x| move_pointer_by(x, 0));
        target.state_flags().contains(gtk::StateFlags::DROP_ACTIVE)
    });
    hold_button(false);
}

#[gtk::test]
fn a_cut_token_is_pasted_into_any_other_buffer() {
    in_both(|f| {
        for shares_tags in [true, false] {
            write(f, "hi {a:@Ada} and {b:@Ada}");
            let table = shares_tags.then(|| f.buffer().tag_table());
            let other =
                glib::Object::builder_with_type(f.buffer().type_()).property("tag-table", table);
            f.press("ctrl+a ctrl+x")
                .view
                .set_buffer(Some(&other.build().downcast::<gtk::TextBuffer>().unwrap()));
            f.press("ctrl+v Return ctrl+v");
            expect(|| content(f), "hi {a:@Ada} and {b:@Ada}\nhi {a:@Ada} and {b:@Ada}");
        }
    });
}

#[gtk::test]
fn a_copy_has_the_id_of_its_own_buffer_and_half_a_token_has_none() {
    let f = Fixture::words(&[]);
    write(&f, "{a:@Ada}");
    f.press("ctrl+a ctrl+c")
        .view
        .set_buffer(Some(&gtk::TextBuffer::new(Some(&f.buffer().tag_table()))));
    f.set("@Ada").press("ctrl+a ctrl+c End ctrl+v");
    expect(|| content(&f), "@Ada@Ada");
    write(&f, "{a:@Ada}");
    f.buffer().select_range(&f.buffer().start_iter(), &f.buffer().iter_at_offset(2));
    f.press("ctrl+c End ctrl+v");
    expect(|| content(&f), "{a:@Ada}@A");
}

#[gtk::test]
fn widgets_pictures_and_invisible_text_in_a_copy_cost_no_id() {
    for is_other_buffer in [false, true] {
        let f = Fixture::words(&[]);
        write(&f, "x secret {a:@Ada} y {b:@Bo}");
        hide(&f, 2, 9);
        let buffer = f.buffer();
        buffer.insert_paintable(&mut buffer.iter_at_offset(14), &gdk::Paintable::new_empty(4, 4));
        let anchor = buffer.create_child_anchor(&mut buffer.iter_at_offset(1));
        f.view.add_child_at_anchor(&gtk::Label::new(Some("w")), &anchor);
        f.press("ctrl+a ctrl+x");
        if is_other_buffer {
            f.view.set_buffer(Some(&gtk::TextBuffer::new(None)));
        }
        f.press("ctrl+v");
        let tokens = || Vec::from_iter(f.completion.tokens().iter().map(|it| it.id() + &it.text()));
        expect(tokens, ["a@Ada", "b@Bo"]);
    }
}

#[gtk::test]
fn a_drag_with_invisible_text_lands_beside_a_token() {
    let f = Fixture::words(&[]);
    write(&f, "so {m:@milo} secret!\nand {b:@Bram van Okoro}");
    hide(&f, 9, 15);
    f.buffer().select_range(&f.buffer().iter_at_offset(3), &f.buffer().iter_at_offset(16));
    drag(&f, 5, point(&f, 33), &f.view);
    expect(|| content(&f).replace("secret", ""), "so \nand {b:@Bram van Okoro}{m:@milo} !");
}

#[gtk::test]
fn a_drag_reaches_another_view() {
    let views = [(); 2].map(|()| gtk::TextView::builder().height_request(60).build());
    let column = gtk::Box::new(gtk::Orientation::Vertical, 0);
    views.iter().for_each(|view| column.append(view));
    let (f, other) = (Fixture::within(&views[0], &column), Completion::new(&views[1]));
    write(&f, "{b:@Bram van Okoro}");
    drag(f.press("ctrl+a"), 7, f.bounds(&views[1]).center(), &views[1]);
    expect(
        || Vec::from_iter(other.tokens().iter().map(|it| it.id() + &it.text())),
        ["b@Bram van Okoro"],
    );
}

#[gtk::test]
fn lines_that_a_source_view_moves_keep_their_tokens() {
    sourceview5::init();
    let f = Fixture::new(&sourceview5::View::new());
    write(&f, "{a:@Ada} one\n{b:@Ada} two‸");
    expect(|| content(f.press("alt+Up")), "{b:@Ada} two\n{a:@Ada} one");
    expect(|| content(f.press("alt+Down")), "{a:@Ada} one\n{b:@Ada} two");
}
