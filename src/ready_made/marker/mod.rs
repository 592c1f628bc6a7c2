//! A list behind a marker: `@mentions`, `#tags`, `/commands`, `[[links]]`.

mod syntax;

use std::{
    cell::{Cell, RefCell},
    ops::Range,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
pub use syntax::MarkerPlacement;
use syntax::Syntax;

use crate::{
    gobject::builder,
    gobject::{accessors, set_safely, strings::without_nul},
    matching::{CaseMatching, MAX_FILTER_LENGTH},
    source::of_source,
    source::{
        Answer, PrivateMethods, Source, SourceImpl,
        context::Context,
        is_in_markdown_code,
        trigger::Trigger,
        virtual_methods::{Method, Padding, note_inherited},
    },
    text::{
        characters::char_count,
        plan::{Capitals, Frame},
    },
};

/// Enter takes the start of any one word of an item, and not an abbreviation.
const PRESELECT_SCORE: f64 = 0.67;

mod imp {
    use super::*;

    #[repr(C)]
    pub struct MarkerClass {
        parent_class: crate::source::SourceClass,
        padding: Padding,
    }

    // SAFETY: the struct is `repr(C)` and starts with the parent's class.
    unsafe impl ClassStruct for MarkerClass {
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
        #[property(get, set)]
        keep_case: Cell<bool>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for MarkerSource {
        const NAME: &str = "AutocompleteMarkerSource";
        type Type = super::MarkerSource;
        type ParentType = Source;
        type Class = MarkerClass;

        fn new() -> Self {
            Self {
                marker: RefCell::new("@".into()),
                trigger_name: RefCell::default(),
                placement: Cell::default(),
                allow_spaces: Cell::default(),
                keep_marker: Cell::new(true),
                closing_text: RefCell::new(" ".into()),
                skip_markdown_code: Cell::default(),
                keep_case: Cell::default(),
            }
        }

        /// With this known from the start, its items can be read before the first key.
        fn class_init(_: &mut MarkerClass) {
            [Method::Score, Method::Text]
                .into_iter()
                .for_each(|it| note_inherited(Self::type_(), it));
        }

        /// A subclass may change these options in its own `_init` function, which runs next.
        fn instance_init(source: &glib::subclass::InitializingObject<Self>) {
            // SAFETY: the parent class is set up, and no virtual method is called.
            let source = unsafe { source.as_ref() };
            source.upcast_ref::<Source>().match_loosely(CaseMatching::Insensitive, PRESELECT_SCORE);
            source.upcast_ref::<Source>().use_private_methods::<super::MarkerSource>();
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
            if self.skip_markdown_code.get() && is_in_markdown_code(context.editable_text()?, start)
            {
                return None;
            }
            let name =
                self.trigger_name.borrow().clone().unwrap_or_else(|| self.marker.borrow().clone());
            let typed = context.text(start..start + char_count(&syntax.frame.marker));
            let trigger = Trigger::with_marker(&name, &typed);
            trigger.set_keep_marker(self.keep_marker.get());
            let rest = syntax.word_rest(&context.text_after(MAX_FILTER_LENGTH));
            trigger.set_word_end(context.caret() + rest);
            Some(trigger)
        }

        fn range_for_current_position(&self, context: &Context) -> Range<i32> {
            self.query_start(context).unwrap_or(context.caret())..context.caret()
        }
    }

    impl MarkerSource {
        pub(super) fn syntax(&self) -> Syntax {
            let frame = Frame {
                marker: self.marker.borrow().clone(),
                closing: self.closing_text.borrow().clone(),
                allows_spaces: self.allow_spaces.get(),
                ..Frame::default()
            };
            Syntax { frame, placement: self.placement.get() }
        }

        /// The offset of the nearest marker that opens the text before the caret.
        fn query_start(&self, context: &Context) -> Option<i32> {
            // One character more than any range, to see what stands before the marker.
            let before = context.text_before(MAX_FILTER_LENGTH + 1);
            Some(context.caret() - self.syntax().query_length(&before)?)
        }
    }
}

impl PrivateMethods for MarkerSource {
    fn answer(&self, _: &Context, _: Option<&gio::ListModel>) -> Answer {
        Answer {
            frame: self.imp().syntax().frame,
            capitals: if self.keep_case() { Capitals::Kept } else { Capitals::Own },
            ..Answer::default()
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
    #[doc(alias = "AutocompleteMarkerSource")]
    pub struct MarkerSource(ObjectSubclass<imp::MarkerSource>) @extends Source;
}

impl MarkerSource {
    /// No object, for an argument that takes any subclass.
    ///
    /// Since 1.2.
    pub const NONE: Option<&'static Self> = None;

    /// Makes a source that completes from `items` after `marker`.
    #[doc(alias = "autocomplete_marker_source_new")]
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
        #[doc(alias = "autocomplete_marker_source_get_marker")]
        #[doc(alias = "autocomplete_marker_source_set_marker")]
        "marker": marker -> glib::GString, set_marker(&str)
            => connect_marker_notify;
        /// The name of its triggers, and so its cell type. By default that is the marker.
        #[doc(alias = "autocomplete_marker_source_get_trigger_name")]
        #[doc(alias = "autocomplete_marker_source_set_trigger_name")]
        "trigger-name": trigger_name -> Option<glib::GString>, set_trigger_name(Option<&str>)
            => connect_trigger_name_notify;
        /// What may come before the marker. `WordStart` by default.
        #[doc(alias = "autocomplete_marker_source_get_placement")]
        #[doc(alias = "autocomplete_marker_source_set_placement")]
        "placement": placement -> MarkerPlacement, set_placement(MarkerPlacement)
            => connect_placement_notify;
        /// Whether a query may hold spaces, until a space follows no match. False by default.
        #[doc(alias = "autocomplete_marker_source_get_allow_spaces")]
        #[doc(alias = "autocomplete_marker_source_set_allow_spaces")]
        "allow-spaces": allow_spaces -> bool, set_allow_spaces(bool)
            => connect_allow_spaces_notify;
        /// Whether the marker stays in the text on accept. True by default.
        #[doc(alias = "autocomplete_marker_source_get_keep_marker")]
        #[doc(alias = "autocomplete_marker_source_set_keep_marker")]
        "keep-marker": keep_marker -> bool, set_keep_marker(bool)
            => connect_keep_marker_notify;
        /// What follows an accepted item, unless it is there already: a space by default.
        #[doc(alias = "autocomplete_marker_source_get_closing_text")]
        #[doc(alias = "autocomplete_marker_source_set_closing_text")]
        "closing-text": closing_text -> glib::GString, set_closing_text(&str)
            => connect_closing_text_notify;
        /// Whether to list nothing in Markdown's code spans and fenced blocks. No row is preselected
        /// there either way. False by default.
        #[doc(alias = "autocomplete_marker_source_get_skip_markdown_code")]
        #[doc(alias = "autocomplete_marker_source_set_skip_markdown_code")]
        "skip-markdown-code": skip_markdown_code -> bool, set_skip_markdown_code(bool)
            => connect_skip_markdown_code_notify;
        /// Whether the typed letters keep their case when they start the item, as hashtags need.
        /// False by default.
        ///
        /// Since 1.2.
        #[doc(alias = "autocomplete_marker_source_get_keep_case")]
        #[doc(alias = "autocomplete_marker_source_set_keep_case")]
        "keep-case": keep_case -> bool, set_keep_case(bool)
            => connect_keep_case_notify;
    }
}

impl<T: IsA<MarkerSource>> MarkerSourceExt for T {}

/// Implemented by subclasses of [`MarkerSource`]. The virtual methods are those of [`SourceImpl`].
pub trait MarkerSourceImpl: SourceImpl + ObjectSubclass<Type: IsA<MarkerSource>> {}

// SAFETY: the class adds no virtual method.
unsafe impl<T: MarkerSourceImpl> IsSubclassable<T> for MarkerSource {}

/// The methods that the builders of this class and of its subclasses share.
macro_rules! of_marker_source {
    () => {
        $crate::gobject::builders::setters! {
            marker: text;
            trigger_name: text;
            placement: value($crate::ready_made::marker::MarkerPlacement);
            allow_spaces: value(bool);
            keep_marker: value(bool);
            closing_text: text;
            keep_case: value(bool);
            skip_markdown_code: value(bool);
        }
    };
}
#[cfg(feature = "emoji")]
pub(crate) use of_marker_source;

builder! { MarkerSourceBuilder for MarkerSource, of_marker_source, of_source; }
