//! The text view that knows CSS.

use std::ops::Range;

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{AutocompleteTextView, Item, Trigger, prelude::*, subclass::prelude::*};

use super::{
    catalog::Catalog,
    token::{self, Kind},
};

#[derive(Default)]
pub struct View {
    catalog: Catalog,
}

impl View {
    fn caret(&self) -> gtk::TextIter {
        let buffer = self.obj().buffer();
        buffer.iter_at_mark(&buffer.get_insert())
    }

    fn token(&self) -> Option<(Kind, String)> {
        token::at_end(&self.obj().buffer().start_iter().slice(&self.caret()))
    }
}

fn marker(kind: &Kind) -> &'static str {
    match kind {
        Kind::Property | Kind::Value(_) => "",
        Kind::Important => "!",
        Kind::AtRule => "@",
        Kind::PseudoClass => ":",
        Kind::PseudoElement => "::",
    }
}

#[glib::object_subclass]
impl ObjectSubclass for View {
    const NAME: &str = "DemoCssView";
    type Type = CssView;
    type ParentType = AutocompleteTextView;
}

impl ObjectImpl for View {
    fn constructed(&self) {
        self.parent_constructed();
        // A property's values are next.
        self.obj().connect_accepted(|view, trigger, _| {
            if trigger.name() == "property"
                && matches!(view.imp().token(), Some((Kind::Value(_), _)))
            {
                view.show_autocomplete();
            }
        });
    }
}

impl WidgetImpl for View {}
impl TextViewImpl for View {}

impl AutocompleteTextViewImpl for View {
    fn trigger_for_current_position(&self) -> Option<Trigger> {
        let (kind, _) = self.token()?;
        let (name, list) = self.catalog.offer(&kind);
        let trigger = Trigger::with_marker(name, marker(&kind));
        trigger.set_data(Some(list.upcast_ref::<glib::Object>()));
        Some(trigger)
    }

    fn range_for_current_position(&self) -> Range<i32> {
        let typed =
            self.token().map_or(0, |(kind, name)| marker(&kind).len() + name.chars().count());
        let caret = self.caret().offset();
        caret - typed as i32..caret
    }

    fn autocompletion_list_for_trigger(&self, trigger: &Trigger) -> gio::ListModel {
        trigger
            .data()
            .and_downcast()
            .unwrap_or_else(|| self.parent_autocompletion_list_for_trigger(trigger))
    }

    fn cell_type_for_trigger(&self, trigger: &Trigger, item: &glib::Object) -> glib::GString {
        match (item.downcast_ref().and_then(Item::paintable), trigger.name().as_str()) {
            (Some(_swatch), _) => "color".into(),
            (None, "color") => "value".into(),
            (None, _) => self.parent_cell_type_for_trigger(trigger, item),
        }
    }

    fn insert_object(&self, trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
        self.parent_insert_object(trigger, item, range);
        let next = self.caret().char();
        if trigger.name() == "property" && next != ':' && !token::is_name(next) {
            self.obj().buffer().insert_at_cursor(": ");
        }
    }
}

glib::wrapper! {
    pub struct CssView(ObjectSubclass<View>)
        @extends AutocompleteTextView, gtk::TextView, gtk::Widget,
        @implements gtk::Buildable, gtk::ConstraintTarget, gtk::Scrollable;
}
