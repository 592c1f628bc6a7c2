//! Follows a completion by its signals alone, to tell whether they are true.

use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

use super::*;

/// How many matches at each end are compared, since reading a match ranks it.
const COMPARED: u32 = 40;

#[derive(Default)]
struct Told {
    length: u32,
    /// The matches that were read, by the position that the signals have given them.
    items: BTreeMap<u32, glib::Object>,
    properties: BTreeMap<&'static str, String>,
    signals: u32,
    faults: Vec<String>,
}

pub struct Mirror(Rc<RefCell<Told>>, glib::WeakRef<Completion>);

fn properties(completion: &Completion) -> [(&'static str, String); 4] {
    ["active", "loading", "selected", "selected-item"].map(|name| {
        let value = completion.property_value(name);
        let object = value.get::<Option<glib::Object>>();
        (name, object.map_or(format!("{value:?}"), |it| format!("{:?}", it.map(|it| it.as_ptr()))))
    })
}

impl Told {
    /// Notes where the completion, as a handler finds it, disagrees with itself or the signals.
    fn look(&mut self, completion: &Completion) {
        let (matches, selected) = (completion.matches(), completion.selected());
        let length = matches.n_items();
        let ends = (0..length.min(COMPARED)).chain(length.saturating_sub(COMPARED)..length);
        let same = ends.into_iter().all(|at| {
            let item = matches.item(at).filter(|item| !key_of(item).is_empty());
            item.is_some_and(|item| *self.items.entry(at).or_insert(item.clone()) == item)
        });
        for (holds, claim) in [
            (length == self.length, "the length is as the signals said"),
            (same && matches.item(length).is_none(), "the items are as the signals said"),
            (selected < length || selected == gtk::INVALID_LIST_POSITION, "a match is selected"),
            (
                completion.selected_item() == matches.item(selected),
                "the selected item is at its place",
            ),
            (length > 0 || !completion.active() || completion.loading(), "the list has something"),
        ] {
            self.faults.extend((!holds).then(|| format!("It is untrue that {claim}.")));
        }
    }
}

impl Mirror {
    pub fn of(completion: &Completion) -> Self {
        let told = Rc::new(RefCell::new(Told {
            length: completion.matches().n_items(),
            properties: properties(completion).into(),
            ..Told::default()
        }));
        let (shared, weak) = (told.clone(), completion.downgrade());
        completion.matches().connect_items_changed(move |_, at, removed, added| {
            let mut told = shared.borrow_mut();
            let later = told.items.split_off(&at).split_off(&(at + removed));
            told.items.extend(later.into_iter().map(|(old, item)| (old - removed + added, item)));
            told.length = told.length.wrapping_sub(removed).wrapping_add(added);
            told.signals += 1;
            weak.upgrade().inspect(|completion| told.look(completion));
        });
        let shared = told.clone();
        completion.connect_notify_local(None, move |completion, spec| {
            // Options are notified as they are set, which a handler may do in mid-signal.
            if let Some(notified) =
                properties(completion).into_iter().find(|it| it.0 == spec.name())
            {
                let mut told = shared.borrow_mut();
                told.properties.extend([notified]);
                told.signals += 1;
                told.look(completion);
            }
        });
        Self(told, completion.downgrade())
    }

    /// Fails if a signal was untrue or is missing. Returns how many there have been.
    #[track_caller]
    pub fn check(&self) -> u32 {
        let (mut told, completion) = (self.0.borrow_mut(), self.1.upgrade().unwrap());
        told.look(&completion);
        assert_eq!(told.faults, [""; 0]);
        assert_eq!(told.properties, properties(&completion).into());
        told.signals
    }
}

/// A list view that shows a model's items, as an app might show the matches.
pub fn list_view(model: &gio::ListModel) -> gtk::ScrolledWindow {
    let factory = gtk::SignalListItemFactory::new();
    factory.connect_bind(|_, row| {
        let row = row.downcast_ref::<gtk::ListItem>().unwrap();
        row.set_child(Some(&gtk::Label::new(Some(&key_of(&row.item().unwrap())))));
    });
    let list = gtk::ListView::new(Some(gtk::NoSelection::new(Some(model.clone()))), Some(factory));
    let scroller = gtk::ScrolledWindow::builder().child(&list).width_request(100).build();
    scroller.set_policy(gtk::PolicyType::External, gtk::PolicyType::External);
    scroller
}
