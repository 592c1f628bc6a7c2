//! The pane beside the list that shows the selected item's documentation. It is a popover of
//! its own, so that its coming and going never moves the list.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gtk::{
    glib::{self, clone},
    pango,
    prelude::*,
};

use super::{accessible, passive_popover, set_class};
use crate::util::{Handlers, gettext, optional_property};

const PROPERTY: &str = "documentation";
const MAX_HEIGHT: i32 = 240;
/// More would only be slow to lay out.
const MAX_CHARS: usize = 4000;
/// From the list's rows to the pane: the popover's padding and a gap.
const DISTANCE: i32 = 9;

pub(super) struct Details(Rc<Pane>);

struct Pane {
    popover: gtk::Popover,
    scroller: gtk::ScrolledWindow,
    label: gtk::Label,
    item: RefCell<Option<(glib::Object, Handlers)>>,
    /// The list has its place, so the pane may show.
    placed: Cell<bool>,
}

impl Details {
    pub fn new(list: &gtk::Widget) -> Self {
        let label = gtk::Label::builder()
            .wrap(true)
            .wrap_mode(pango::WrapMode::WordChar)
            .width_chars(32)
            .max_width_chars(32)
            .xalign(0.0)
            .yalign(0.0)
            .build();
        let scroller = gtk::ScrolledWindow::builder()
            .child(&label)
            .hscrollbar_policy(gtk::PolicyType::Never)
            .vscrollbar_policy(gtk::PolicyType::External)
            .propagate_natural_height(true)
            .build();
        let popover = passive_popover(list);
        popover.add_css_class("details");
        popover.set_child(Some(&scroller));
        // Translators: what a screen reader calls the pane with a suggestion's documentation.
        accessible::set_name(popover.upcast_ref(), &gettext("Details"));
        Self(Rc::new(Pane {
            popover,
            scroller,
            label,
            item: RefCell::default(),
            placed: Cell::default(),
        }))
    }

    /// Follows the `documentation` property of `item`, whatever its class.
    pub fn set_item(&self, item: Option<glib::Object>) {
        let pane = &self.0;
        if pane.item.borrow().as_ref().map(|(item, _)| item) == item.as_ref() {
            return;
        }
        pane.item.replace(item.map(|item| {
            let mut handlers = Handlers::default();
            handlers.add(
                &item,
                item.connect_notify_local(
                    Some(PROPERTY),
                    clone!(
                        #[weak]
                        pane,
                        move |_, _| pane.read()
                    ),
                ),
            );
            (item, handlers)
        }));
        pane.placed.set(false);
        pane.read();
    }

    /// Grows away from the caret's line, as the list does.
    pub fn place(&self, above: bool, right_to_left: bool, limit: Option<i32>) {
        let Pane { popover, scroller, .. } = &*self.0;
        popover.set_valign(if above { gtk::Align::End } else { gtk::Align::Start });
        popover.set_position(if right_to_left {
            gtk::PositionType::Left
        } else {
            gtk::PositionType::Right
        });
        popover.set_offset(
            if right_to_left { -DISTANCE } else { DISTANCE },
            if above { 5 } else { -5 },
        );
        set_class(popover, "solid", !popover.display().is_composited());
        scroller.set_max_content_height(
            limit.map_or(MAX_HEIGHT, |limit| (limit - 16).clamp(1, MAX_HEIGHT)),
        );
        self.0.placed.set(true);
        self.0.update_visibility();
    }

    pub fn unparent(&self) {
        self.0.popover.unparent();
    }
}

impl Pane {
    fn read(&self) {
        let item = self.item.borrow().as_ref().map(|(item, _)| item.clone());
        let text: String =
            item.and_then(|item| optional_property(&item, PROPERTY)).unwrap_or_default();
        self.label.set_text(&text.trim().chars().take(MAX_CHARS).collect::<String>());
        self.scroller.vadjustment().set_value(0.0);
        self.update_visibility();
    }

    fn update_visibility(&self) {
        let beside_list = self.popover.parent().is_some_and(|list| list.is_mapped());
        let may_show = beside_list && (self.placed.get() || self.popover.get_visible());
        self.popover.set_visible(may_show && !self.label.text().is_empty());
    }
}
