/* A list that is returned at once and filled later. */

#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/**
 * AutocompleteAsyncList:
 *
 * The answer of a slow source: a list model that starts out empty and loading.
 *
 * Any model with some of the properties `loading`, `incomplete` and `error` works in the same
 * way.
 */
#define AUTOCOMPLETE_TYPE_ASYNC_LIST (autocomplete_async_list_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteAsyncList, autocomplete_async_list,
    AUTOCOMPLETE, ASYNC_LIST, GObject)

/**
 * autocomplete_async_list_new:
 *
 * Makes an empty list that is loading.
 *
 * Returns: (transfer full): a new list
 */
AutocompleteAsyncList *autocomplete_async_list_new (void);

/**
 * autocomplete_async_list_extend:
 * @self: the async list
 * @items: (array zero-terminated=1): the items to add
 *
 * Adds items at the end.
 */
void autocomplete_async_list_extend (AutocompleteAsyncList *self, GObject **items);

/**
 * autocomplete_async_list_finish:
 * @self: the async list
 *
 * Says that no more items will come.
 */
void autocomplete_async_list_finish (AutocompleteAsyncList *self);

/**
 * autocomplete_async_list_fail:
 * @self: the async list
 * @error: what went wrong
 *
 * Finishes the list with an error, which reaches the app as
 * [signal@Completion::source-failed].
 */
void autocomplete_async_list_fail (AutocompleteAsyncList *self, const GError *error);

/**
 * AutocompleteAsyncList:loading:
 *
 * True until the list is finished or has failed.
 */

/**
 * autocomplete_async_list_get_loading:
 * @self: the async list
 *
 * Gets [property@AsyncList:loading].
 *
 * Returns: its value
 */
gboolean autocomplete_async_list_get_loading (AutocompleteAsyncList *self);

/**
 * AutocompleteAsyncList:incomplete:
 *
 * Whether a longer filter could bring items that this list lacks. The source is then asked
 * again as the user types on. True by default.
 */

/**
 * autocomplete_async_list_get_incomplete:
 * @self: the async list
 *
 * Gets [property@AsyncList:incomplete].
 *
 * Returns: its value
 */
gboolean autocomplete_async_list_get_incomplete (AutocompleteAsyncList *self);

/**
 * autocomplete_async_list_set_incomplete:
 * @self: the async list
 * @incomplete: the new value
 *
 * Sets [property@AsyncList:incomplete].
 */
void autocomplete_async_list_set_incomplete (AutocompleteAsyncList *self, gboolean incomplete);

/**
 * AutocompleteAsyncList:error:
 *
 * Why the list failed, if it did.
 */

/**
 * autocomplete_async_list_dup_error:
 * @self: the async list
 *
 * Gets [property@AsyncList:error].
 *
 * Returns: (transfer full) (nullable): its value
 */
GError *autocomplete_async_list_dup_error (AutocompleteAsyncList *self);

G_END_DECLS
