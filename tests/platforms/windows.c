/* Completes names in a window. Once one is accepted, it prints the text and a translated message.
 *
 * The DLLs of GTK that the tests can get have no headers, so it declares what it calls.
 */

#include <stdio.h>
#include <stdlib.h>

typedef void *Object;
void gtk_init (void), gtk_window_present (Object), gtk_window_set_child (Object, Object);
void gtk_window_set_default_size (Object, int, int), g_object_get (Object, const char *, ...);
void g_signal_connect_data (Object, const char *, void (*) (Object), Object, Object, int);
void autocomplete_completion_add_source (Object, Object), g_main_context_iteration (Object, int);
Object gtk_window_new (void), gtk_text_view_new (void), gtk_text_view_get_buffer (Object);
Object gtk_string_list_new (const char **), autocomplete_completion_new (Object);
Object autocomplete_marker_source_new (const char *, Object);
const char *g_dgettext (const char *, const char *);

enum { SWAPPED = 2 };

static void
report (Object buffer)
{
  const char *text;

  g_object_get (buffer, "text", &text, NULL);
  printf ("[%s] %s", text, g_dgettext ("gtk-autocomplete", "Suggestions"));
  exit (0);
}

int
main (void)
{
  gtk_init ();
  const char *names[] = { "amir", "zack", "zoë", NULL };
  Object window = gtk_window_new (), view = gtk_text_view_new ();
  Object completion = autocomplete_completion_new (view);

  autocomplete_completion_add_source (completion, autocomplete_marker_source_new ("@", gtk_string_list_new (names)));
  g_signal_connect_data (completion, "accepted", report, gtk_text_view_get_buffer (view), NULL, SWAPPED);
  gtk_window_set_default_size (window, 400, 200);
  gtk_window_set_child (window, view);
  gtk_window_present (window);
  for (;;)
    g_main_context_iteration (NULL, 1);
}
