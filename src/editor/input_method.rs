//! Follows a widget's input method, and lets it have each key before the list does.
//!
//! Some input methods answer at once whether they want a key. Fcitx5 always says yes, and sends the
//! same event again later if it did not want it. It swallows an event that it is asked about once
//! more, so every event is offered to the input method only once.

use std::{
    cell::{Cell, OnceCell, RefCell},
    collections::VecDeque,
    rc::Rc,
};

use gtk::{
    gdk::{self, Key, ModifierType},
    glib::{self, clone},
    prelude::*,
};

use super::preedit::{Conversion, Preedit};
use crate::{
    editor::quirks::{
        controller::Controller,
        private_parts::{handler_of, key_route},
    },
    gobject::{Handlers, Task, current_signal, strings},
    text::journal::{Journal, Reader},
};

/// How many key presses an input method may be holding back.
const REMEMBERED: usize = 32;

/// A key press that has reached the widget.
struct KeyPress {
    event: gdk::KeyEvent,
    offered: bool,
    released: bool,
    /// An unforeseen commit has come right before it, or since.
    has_unseen_commit: bool,
}

struct Route {
    keys: gtk::EventControllerKey,
    context: gtk::IMContext,
    _handlers: Handlers,
}

#[derive(Default)]
pub(crate) struct InputMethod {
    widget: glib::WeakRef<gtk::Widget>,
    /// The widget's own key controller, and the context that it asks.
    route: RefCell<Option<Route>>,
    /// That controller, while it is kept from asking about the current key a second time.
    muted: RefCell<Option<gtk::EventControllerKey>>,
    watcher: OnceCell<Controller>,
    retelling: Task,
    preedit: RefCell<Preedit>,
    conversion: Cell<Conversion>,
    /// The last preedit that was not empty, until the next commit.
    last_preedit: RefCell<String>,
    preedit_changed: Cell<bool>,
    /// A dead key or a Compose sequence has begun.
    in_sequence: Cell<bool>,
    presses: RefCell<VecDeque<KeyPress>>,
    /// The key press that GTK is delivering, until `delivered` has run.
    current: RefCell<Option<gdk::KeyEvent>>,
    delivered: Task,
    /// There has been a commit that neither a key's own character nor the preedit text foretold, and
    /// no frame or key since. Under Wayland, the key that has caused it comes next.
    has_new_commit: Cell<bool>,
    /// Text that [`Self::settle`] has put in, and which the input method may yet commit. Until that
    /// is known, the widget's own handler of commits is blocked.
    settled: RefCell<Option<(String, glib::SignalHandlerId)>>,
    handlers: RefCell<Handlers>,
    frames: RefCell<Handlers>,
}

impl InputMethod {
    /// `widget` is the one that takes the keys.
    pub(super) fn new(widget: &gtk::Widget, preedit_changed: impl Fn() + 'static) -> Rc<Self> {
        let mut this = Self::default();
        this.widget = widget.downgrade();
        let (this, preedit_changed) = (Rc::new(this), Rc::new(preedit_changed));
        this.watch_keys(widget);
        this.find_route(widget, preedit_changed.clone());
        let [editable, unrealized] = [(); 2].map(|()| Rc::downgrade(&this));
        let connected = [
            widget.connect_notify_local(Some("editable"), move |widget, _| {
                editable.upgrade().inspect(|it| it.find_route(widget, preedit_changed.clone()));
            }),
            // An unrealised widget drops its input method, with no last word on the preedit text.
            widget
                .connect_unrealize(move |_| _ = unrealized.upgrade().map(|it| it.set_preedit(""))),
        ];
        this.handlers.replace(Handlers::of(widget, connected));
        this
    }

    fn find_route(self: &Rc<Self>, widget: &gtk::Widget, preedit_changed: Rc<dyn Fn()>) {
        let is_new = |(_, context): &(_, gtk::IMContext)| {
            widget.property("editable") && self.context().as_ref() != Some(context)
        };
        self.unmute();
        let Some((keys, context)) = key_route(widget).filter(is_new) else { return };
        let [changed, committed] = [(); 2].map(|()| Rc::downgrade(self));
        let connected = [
            context.connect_preedit_changed(move |context| {
                changed.upgrade().inspect(|it| it.set_preedit(&strings::of_preedit(context)));
                preedit_changed();
            }),
            context.connect_local("commit", false, move |values| {
                committed.upgrade()?.note_commit(&strings::of_value(values.get(1)?)?);
                None
            }),
        ];
        self.stop_awaiting_commit();
        let handlers = Handlers::of(&context, connected);
        self.route.replace(Some(Route { keys, context, _handlers: handlers }));
    }

