//! When a source asks its server, and what it does with an error.

use std::rc::Rc;

use gtk::{gio, glib, prelude::*};
use serde_json::json;

use super::{
    question::Question, server::LanguageServerState, server_item::Origin,
    session::pause_before_retry, source::LanguageServerSource,
};
use crate::{
    editor::is_in_context,
    gobject::spawn,
    source::{
        async_list::AsyncList,
        context::{Context, Reason},
        trigger::Trigger,
    },
};

impl LanguageServerSource {
    pub(super) fn list(&self, context: &Context, trigger: &Trigger) -> Option<AsyncList> {
        let (server, filter) = (self.server()?, context.filter());
        let earlier = self.state().question.borrow().clone().filter(|it| {
            it.is_sent
                && it.context.word_start().now() == Some(context.filter_start())
                && context.reason() != Reason::Request
        });
        if let Some(question) = earlier.as_ref().filter(|it| it.serves(&filter)) {
            return Some(question.list.clone());
        }
        let is_unasked =
            earlier.is_none() && trigger.marker().is_none() && context.reason() != Reason::Request;
        if is_unasked && is_in_context(&context.view()?.buffer(), &["comment"]) {
            return None;
        }
        let (list, document) = (AsyncList::new(), self.document(&context.view()?));

        list.set_incomplete(false);
        let question = Question {
            list: list.clone(),
            context: context.clone(),
            is_sent: document.is_some(),
            is_overtaken: false,
            names: Rc::default(),
        };
        self.state().question.replace(Some(question.clone()));
        let Some(document) = document.filter(|it| it.capabilities.completes) else {
            if server.state() != LanguageServerState::Starting {
                self.finish(&list, server.error());
            }
            return Some(list);
        };
        let why = match trigger.marker() {
            Some(marker) if filter.is_empty() && context.reason() != Reason::Request => {
                json!({ "triggerKind": 2, "triggerCharacter": marker })
            }
            _ if earlier.is_some_and(|it| it.list.incomplete()) => json!({ "triggerKind": 3 }),
            _ => json!({ "triggerKind": 1 }),
        };
        let spot = document.spot(context.filter_start()..context.caret())?;
        let params = json!({ "textDocument": { "uri": document.uri }, "position": spot.caret.to_json(), "context": why });

        let reply = server.request(&document.session, "textDocument/completion", params);
        let (source, origin) = (
            self.downgrade(),
            Rc::new(Origin { document, spot: spot.into(), context: context.clone() }),
        );
        let fill = async move {
            let error = match reply.await {
                Ok(result) => {
                    question.fill(result, &origin).await;
                    None
                }
                Err(error) => Some(error),
            };
            let filled = &question.list;
            let tries = source.upgrade().map_or(0, |it| it.state().tries.take());
            if let Some(pause) = error.as_ref().and_then(|error| pause_before_retry(error, tries)) {
                glib::timeout_future(pause).await;
                let Some(source) = source.upgrade() else { return };
                source.state().tries.set(tries + 1);
                source
                    .state()
                    .question
                    .borrow_mut()
                    .iter_mut()
                    .for_each(|it| it.is_overtaken = true);
                return source.notify("items");
            }
            let Some(source) = source.upgrade() else { return };
            let is_outdated = filled.incomplete() && *source.state().filter.borrow() != filter;
            filled.set_incomplete(filled.incomplete() || error.is_some());
            source.state().has_complained.update(|before| before && error.is_some());
            source.finish(filled, error);
            if is_outdated {
                source.notify("items");
            }
        };
        spawn(gio::CancellableFuture::new(fill, context.cancellable()));
        Some(list)
    }

    /// Only the first of a series of errors reaches the app.
    fn finish(&self, list: &AsyncList, error: Option<glib::Error>) {
        let error = error.filter(|error| {
            !error.matches(gio::IOErrorEnum::Cancelled) && !error.matches(gio::IOErrorEnum::Busy)
        });
        match error.filter(|_| !self.state().has_complained.replace(true)) {
            Some(error) => list.fail(&error),
            None => list.finish(),
        }
    }
}
