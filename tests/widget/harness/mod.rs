//! Lets a test read: given these items, type this, expect that. `‸` is the caret.

mod field;
#[allow(dead_code, reason = "The tests under GNOME use the rest.")]
pub mod gnome;
mod guard;
mod input;
#[cfg(feature = "sourceview")]
mod keyboard;
mod mirror;
mod scripted;
mod surface;
mod texts;
pub mod xtest;

use std::{cell::RefCell, fmt::Debug, rc::Rc, time::Duration};

pub use field::{EntryFixture, Field};
pub use gtk::{gdk, gio, glib, prelude::*};
pub use gtk_autocomplete::{prelude::*, *};
pub use guard::{has_run_with, keep_alive, warnings_in, warnings_of};
#[cfg(feature = "sourceview")]
pub use input::xdotool;
pub use input::{hold_button, move_pointer_by};
#[cfg(feature = "sourceview")]
pub use keyboard::Keyboard;
pub use mirror::{Mirror, list_view};
pub use scripted::{Scripted, Slow};
pub use surface::{Style, bottom, monitor, right};
pub use texts::{drawn_margins, drawn_text, row_text, texts};

const PATIENCE: Duration = Duration::from_secs(20);

/// Runs the main loop until `state` gives `wanted`.
#[track_caller]
pub fn expect<T: PartialEq<U> + Debug, U: Debug>(mut state: impl FnMut() -> T, wanted: U) {
    let start = std::time::Instant::now();
    // Not every change of state wakes the loop.
    let tick = glib::timeout_add(Duration::from_millis(5), || glib::ControlFlow::Continue);
    let mut found = state();
    while found != wanted && start.elapsed() < PATIENCE {
        glib::MainContext::default().iteration(true);
        found = state();
    }
    tick.remove();
    assert_eq!(found, wanted);
}

#[track_caller]
pub fn wait_for(state: impl FnMut() -> bool) {
    expect(state, true);
}

/// A number from the environment, such as the seed of a random test.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// How long a seeded run is: `short`, unless `LONG_RUNS` is set.
pub fn run_length(short: u64, long: u64) -> u64 {
    if std::env::var_os("LONG_RUNS").is_some() { long } else { short }
}

/// Runs whatever is ready to run.
pub fn drain() {
    while glib::MainContext::default().iteration(false) {}
}

pub fn strings(items: &[&str]) -> gtk::StringList {
    gtk::StringList::new(items)
}

pub fn store(items: &[impl IsA<glib::Object>]) -> gio::ListStore {
    items.iter().map(|item| item.as_ref().clone()).collect()
}

pub fn numbered(prefix: &str, count: u32) -> gtk::StringList {
    (0..count).map(|number| format!("{prefix}{number}")).collect()
}

/// The string or the key of an item.
pub fn key_of(item: &glib::Object) -> String {
    item.property(if item.is::<gtk::StringObject>() { "string" } else { "key" })
}

pub fn descendants<T: IsA<gtk::Widget>>(widget: &impl IsA<gtk::Widget>) -> Vec<T> {
    let children = std::iter::successors(widget.first_child(), WidgetExt::next_sibling);
    let each =
        children.map(|child| child.clone().downcast().ok().into_iter().chain(descendants(&child)));
    each.flatten().collect()
}

/// What a test's closures have seen.
#[derive(Clone, Default)]
pub struct Log(Rc<RefCell<Vec<String>>>);

impl Log {
    pub fn push(&self, entry: impl ToString) {
        self.0.borrow_mut().push(entry.to_string());
    }

    pub fn all(&self) -> Vec<String> {
        self.0.borrow().clone()
    }

    pub fn take(&self) -> Vec<String> {
        self.0.take()
    }
}

/// A focused view in an active window.
pub struct Fixture<V: Field = gtk::TextView> {
    pub window: gtk::Window,
    pub view: V,
    pub completion: Completion,
    /// How often the key that ends a burst of real keys has arrived.
    bursts: Rc<std::cell::Cell<u32>>,
    /// The test has used the wheel or the scrollbar, which may take the selected row out of sight.
    pub scrolled: std::cell::Cell<bool>,
    /// Where the window's surface is under Mutter. sway fills the screen with it.
    pub origin: std::cell::Cell<gtk::graphene::Point>,
}

impl Fixture {
    /// An [`AutocompleteTextView`] with these items.
    pub fn words(items: &[&str]) -> Self {
        Self::items(&strings(items))
    }