    fn watch_keys(self: &Rc<Self>, widget: &gtk::Widget) {
        let watcher = gtk::EventControllerKey::new();
        watcher.set_propagation_phase(gtk::PropagationPhase::Capture);
        watcher.connect_key_pressed(clone!(
            #[weak(rename_to = this)]
            self,
            #[upgrade_or]
            glib::Propagation::Proceed,
            move |watcher, key, _, modifiers| {
                // After this key, a reset could end preedit text that is still on its way.
                if this.retelling.is_pending() {
                    this.retell();
                }
                if let Some(event) = watcher.current_event().and_then(|it| it.downcast().ok()) {
                    this.note_press(&event);
                }
                this.in_sequence.update(|begun| {
                    starts_sequence(key, modifiers) || begun && this.preedit() == Preedit::Reading
                });
                glib::Propagation::Proceed
            }
        ));
        self.watcher.get_or_init(|| Controller::add(widget, watcher));
    }

    /// Has the input method learn of an edit or a selection of the library's. GTK tells it only of
    /// the user's, and an on-screen keyboard deletes by the text that it was last told.
    pub(super) fn text_changed(self: &Rc<Self>) {
        self.retelling.when_idle(clone!(
            #[weak(rename_to = this)]
            self,
            move || this.retell()
        ));
    }

    /// A reset is the only way to do that. It would end preedit text, whose commit tells as much.
    fn retell(&self) {
        self.retelling.cancel();
        let is_idle = self.preedit() == Preedit::None && !self.in_sequence.get();
        if let Some(context) = self.context().filter(|_| is_idle) {
            context.reset();
        }
    }

    fn learn(&self, before: &str, text: &str, committed: bool) {
        let mut conversion = self.conversion.get();
        conversion.learn(before, text, committed);
        self.conversion.set(conversion);
    }

    fn set_preedit(&self, text: &str) {
        let preedit = if text.is_empty() {
            Preedit::None
        } else if self.in_sequence.get() {
            Preedit::Reading
        } else {
            self.stop_awaiting_commit();
            self.learn(&self.last_preedit.replace(text.into()), text, false);
            self.conversion.get().classify(text)
        };
        let changed = self.preedit.replace(preedit.clone()).text() != preedit.text();
        self.preedit_changed.update(|before| before || changed);
    }

    /// Lets the widget have commits again. Returns the settled text, if they were being held.
    fn stop_awaiting_commit(&self) -> Option<String> {
        let ((text, handler), context) = self.settled.take().zip(self.context())?;
        context.unblock_signal(&handler);
        Some(text)
    }

    fn note_commit(self: &Rc<Self>, text: &str) {
        if let Some((settled, context)) = self.stop_awaiting_commit().zip(self.context()) {
            let key = self.current.borrow().as_ref().and_then(|event| event.keyval().to_unicode());
            if settled != text || text.chars().eq(key) {
                context.emit_by_name::<()>("commit", &[&text]);
            }
            return;
        }
        let last = self.last_preedit.take();
        self.learn(&last, text, true);
        let last_preedit = self.conversion.get().classify(&last).text().to_owned();
        // The text is in the widget now, even if the input method clears its preedit only later.
        if self.preedit() == Preedit::Text(text.into()) {
            self.preedit.take();
        }
        let typed = self.current.borrow().as_ref().is_some_and(types_text);
        if !typed && last_preedit != text {
            self.presses.borrow_mut().iter_mut().for_each(|it| it.has_unseen_commit = true);
            self.await_frame();
        }
    }

    fn await_frame(self: &Rc<Self>) {
        let Some(clock) = self.widget.upgrade().and_then(|widget| widget.frame_clock()) else {
            return;
        };
        self.has_new_commit.set(true);
        let painted = clock.connect_after_paint(clone!(
            #[weak(rename_to = this)]
            self,
            move |_| {
                this.has_new_commit.set(false);
                this.frames.take();
            }
        ));
        self.frames.borrow_mut().add(&clock, painted);
    }

    /// Notes a key press. One that has been here before is back from the input method.
    fn note_press(self: &Rc<Self>, event: &gdk::KeyEvent) {
        if self.current.replace(Some(event.clone())).is_some_and(|it| it.as_ptr() == event.as_ptr())
        {
            return;
        }
        self.delivered.soon(clone!(
            #[weak(rename_to = this)]
            self,
            move || this.finish_delivery()
        ));
        if self.with_press(event, |press| press.offered = true).is_none() {
            let (event, has_unseen_commit) = (event.clone(), self.has_new_commit.take());
            let mut presses = self.presses.borrow_mut();
            presses.truncate(REMEMBERED);
            presses.push_front(KeyPress {
                event,
                offered: false,
                released: false,
                has_unseen_commit,
            });
        }
    }

    fn with_press<T>(
        &self,
        event: &gdk::KeyEvent,
        read: impl FnOnce(&mut KeyPress) -> T,
    ) -> Option<T> {
        self.presses
            .borrow_mut()
            .iter_mut()
            .find(|it| it.event.as_ptr() == event.as_ptr())
            .map(read)
    }

