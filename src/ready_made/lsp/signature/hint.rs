//! One line beside the caret's line, such as the signature of a call.
//!
//! It goes above that line, where the list usually is not. It takes the other side if the list has
//! that one, and waits out of sight if both would have to share a side.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
    time::Duration,
};

use gtk::{
    glib::{self, clone},
    pango,
    prelude::*,
};

use crate::{
    editor::{
        Anchor,
        accessible::{self, Voice},
        quirks::popup_grab,
    },
    gobject::{Handlers, Task, add_style, children, gettext},
    popover::{
        char_width, is_above, keep_pointer_focus, passive_popover, point_at, screen, set_class,
        side,
    },
};

/// The greatest width, in average characters.
const WIDTH: f64 = 100.0;

pub(crate) struct HintText<'a> {
    pub label: &'a str,
    /// The bytes that stand out. They stay in sight, however long the label is.
    pub marked: Option<Range<usize>>,
    /// Which of how many texts it is, from 0.
    pub position: (usize, usize),
}

/// It closes when it is dropped.
pub(crate) struct Hint {
    view: glib::WeakRef<gtk::TextView>,
    popover: gtk::Popover,
    label: gtk::Label,
    count: gtk::Label,
    /// The offset that it lines up with while that is on the caret's line.
    start: Cell<Option<i32>>,
    /// The last place, and on which side the list was then.
    placed: Cell<Option<(Anchor, Option<bool>)>>,
    /// The top of a line that had no room on one side, and whether that was above it.
    blocked: Cell<Option<(i32, bool)>>,
    clicked: RefCell<Option<Rc<dyn Fn()>>>,
    placing: Task,
    voice: Voice,
    said: RefCell<(String, String)>,
    _frames: RefCell<Handlers>,
}

impl Hint {
    pub fn new(view: &gtk::TextView) -> Rc<Self> {
        add_style(&view.display());
        let (popover, line) = (passive_popover(view.upcast_ref(), |_| ()), gtk::Box::default());
        line.set_direction(gtk::TextDirection::Ltr);
        let label = gtk::Label::builder()
            .ellipsize(pango::EllipsizeMode::End)
            .single_line_mode(true)
            .build();
        let count = gtk::Label::builder().css_classes(["count", "dim-label"]).build();
        line.append(&label);
        line.append(&count);
        popover.remove_css_class("autocomplete");
        popover.add_css_class("autocomplete-signature");
        popover.set_halign(gtk::Align::Start);
        popover.set_child(Some(&line));
        set_class(&popover, "solid", !view.display().is_composited());
        let (start, placed, blocked, clicked, placing, voice, said, _frames) = Default::default();
        let hint = Rc::new(Self {
            view: view.downgrade(),
            popover,
            label,
            count,
            start,
            placed,
            blocked,
            clicked,
            placing,
            voice,
            said,
            _frames,
        });
        hint.voice.set_widget(Some(view.clone().upcast()));
        let click = gtk::GestureClick::new();
        click.connect_pressed(|click, _, _, _| {
            _ = click.set_state(gtk::EventSequenceState::Claimed)
        });
        click.connect_released(clone!(
            #[weak]
            hint,
            move |_, _, _, _| {
                let clicked = hint.clicked.borrow().clone();
                clicked.iter().for_each(|it| it());
            }
        ));
        hint.popover.add_controller(click);
        keep_pointer_focus(&hint.popover);
        if let Some(clock) = view.frame_clock() {
            let painted = clock.connect_after_paint(clone!(
                #[weak]
                hint,
                move |_| hint.place_soon()
            ));
            hint._frames.replace(Handlers::of(&clock, [painted]));
        }
        hint
    }

    pub fn is_showing(&self) -> bool {
        self.popover.is_mapped()
    }

    /// Follows an edit before the offset that it lines up with.
    pub fn move_start(&self, start: Option<i32>) {
        self.start.set(start);
    }

