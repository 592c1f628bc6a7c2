//! The Chat page: three sources on a plain text view, all set up in its `.ui` file.

mod message;
mod people;

use std::cell::RefCell;

use adw::{prelude::*, subclass::prelude::*};
use gtk::{
    gdk,
    glib::{self, clone},
};
use gtk_autocomplete::{Completion, EmojiSource, SkinTone};
use message::Message;

use crate::{i18n::gettext, page::page};

#[derive(Default, gtk::CompositeTemplate)]
#[template(resource = "/org/gtk_autocomplete/Demo/ui/chat-page.ui")]
pub struct Page {
    #[template_child]
    view: TemplateChild<gtk::TextView>,
    #[template_child]
    send: TemplateChild<gtk::Button>,
    #[template_child]
    messages: TemplateChild<adw::Bin>,
    #[template_child]
    completion: TemplateChild<Completion>,
    #[template_child]
    room_choice: TemplateChild<gtk::DropDown>,
    rooms: [Room; 2],
    #[template_child]
    scroll: TemplateChild<gtk::Adjustment>,
    #[template_child]
    people: TemplateChild<people::People>,
    #[template_child]
    latency: TemplateChild<gtk::Adjustment>,
    #[template_child]
    emoji: TemplateChild<EmojiSource>,
    #[template_child]
    tone: TemplateChild<gtk::DropDown>,
    #[template_child]
    commands: TemplateChild<gtk::gio::ListStore>,
}

page!(ChatPage, "DemoChatPage", Page);

impl ObjectImpl for Page {
    fn constructed(&self) {
        self.parent_constructed();
        self.latency.bind_property("value", &*self.people, "latency").sync_create().build();
        let tone_at =
            |_: &glib::Binding, row: u32| glib::EnumClass::new::<SkinTone>().to_value(row as i32);
        self.tone
            .bind_property("selected", &*self.emoji, "skin-tone")
            .transform_to(tone_at)
            .build();
        for (name, detail) in [
            ("clear", gettext("Remove all messages")),
            ("me", gettext("Say what you are doing")),
            ("shout", gettext("Send in capitals")),
            ("shrug", gettext("Add a shrug")),
        ] {
            let command = gtk_autocomplete::Item::new(name);
            command.set_detail(Some(detail));
            self.commands.append(&command);
        }
        for (room, person, text) in [
            (0, 0, gettext("Everybody here is sample data, and nothing leaves this window.")),
            (0, 10, gettext("Type @ to mention one of us, : for an emoji, or / for a command.")),
            (1, 1, gettext("Each room keeps its draft. Press Up to edit your last message.")),
            (
                1,
                9,
                gettext(
                    "Cut a mention and paste it in the other room. It still means the same person.",
                ),
            ),
        ] {
            self.rooms[room].messages.append(&message::row(people::PEOPLE[person].1, &text, None));
        }
        // The mentions of a draft or of an edited message have no item to take a picture from.
        self.completion.connect_query_token_paintable(|_, id| Some(people::avatar(id)));
        self.view.set_has_tooltip(true);
        self.view.connect_query_tooltip(clone!(
            #[weak(rename_to = page)]
            self,
            #[upgrade_or]
            false,
            move |_, x, y, is_by_key, tooltip| {
                let token = page.completion.token_at(x, y).filter(|_| !is_by_key);
                let text = token.and_then(|token| page.people.describe(&token.id()));
                tooltip.set_text(text.as_deref());
                text.is_some()
            }
        ));
        self.enter_room();
        self.room_choice.connect_selected_notify(clone!(
            #[weak(rename_to = page)]
            self,
            move |_| page.enter_room()
        ));

        self.scroll.connect_upper_notify(|scroll| {
            // Not while the messages are being laid out.
            glib::idle_add_local_once(clone!(
                #[weak]
                scroll,
                move || scroll.set_value(scroll.upper())
            ));
        });
        self.send.connect_clicked(clone!(
            #[weak(rename_to = page)]
            self,
            move |_| page.send()
        ));
        // While the list is open, Enter never gets this far.
        let keys = gtk::EventControllerKey::new();
        keys.connect_key_pressed(clone!(
            #[weak(rename_to = page)]
            self,
            #[upgrade_or]
            glib::Propagation::Proceed,
            move |keys, key, _, modifiers| page.key(key, modifiers, keys.current_event()).into()
        ));
        self.view.add_controller(keys);
    }
}

