//! What the flow asks of a language server's source, beyond its virtual methods. Most of it applies
//! the rules of `names.rs`.

use std::{ops::Range, rc::Rc};

use gtk::{gio, glib, prelude::*};

use super::{
    accepting::Accept,
    candidate::Candidate,
    names::{self, Surroundings},
    source::LanguageServerSource,
};
use crate::{
    gobject::drop_gradually,
    source::{
        HintKey, Hooks, Source, Typed,
        context::{Context, Reason},
    },
};

impl LanguageServerSource {
    pub(super) fn surroundings(&self, context: &Context) -> Rc<Surroundings> {
        let known = self.state().surroundings.take().filter(|known| known.are_of(context));
        let found = known.unwrap_or_else(|| Rc::new(Surroundings::read(context, &self.language())));
        self.state().surroundings.replace(Some(found.clone()));
        found
    }

    /// Whether the filter is a name by itself, to the server or in the text.
    fn is_whole(&self, context: &Context) -> bool {
        let (filter, question) = (context.filter(), self.state().question.borrow().clone());
        question.is_some_and(|it| it.names.borrow().have(&filter))
            || self.surroundings(context).have(&filter, self.name_test())
    }
}

impl Hooks for glib::WeakRef<LanguageServerSource> {
    fn note_run(&self, context: Option<&Context>) {
        let Some(source) = self.upgrade() else { return };
        if let Some((view, context)) = context.and_then(|it| Some((it.view()?, it))) {
            source.note_view(&view, context.reason() == Reason::Typing);
        }
        source.state().surroundings.borrow_mut().take_if(|_| context.is_none());
        source.state().filter.replace(context.map(Context::filter).unwrap_or_default());
        if let Some(question) = context.is_none().then(|| source.state().question.take()).flatten()
        {
            drop_gradually(question.list.iter::<glib::Object>().flatten().collect());
        }
    }

    fn may_preselect(&self, _: f64, context: &Context, item: &glib::Object) -> bool {
        let (Some(source), Some(candidate)) = (self.upgrade(), Candidate::of(item)) else {
            return true;
        };
        let filter = context.filter();
        names::is_start(&filter, &candidate.entry)
            && !source.surroundings(context).is_prose
            && (candidate.entry.key == filter || !source.is_whole(context))
    }

    /// A whole word stays. Until the reply for it is there, nobody knows whether it is one.
    fn judge_word(&self, context: &Context, item: &glib::Object) -> Typed {
        let (Some(source), Some(candidate)) = (self.upgrade(), Candidate::of(item)) else {
            return Typed::Unknown;
        };
        let (entry, filter) = (&candidate.entry, context.filter());
        let is_answered =
            source.state().question.borrow().as_ref().is_some_and(|it| !it.list.loading());
        let is_unfinished = entry.key != filter && !source.is_whole(context);
        let around = source.surroundings(context);
        match is_answered && !around.is_prose && (is_unfinished || around.need_call(entry, &filter))
        {
            true => Typed::Unfinished,
            false => Typed::MaybeFinished,
        }
    }

    fn bonuses(&self, context: &Context, _: &gio::ListModel) -> Vec<(String, f64)> {
        let (Some(source), filter) = (self.upgrade(), context.filter()) else { return Vec::new() };
        let (question, query) = (
            source.state().question.borrow().clone(),
            source.upcast_ref::<Source>().options().query(&filter),
        );
        question.map(|it| it.names.borrow().bonuses(&filter, &query)).unwrap_or_default()
    }

    fn taken(&self, item: &glib::Object) {
        if let Some((server, candidate)) =
            self.upgrade().and_then(|it| it.server()).zip(Candidate::of(item))
        {
            candidate.run_command(&server);
        }
    }

    fn press(&self, widget: &gtk::Widget, key: HintKey) -> bool {
        let helper = self
            .upgrade()
            .zip(widget.downcast_ref())
            .and_then(|(source, view)| source.helper(view));
        helper.is_some_and(|helper| helper.press(key))
    }

    fn stand_in(
        &self,
        context: &Context,
        item: &glib::Object,
        range: Range<i32>,
    ) -> Option<glib::Object> {
        Some(Accept::new(Candidate::of(item)?, context, range).item().upcast())
    }

    fn shares_query(&self) -> bool {
        true
    }

    fn leave(&self, widget: &gtk::Widget) {
        if let Some(source) = self.upgrade() {
            source.let_go(widget);
            source.drop_helper(widget);
        }
    }

    /// The server reads the document while nobody types.
    fn warm_up(&self, widget: &gtk::Widget) -> bool {
        let view = widget.downcast_ref::<gtk::TextView>();
        if let Some((source, view)) = self.upgrade().zip(view) {
            source.note_view(view, false);
            source.document(view);
        }
        false
    }
}
