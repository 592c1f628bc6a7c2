use gtk::{gdk, gio, glib, prelude::*};
use gtk_autocomplete::{Completion, EmojiSource, History, Item, MarkerSource, prelude::*};

/// `people` are pairs of a handle and a name.
pub fn set_up(view: &gtk::TextView, people: &[(&str, &str)], send: impl Fn(&str) + 'static) {
    let people = people.iter().map(|(handle, name)| {
        let person = Item::new(handle);
        person.set_keywords(vec![name.to_string()]);
        person.set_detail(Some(*name));
        person
    });
    let mentions = MarkerSource::new("@", &people.collect::<gio::ListStore>());
    mentions.set_title(Some("People"));
    mentions.set_skip_markdown_code(true);

    let completion = Completion::new(view);
    completion.add_source(&mentions);
    completion.add_source(&EmojiSource::new());
    completion.set_history(Some(&History::new()));

    // An Enter that accepts a row never gets this far.
    let (keys, buffer) = (gtk::EventControllerKey::new(), view.buffer());
    keys.connect_key_pressed(move |_, key, _, modifiers| {
        if key != gdk::Key::Return || modifiers.contains(gdk::ModifierType::SHIFT_MASK) {
            return glib::Propagation::Proceed;
        }
        send(&buffer.text(&buffer.start_iter(), &buffer.end_iter(), true));
        buffer.set_text("");
        glib::Propagation::Stop
    });
    view.add_controller(keys);
}
