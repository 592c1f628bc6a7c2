//! The CSS page: a subclass of the view, with a row of its own for each kind of token.

mod catalog;
mod token;
mod view;

use adw::{prelude::*, subclass::prelude::*};
use gtk::glib;
use sourceview5::prelude::*;

use crate::{
    buffers::{follow_color_scheme, sample},
    indenter,
    page::page,
};

#[derive(Default, gtk::CompositeTemplate)]
#[template(resource = "/org/gtk_autocomplete/Demo/ui/css-page.ui")]
pub struct Page {
    #[template_child]
    view: TemplateChild<view::CssView>,
}

page!(CssPage, "DemoCssPage", Page);

impl ObjectImpl for Page {
    fn constructed(&self) {
        self.parent_constructed();
        let buffer = sample(include_str!("../../data/sample-css.txt"));
        buffer.set_language(sourceview5::LanguageManager::default().language("css").as_ref());
        follow_color_scheme(&buffer);
        indenter::follow(buffer.upcast_ref(), "  ");
        // A GtkSourceView asks for highlighting as it draws. A plain view has to ask for itself.
        let highlight = |buffer: &sourceview5::Buffer| {
            let buffer = buffer.clone();
            glib::spawn_future_local(async move {
                buffer.ensure_highlight(&buffer.start_iter(), &buffer.end_iter())
            });
        };
        highlight(&buffer);
        buffer.connect_changed(highlight);
        self.view.set_buffer(Some(&buffer));
    }
}
