/* Recipients with commas between them. A comma in a quoted name does not count.
 *
 *     cc recipients.c $(pkg-config --cflags --libs gtk-autocomplete-1) && ./a.out
 */

#include <autocomplete.h>

static void
add_person (GListStore *people, const char *mailbox)
{
  g_autoptr (AutocompleteItem) item = autocomplete_item_new (mailbox);
  g_autofree char *inserted = g_strconcat (mailbox, ", ", NULL);

  autocomplete_item_set_insert_text (item, inserted);
  g_list_store_append (people, item);
}

static void
activate (GtkApplication *app)
{
  GtkWidget *window = gtk_application_window_new (app);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "width-chars", 60, NULL);
  g_autoptr (GListStore) people = g_list_store_new (AUTOCOMPLETE_TYPE_ITEM);
  g_autoptr (AutocompleteSource) source = autocomplete_source_new (G_LIST_MODEL (people));
  g_autoptr (AutocompleteCompletion) completion =
      autocomplete_completion_new_for_editable (GTK_EDITABLE (entry));

  add_person (people, "\"Berg, Anna\" <anna@example.org>");
  add_person (people, "Bob Tanaka <bob@example.net>");
  g_object_set (source,
                "separators", ",;",
                "quote-characters", "\"",
                /* tanaka@example.net abbreviates Bob's row, and is somebody else's address. */
                "preselect-score", 0.67,
                "matching-algorithm", AUTOCOMPLETE_MATCHING_ALGORITHM_FUZZY,
                "case-matching", AUTOCOMPLETE_CASE_MATCHING_INSENSITIVE,
                NULL);
  g_object_set (completion, "preselect", TRUE, "replace-word", TRUE, NULL);
  autocomplete_completion_add_source (completion, source);
  gtk_window_set_child (GTK_WINDOW (window), entry);
  gtk_window_present (GTK_WINDOW (window));
}

int
main (void)
{
  g_autoptr (GtkApplication) app = gtk_application_new (NULL, G_APPLICATION_DEFAULT_FLAGS);

  g_signal_connect (app, "activate", G_CALLBACK (activate), NULL);
  return g_application_run (G_APPLICATION (app), 0, NULL);
}
