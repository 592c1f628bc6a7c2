//! The two kinds of widget that a test can type in.

use gtk::graphene::Rect;

use super::*;

pub type EntryFixture = Fixture<gtk::Editable>;

/// Makes two tests of a generic function: one for a text view, and one for an entry.
#[macro_export]
macro_rules! on_both {
    ($name:ident) => {
        mod $name {
            #[gtk::test]
            fn text_view() {
                super::$name::<gtk::TextView>();
            }

            #[gtk::test]
            fn entry() {
                super::$name::<gtk::Editable>();
            }
        }
    };
}

pub trait Field: IsA<gtk::Widget> + Clone {
    /// A plain one in a window.
    fn fixture() -> Fixture<Self>;
    /// One in a window that completes words from `items`, with the first row preselected.
    fn completing(items: &gtk::StringList) -> Fixture<Self>;
    /// Inserts a character as an input method does.
    fn type_in(&self, character: &str);
    fn completion_of(&self) -> Completion;
    /// The widget that takes the keys.
    fn inner(&self) -> gtk::Widget;
    fn marked_text(&self) -> String;
    fn fill(&self, text: &str, caret: i32);
    /// The selected text.
    fn marked(&self) -> String;
    /// Where the character `back` characters before the caret is in the widget.
    fn character(&self, back: i32) -> Rect;
}

impl Field for gtk::TextView {
    fn fixture() -> Fixture {
        Fixture::new(&Self::new())
    }

    fn completing(items: &gtk::StringList) -> Fixture {
        Fixture::items(items)
    }

    fn type_in(&self, character: &str) {
        self.buffer().insert_interactive_at_cursor(character, self.is_editable());
    }

    fn completion_of(&self) -> Completion {
        Completion::new(self)
    }

    fn inner(&self) -> gtk::Widget {
        self.clone().upcast()
    }

    fn marked_text(&self) -> String {
        let buffer = self.buffer();
        let caret = buffer.iter_at_mark(&buffer.get_insert());
        format!("{}‸{}", buffer.start_iter().slice(&caret), caret.slice(&buffer.end_iter()))
    }

    fn fill(&self, text: &str, caret: i32) {
        self.buffer().set_text(text);
        self.buffer().place_cursor(&self.buffer().iter_at_offset(caret));
    }

    fn marked(&self) -> String {
        self.buffer()
            .selection_bounds()
            .map_or(String::new(), |(start, end)| start.slice(&end).into())
    }

    fn character(&self, back: i32) -> Rect {
        let buffer = self.buffer();
        let at = self.iter_location(&buffer.iter_at_offset(buffer.cursor_position() - back));
        let (x, y) = self.buffer_to_window_coords(gtk::TextWindowType::Widget, at.x(), at.y());
        Rect::new(x as f32, y as f32, at.width() as f32, at.height() as f32)
    }
}

impl EntryFixture {
    /// `entry` above a button, in a window.
    pub fn of(entry: &impl IsA<gtk::Editable>) -> Self {
        let column = gtk::Box::new(gtk::Orientation::Vertical, 6);
        column.set_size_request(320, 200);
        column.set_halign(gtk::Align::Center);
        column.append(entry.as_ref());
        column.append(&gtk::Button::new());
        Self::around(entry.as_ref(), &column)
    }
}

impl Field for gtk::Editable {
    fn fixture() -> EntryFixture {
        keep_alive();
        EntryFixture::of(&gtk::Entry::new())
    }

    fn completing(items: &gtk::StringList) -> EntryFixture {
        let source = Source::new(items);
        source.set_separators(Some(" "));
        let fixture = EntryFixture::plain(&source);
        fixture.completion.set_preselect(true);
        fixture
    }

    fn type_in(&self, character: &str) {
        self.inner().emit_by_name::<()>("insert-at-cursor", &[&character]);
    }

    fn completion_of(&self) -> Completion {
        Completion::new_for_editable(self)
    }

    fn inner(&self) -> gtk::Widget {
        self.delegate().unwrap_or(self.clone()).upcast()
    }

    fn marked_text(&self) -> String {
        let caret = self.property("cursor-position");
        format!("{}‸{}", self.chars(0, caret), self.chars(caret, -1))
    }

    fn fill(&self, text: &str, caret: i32) {
        self.set_text(text);
        self.set_position(caret);
    }

    fn marked(&self) -> String {
        let bounds = self.selection_bounds();
        bounds
            .map_or(String::new(), |(one, other)| self.chars(one.min(other), one.max(other)).into())
    }

    fn character(&self, back: i32) -> Rect {
        let text: gtk::Text = self.inner().downcast().unwrap();
        let origin = text.compute_point(self, &gtk::graphene::Point::zero()).unwrap();
        text.compute_cursor_extents((self.position() - back) as usize)
            .0
            .offset_r(origin.x(), origin.y())
    }
}
