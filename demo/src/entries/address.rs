//! The address bar: it learns addresses, offers a search, and forgets an address on Shift+Delete.

use gtk::{
    gio,
    glib::{self, clone},
    prelude::*,
    subclass::prelude::*,
};
use gtk_autocomplete::{
    Completion, Context, History, Item, Source, Trigger, prelude::*, subclass::prelude::*,
};

use crate::i18n::gettext;

#[derive(Default)]
pub struct Search;

#[glib::object_subclass]
impl ObjectSubclass for Search {
    const NAME: &str = "DemoSearchSource";
    type Type = SearchSource;
    type ParentType = Source;
}

impl ObjectImpl for Search {}

impl SourceImpl for Search {
    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        let item = Item::new(&context.filter());
        item.set_label(Some(gettext("Search for “{text}”").replace("{text}", &context.filter())));
        item.set_insert_text(Some(context.filter()));
        Some(item)
            .filter(|it| !it.key().is_empty())
            .into_iter()
            .collect::<gio::ListStore>()
            .upcast()
    }
}

glib::wrapper! {
    pub struct SearchSource(ObjectSubclass<Search>) @extends Source;
}

pub fn set_up(entry: &gtk::Entry, addresses: &gtk::StringList, status: &gtk::Label) {
    let (completion, history) = (Completion::new_for_editable(entry), History::new());
    let search: SearchSource = glib::Object::new();
    search.set_prefiltered(true);
    search.set_pinned(true);
    completion.add_source(&search);
    completion.set_history(Some(&history));

    let go = clone!(
        #[strong]
        addresses,
        #[strong]
        status,
        move |entry: &gtk::Entry, is_search: bool| {
            let text = entry.text();
            if is_search || !text.contains('.') || text.contains(' ') {
                status.set_text(
                    &gettext("A browser would now search for “{text}”").replace("{text}", &text),
                );
            } else {
                status.set_text(
                    &gettext("A browser would now open {address}").replace("{address}", &text),
                );
                if (0..addresses.n_items()).all(|at| addresses.string(at).as_ref() != Some(&text)) {
                    addresses.append(&text);
                }
            }
            entry.select_region(0, -1);
        }
    );
    completion.connect_accepted(clone!(
        #[weak]
        entry,
        #[strong]
        go,
        move |_, source, _, _| go(&entry, source.is::<SearchSource>())
    ));
    entry.connect_activate(move |entry| go(entry, false));

    let forget = clone!(
        #[weak]
        completion,
        #[strong]
        addresses,
        #[upgrade_or]
        None,
        move || {
            let item = completion.selected_item()?;
            let position =
                (0..addresses.n_items()).find(|at| addresses.item(*at).as_ref() == Some(&item))?;
            history.forget("default", &addresses.string(position)?);
            addresses.remove(position);
            Some(())
        }
    );
    let keys = gtk::ShortcutController::new();
    keys.set_propagation_phase(gtk::PropagationPhase::Capture);
    let action = gtk::CallbackAction::new(move |_, _| forget().is_some().into());
    keys.add_shortcut(gtk::Shortcut::new(
        gtk::ShortcutTrigger::parse_string("<Shift>Delete"),
        Some(action),
    ));
    entry.add_controller(keys);
}