    pub fn items(items: &impl IsA<gio::ListModel>) -> Self {
        let view = AutocompleteTextView::new();
        view.set_items(Some(items));
        Self::new(&view)
    }

    /// A plain text view with this source.
    pub fn source(source: &impl IsA<Source>) -> Self {
        Self::plain(source)
    }

    pub fn new(view: &impl IsA<gtk::TextView>) -> Self {
        keep_alive();
        let scroller = gtk::ScrolledWindow::builder()
            .child(view.as_ref())
            // The scrollbars of GTK 4.8 warn now and then as they appear.
            .hscrollbar_policy(gtk::PolicyType::External)
            .vscrollbar_policy(gtk::PolicyType::External)
            .width_request(500.min(monitor().width() - 20))
            .height_request(240)
            .halign(gtk::Align::Center)
            .valign(gtk::Align::Start)
            .build();
        Self::within(view, &scroller)
    }

    /// An [`AutocompleteTextView`] with these items, in the open popover of a button.
    pub fn in_popover(items: &[&str], autohide: bool) -> Self {
        let view = AutocompleteTextView::new();
        view.set_items(Some(&strings(items)));
        view.set_size_request(200, 60);
        let popover = gtk::Popover::builder().child(&view).autohide(autohide).build();
        let button = gtk::MenuButton::builder().popover(&popover).build();
        let other = gtk::TextView::builder().height_request(40).hexpand(true).build();
        let row = gtk::Box::builder().valign(gtk::Align::Start).build();
        row.append(&button);
        row.append(&other);
        let mut fixture = Self::within(&other, &row);
        // A compositor grants a grab only in answer to some input.
        fixture.press("Shift_L");
        fixture.listen_in(&popover);
        button.popup();
        wait_for(|| view.width() > 0);
        view.grab_focus();
        (fixture.completion, fixture.view) = (view.completion(), view.upcast());
        fixture
    }

    pub fn ours(&self) -> &AutocompleteTextView {
        self.view.downcast_ref().unwrap()
    }

    pub fn buffer(&self) -> gtk::TextBuffer {
        self.view.buffer()
    }

    pub fn backspace(&self) -> &Self {
        self.view.emit_backspace();
        self.settle();
        self
    }

    /// `content` holds `view`, and fills the window.
    pub fn within(view: &impl IsA<gtk::TextView>, content: &impl IsA<gtk::Widget>) -> Self {
        Self::around(view.as_ref(), content)
    }
}

impl<V: Field> Fixture<V> {
    /// The same for any kind of widget.
    pub fn around(view: &V, content: &impl IsA<gtk::Widget>) -> Self {
        keep_alive();
        let fixture = Self::unshown(view, gtk::Window::builder().child(content).build());
        fixture.view.grab_focus();
        fixture.present(|| fixture.view.width() > 0);
        fixture
    }

    /// For a window that shows the widget only later, or not as its child.
    pub fn in_window(view: &V, window: gtk::Window) -> Self {
        let fixture = Self::unshown(view, window);
        fixture.present(|| true);
        fixture
    }

    fn unshown(view: &V, window: gtk::Window) -> Self {
        window.set_title(Some("Composer"));
        // Mutter centres a window, and the tests expect room below its first lines.
        let height = if gnome::is_running() { monitor().height() - 100 } else { -1 };
        window.set_default_size(700.min(monitor().width() - 2), height);
        let (bursts, completion) =
            (input::count_bursts(&window, Rc::default()), view.completion_of());
        let (scrolled, origin) = (false.into(), gtk::graphene::Point::zero().into());
        Self { completion, window, view: view.clone(), bursts, scrolled, origin }
    }

    fn present(&self, is_ready: impl Fn() -> bool) {
        self.window.present();
        wait_for(|| self.window.is_active() && is_ready());
        self.settle();
        if gnome::is_running() {
            self.locate();
        }
    }

    /// Has [`Self::press`] wait for keys that go to a popover with a grab.
    pub fn listen_in(&mut self, popover: &gtk::Popover) {
        input::count_bursts(popover, self.bursts.clone());
    }

    /// A plain widget of this kind, with this source.
    pub fn plain(source: &impl IsA<Source>) -> Self {
        let fixture = V::fixture();
        fixture.completion.add_source(source);
        fixture
    }

    /// Types as an input method does, one character at a time.
    pub fn input(&self, text: &str) -> &Self {
        for character in text.chars() {
            self.view.type_in(&character.to_string());
            drain();
        }
        self.settle();
        self
    }

