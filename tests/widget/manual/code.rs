use gtk_autocomplete::{Activation, Completion, Source, WordSource, prelude::*};

pub fn set_up(view: &gtk::TextView, keywords: &gtk::StringList) {
    let keywords = Source::new(keywords);
    keywords.set_code_only(true);

    let completion = Completion::new(view);
    completion.add_source(&keywords);
    completion.add_source(&WordSource::new());

    // As in a shell, the list stays closed until Tab opens it. A second Tab accepts.
    completion.set_activation(Activation::Manual);
    completion.set_accels_for_action("completion.show", &["Tab"]);
}
