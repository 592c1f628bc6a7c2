//! Mentions in a Relm4 component. The title counts them.

use gtk_autocomplete::{Completion, MarkerSource};
use relm4::{gtk::prelude::*, prelude::*};

struct Composer {
    mentions: u32,
}

#[relm4::component]
impl SimpleComponent for Composer {
    type Init = ();
    type Input = ();
    type Output = ();

    view! {
        gtk::Window {
            #[watch]
            set_title: Some(&format!("Mentions: {}", model.mentions)),
            #[name = "view"]
            gtk::TextView { set_size_request: (400, 200) },
        }
    }

    fn init(_: (), root: Self::Root, sender: ComponentSender<Self>) -> ComponentParts<Self> {
        let model = Self { mentions: 0 };
        let widgets = view_output!();
        let names = gtk::StringList::new(&["Ada Sample", "Mirela Rus"]);
        let completion = Completion::new(&widgets.view);
        completion.add_source(&MarkerSource::builder().items(&names).allow_spaces(true).build());
        completion.connect_accepted(move |_, _, _, _| sender.input(()));
        ComponentParts { model, widgets }
    }

    fn update(&mut self, _: (), _: ComponentSender<Self>) {
        self.mentions += 1;
    }
}

fn main() {
    RelmApp::new("org.gtk_autocomplete.Relm4").run::<Composer>(());
}
