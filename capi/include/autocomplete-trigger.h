/* What kind of thing is being completed. */

#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/**
 * AutocompleteTrigger:
 *
 * Says that there is something to complete at the caret, and what kind of thing.
 */
#define AUTOCOMPLETE_TYPE_TRIGGER (autocomplete_trigger_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteTrigger, autocomplete_trigger,
    AUTOCOMPLETE, TRIGGER, GObject)

/**
 * autocomplete_trigger_new:
 * @name: the kind of thing
 *
 * Makes a trigger with no marker.
 *
 * Returns: (transfer full): a new trigger
 */
AutocompleteTrigger *autocomplete_trigger_new (const char *name);

/**
 * autocomplete_trigger_new_with_marker:
 * @name: the kind of thing
 * @marker: the text that starts the range
 *
 * Makes a trigger for a range that starts with a marker.
 *
 * Returns: (transfer full): a new trigger
 */
AutocompleteTrigger *autocomplete_trigger_new_with_marker (const char *name, const char *marker);

/**
 * AutocompleteTrigger:name:
 *
 * The kind of thing. It is also the default cell type.
 */

/**
 * autocomplete_trigger_get_name:
 * @self: the trigger
 *
 * Gets [property@Trigger:name].
 *
 * Returns: (transfer none): its value
 */
const char *autocomplete_trigger_get_name (AutocompleteTrigger *self);

/**
 * AutocompleteTrigger:data:
 *
 * Any object, for the later steps of the flow to read.
 */

/**
 * autocomplete_trigger_get_data:
 * @self: the trigger
 *
 * Gets [property@Trigger:data].
 *
 * Returns: (transfer none) (nullable): its value
 */
GObject *autocomplete_trigger_get_data (AutocompleteTrigger *self);

/**
 * autocomplete_trigger_set_data:
 * @self: the trigger
 * @data: (nullable): the new value
 *
 * Sets [property@Trigger:data].
 */
void autocomplete_trigger_set_data (AutocompleteTrigger *self, GObject *data);

/**
 * AutocompleteTrigger:marker:
 *
 * The text that starts the range, such as `@`. The filter leaves it out.
 */

/**
 * autocomplete_trigger_get_marker:
 * @self: the trigger
 *
 * Gets [property@Trigger:marker].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_trigger_get_marker (AutocompleteTrigger *self);

/**
 * autocomplete_trigger_set_marker:
 * @self: the trigger
 * @marker: (nullable): the new value
 *
 * Sets [property@Trigger:marker].
 */
void autocomplete_trigger_set_marker (AutocompleteTrigger *self, const char *marker);

/**
 * AutocompleteTrigger:keep-marker:
 *
 * Whether the marker stays in the text on accept. True by default.
 */

/**
 * autocomplete_trigger_get_keep_marker:
 * @self: the trigger
 *
 * Gets [property@Trigger:keep-marker].
 *
 * Returns: its value
 */
gboolean autocomplete_trigger_get_keep_marker (AutocompleteTrigger *self);

/**
 * autocomplete_trigger_set_keep_marker:
 * @self: the trigger
 * @keep_marker: the new value
 *
 * Sets [property@Trigger:keep-marker].
 */
void autocomplete_trigger_set_keep_marker (AutocompleteTrigger *self, gboolean keep_marker);

/**
 * AutocompleteTrigger:word-end:
 *
 * The offset where the word at the caret ends, which is how far [property@Completion:replace-word]
 * replaces. If it is negative, as by default, the word ends with its letters and digits.
 */

/**
 * autocomplete_trigger_get_word_end:
 * @self: the trigger
 *
 * Gets [property@Trigger:word-end].
 *
 * Returns: its value
 */
int autocomplete_trigger_get_word_end (AutocompleteTrigger *self);

/**
 * autocomplete_trigger_set_word_end:
 * @self: the trigger
 * @word_end: the new value
 *
 * Sets [property@Trigger:word-end].
 */
void autocomplete_trigger_set_word_end (
    AutocompleteTrigger *self,
    int word_end);

G_END_DECLS
