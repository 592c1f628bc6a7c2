//! A list behind a marker: `@mentions`, `#tags`, `/commands`, `[[links]]`.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};

use crate::{
    characters::{OBJECT, char_count, is_gap, is_spaced_word_char},
    context::Context,
    glue::{accessors, strings::without_nul, with_repaired},
    item::Item,
    matching::MAX_FILTER_LENGTH,
    source::{Source, SourceImpl, SourceImplExt},
    trigger::Trigger,
    virtual_methods::Padding,
};

/// What may come before a marker.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq, glib::Enum)]
#[enum_type(name = "AutocompleteMarkerPlacement")]
#[non_exhaustive]
pub enum MarkerPlacement {
    /// Anything but a letter, a digit, a slash or the marker itself, which rules out addresses,
    /// times and URLs. Letters of scripts that are written without spaces are allowed.
    #[default]
    WordStart,
    /// Whitespace, or nothing.
    AfterSpace,
    /// The start of a line.
    LineStart,
    /// The start of the text.
    TextStart,
    /// Anything.
    Anywhere,
}

fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

impl MarkerPlacement {
    fn allows(self, before: Option<char>, marker: &str) -> bool {
        before.is_none_or(|c| match self {
            Self::WordStart => !is_spaced_word_char(c) && c != '/' && !marker.starts_with(c),
            Self::AfterSpace => is_gap(c),
            Self::LineStart => is_line_break(c),
            Self::TextStart => false,
            Self::Anywhere => true,
        })
    }
}

/// A marker as East Asian input methods type it, such as ＠.
fn full_width(marker: &str) -> String {
    let widen = |c: char| char::from_u32(c as u32 + 0xfee0).filter(|_| c.is_ascii_graphic());
    marker.chars().map(|c| widen(c).unwrap_or(c)).collect()
}

mod imp {
    use super::*;

    #[repr(C)]
    pub struct Class {
        parent_class: crate::source::Class,
        padding: Padding,
    }

    // SAFETY: the struct is `repr(C)` and starts with the parent's class.
    unsafe impl ClassStruct for Class {
        type Type = MarkerSource;
    }

    #[derive(glib::Properties)]
    #[properties(wrapper_type = super::MarkerSource, ext_trait = Generated)]
    pub struct MarkerSource {
        #[property(get, default = Some("@"), set = |imp: &Self, text: Option<String>| { imp.marker.replace(text.unwrap_or_default()); })]
        marker: RefCell<String>,
        #[property(get, set, nullable)]
        trigger_name: RefCell<Option<String>>,
        #[property(get, set, default)]
        placement: Cell<MarkerPlacement>,
        #[property(get, set)]
        allow_spaces: Cell<bool>,
        #[property(get, set, default = true)]
        keep_marker: Cell<bool>,
        #[property(get, default = Some(" "), set = |imp: &Self, text: Option<String>| { imp.closing_text.replace(text.unwrap_or_default()); })]
        closing_text: RefCell<String>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for MarkerSource {
        const NAME: &str = "AutocompleteMarkerSource";
        type Type = super::MarkerSource;
        type ParentType = Source;
        type Class = Class;

        fn new() -> Self {
            Self {
                marker: RefCell::new("@".into()),
                trigger_name: RefCell::default(),
                placement: Cell::default(),
                allow_spaces: Cell::default(),
                keep_marker: Cell::new(true),
                closing_text: RefCell::new(" ".into()),
            }
        }

        /// A subclass may change these options in its own `_init` function, which runs next.
        fn instance_init(source: &glib::subclass::InitializingObject<Self>) {
            // SAFETY: the parent class is set up, and no virtual method is called.
            unsafe { source.as_ref() }.upcast_ref::<Source>().match_loosely();
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for MarkerSource {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            with_repaired(value, |value| self.derived_set_property(id, value, spec));
        }
    }

    impl SourceImpl for MarkerSource {
        fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
            let (marker, _) = self.find_marker(context)?;
            let name =
                self.trigger_name.borrow().clone().unwrap_or_else(|| self.marker.borrow().clone());
            let trigger = Trigger::with_marker(&name, &marker);
            trigger.set_keep_marker(self.keep_marker.get());
            Some(trigger)
        }

        fn range_for_current_position(&self, context: &Context) -> Range<i32> {
            self.find_marker(context).map_or(context.caret(), |(_, start)| start)..context.caret()
        }

        fn insert_object(
            &self,
            context: &Context,
            trigger: &Trigger,
            item: &glib::Object,
            range: Range<i32>,
        ) {
            let Some(text) = context.editable_text() else { return };
            let (revision, tally) = (text.revision(), text.tally());
            let after = text.len().saturating_sub(range.end);
            self.parent_insert_object(context, trigger, item, range);
            let (caret, end) = (text.caret(), text.len().saturating_sub(after));
            let inserted = (text.revision() != revision || text.tally().needless != tally.needless)
                && !text.tally().is_refused_since(tally);
            let expanded = caret != end
                && item.downcast_ref::<Item>().is_some_and(|item| item.snippet().is_some());
            if inserted && !expanded {
                self.close(context, end);
                // The item may have put the caret inside its text.
                if caret != end {
                    context.place_caret(caret);
                }
            }
        }
    }

