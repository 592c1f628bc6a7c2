//! The window: its pages, and the matching options that they share.

use std::path::PathBuf;

use adw::{prelude::*, subclass::prelude::*};
use gtk::{gio, glib};
use gtk_autocomplete::{Completion, Source};

use crate::{
    chat::ChatPage, css::CssPage, editor::EditorPage, entries::EntriesPage, i18n::gettext,
    words::WordsPage,
};

pub const APP_ID: &str = "org.gtk_autocomplete.Demo";
const OPTIONS: [&str; 3] = ["matching-algorithm", "case-matching", "ignore-accents"];

mod imp {
    use super::*;

    #[derive(Default, gtk::CompositeTemplate)]
    #[template(resource = "/org/gtk_autocomplete/Demo/ui/window.ui")]
    pub struct Window {
        #[template_child]
        pub stack: TemplateChild<adw::ViewStack>,
        /// Completes nothing. The real sources copy its options.
        #[template_child]
        options: TemplateChild<Source>,
        #[template_child]
        css: TemplateChild<CssPage>,
        #[template_child]
        pub words: TemplateChild<WordsPage>,
        #[template_child]
        chat: TemplateChild<ChatPage>,
        #[template_child]
        pub editor: TemplateChild<EditorPage>,
        #[template_child]
        entries: TemplateChild<EntriesPage>,
    }

    #[glib::object_subclass]
    impl ObjectSubclass for Window {
        const NAME: &str = "DemoWindow";
        type Type = super::Window;
        type ParentType = adw::ApplicationWindow;

        fn class_init(class: &mut Self::Class) {
            class.bind_template();
            class.install_action("win.about", None, |window, _, _| window.show_about());
            class.install_action_async("win.open", None, |window, _, _| async move {
                let imp = window.imp();
                if imp.words.is_mapped() {
                    return imp.words.choose_list().await;
                }
                imp.stack.set_visible_child(&*imp.editor);
                imp.editor.choose_and_open().await;
            });
            for (action, ask) in [("win.save", false), ("win.save-as", true)] {
                class.install_action_async(action, None, move |window, _, _| async move {
                    if window.imp().editor.is_mapped() {
                        window.imp().editor.save(ask).await;
                    }
                });
            }
        }

        fn instance_init(window: &glib::subclass::InitializingObject<Self>) {
            window.init_template();
        }
    }

    impl ObjectImpl for Window {
        fn constructed(&self) {
            self.parent_constructed();
            let window = self.obj();
            window.add_action(&gio::PropertyAction::new(
                "page",
                &*self.stack,
                "visible-child-name",
            ));
            let views = [self.css.view(), self.words.view(), self.chat.view(), self.editor.view()];
            for option in OPTIONS {
                window.add_action(&gio::PropertyAction::new(option, &*self.options, option));
                for source in views.iter().flat_map(|view| Completion::new(view).sources()) {
                    self.options
                        .bind_property(option, &source, option)
                        .sync_create()
                        .bidirectional()
                        .build();
                }
            }
            GtkWindowExt::set_focus(&*window, Some(&views[0]));
            let mut views = views.map(Cast::upcast::<gtk::Widget>).to_vec();
            views.push(self.entries.view().upcast());
            self.stack.connect_visible_child_notify(move |stack| {
                let page = stack.visible_child();
                let view = views
                    .iter()
                    .find(|view| page.as_ref().is_some_and(|page| view.is_ancestor(page)));
                if let Some(view) = view {
                    view.grab_focus();
                }
            });
        }
    }

    impl WindowImpl for Window {
        fn close_request(&self) -> glib::Propagation {
            if !self.editor.is_modified() {
                return self.parent_close_request();
            }
            self.stack.set_visible_child(&*self.editor);
            let window = self.obj().clone();
            glib::spawn_future_local(async move {
                if window.imp().editor.may_drop_text().await {
                    window.destroy();
                }
            });
            glib::Propagation::Stop
        }
    }

    impl WidgetImpl for Window {}
    impl ApplicationWindowImpl for Window {}
    impl AdwApplicationWindowImpl for Window {}
}

glib::wrapper! {
    pub struct Window(ObjectSubclass<imp::Window>)
        @extends adw::ApplicationWindow, gtk::ApplicationWindow, gtk::Window, gtk::Widget,
        @implements gio::ActionGroup, gio::ActionMap, gtk::Buildable,
            gtk::ConstraintTarget, gtk::Native, gtk::Root, gtk::ShortcutManager;
}

impl Window {
    pub fn new(app: &adw::Application) -> Self {
        glib::Object::builder().property("application", app).build()
    }

    pub fn edit(&self, file: &gio::File) {
        let (editor, file) = (self.imp().editor.get(), file.clone());
        self.imp().stack.set_visible_child(&editor);
        glib::spawn_future_local(async move { editor.open(&file).await });
    }

    pub fn open_word_list(&self, path: PathBuf) {
        self.imp().words.load(path);
        self.imp().stack.set_visible_child(&*self.imp().words);
    }

    fn show_about(&self) {
        let about = adw::AboutWindow::builder()
            .transient_for(self)
            .application_name(gettext("Autocomplete Demo"))
            .application_icon(APP_ID)
            .version(env!("CARGO_PKG_VERSION"))
            .comments(gettext("Try text completion for GTK"))
            .license_type(gtk::License::MitX11)
            // Translators: your names, one on each line.
            .translator_credits(gettext("translator-credits"));
        about.build().present();
    }
}