impl Page {
    fn room(&self) -> &Room {
        &self.rooms[self.room_choice.selected() as usize % self.rooms.len()]
    }

    fn enter_room(&self) {
        self.view.set_buffer(Some(&self.room().draft));
        self.messages.set_child(Some(&self.room().messages));
        self.view.grab_focus();
    }

    fn key(&self, key: gdk::Key, modifiers: gdk::ModifierType, event: Option<gdk::Event>) -> bool {
        match key {
            _ if modifiers.contains(gdk::ModifierType::SHIFT_MASK) => return false,
            _ if !matches!(
                key,
                gdk::Key::Return | gdk::Key::KP_Enter | gdk::Key::Up | gdk::Key::Escape
            ) =>
            {
                return false;
            }
            _ if event.is_some_and(|event| self.view.im_context_filter_keypress(&event)) => (),
            gdk::Key::Up if self.room().draft.char_count() == 0 => {
                self.room().last_edit.upgrade().iter().for_each(|button| button.emit_clicked());
            }
            gdk::Key::Up => return false,
            gdk::Key::Escape => return self.room().finish_editing().is_some(),
            _ => self.send(),
        }
        true
    }

    fn send(&self) {
        let room = self.room();
        let message = Message::read(&self.completion, &room.draft);
        let text = message.text.trim();
        let shown = match text.split_once(char::is_whitespace).unwrap_or((text, "")) {
            ("", _) | ("/me" | "/shout", "") => return,
            ("/clear", "") => return room.clear(),
            ("/me", action) => format!("* {action}"),
            ("/shout", text) => text.to_uppercase(),
            ("/shrug", text) => format!(r"{text} ¯\_(ツ)_/¯").trim().into(),
            _ => text.into(),
        };
        let row = message::row(&gettext("You"), &shown, message.footnote());
        let edit = gtk::Button::builder()
            .icon_name("document-edit-symbolic")
            .tooltip_text(gettext("Edit"));
        let edit = edit.has_frame(false).focus_on_click(false).valign(gtk::Align::Start).build();
        edit.connect_clicked(clone!(
            #[weak(rename_to = page)]
            self,
            #[weak]
            row,
            move |_| page.edit(&row, &message)
        ));
        row.append(&edit);
        room.draft.set_text("");
        let edited = room.finish_editing();
        if edited
            .as_ref()
            .is_none_or(|old| room.last_edit.upgrade().is_some_and(|it| it.is_ancestor(old)))
        {
            room.last_edit.set(Some(&edit));
        }
        room.messages.insert_child_after(
            &row,
            edited.clone().map(Cast::upcast).or(room.messages.last_child()).as_ref(),
        );
        edited.iter().for_each(|old| room.messages.remove(old));
        self.view.grab_focus();
    }

    fn edit(&self, row: &gtk::Box, message: &Message) {
        let room = self.room();
        room.finish_editing();
        let draft = Message::read(&self.completion, &room.draft);
        room.edited.replace(Some((row.clone(), draft, self.completion.get())));
        row.add_css_class("dim-label");
        message.write(&self.completion, &room.draft);
        self.view.grab_focus();
    }
}

/// Tokens belong to a buffer, so a buffer for each room keeps its draft whole.
struct Room {
    draft: gtk::TextBuffer,
    messages: gtk::Box,
    /// The button that edits the last message.
    last_edit: glib::WeakRef<gtk::Button>,
    /// The row whose message is being edited, and the draft that waits meanwhile.
    edited: RefCell<Option<(gtk::Box, Message, Completion)>>,
}

impl Default for Room {
    fn default() -> Self {
        let messages = gtk::Box::new(gtk::Orientation::Vertical, 18);
        Self {
            draft: gtk::TextBuffer::new(None),
            messages,
            last_edit: glib::WeakRef::new(),
            edited: RefCell::default(),
        }
    }
}

impl Room {
    /// Brings the draft back, and returns the row that was being edited.
    fn finish_editing(&self) -> Option<gtk::Box> {
        let (row, draft, completion) = self.edited.take()?;
        row.remove_css_class("dim-label");
        draft.write(&completion, &self.draft);
        Some(row)
    }

    fn clear(&self) {
        self.draft.set_text("");
        self.finish_editing();
        while let Some(row) = self.messages.first_child() {
            self.messages.remove(&row);
        }
    }
}