    pub fn show(&self, text: HintText, start: Option<i32>, clicked: impl Fn() + 'static) {
        let (HintText { label, position: (number, total), .. }, marked) =
            (&text, text.marked.clone().unwrap_or_default());
        // Translators: which of a function's signatures shows, as in "2 of 3".
        let count = gettext("{number} of {total}")
            .replace("{number}", &(number + 1).to_string())
            .replace("{total}", &total.to_string());
        self.count.set_text(&count);
        self.count.set_visible(*total > 1);
        let screen = self.view.upgrade().and_then(|it| screen(it.upcast_ref()));
        let room = screen
            .map_or(WIDTH, |it| WIDTH.min(f64::from(it.width()) / char_width(&self.popover) * 0.75))
            as usize;
        let (before, mark) = (&label[..marked.start], &label[marked.clone()]);
        // The start of a long text gives way to the mark, and the label cuts the end by itself.
        let cut = before
            .char_indices()
            .rev()
            .nth(room / 2)
            .filter(|_| label[..marked.end].chars().count() > room);
        let before = cut.map_or(before.into(), |(at, _)| format!("…{}", &before[at..]));
        let attributes = pango::AttrList::new();
        for mut style in [
            pango::AttrInt::new_weight(pango::Weight::Bold),
            pango::AttrInt::new_underline(pango::Underline::Single),
        ] {
            style.set_start_index(before.len() as u32);
            style.set_end_index((before.len() + mark.len()) as u32);
            attributes.insert(style);
        }
        self.label.set_max_width_chars(room as i32);
        self.label.set_text(&(before + &label[marked.start..]));
        self.label.set_attributes(Some(&attributes));
        accessible::set_name(self.popover.upcast_ref(), label);
        self.start.set(start);
        self.clicked.replace(Some(Rc::new(clicked)));
        self.placed.take();
        self.place();
        let (old_label, old_mark) = self.said.replace((label.to_string(), mark.into()));
        if old_label != *label || old_mark != mark {
            self.voice.say(if mark.is_empty() { label } else { mark });
        }
    }

    /// `None` while the caret is out of sight.
    fn anchor(&self, view: &gtk::TextView) -> Option<Anchor> {
        let buffer = view.buffer();
        let caret = view.iter_location(&buffer.iter_at_mark(&buffer.get_insert()));
        let start = self.start.get().map(|at| view.iter_location(&buffer.iter_at_offset(at)));
        let (sight, middle) = (view.visible_rect(), caret.y() + caret.height() / 2);
        let lead =
            self.label.create_pango_layout(self.label.text().split('(').next()).pixel_size().0;
        let x = start.filter(|it| it.y() == caret.y()).map_or(sight.x(), |it| it.x() - lead - 9);
        let (x, top) = view.buffer_to_window_coords(
            gtk::TextWindowType::Widget,
            x.clamp(sight.x(), sight.x() + (sight.width() - 1).max(0)),
            caret.y(),
        );
        let is_seen = view.is_mapped() && (sight.y()..sight.y() + sight.height()).contains(&middle);
        is_seen.then_some(Anchor {
            x,
            top,
            height: caret.height(),
            width: None,
            right_to_left: false,
        })
    }

    /// Mutter may dismiss a popup that is moved in the moment of its frame.
    fn place_soon(self: &Rc<Self>) {
        let this = Rc::downgrade(self);
        self.placing
            .after(Duration::from_millis(6), move || _ = this.upgrade().map(|it| it.place()));
    }

    fn place(&self) {
        let (view, popover) = (self.view.upgrade(), &self.popover);
        let Some((anchor, view)) = view.and_then(|view| Some((self.anchor(&view)?, view))) else {
            self.placed.take();
            return popover.set_visible(false);
        };
        let is_list = |it: &gtk::Popover| it.has_css_class("autocomplete") && it.is_visible();
        let list = children(view.upcast_ref()).filter_map(|it| it.downcast().ok()).find(is_list);
        let list_is_above = list.as_ref().map(is_above);
        if self.placed.replace(Some((anchor, list_is_above))) == Some((anchor, list_is_above)) {
            return;
        }
        let is_free = |above: &bool| {
            list_is_above != Some(*above) && self.blocked.get() != Some((anchor.top, *above))
        };
        let Some(above) = [true, false].into_iter().find(is_free) else {
            return popover.set_visible(false);
        };
        popover.set_position(side(above));
        // It keeps no gap, since Mutter refuses a popup that does not touch its window.
        point_at(popover, Anchor { top: anchor.top + 1, height: anchor.height - 2, ..anchor });
        // A grab of its own would take the list's place, or the app's popover's.
        if !popover.is_visible() && !popup_grab::is_needed(view.upcast_ref()) {
            popover.popup();
        }
        if popover.is_visible() && is_above(popover) != above {
            self.blocked.set(Some((anchor.top, above)));
            popover.set_position(side(!above));
            popover.set_visible(list_is_above.is_none());
        }
    }
}

impl Drop for Hint {
    fn drop(&mut self) {
        self.voice.set_widget(None);
        self.popover.unparent();
    }
}
