/* What the user picked, to rank it higher next time. */

#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/**
 * AutocompleteHistory:
 *
 * Remembers picks, so that frequent and recent ones rank higher among comparable matches. It
 * writes no file.
 */
#define AUTOCOMPLETE_TYPE_HISTORY (autocomplete_history_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteHistory, autocomplete_history,
    AUTOCOMPLETE, HISTORY, GObject)

/**
 * autocomplete_history_new:
 *
 * Makes an empty history.
 *
 * Returns: (transfer full): a new history
 */
AutocompleteHistory *autocomplete_history_new (void);

/**
 * autocomplete_history_record:
 * @self: the history
 * @trigger: the trigger's name
 * @key: the item's text
 *
 * Counts a pick. A completion does this for each item that is accepted.
 */
void autocomplete_history_record (AutocompleteHistory *self, const char *trigger, const char *key);

/**
 * autocomplete_history_forget:
 * @self: the history
 * @trigger: the name of the trigger
 * @key: the item's text
 *
 * Forgets the picks of one item.
 *
 * Since: 1.1
 */
void autocomplete_history_forget (
    AutocompleteHistory *self,
    const char *trigger,
    const char *key);

/**
 * autocomplete_history_clear:
 * @self: the history
 *
 * Forgets every pick.
 */
void autocomplete_history_clear (AutocompleteHistory *self);

/**
 * autocomplete_history_save:
 * @self: the history
 *
 * Gives the picks, for the app to keep.
 *
 * Returns: (transfer full): a value of type `(uv)`: a format version and the data
 */
GVariant *autocomplete_history_save (AutocompleteHistory *self);

/**
 * autocomplete_history_restore:
 * @self: the history
 * @saved: what [method@History.save] gave
 * @error: where to put an error
 *
 * Replaces the picks. Damaged data gives `G_IO_ERROR_INVALID_DATA`, and data of a later
 * release `G_IO_ERROR_NOT_SUPPORTED`.
 *
 * Returns: whether the picks were restored
 */
gboolean autocomplete_history_restore (AutocompleteHistory *self, GVariant *saved, GError **error);

/**
 * AutocompleteHistory:capacity:
 *
 * How many items are remembered: 500 by default.
 */

/**
 * autocomplete_history_get_capacity:
 * @self: the history
 *
 * Gets [property@History:capacity].
 *
 * Returns: its value
 */
guint autocomplete_history_get_capacity (AutocompleteHistory *self);

/**
 * autocomplete_history_set_capacity:
 * @self: the history
 * @capacity: the new value
 *
 * Sets [property@History:capacity].
 */
void autocomplete_history_set_capacity (AutocompleteHistory *self, guint capacity);

G_END_DECLS
