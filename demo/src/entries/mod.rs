//! The Entries page: an address bar, a path, recipients and a row. The template sets up most of it.

mod paths;

use adw::{prelude::*, subclass::prelude::*};
use gtk::glib::{self, clone};
use gtk_autocomplete::{Completion, History};
use paths::PathSource;

use crate::{i18n::gettext, page::page};

#[derive(Default, gtk::CompositeTemplate)]
#[template(resource = "/org/gtk_autocomplete/Demo/ui/entries-page.ui")]
pub struct Page {
    /// The address bar.
    #[template_child]
    view: TemplateChild<gtk::Entry>,
    #[template_child]
    addresses: TemplateChild<Completion>,
    #[template_child]
    address_status: TemplateChild<gtk::Label>,
    #[template_child]
    path: TemplateChild<gtk::Entry>,
    #[template_child]
    path_status: TemplateChild<gtk::Label>,
    #[template_child]
    recipients: TemplateChild<gtk::Entry>,
    #[template_child]
    people: TemplateChild<Completion>,
}

page!(EntriesPage, "DemoEntriesPage", Page, gtk::Entry);

impl ObjectImpl for Page {
    fn constructed(&self) {
        self.parent_constructed();
        self.set_up_address();
        self.set_up_path();
        self.people.connect_accepted(clone!(
            #[weak(rename_to = entry)]
            self.recipients,
            move |_, _, _, _| if entry.position() == i32::from(entry.text_length()) {
                let mut end = entry.position();
                entry.insert_text(", ", &mut end);
                entry.set_position(end);
            }
        ));
    }
}

impl Page {
    /// Accepting an address goes there.
    fn set_up_address(&self) {
        self.addresses.set_history(Some(&History::new()));
        self.addresses.connect_accepted(clone!(
            #[weak(rename_to = entry)]
            self.view,
            move |_, _, _, _| entry.emit_activate()
        ));
        let status = self.address_status.get();
        self.view.connect_activate(move |entry| {
            status.set_text(
                &gettext("A browser would now open {address}").replace("{address}", &entry.text()),
            );
        });
    }

    /// Accepting a folder goes on inside it.
    fn set_up_path(&self) {
        let completion = Completion::new_for_editable(&*self.path);
        completion.add_source(&PathSource::default());
        completion.set_accels_for_action("completion.cycle", &["Tab"]);
        completion.connect_accepted(|completion, _, _, item| {
            if item.property::<String>("string").ends_with('/') {
                completion.show();
            }
        });
        let status = self.path_status.get();
        completion.connect_source_failed(move |_, _, error| status.set_text(error.message()));
        let status = self.path_status.get();
        self.path.connect_changed(move |_| status.set_text(""));
    }
}
