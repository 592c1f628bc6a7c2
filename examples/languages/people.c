/* Completes people by their nickname, each in a row from person.ui. Type "a".
 *
 *     cc people.c -o people $(pkg-config --cflags --libs gtk-autocomplete-1) && ./people
 */

#include <autocomplete.h>

typedef struct { GObject parent; const char *key, *full_name; } Person;
typedef GObjectClass PersonClass;
G_DEFINE_TYPE (Person, person, G_TYPE_OBJECT)

enum { PROP_KEY = 1, PROP_FULL_NAME };

static void
person_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  Person *self = (Person *) object;

  g_value_set_string (value, id == PROP_KEY ? self->key : self->full_name);
}

static void
person_class_init (PersonClass *class)
{
  class->get_property = person_get_property;
  /* A property named "key" is what is matched and inserted. */
  g_object_class_install_property (class, PROP_KEY,
      g_param_spec_string ("key", NULL, NULL, NULL, G_PARAM_READABLE));
  g_object_class_install_property (class, PROP_FULL_NAME,
      g_param_spec_string ("full-name", NULL, NULL, NULL, G_PARAM_READABLE));
}

static void
person_init (Person *self)
{
}

static void
add_person (GListStore *people, const char *key, const char *full_name)
{
  Person *person = g_object_new (person_get_type (), NULL);

  person->key = key;
  person->full_name = full_name;
  g_list_store_append (people, person);
  g_object_unref (person);
}

typedef AutocompleteTextView PeopleView;
typedef AutocompleteTextViewClass PeopleViewClass;
G_DEFINE_TYPE (PeopleView, people_view, AUTOCOMPLETE_TYPE_TEXT_VIEW)

static AutocompleteTrigger *
people_view_trigger (AutocompleteTextView *self)
{
  return autocomplete_trigger_new ("person");
}

static GListModel *
people_view_list (AutocompleteTextView *self, AutocompleteTrigger *trigger)
{
  GListStore *people = g_list_store_new (person_get_type ());

  add_person (people, "ada", "Ada Sample");
  add_person (people, "amir", "Amir Example");
  return G_LIST_MODEL (people);
}

static void
people_view_class_init (PeopleViewClass *class)
{
  class->trigger_for_current_position = people_view_trigger;
  class->autocompletion_list_for_trigger = people_view_list;
}

static void
people_view_init (PeopleView *self)
{
  autocomplete_completion_add_cell_search_path (autocomplete_text_view_get_completion (self), ".");
}

static void
activate (GtkApplication *app)
{
  GtkWindow *window = GTK_WINDOW (gtk_application_window_new (app));

  gtk_window_set_child (window, g_object_new (people_view_get_type (), NULL));
  gtk_window_present (window);
}

int
main (void)
{
  g_autoptr (GtkApplication) app = gtk_application_new (NULL, G_APPLICATION_DEFAULT_FLAGS);

  g_signal_connect (app, "activate", G_CALLBACK (activate), NULL);
  return g_application_run (G_APPLICATION (app), 0, NULL);
}
