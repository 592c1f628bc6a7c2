//! What the pages of the window have in common.

/// Defines a page: a bin with a template that has a `view`.
macro_rules! page {
    ($name:ident, $class:literal, $imp:ident) => {
        page!($name, $class, $imp, gtk::TextView);
    };
    ($name:ident, $class:literal, $imp:ident, $view:ty) => {
        glib::wrapper! {
            pub struct $name(ObjectSubclass<$imp>)
                @extends adw::Bin, gtk::Widget, @implements gtk::Buildable, gtk::ConstraintTarget;
        }

        #[glib::object_subclass]
        impl ObjectSubclass for $imp {
            const NAME: &str = $class;
            type Type = $name;
            type ParentType = adw::Bin;

            fn class_init(class: &mut Self::Class) {
                class.bind_template();
            }

            fn instance_init(page: &glib::subclass::InitializingObject<Self>) {
                page.init_template();
            }
        }

        impl WidgetImpl for $imp {}
        impl BinImpl for $imp {}

        impl $name {
            /// The view that the page completes in.
            pub fn view(&self) -> $view {
                self.imp().view.get().upcast()
            }
        }
    };
}
pub(crate) use page;
