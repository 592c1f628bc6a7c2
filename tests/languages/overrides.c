/* Subclasses in C. It prints what tests/programs.py expects of every language. */

#include <autocomplete.h>

/* Defines a subclass of Parent whose every method says its name and chains up. */
#define CHAINING(Name, name, Parent, PARENT, SELF, self) \
  typedef Parent Name; \
  typedef Parent##Class Name##Class; \
  G_DEFINE_TYPE (Name, name, PARENT) \
  static Parent##Class *name##_up (const char *method) { puts (method); return name##_parent_class; } \
  static AutocompleteTrigger *name##_trigger (SELF) \
    { return UP (name, trigger_for_current_position) (self); } \
  static void name##_range (SELF, int *start, int *end) \
    { UP (name, range_for_current_position) (self, start, end); } \
  static GListModel *name##_list (SELF, AutocompleteTrigger *trigger) \
    { return UP (name, autocompletion_list_for_trigger) (self, trigger); } \
  static void name##_score (SELF, GObject *item, const char *filter, double *score) \
    { UP (name, item_matches_filter) (self, item, filter, score); } \
  static char *name##_cell_type (SELF, AutocompleteTrigger *trigger, GObject *item) \
    { return UP (name, cell_type_for_trigger) (self, trigger, item); } \
  static char *name##_text (SELF, GObject *item) \
    { return UP (name, text_for_object) (self, item); } \
  static void name##_insert (SELF, AutocompleteTrigger *trigger, GObject *item, int start, int end) \
    { UP (name, insert_object) (self, trigger, item, start, end); } \
  static void name##_init (Name *instance) {} \
  static void name##_class_init (Name##Class *class) { \
    class->trigger_for_current_position = name##_trigger; \
    class->range_for_current_position = name##_range; \
    class->autocompletion_list_for_trigger = name##_list; \
    class->item_matches_filter = name##_score; \
    class->cell_type_for_trigger = name##_cell_type; \
    class->text_for_object = name##_text; \
    class->insert_object = name##_insert; \
  }
#define UP(name, method) name##_up (#method)->method
#define BOTH(first, second) first, second

CHAINING (MyView, my_view, AutocompleteTextView, AUTOCOMPLETE_TYPE_TEXT_VIEW,
    AutocompleteTextView *view, view)
CHAINING (MySource, my_source, AutocompleteSource, AUTOCOMPLETE_TYPE_SOURCE,
    BOTH (AutocompleteSource *source, AutocompleteContext *context), BOTH (source, context))

static gboolean
fill (gpointer answer)
{
  g_autoptr (AutocompleteItem) item = autocomplete_item_new ("he-late");

  autocomplete_async_list_extend (answer, (GObject *[]) { G_OBJECT (item), NULL });
  autocomplete_async_list_finish (answer);
  return G_SOURCE_REMOVE;
}

static GListModel *
late_list (AutocompleteSource *self, AutocompleteContext *context, AutocompleteTrigger *trigger)
{
  AutocompleteAsyncList *answer = autocomplete_async_list_new ();

  g_idle_add_full (G_PRIORITY_DEFAULT_IDLE, fill, g_object_ref (answer), g_object_unref);
  return G_LIST_MODEL (answer);
}

static int reads;

static char *
counting_text (AutocompleteTextView *self, GObject *item)
{
  reads++;
  return g_strdup (gtk_string_object_get_string (GTK_STRING_OBJECT (item)));
}

static gpointer
nothing (void)
{
  return NULL;
}

typedef struct { gsize offset; gpointer function; } Override;

static void
override_class_init (gpointer class, gpointer data)
{
  G_STRUCT_MEMBER (gpointer, class, ((Override *) data)->offset) = ((Override *) data)->function;
}

/* An instance of a new subclass that overrides the one method at this offset of its class. */
static gpointer
overriding (GType parent, gsize offset, gpointer function, GtkStringList *items)
{
  static int classes;
  g_autofree char *name = g_strdup_printf ("Overriding%d", classes++);
  Override override = { offset, function };
  GTypeQuery sizes;

  g_type_query (parent, &sizes);
  GTypeInfo info = { .class_size = sizes.class_size, .instance_size = sizes.instance_size,
                     .class_init = override_class_init, .class_data = &override };
  return g_object_new (g_type_register_static (parent, name, &info, 0), "items", items, NULL);
}

#define VIEW(method) AUTOCOMPLETE_TYPE_TEXT_VIEW, offsetof (AutocompleteTextViewClass, method)
#define SOURCE(method) AUTOCOMPLETE_TYPE_SOURCE, offsetof (AutocompleteSourceClass, method)

/* Takes over the source. */
static void
complete (gpointer view, gpointer source)
{
  g_autoptr (AutocompleteCompletion) completion = autocomplete_completion_new (view);
  GtkWindow *window = g_object_new (GTK_TYPE_WINDOW, "child", view, NULL);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (view);
  g_autofree char *text = NULL;

  if (source)
    autocomplete_completion_add_source (completion, source);
  g_clear_object (&source);
  gtk_window_present (window);
  while (!gtk_window_is_active (window))
    g_main_context_iteration (NULL, TRUE);
  for (const char *letter = "he"; *letter; letter++)
    {
      gtk_text_buffer_insert_interactive_at_cursor (buffer, letter, 1, TRUE);
      do
        g_main_context_iteration (NULL, TRUE);
      while (autocomplete_completion_get_loading (completion) || !autocomplete_completion_get_active (completion));
    }
  autocomplete_completion_accept (completion);
  g_object_get (buffer, "text", &text, NULL);
  printf ("= %s\n", text);
  gtk_window_destroy (window);
}

int
main (int argc, char **argv)
{
  g_autoptr (GtkStringList) hello = NULL, words = NULL;

  autocomplete_init ();
  hello = gtk_string_list_new ((const char *[]) { "hello", NULL });
  if (argc > 1)
    {
      /* A sound source completes beside a view whose override returns NULL. */
      GListModel *items = G_LIST_MODEL (hello);

      complete (overriding (VIEW (trigger_for_current_position), nothing, hello), autocomplete_source_new (items));
      complete (overriding (VIEW (autocompletion_list_for_trigger), nothing, hello), autocomplete_source_new (items));
      complete (overriding (VIEW (text_for_object), nothing, hello), autocomplete_source_new (items));
      complete (overriding (VIEW (cell_type_for_trigger), nothing, hello), NULL);
      return 0;
    }

  complete (g_object_new (my_view_get_type (), "items", hello, NULL), NULL);
  complete (gtk_text_view_new (), g_object_new (my_source_get_type (), "items", hello, NULL));
  complete (gtk_text_view_new (), overriding (SOURCE (autocompletion_list_for_trigger), late_list, NULL));

  words = gtk_string_list_new (NULL);
  for (int number = 0; number < 2000; number++)
    gtk_string_list_take (words, g_strdup_printf ("he%d", number));
  complete (overriding (VIEW (text_for_object), counting_text, words), NULL);
  g_assert_true (2000 <= reads && reads < 2100);
  return 0;
}
