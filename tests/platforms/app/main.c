/* Types two letters, waits for the list, accepts its row, and prints the text.
 *
 * The DLLs of GTK that the tests can get have no headers, so it declares what it calls.
 */

#include <stdio.h>

typedef void *Object;
void gtk_init (void), gtk_window_present (Object), gtk_window_set_child (Object, Object);
void g_signal_emit_by_name (Object, const char *, ...), g_object_get (Object, const char *, ...);
void autocomplete_completion_add_source (Object, Object);
Object gtk_window_new (void), gtk_text_view_new (void), gtk_text_view_get_buffer (Object);
Object gtk_string_list_new (const char **), autocomplete_completion_new (Object);
Object autocomplete_marker_source_new (const char *, Object);
int g_main_context_iteration (Object, int), gtk_window_is_active (Object), gtk_widget_get_width (Object);
int autocomplete_completion_get_active (Object), autocomplete_completion_accept (Object);

int
main (void)
{
  gtk_init ();
  const char *names[] = { "zoë", "amir", NULL }, *text;
  Object window = gtk_window_new (), view = gtk_text_view_new ();
  Object completion = autocomplete_completion_new (view);

  autocomplete_completion_add_source (completion, autocomplete_marker_source_new ("@", gtk_string_list_new (names)));
  gtk_window_set_child (window, view);
  gtk_window_present (window);
  while (!gtk_window_is_active (window) || gtk_widget_get_width (view) == 0)
    g_main_context_iteration (NULL, 1);
  g_signal_emit_by_name (view, "insert-at-cursor", "@zo");
  while (!autocomplete_completion_get_active (completion))
    g_main_context_iteration (NULL, 1);
  autocomplete_completion_accept (completion);
  g_object_get (gtk_text_view_get_buffer (view), "text", &text, NULL);
  printf ("[%s]", text);
  return 0;
}
