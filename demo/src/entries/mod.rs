//! The Entries page: an address bar, a path, recipients and a combo box. The template sets up most
//! of it.

mod address;
mod paths;

use adw::{prelude::*, subclass::prelude::*};
use gtk::glib::{self, clone};
use gtk_autocomplete::Completion;
use paths::PathSource;

use crate::page::page;

#[derive(Default, gtk::CompositeTemplate)]
#[template(resource = "/org/gtk_autocomplete/Demo/ui/entries-page.ui")]
pub struct Page {
    /// The address bar.
    #[template_child]
    view: TemplateChild<gtk::Entry>,
    #[template_child]
    addresses: TemplateChild<gtk::StringList>,
    #[template_child]
    cities: TemplateChild<Completion>,
    #[template_child]
    all_cities: TemplateChild<gtk::Button>,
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
        address::set_up(&self.view, &self.addresses, &self.address_status);
        let cities = self.cities.get();
        self.all_cities.connect_clicked(move |_| cities.show_all());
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
    fn set_up_path(&self) {
        let completion = Completion::new_for_editable(&*self.path);
        completion.add_source(&PathSource::default());
        completion.set_accels_for_action("completion.cycle", &["Tab"]);
        completion.set_inline_completion(true);
        let status = self.path_status.get();
        completion.connect_source_failed(move |_, _, error| status.set_text(error.message()));
        let status = self.path_status.get();
        self.path.connect_changed(move |_| status.set_text(""));
    }
}
