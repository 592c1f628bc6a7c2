//! A competent provider for GtkSourceView's own completion: a filter model, narrowed as one types.

use std::cell::{OnceCell, RefCell};

use gtk::{gio, glib, subclass::prelude::*};
use sourceview5::{
    CompletionCell, CompletionColumn, CompletionContext, CompletionProposal, CompletionProvider,
    prelude::*, subclass::prelude::*,
};

#[derive(Default)]
pub struct Word(OnceCell<String>);

#[glib::object_subclass]
impl ObjectSubclass for Word {
    const NAME: &str = "PeerProposal";
    type Type = Proposal;
    type Interfaces = (CompletionProposal,);
}

impl ObjectImpl for Word {}
impl CompletionProposalImpl for Word {}

glib::wrapper! {
    pub struct Proposal(ObjectSubclass<Word>) @implements CompletionProposal;
}

fn word(proposal: &glib::Object) -> &str {
    proposal.downcast_ref::<Proposal>().and_then(|it| it.imp().0.get()).map_or("", String::as_str)
}

#[derive(Default)]
pub struct Words {
    all: OnceCell<gio::ListStore>,
    typed: std::rc::Rc<RefCell<String>>,
}

#[glib::object_subclass]
impl ObjectSubclass for Words {
    const NAME: &str = "PeerProvider";
    type Type = Provider;
    type Interfaces = (CompletionProvider,);
}

impl ObjectImpl for Words {}

impl CompletionProviderImpl for Words {
    fn populate_future(
        &self,
        context: &CompletionContext,
    ) -> std::pin::Pin<Box<dyn Future<Output = Result<gio::ListModel, glib::Error>>>> {
        self.typed.replace(context.word().into());
        let typed = self.typed.clone();
        let filter = gtk::CustomFilter::new(move |item| word(item).starts_with(&*typed.borrow()));
        let matches = gtk::FilterListModel::new(self.all.get().cloned(), Some(filter));
        Box::pin(std::future::ready(Ok(matches.upcast())))
    }

    fn refilter(&self, context: &CompletionContext, model: &gio::ListModel) {
        let old = self.typed.replace(context.word().into());
        let narrower = context.word().starts_with(&old);
        let change =
            if narrower { gtk::FilterChange::MoreStrict } else { gtk::FilterChange::Different };
        model.downcast_ref::<gtk::FilterListModel>().unwrap().filter().unwrap().changed(change);
    }

    fn display(&self, _: &CompletionContext, proposal: &CompletionProposal, cell: &CompletionCell) {
        let is_text = cell.column() == CompletionColumn::TypedText;
        cell.set_text(is_text.then(|| word(proposal.upcast_ref())));
    }
}

glib::wrapper! {
    pub struct Provider(ObjectSubclass<Words>) @implements CompletionProvider;
}

impl Provider {
    pub fn new(words: &[impl ToString]) -> Self {
        let proposals = words.iter().map(|word| {
            let proposal: Proposal = glib::Object::new();
            proposal.imp().0.get_or_init(|| word.to_string());
            proposal
        });
        let provider: Self = glib::Object::new();
        provider.imp().all.get_or_init(|| proposals.collect());
        provider
    }
}
