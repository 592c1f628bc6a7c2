/* Types two letters, waits for the list, accepts its row, and prints the text. */

#include <autocomplete.h>
#include <stdio.h>

int
main (void)
{
  gtk_init ();
  const char *names[] = { "zoë", "amir", NULL }, *text;
  GtkWindow *window = GTK_WINDOW (gtk_window_new ());
  GtkWidget *view = gtk_text_view_new ();
  AutocompleteCompletion *completion = autocomplete_completion_new (GTK_TEXT_VIEW (view));
  GListModel *items = G_LIST_MODEL (gtk_string_list_new (names));

  autocomplete_completion_add_source (completion, AUTOCOMPLETE_SOURCE (autocomplete_marker_source_new ("@", items)));
  gtk_window_set_child (window, view);
  gtk_window_present (window);
  while (!gtk_window_is_active (window) || gtk_widget_get_width (view) == 0)
    g_main_context_iteration (NULL, TRUE);
  g_signal_emit_by_name (view, "insert-at-cursor", "@");
  g_signal_emit_by_name (view, "insert-at-cursor", "z");
  while (!autocomplete_completion_get_active (completion))
    g_main_context_iteration (NULL, TRUE);
  autocomplete_completion_accept (completion);
  g_object_get (gtk_text_view_get_buffer (GTK_TEXT_VIEW (view)), "text", &text, NULL);
  printf ("[%s]", text);
  return 0;
}
