//! One macro for the traits that a Rust subclass of a source or of the text view uses.

/// Defines the trait `$methods` with the virtual methods, and `$parents`, which chains up. It needs
/// the names that `slots!` has defined for the same class.
macro_rules! subclass_traits {
    (
        $(#[$doc:meta])*
        $methods:ident: $base:ident, $parents:ident for $object:ident, $class:ident $(, $context:ident)?
    ) => {
        /// Whether `class` and its ancestors all leave `method` as it is.
        fn inherits(class: glib::Type, method: Method) -> bool {
            virtual_methods::inherits(class, $object::static_type(), method, |class| {
                let class = glib::Class::<$object>::from_type(class)?;
                AsRef::<$class>::as_ref(&*class).slots.address(method)
            })
        }

        impl $object {
            /// Calls the virtual methods of its own class.
            pub(super) fn call(&self) -> Caller<'_> {
                // SAFETY: the slots are those of this object's own class.
                unsafe { Caller::new(self.upcast_ref(), AsRef::<$class>::as_ref(self.class()).slots) }
            }
        }

        /// Calls the virtual methods of the parent class of `T`.
        fn parent<T: $methods>(this: &T::Type) -> Caller<'_> {
            // SAFETY: `T` is a subclass, so its parent's class starts with ours and suits `this`.
            unsafe {
                let class = &*T::type_data().as_ref().parent_class().cast::<$class>();
                Caller::new(this.upcast_ref::<$object>().upcast_ref(), class.slots)
            }
        }

        $(#[$doc])*
        pub trait $methods: $base + ObjectSubclass<Type: IsA<$object>> {
            /// Whether to complete here, and what kind of thing. `None` closes the list.
            ///
            /// By default, always a trigger named `default`.
            fn trigger_for_current_position(&self $(, $context: &Context)?) -> Option<Trigger> {
                self.parent_trigger_for_current_position($($context)?)
            }

            /// What is already typed, in character offsets, with the trigger's marker if it has one.
            /// Its text, less the marker, becomes the filter. An empty range closes the list, except
            /// on a request.
            ///
            /// By default, from the caret back to the previous whitespace, or to one of the source's
            /// `separators`.
            fn range_for_current_position(&self $(, $context: &Context)?) -> Range<i32> {
                self.parent_range_for_current_position($($context)?)
            }

            /// The candidates: a [`gtk::StringList`], or a model of any objects. A slow source
            /// returns an [`AsyncList`](crate::AsyncList). The filter is already set. Return the same
            /// model each time where you can, so that its index is reused.
            ///
            /// By default, the `items` property, or else an empty list.
            fn autocompletion_list_for_trigger(&self, $($context: &Context,)? trigger: &Trigger) -> gio::ListModel {
                self.parent_autocompletion_list_for_trigger($($context,)? trigger)
            }

            /// A score from 0 to 1. Below 0.1 is hidden, as is NaN. The highest comes first, and ties
            /// keep the list's order. An override is called for every item on every keystroke.
            ///
            /// By default, the matching algorithm applied to [`text_for_object`](Self::text_for_object).
            fn item_matches_filter(&self, $($context: &Context,)? item: &glib::Object, filter: &str) -> f64 {
                virtual_methods::note_inherited(Self::type_(), Method::Score);
                self.parent_item_matches_filter($($context,)? item, filter)
            }

            /// The name of the row's `.ui` file, without the extension.
            ///
            /// By default, the trigger's name.
            fn cell_type_for_trigger(&self, $($context: &Context,)? trigger: &Trigger, item: &glib::Object) -> glib::GString {
                self.parent_cell_type_for_trigger($($context,)? trigger, item)
            }

            /// The text to match and to insert. It is kept while a word is typed, so it cannot follow
            /// the filter.
            ///
            /// By default, a string object's string, or else the object's `key` property, or else the
            /// name of its class.
            fn text_for_object(&self, $($context: &Context,)? item: &glib::Object) -> glib::GString {
                virtual_methods::note_inherited(Self::type_(), Method::Text);
                self.parent_text_for_object($($context,)? item)
            }

            /// Puts the chosen item in place of `range`, as part of one undo step. The range leaves
            /// out a marker that is to be kept.
            ///
            /// By default, replaces the range with the item's text.
            fn insert_object(&self, $($context: &Context,)? trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
                self.parent_insert_object($($context,)? trigger, item, range);
            }
        }

        #[doc = concat!("Chains up from the methods of [`", stringify!($methods), "`].")]
        pub trait $parents: $methods {
            /// The parent class's trigger.
            fn parent_trigger_for_current_position(&self $(, $context: &Context)?) -> Option<Trigger> {
                parent::<Self>(&self.obj()).trigger($($context)?)
            }

            /// The parent class's range.
            fn parent_range_for_current_position(&self $(, $context: &Context)?) -> Range<i32> {
                parent::<Self>(&self.obj()).range($($context)?)
            }

            /// The parent class's list.
            fn parent_autocompletion_list_for_trigger(&self, $($context: &Context,)? trigger: &Trigger) -> gio::ListModel {
                parent::<Self>(&self.obj()).list($($context,)? trigger)
            }

            /// The parent class's score.
            fn parent_item_matches_filter(&self, $($context: &Context,)? item: &glib::Object, filter: &str) -> f64 {
                parent::<Self>(&self.obj()).score($($context,)? item, filter)
            }

            /// The parent class's cell type.
            fn parent_cell_type_for_trigger(&self, $($context: &Context,)? trigger: &Trigger, item: &glib::Object) -> glib::GString {
                parent::<Self>(&self.obj()).cell_type($($context,)? trigger, item)
            }

            /// The parent class's text.
            fn parent_text_for_object(&self, $($context: &Context,)? item: &glib::Object) -> glib::GString {
                parent::<Self>(&self.obj()).text($($context,)? item)
            }

            /// The parent class's insertion.
            fn parent_insert_object(&self, $($context: &Context,)? trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
                parent::<Self>(&self.obj()).insert($($context,)? trigger, item, range);
            }
        }

        impl<T: $methods> $parents for T {}

        impl<T: $methods> Methods for T {
            fn trigger(&self $(, $context: &Context)?) -> Option<Trigger> {
                self.trigger_for_current_position($($context)?)
            }

            fn range(&self $(, $context: &Context)?) -> Range<i32> {
                self.range_for_current_position($($context)?)
            }

            fn list(&self, $($context: &Context,)? trigger: &Trigger) -> gio::ListModel {
                self.autocompletion_list_for_trigger($($context,)? trigger)
            }

            fn score(&self, $($context: &Context,)? item: &glib::Object, filter: &str) -> f64 {
                self.item_matches_filter($($context,)? item, filter)
            }

            fn cell_type(&self, $($context: &Context,)? trigger: &Trigger, item: &glib::Object) -> glib::GString {
                self.cell_type_for_trigger($($context,)? trigger, item)
            }

            fn text(&self, $($context: &Context,)? item: &glib::Object) -> glib::GString {
                self.text_for_object($($context,)? item)
            }

            fn insert(&self, $($context: &Context,)? trigger: &Trigger, item: &glib::Object, range: Range<i32>) {
                self.insert_object($($context,)? trigger, item, range);
            }
        }

        // SAFETY: the slots that are installed expect instances of `T`, whose class this is.
        unsafe impl<T: $methods> IsSubclassable<T> for $object {
            fn class_init(class: &mut glib::Class<Self>) {
                Self::parent_class_init::<T>(class);
                AsMut::<$class>::as_mut(class).slots = Slots::of::<T>();
            }
        }
    };
}
pub(crate) use subclass_traits;
