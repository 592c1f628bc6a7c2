//! Questions and messages that more than one page has.

use adw::prelude::*;
use gtk::gio;

use crate::i18n::gettext;

/// A response's id, its label and its look.
pub type Choice = (&'static str, String, adw::ResponseAppearance);

fn window_of(page: &impl IsA<gtk::Widget>) -> Option<gtk::Window> {
    page.root().and_downcast()
}

/// Returns the id of the choice. The first is that of Escape. Enter gives the last that destroys
/// nothing.
pub async fn ask(
    page: &impl IsA<gtk::Widget>,
    heading: &str,
    body: &str,
    choices: &[Choice],
) -> String {
    let dialog = adw::MessageDialog::new(window_of(page).as_ref(), Some(heading), Some(body));
    for (id, label, appearance) in choices {
        dialog.add_response(id, label);
        dialog.set_response_appearance(id, *appearance);
        if *appearance != adw::ResponseAppearance::Destructive {
            dialog.set_default_response(Some(id));
        }
    }
    if let Some((id, ..)) = choices.first() {
        dialog.set_close_response(id);
    }
    dialog.present();
    let answer = gio::GioFuture::new(&dialog, |dialog, _, answer| {
        let answer = std::cell::Cell::new(Some(answer));
        dialog.connect_response(None, move |_, id| {
            if let Some(answer) = answer.take() {
                answer.resolve(id.to_owned());
            }
        });
    });
    answer.await
}

pub async fn tell(page: &impl IsA<gtk::Widget>, heading: &str, body: &str) {
    ask(page, heading, body, &[("close", gettext("_Close"), adw::ResponseAppearance::Default)])
        .await;
}

pub async fn choose_file(
    page: &impl IsA<gtk::Widget>,
    title: &str,
    action: gtk::FileChooserAction,
) -> Option<gio::File> {
    let chooser =
        gtk::FileChooserNative::new(Some(title), window_of(page).as_ref(), action, None, None);
    chooser.set_modal(true);
    let accepted = chooser.run_future().await == gtk::ResponseType::Accept;
    chooser.file().filter(|_| accepted)
}
