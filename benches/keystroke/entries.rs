//! A keystroke in an entry, beside GtkEntryCompletion.

#![allow(deprecated)]

use gtk::prelude::*;
use gtk_autocomplete::{CaseMatching, Completion, Source, prelude::*};

use crate::typist::Typist;

pub fn ours(items: &[String]) -> Typist {
    let (entry, items) = (gtk::Entry::new(), items.iter().cloned().collect::<gtk::StringList>());
    let source = Source::new(&items);
    source.set_case_matching(CaseMatching::Insensitive);
    Completion::new_for_editable(&entry).add_source(&source);
    Typist::for_entry(&entry)
}

pub fn theirs(items: &[String]) -> Typist {
    let model = gtk::ListStore::new(&[String::static_type()]);
    items.iter().for_each(|item| _ = model.insert_with_values(None, &[(0, item)]));
    let completion = gtk::EntryCompletion::builder().model(&model).build();
    completion.set_text_column(0);
    Typist::for_entry(&gtk::Entry::builder().completion(&completion).build())
}