    fn finish_delivery(&self) {
        self.current.take();
        self.unmute();
    }

    fn unmute(&self) {
        let is_editable = |_: &_| self.widget.upgrade().is_some_and(|it| it.property("editable"));
        if let Some(keys) = self.muted.take().filter(is_editable) {
            keys.set_im_context(self.context().as_ref());
        }
    }

    pub(super) fn context(&self) -> Option<gtk::IMContext> {
        self.route.borrow().as_ref().map(|route| route.context.clone())
    }

    /// Tells `journal` whenever it asks whether a commit, or a key that is no shortcut, is at work.
    pub(super) fn vouch_to(self: &Rc<Self>, journal: &Rc<Journal>) -> Reader {
        let this = Rc::downgrade(self);
        journal.add_keyboard(move || {
            this.upgrade().is_some_and(|this| {
                this.context().is_some_and(|it| current_signal(&it) == Some(c"commit"))
                    || this.current.borrow().as_ref().is_some_and(|it| !is_shortcut(it))
            })
        })
    }

    pub fn preedit(&self) -> Preedit {
        self.preedit.borrow().clone()
    }

    /// Whether preedit text that is part of the word has changed since the last call.
    pub fn take_text_change(&self) -> bool {
        self.preedit_changed.take()
    }

    /// Lets the input method have a key that the list would use, and else calls `use_key`. Returns
    /// whether either has taken it.
    pub fn offer(self: &Rc<Self>, event: &gdk::KeyEvent, use_key: impl FnOnce() -> bool) -> bool {
        self.note_press(event);
        // Any input method takes a key that types a character, so the list would never get that.
        let is_due = !types_text(event) || self.preedit() != Preedit::None;
        let ask = is_due
            && self.with_press(event, |it| !std::mem::replace(&mut it.offered, true)) == Some(true);
        let keys = self.route.borrow().as_ref().filter(|_| ask).map(|route| route.keys.clone());
        let Some((context, keys)) = keys.as_ref().and_then(|it| it.im_context()).zip(keys) else {
            return use_key();
        };
        let taken = context.filter_keypress(event) || use_key();
        if !taken && self.preedit() == Preedit::None {
            // The widget would ask a second time.
            keys.set_im_context(gtk::IMContext::NONE);
            self.muted.replace(Some(keys));
        }
        taken
    }

    /// Whether the input method has committed text, on this key or just before it, that the user
    /// cannot have seen the matches of.
    pub fn has_unseen_commit(&self, event: &gdk::KeyEvent) -> bool {
        self.with_press(event, |press| press.has_unseen_commit).unwrap_or(self.has_new_commit.get())
    }

    /// Notes that the key with this code is up.
    pub fn release(&self, code: u32) {
        let mut presses = self.presses.borrow_mut();
        presses
            .iter_mut()
            .filter(|it| it.event.keycode() == code)
            .for_each(|it| it.released = true);
    }

    /// Whether the key was let go while the input method had its event.
    pub fn is_released(&self, event: &gdk::KeyEvent) -> bool {
        self.with_press(event, |press| press.released).unwrap_or(false)
    }

    /// Ends preedit text that is part of the word. Input methods differ on whether that commits the
    /// text, so it is returned if the caller has to insert it. Some commit it later, or once more,
    /// and that commit is dropped.
    pub fn settle(&self) -> Option<String> {
        let (Preedit::Text(text), Some(context)) = (self.preedit(), self.context()) else {
            return None;
        };
        self.stop_awaiting_commit();
        context.reset();
        self.set_preedit("");
        let is_committed = self.last_preedit.take().is_empty();
        let handler =
            self.widget.upgrade().and_then(|widget| handler_of(&widget, &context, "commit"));
        if let Some(handler) = handler {
            context.block_signal(&handler);
            self.settled.replace(Some((text.clone(), handler)));
        }
        (!is_committed).then_some(text)
    }
}

impl Drop for InputMethod {
    fn drop(&mut self) {
        self.finish_delivery();
        self.stop_awaiting_commit();
    }
}

fn is_shortcut(event: &gdk::KeyEvent) -> bool {
    event.modifier_state().intersects(ModifierType::CONTROL_MASK | ModifierType::ALT_MASK)
}

fn types_text(event: &gdk::KeyEvent) -> bool {
    !is_shortcut(event) && event.keyval().to_unicode().is_some_and(|c| !c.is_control())
}

/// Whether it is a dead key, Compose, or GTK's key for typing a code point.
fn starts_sequence(key: Key, modifiers: ModifierType) -> bool {
    let hexadecimal = key.to_lower() == Key::u
        && modifiers.contains(ModifierType::CONTROL_MASK | ModifierType::SHIFT_MASK);
    key == Key::Multi_key || hexadecimal || key.name().is_some_and(|name| name.starts_with("dead_"))
}
