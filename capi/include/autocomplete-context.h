/* What a source is told about the place being completed. */

#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/**
 * AutocompleteReason:
 * @AUTOCOMPLETE_REASON_TYPING: The user typed, or pressed Backspace.
 * @AUTOCOMPLETE_REASON_CHANGE: Something else changed.
 * @AUTOCOMPLETE_REASON_REQUEST: The user or the program asked for the list.
 *
 * Why the flow runs.
 */
typedef enum {
  AUTOCOMPLETE_REASON_TYPING,
  AUTOCOMPLETE_REASON_CHANGE,
  AUTOCOMPLETE_REASON_REQUEST,
} AutocompleteReason;

#define AUTOCOMPLETE_TYPE_REASON (autocomplete_reason_get_type ())
GType autocomplete_reason_get_type (void);

/**
 * AutocompleteContext:
 *
 * One run of the flow, as a [class@Source] sees it.
 *
 * Offsets count characters. An embedded widget, a picture and an invisible character read as U+FFFC.
 */
#define AUTOCOMPLETE_TYPE_CONTEXT (autocomplete_context_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteContext, autocomplete_context,
    AUTOCOMPLETE, CONTEXT, GObject)

/**
 * AutocompleteContext:caret:
 *
 * The caret's offset, as it was when the flow started.
 */

/**
 * autocomplete_context_get_caret:
 * @self: the context
 *
 * Gets [property@Context:caret].
 *
 * Returns: its value
 */
int autocomplete_context_get_caret (AutocompleteContext *self);

/**
 * AutocompleteContext:filter:
 *
 * What is typed so far, without the marker. It is empty until the range is known.
 */

/**
 * autocomplete_context_get_filter:
 * @self: the context
 *
 * Gets [property@Context:filter].
 *
 * Returns: (transfer none): its value
 */
const char *autocomplete_context_get_filter (AutocompleteContext *self);

/**
 * AutocompleteContext:reason:
 *
 * Why the flow runs.
 */

/**
 * autocomplete_context_get_reason:
 * @self: the context
 *
 * Gets [property@Context:reason].
 *
 * Returns: its value
 */
AutocompleteReason autocomplete_context_get_reason (AutocompleteContext *self);

/**
 * AutocompleteContext:cancellable:
 *
 * Cancelled when the list that was returned for this context stops mattering.
 */

/**
 * autocomplete_context_get_cancellable:
 * @self: the context
 *
 * Gets [property@Context:cancellable].
 *
 * Returns: (transfer none): its value
 */
GCancellable *autocomplete_context_get_cancellable (AutocompleteContext *self);

/**
 * AutocompleteContext:view:
 *
 * The text view, while it lives.
 */

/**
 * autocomplete_context_get_view:
 * @self: the context
 *
 * Gets [property@Context:view].
 *
 * Returns: (transfer none) (nullable): its value
 */
GtkTextView *autocomplete_context_get_view (AutocompleteContext *self);

/**
 * AutocompleteContext:editable:
 *
 * The entry, while it lives, where that is what is completed.
 *
 * Since: 1.1
 */

/**
 * autocomplete_context_get_editable:
 * @self: the context
 *
 * Gets [property@Context:editable].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.1
 */
GtkEditable *autocomplete_context_get_editable (AutocompleteContext *self);

/**
 * autocomplete_context_get_text_before:
 * @self: the context
 * @length: how many characters at most
 *
 * Reads the text before the caret.
 *
 * Returns: (transfer full): the text
 */
char *autocomplete_context_get_text_before (AutocompleteContext *self, int length);

/**
 * autocomplete_context_get_text_after:
 * @self: the context
 * @length: how many characters at most
 *
 * Reads the text after the caret.
 *
 * Returns: (transfer full): the text
 */
char *autocomplete_context_get_text_after (AutocompleteContext *self, int length);

/**
 * autocomplete_context_get_text:
 * @self: the context
 * @start: the offset of the first character
 * @end: the offset after the last character
 *
 * Reads the part of a range that lies within the text.
 *
 * Returns: (transfer full): the text
 */
char *autocomplete_context_get_text (AutocompleteContext *self, int start, int end);

/**
 * autocomplete_context_replace:
 * @self: the context
 * @start: the offset of the first character
 * @end: the offset after the last character
 * @text: the new text
 *
 * Replaces a range and puts the caret after it, as one undo step.
 *
 * Returns: false if the range is not valid or not editable
 */
gboolean autocomplete_context_replace (
    AutocompleteContext *self,
    int start,
    int end,
    const char *text);

/**
 * autocomplete_context_place_caret:
 * @self: the context
 * @offset: where the caret goes
 *
 * Moves the caret.
 */
void autocomplete_context_place_caret (AutocompleteContext *self, int offset);

G_END_DECLS
