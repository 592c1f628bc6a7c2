/* A stretch of text that stands for something. */

#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/**
 * AutocompleteToken:
 *
 * A stretch of a text view's buffer that stands for something, such as a person.
 *
 * It is the token as it was when [method@Completion.get_tokens] was called, and does not change.
 * Offsets count characters.
 *
 * Since: 1.2
 */
#define AUTOCOMPLETE_TYPE_TOKEN (autocomplete_token_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteToken, autocomplete_token,
    AUTOCOMPLETE, TOKEN, GObject)

/**
 * AutocompleteToken:id:
 *
 * What it stands for, as the app has said.
 *
 * Since: 1.2
 */

/**
 * autocomplete_token_get_id:
 * @self: the token
 *
 * Gets [property@Token:id].
 *
 * Returns: (transfer none): its value
 *
 * Since: 1.2
 */
const char *autocomplete_token_get_id (AutocompleteToken *self);

/**
 * AutocompleteToken:text:
 *
 * Its text, with any marker.
 *
 * Since: 1.2
 */

/**
 * autocomplete_token_get_text:
 * @self: the token
 *
 * Gets [property@Token:text].
 *
 * Returns: (transfer none): its value
 *
 * Since: 1.2
 */
const char *autocomplete_token_get_text (AutocompleteToken *self);

/**
 * AutocompleteToken:start:
 *
 * The offset of its first character.
 *
 * Since: 1.2
 */

/**
 * autocomplete_token_get_start:
 * @self: the token
 *
 * Gets [property@Token:start].
 *
 * Returns: its value
 *
 * Since: 1.2
 */
int autocomplete_token_get_start (AutocompleteToken *self);

/**
 * AutocompleteToken:end:
 *
 * The offset after its last character.
 *
 * Since: 1.2
 */

/**
 * autocomplete_token_get_end:
 * @self: the token
 *
 * Gets [property@Token:end].
 *
 * Returns: its value
 *
 * Since: 1.2
 */
int autocomplete_token_get_end (AutocompleteToken *self);

G_END_DECLS
