//! The Chat page: three sources on a plain text view, all set up in its `.ui` file.

mod people;

use adw::{prelude::*, subclass::prelude::*};
use gtk::{
    gdk,
    glib::{self, clone},
    pango,
};
use gtk_autocomplete::{EmojiSource, SkinTone};

use crate::{i18n::gettext, page::page};

#[derive(Default, gtk::CompositeTemplate)]
#[template(resource = "/org/gtk_autocomplete/Demo/ui/chat-page.ui")]
pub struct Page {
    #[template_child]
    view: TemplateChild<gtk::TextView>,
    #[template_child]
    send: TemplateChild<gtk::Button>,
    #[template_child]
    messages: TemplateChild<gtk::Box>,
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
        self.post(
            people::PEOPLE[0].1,
            &gettext("Everybody here is sample data, and nothing leaves this window."),
        );
        self.post(
            people::PEOPLE[9].1,
            &gettext("Type @ to mention one of us, : for an emoji, or / for a command."),
        );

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
            move |keys, key, _, modifiers| {
                if !matches!(key, gdk::Key::Return | gdk::Key::KP_Enter)
                    || modifiers.contains(gdk::ModifierType::SHIFT_MASK)
                {
                    return glib::Propagation::Proceed;
                }
                if !keys
                    .current_event()
                    .is_some_and(|event| page.view.im_context_filter_keypress(&event))
                {
                    page.send();
                }
                glib::Propagation::Stop
            }
        ));
        self.view.add_controller(keys);
    }
}

impl Page {
    fn send(&self) {
        let buffer = self.view.buffer();
        let typed = buffer.text(&buffer.start_iter(), &buffer.end_iter(), true);
        let (you, text) = (gettext("You"), typed.trim());
        match text.split_once(char::is_whitespace).unwrap_or((text, "")) {
            ("", _) | ("/me" | "/shout", "") => return,
            ("/clear", "") => std::iter::from_fn(|| self.messages.first_child())
                .for_each(|row| self.messages.remove(&row)),
            ("/me", deed) => self.post(&you, &format!("* {deed}")),
            ("/shout", text) => self.post(&you, &text.to_uppercase()),
            ("/shrug", text) => self.post(&you, format!(r"{text} ¯\_(ツ)_/¯").trim()),
            _ => self.post(&you, text),
        }
        buffer.set_text("");
        self.view.grab_focus();
    }

    fn post(&self, sender: &str, text: &str) {
        let label =
            |text: &str| gtk::Label::builder().label(text).halign(gtk::Align::Start).xalign(0.0);
        let lines = gtk::Box::new(gtk::Orientation::Vertical, 2);
        lines.append(&label(sender).css_classes(["heading"]).build());
        lines.append(
            &label(text).wrap(true).wrap_mode(pango::WrapMode::WordChar).selectable(true).build(),
        );
        let avatar = adw::Avatar::new(36, Some(sender), true);
        avatar.set_valign(gtk::Align::Start);
        let row = gtk::Box::new(gtk::Orientation::Horizontal, 12);
        row.append(&avatar);
        row.append(&lines);
        self.messages.append(&row);
    }
}
