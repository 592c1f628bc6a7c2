//! What a language server's source answers beside its list, by the rules of `names.rs`, and its life.

use std::rc::Rc;

use gtk::{gio, glib, prelude::*};

use super::{names::TextBefore, server_item::ServerItem, source::LanguageServerSource};
use crate::{
    gobject::drop_gradually,
    source::{
        Answer, HintKey, Offered, PrivateMethods, Source,
        context::{Context, Reason},
    },
    text::characters::is_word_char,
};

impl LanguageServerSource {
    pub(super) fn surroundings(&self, context: &Context) -> Rc<TextBefore> {
        let known = self.state().surroundings.take().filter(|known| known.are_of(context));
        let found = known.unwrap_or_else(|| Rc::new(TextBefore::read(context, &self.language())));
        self.state().surroundings.replace(Some(found.clone()));
        found
    }
}

impl PrivateMethods for LanguageServerSource {
    fn answer(&self, context: &Context, list: Option<&gio::ListModel>) -> Answer {
        let mut answer = Answer {
            shares_query: true,
            offered: Offered::None,
            is_unfinished: Some(false),
            ..Answer::default()
        };
        let question = self.state().question.borrow().clone();
        let has_items = list.is_some_and(|list| list.n_items() > 0);
        let Some(question) = question.filter(|_| has_items) else { return answer };
        let (names, filter) = (question.names.borrow(), context.filter());
        answer.bonuses =
            names.bonuses(&filter, &self.upcast_ref::<Source>().options().query(&filter));
        let around = self.surroundings(context);
        if around.is_prose {
            return answer;
        }

        let is_whole = names.have(&filter) || around.have(&filter, self.name_test());
        if filter.contains(is_word_char) {
            answer.offered = if is_whole { Offered::Same } else { Offered::Starting };
        }
        // Until the reply for the word is there, nobody knows whether it is a whole name.
        if !question.list.loading() {
            answer.is_unfinished = Some(!is_whole);
            let calls = (0..).zip(&names.0).filter(|(_, entry)| around.need_call(entry, &filter));
            answer.needed =
                calls.filter_map(|(position, _)| question.list.item(position)).collect();
        }
        answer
    }

    /// The server reads the document while nobody types.
    fn warm_up(&self, widget: &gtk::Widget) -> bool {
        if let Some(view) = widget.downcast_ref() {
            self.note_view(view, false);
            self.document(view);
        }
        false
    }

    fn follow(&self, context: Option<&Context>) {
        self.state().filter.replace(context.map(Context::filter).unwrap_or_default());
        let Some(context) = context else {
            self.state().surroundings.take();
            if let Some(question) = self.state().question.take() {
                drop_gradually(question.list.iter::<glib::Object>().flatten().collect());
            }
            return;
        };
        if let Some(view) = context.view() {
            self.note_view(&view, context.reason() == Reason::Typing);
        }
    }

    fn taken(&self, item: &glib::Object) {
        if let Some((server, candidate)) = self.server().zip(ServerItem::of(item)) {
            candidate.run_command(&server);
        }
    }

    fn press(&self, widget: &gtk::Widget, key: HintKey) -> bool {
        let helper = widget.downcast_ref().and_then(|view| self.helper(view));
        helper.is_some_and(|helper| helper.press(key))
    }

    fn leave(&self, widget: &gtk::Widget) {
        self.let_go(widget);
        self.drop_helper(widget);
    }
}
