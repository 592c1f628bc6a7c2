//! A list behind a marker: `@mentions`, `#tags`, `/commands`, `[[links]]`.

mod closing;
mod markdown;
mod syntax;

use std::{
    cell::{Cell, RefCell},
    ops::Range,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
pub use syntax::MarkerPlacement;
use syntax::{Syntax, plain};

use crate::{
    characters::char_count,
    context::Context,
    glue::{accessors, set_safely, strings::without_nul},
    item::Item,
    matching::{CaseMatching, MAX_FILTER_LENGTH},
    source::{Source, SourceExt, SourceImpl, SourceImplExt},
    trigger::Trigger,
    virtual_methods::{Method, Padding, note_inherited},
};

/// Enter takes the start of any one word of an item, and not an abbreviation.
const PRESELECT_SCORE: f64 = 0.67;

/// How many characters before the caret are searched for the start of a block of code.
const MARKDOWN_REACH: i32 = 200_000;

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
        #[property(get, set)]
        skip_markdown_code: Cell<bool>,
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
                skip_markdown_code: Cell::default(),
            }
        }

        /// With this known from the start, its items can be read before the first key.
        fn class_init(_: &mut Class) {
            [Method::Score, Method::Text]
                .into_iter()
                .for_each(|it| note_inherited(Self::type_(), it));
        }

        /// A subclass may change these options in its own `_init` function, which runs next.
        fn instance_init(source: &glib::subclass::InitializingObject<Self>) {
            // SAFETY: the parent class is set up, and no virtual method is called.
            unsafe { source.as_ref() }
                .upcast_ref::<Source>()
                .match_loosely(CaseMatching::Insensitive, PRESELECT_SCORE);
        }
    }

    #[glib::derived_properties]
    impl ObjectImpl for MarkerSource {
        fn set_property(&self, id: usize, value: &glib::Value, spec: &glib::ParamSpec) {
            set_safely(&*self.obj(), spec, value, |value| {
                self.derived_set_property(id, value, spec)
            });
        }
    }

    impl SourceImpl for MarkerSource {
        fn trigger_for_current_position(&self, context: &Context) -> Option<Trigger> {
            let (start, syntax) = (self.query_start(context)?, self.syntax());
            if self.skip_markdown_code.get() {
                let before = context.text(start.saturating_sub(MARKDOWN_REACH)..start + 1);
                if markdown::ends_in_code(&before) {
                    return None;
                }
            }
            let name =
                self.trigger_name.borrow().clone().unwrap_or_else(|| self.marker.borrow().clone());
            let typed = context.text(start..start + char_count(&syntax.marker));
            let trigger = Trigger::with_marker(&name, &typed);
            trigger.set_keep_marker(self.keep_marker.get());
            let rest = syntax.word_rest(&closing::text_from(context, context.caret()));
            trigger.set_word_end(context.caret() + rest);
            Some(trigger)
        }

        fn range_for_current_position(&self, context: &Context) -> Range<i32> {
            self.query_start(context).unwrap_or(context.caret())..context.caret()
        }

        fn insert_object(
            &self,
            context: &Context,
            trigger: &Trigger,
            item: &glib::Object,
            mut range: Range<i32>,
        ) {
            let Some(text) = context.editable_text() else { return };
            let (revision, tally, syntax) = (text.revision(), text.tally(), self.syntax());
            if trigger.keep_marker() && range.end < text.len() && text.contains(&range) {
                let name = self.obj().text_for_object(context, item);
                let end = closing::end_of_name(context, range.start, &name)
                    .filter(|end| text.is_editable(&(range.start..*end)));
                range.end = range.end.max(end.unwrap_or(0));
            }
            if text.revision() != revision {
                return;
            }
            let after = text.len().saturating_sub(range.end);
            self.parent_insert_object(context, trigger, item, range.clone());
            let (caret, end) = (text.caret(), text.len().saturating_sub(after));
            let inserted = (text.revision() != revision || text.tally().needless != tally.needless)
                && !text.tally().is_refused_since(tally);
            let expanded = caret != end
                && item.downcast_ref::<Item>().is_some_and(|item| item.snippet().is_some());
            if !inserted || expanded {
                return;
            }
            let (marker, closing) =
                (self.marker.borrow().clone(), self.closing_text.borrow().clone());
            let typed = range.start - char_count(&marker)..range.start;
            if syntax.is_link()
                && trigger.keep_marker()
                && plain(&context.text(typed.clone())) == syntax.marker
            {
                // A link is only valid in its own spelling.
                context.replace(typed, &marker);
                context.place_caret(caret);
            }
            closing::close(context, &syntax, &closing, end);
            // The item may have put the caret inside its text.
            if caret != end {
                context.place_caret(caret);
            }
        }
    }

    impl MarkerSource {
        fn syntax(&self) -> Syntax {
            Syntax {
                marker: plain(&self.marker.borrow()),
                closing: plain(&self.closing_text.borrow()),
                placement: self.placement.get(),
                allow_spaces: self.allow_spaces.get(),
            }
        }

        /// The offset of the nearest marker that opens the text before the caret.
        fn query_start(&self, context: &Context) -> Option<i32> {
            // One character more than any range, to see what stands before the marker.
            let before = context.text_before(MAX_FILTER_LENGTH + 1);
            Some(context.caret() - self.syntax().query_length(&before)?)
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
        /// The text that starts a query: `@` by default. Its other forms, such as `＠`, work too.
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
        /// Whether to stay out of Markdown's code spans and fenced blocks. False by default.
        "skip-markdown-code": skip_markdown_code -> bool, set_skip_markdown_code(bool);
    }
}

impl<T: IsA<MarkerSource>> MarkerSourceExt for T {}

/// Implemented by subclasses of [`MarkerSource`]. The virtual methods are those of [`SourceImpl`].
pub trait MarkerSourceImpl: SourceImpl + ObjectSubclass<Type: IsA<MarkerSource>> {}

// SAFETY: the class adds no virtual method.
unsafe impl<T: MarkerSourceImpl> IsSubclassable<T> for MarkerSource {}