    impl MarkerSource {
        /// The nearest marker that opens the text before the caret, as it was typed, and its offset.
        fn find_marker(&self, context: &Context) -> Option<(String, i32)> {
            let marker = self.marker.borrow().clone();
            let closing = self.closing_text.borrow().trim().to_owned();
            // One character more than any range, to see what stands before the marker.
            let before = context.text_before(MAX_FILTER_LENGTH + 1);
            let spellings = [full_width(&marker), marker];
            let ends_query =
                |c| is_line_break(c) || c == OBJECT || is_gap(c) && !self.allow_spaces.get();
            before.char_indices().rev().take_while(|(_, c)| !ends_query(*c)).find_map(|(at, _)| {
                let (head, tail) = before.split_at(at);
                let marker = spellings
                    .iter()
                    .find(|marker| !marker.is_empty() && tail.starts_with(*marker))?;
                let query = &tail[marker.len()..];
                let open =
                    !query.starts_with(is_gap) && (closing.is_empty() || !query.contains(&closing));
                let placed = self.placement.get().allows(head.chars().last(), marker);
                (open && placed).then(|| (marker.clone(), context.caret() - char_count(tail)))
            })
        }

        /// Adds as much of the closing text as is missing at `end`, and moves the caret past it.
        fn close(&self, context: &Context, end: i32) {
            let closing = self.closing_text.borrow().clone();
            let following = context.text(end..end + char_count(&closing));
            let present =
                closing.chars().zip(following.chars()).take_while(|(a, b)| a == b).count();
            let before_punctuation =
                closing == " " && following.starts_with([',', '.', ';', ':', '!', '?', ')']);
            if !before_punctuation {
                let end = end + present as i32;
                context.place_caret(end);
                let missing: String = closing.chars().skip(present).collect();
                if !missing.is_empty() {
                    context.replace(end..end, &missing);
                }
            }
        }
    }
}

glib::wrapper! {
    /// Completes its `items` after a marker such as `@`.
    ///
    /// ```no_run
    /// use gtk_autocomplete::{MarkerSource, prelude::*};
    ///
    /// let links = MarkerSource::new("[[", &gtk::StringList::new(&["Home", "Reading List"]));
    /// links.set_allow_spaces(true);
    /// links.set_closing_text("]]");
    /// ```
    ///
    /// A subclass can override just the list step, to fetch its items from a server.
    pub struct MarkerSource(ObjectSubclass<imp::MarkerSource>) @extends Source;
}

impl MarkerSource {
    /// Makes a source that completes from `items` after `marker`.
    pub fn new(marker: &str, items: &impl IsA<gio::ListModel>) -> Self {
        glib::Object::builder()
            .property("marker", without_nul(marker))
            .property("items", items)
            .build()
    }
}

/// The properties of a [`MarkerSource`] and its subclasses.
pub trait MarkerSourceExt: IsA<MarkerSource> {
    accessors! {
        /// The text that starts a query: `@` by default. Its full-width form works too.
        "marker": marker -> glib::GString, set_marker(&str);
        /// The name of its triggers, and so its cell type. By default that is the marker.
        "trigger-name": trigger_name -> Option<glib::GString>, set_trigger_name(Option<&str>);
        /// What may come before the marker. `WordStart` by default.
        "placement": placement -> MarkerPlacement, set_placement(MarkerPlacement);
        /// Whether a query may hold spaces, until a space follows no match. False by default.
        "allow-spaces": allow_spaces -> bool, set_allow_spaces(bool);
        /// Whether the marker stays in the text on accept. True by default.
        "keep-marker": keep_marker -> bool, set_keep_marker(bool);
        /// What follows an accepted item, unless it is there already: a space by default.
        "closing-text": closing_text -> glib::GString, set_closing_text(&str);
    }
}

impl<T: IsA<MarkerSource>> MarkerSourceExt for T {}

/// Implemented by subclasses of [`MarkerSource`]. The virtual methods are those of [`SourceImpl`].
pub trait MarkerSourceImpl: SourceImpl + ObjectSubclass<Type: IsA<MarkerSource>> {}

// SAFETY: the class adds no virtual method.
unsafe impl<T: MarkerSourceImpl> IsSubclassable<T> for MarkerSource {}