    /// The text, with the caret.
    pub fn text(&self) -> String {
        self.view.marked_text()
    }

    /// Waits until all that has happened is handled and painted, and checks the list on screen.
    #[track_caller]
    pub fn settle(&self) {
        drain();
        if let Some(clock) = self.window.frame_clock().filter(|_| self.window.is_mapped()) {
            let frame = clock.frame_counter();
            clock.request_phase(gdk::FrameClockPhase::LAYOUT);
            wait_for(|| clock.frame_counter() > frame || !self.window.is_mapped());
            drain();
            expect(|| self.misdrawn(), None::<String>);
        }
    }

    /// Closes the list and replaces the text, as the program. Without `‸` the caret is at the end.
    pub fn set(&self, text: &str) -> &Self {
        let caret = text.chars().take_while(|c| *c != '‸').count();
        self.view.fill(&text.replace('‸', ""), caret as i32);
        self.settle();
        self.completion.hide();
        self
    }

    /// Activates an action of the completion, such as `next`.
    pub fn act(&self, action: &str) -> &Self {
        self.view.activate_action(&format!("completion.{action}"), None).unwrap();
        self.settle();
        self
    }

    /// Logs the item of each `accepted` signal from now on.
    pub fn accepted(&self) -> Log {
        let log = Log::default();
        let seen = log.clone();
        self.completion.connect_accepted(move |_, _, _, item| seen.push(key_of(item)));
        log
    }

    #[track_caller]
    pub fn accept(&self) -> &Self {
        assert!(self.completion.accept(), "nothing was accepted in {:?}", self.text());
        self.settle();
        self
    }

    /// The popover, while it shows.
    pub fn popover(&self) -> Option<gtk::Popover> {
        let popovers = descendants::<gtk::Popover>(&self.view).into_iter();
        popovers.filter(|it| it.has_css_class("autocomplete")).find(WidgetExt::is_mapped)
    }

    pub fn cells(&self) -> Vec<Cell> {
        self.popover().map_or(Vec::new(), |popover| descendants(&popover))
    }

    /// The text of the rows on screen.
    pub fn rows(&self) -> Vec<String> {
        self.cells().iter().map(|cell| cell.text().into()).collect()
    }

    /// The text of the labels in each row, joined by `|`.
    pub fn labels(&self) -> Vec<String> {
        self.cells().iter().map(|cell| texts(cell).join("|")).collect()
    }

    /// The row that is drawn as selected.
    pub fn selected(&self) -> Option<String> {
        let drawn = |row: gtk::Widget| row.state_flags().contains(gtk::StateFlags::SELECTED);
        let cell = self.cells().into_iter().find(|cell| cell.parent().is_some_and(drawn));
        cell.map(|cell| cell.text().into())
    }

    /// The bold parts of the first row.
    pub fn highlighted(&self) -> Vec<String> {
        let cell = &self.cells()[0];
        let (text, bold) = (cell.text(), cell.highlight().unwrap().attributes());
        bold.iter()
            .map(|it| text[it.start_index() as usize..it.end_index() as usize].into())
            .collect()
    }

    pub fn shows_loading(&self) -> bool {
        let spinners = self.popover().map(|popover| descendants::<gtk::Spinner>(&popover));
        spinners.is_some_and(|spinners| spinners.iter().any(WidgetExt::is_mapped))
    }

    #[track_caller]
    pub fn expect_rows(&self, rows: &[&str]) -> &Self {
        expect(|| self.rows(), rows);
        assert!(self.completion.active());
        expect(|| self.misdrawn(), None::<String>);
        self
    }

    #[track_caller]
    pub fn expect_selected(&self, row: &str) -> &Self {
        expect(|| self.selected(), Some(row.to_owned()));
        expect(|| self.misdrawn(), None::<String>);
        self
    }

    #[track_caller]
    pub fn expect_closed(&self) -> &Self {
        self.settle();
        assert!(self.popover().is_none(), "{:?} shows {:?}", self.text(), self.rows());
        assert!(!self.completion.active());
        self
    }

    #[track_caller]
    pub fn expect_text(&self, text: &str) -> &Self {
        expect(|| self.text(), text);
        self
    }
}

impl<V: Field> Drop for Fixture<V> {
    fn drop(&mut self) {
        // A popover that is destroyed while it is open would keep its grab on the keyboard.
        self.view
            .ancestor(gtk::Popover::static_type())
            .inspect(|popover| popover.set_visible(false));
        self.window.destroy();
        drain();
    }
}
