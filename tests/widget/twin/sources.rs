//! The sources that the completed widget gets.

use std::{
    cell::{OnceCell, RefCell},
    ops::Range,
};

use gtk::subclass::prelude::*;
use gtk_autocomplete::subclass::prelude::*;

use super::{
    body::Body,
    script::{Habit, SetUp, Supply},
};
use crate::harness::*;

#[derive(Default)]
pub struct Supplying {
    set_up: OnceCell<SetUp>,
    unanswered: RefCell<Vec<(Context, Range<i32>, AsyncList)>>,
}

#[glib::object_subclass]
impl ObjectSubclass for Supplying {
    const NAME: &str = "TwinSource";
    type Type = Supplier;
    type ParentType = Source;
}

impl ObjectImpl for Supplying {}

impl SourceImpl for Supplying {
    fn autocompletion_list_for_trigger(
        &self,
        context: &Context,
        trigger: &Trigger,
    ) -> gio::ListModel {
        if matches!(self.set_up.get().unwrap().supply, Supply::List | Supply::TwoLists) {
            return self.parent_autocompletion_list_for_trigger(context, trigger);
        }
        let (range, list) = (self.parent_range_for_current_position(context), AsyncList::new());
        self.unanswered.borrow_mut().push((context.clone(), range, list.clone()));
        list.upcast()
    }

    fn insert_object(
        &self,
        context: &Context,
        trigger: &Trigger,
        item: &glib::Object,
        range: Range<i32>,
    ) {
        self.parent_insert_object(context, trigger, item, range);
        if self.set_up.get().unwrap().habit == Habit::EditsElsewhere {
            let windows = gtk::Window::list_toplevels();
            Body(windows.iter().find_map(|it| it.root()?.focus()).unwrap()).edit_elsewhere();
        }
    }
}

glib::wrapper! {
    pub struct Supplier(ObjectSubclass<Supplying>) @extends Source;
}

pub fn add_to(completion: &Completion, set_up: SetUp) {
    let share = if set_up.supply == Supply::TwoLists { 4 } else { usize::MAX };
    for items in set_up.items().chunks(share) {
        let source = glib::Object::new::<Supplier>();
        source.imp().set_up.get_or_init(|| set_up);
        source.set_items(Some(&strings(items)));
        source.set_prefiltered(set_up.supply == Supply::Prefiltered);
        source.set_separators((set_up.is_entry() && set_up.variant).then_some(" "));
        source.set_open_on_empty(set_up.on_empty);
        source.set_quote_characters(set_up.on_empty.then_some("\""));
        source.set_empty_text(set_up.dims.then_some("Nothing"));
        completion.add_source(&source);
    }
    completion.set_ghost_text(set_up.ghost);
    completion.set_inline_best_match(set_up.best_match);
    completion.set_inline_completion(set_up.inline);
    completion.set_inline_selection(set_up.previews);
    completion.set_popup_completion(set_up.popup);
    completion.set_preselect(set_up.preselect);
}

/// Gives every answer that is due.
pub fn answer(completion: &Completion) {
    for source in completion.sources().iter().filter_map(|it| it.downcast_ref::<Supplier>()) {
        let set_up = source.imp().set_up.get().unwrap();
        for (context, range, list) in source.imp().unanswered.take() {
            let fits = |key: &&&str| !source.prefiltered() || key.starts_with(&context.filter());
            let items: Vec<_> =
                set_up.items().iter().filter(fits).map(|it| Item::new(it)).collect();
            for item in items.iter().filter(|_| set_up.supply == Supply::Ranges) {
                item.set_range(&context, range.clone());
            }
            items.iter().for_each(|item| item.set_continues(set_up.continues));
            let dimmed = items
                .first()
                .map(|it| Item::builder().key(it.key() + "zz").sensitive(false).build());
            list.extend(&Vec::from_iter(dimmed.filter(|_| set_up.dims)));
            list.extend(&items);
            list.finish();
        }
    }
}
