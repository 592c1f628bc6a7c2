//! Shows gtk-autocomplete at work, one page for each way of using it.

mod buffers;
mod chat;
mod css;
mod dialogs;
mod editor;
mod entries;
mod i18n;
mod indenter;
mod page;
mod refusal;
mod window;
mod words;

use std::{cell::Cell, ops::ControlFlow, path::PathBuf, rc::Rc};

use adw::prelude::*;
use gtk::{gio, glib};
use i18n::gettext;
use window::{APP_ID, Window};

fn start_up(app: &adw::Application) {
    sourceview5::init();
    gtk_autocomplete::init();
    gtk::Window::set_default_icon_name(APP_ID);
    // Each window gets to ask about its unsaved text.
    let quit = gio::ActionEntry::builder("quit").activate(|app: &adw::Application, _, _| {
        app.windows().iter().for_each(GtkWindowExt::close)
    });
    app.add_action_entries([quit.build()]);
    for (action, keys) in [
        ("app.quit", "<Control>q"),
        ("window.close", "<Control>w"),
        ("win.open", "<Control>o"),
        ("win.save", "<Control>s"),
        ("win.save-as", "<Control><Shift>s"),
        ("win.page::css", "<Alt>1"),
        ("win.page::words", "<Alt>2"),
        ("win.page::chat", "<Alt>3"),
        ("win.page::editor", "<Alt>4"),
        ("win.page::entries", "<Alt>5"),
    ] {
        app.set_accels_for_action(action, &[keys]);
    }
}

fn main() -> glib::ExitCode {
    // SAFETY: no other thread runs yet.
    unsafe { i18n::set_up() };
    gio::resources_register_include!("demo.gresource").expect("the resources are compiled in");
    glib::set_application_name(&gettext("Autocomplete Demo"));

    let flags = gio::ApplicationFlags::HANDLES_OPEN | gio::ApplicationFlags::NON_UNIQUE;
    let app = adw::Application::builder().application_id(APP_ID).flags(flags).build();
    app.set_option_context_parameter_string(Some(&gettext("[FILE…]")));
    app.add_main_option(
        "words",
        0.into(),
        glib::OptionFlags::NONE,
        glib::OptionArg::Filename,
        &gettext("Complete from this word list"),
        Some(&gettext("FILE")),
    );

    let word_list = Rc::new(Cell::new(None::<PathBuf>));
    let given = word_list.clone();
    app.connect_handle_local_options(move |_, options| {
        given.set(options.lookup("words").ok().flatten());
        if gtk::init().is_ok() {
            return ControlFlow::Continue(());
        }
        eprintln!("{}", gettext("The demo needs a display, and cannot open one."));
        ControlFlow::Break(glib::ExitCode::FAILURE)
    });
    app.connect_startup(start_up);
    let new_window = move |app: &adw::Application| {
        let window = Window::new(app);
        window.present();
        // A page that is chosen before the window shows loses the focus again.
        if let Some(path) = word_list.take() {
            window.open_word_list(path);
        }
        window
    };
    let for_file = new_window.clone();
    app.connect_open(move |app, files, _| files.iter().for_each(|file| for_file(app).edit(file)));
    app.connect_activate(move |app| drop(new_window(app)));
    app.run()
}
