/* Mentions, tags, commands, links and emoji. */

#pragma once

#include <gtk/gtk.h>

#include "autocomplete-source.h"

G_BEGIN_DECLS

/**
 * AutocompleteMarkerPlacement:
 * @AUTOCOMPLETE_MARKER_PLACEMENT_WORD_START: Anything but a letter, a digit, a slash or the
 *   marker itself. Letters of scripts without spaces are allowed.
 * @AUTOCOMPLETE_MARKER_PLACEMENT_AFTER_SPACE: Whitespace, or nothing.
 * @AUTOCOMPLETE_MARKER_PLACEMENT_LINE_START: The start of a line.
 * @AUTOCOMPLETE_MARKER_PLACEMENT_TEXT_START: The start of the text.
 * @AUTOCOMPLETE_MARKER_PLACEMENT_ANYWHERE: Anything.
 *
 * What may come before a marker.
 */
typedef enum {
  AUTOCOMPLETE_MARKER_PLACEMENT_WORD_START,
  AUTOCOMPLETE_MARKER_PLACEMENT_AFTER_SPACE,
  AUTOCOMPLETE_MARKER_PLACEMENT_LINE_START,
  AUTOCOMPLETE_MARKER_PLACEMENT_TEXT_START,
  AUTOCOMPLETE_MARKER_PLACEMENT_ANYWHERE,
} AutocompleteMarkerPlacement;

#define AUTOCOMPLETE_TYPE_MARKER_PLACEMENT (autocomplete_marker_placement_get_type ())
GType autocomplete_marker_placement_get_type (void);

/**
 * AutocompleteMarkerSource:
 *
 * Completes its items after a marker such as `@`. It is fuzzy, smart-case and accent-blind by
 * default.
 */
#define AUTOCOMPLETE_TYPE_MARKER_SOURCE (autocomplete_marker_source_get_type ())
G_DECLARE_DERIVABLE_TYPE (AutocompleteMarkerSource, autocomplete_marker_source,
    AUTOCOMPLETE, MARKER_SOURCE, AutocompleteSource)

/**
 * AutocompleteMarkerSourceClass:
 * @parent_class: the parent class
 *
 * The class of [class@MarkerSource].
 */
struct _AutocompleteMarkerSourceClass
{
  AutocompleteSourceClass parent_class;

  /*< private >*/
  gpointer padding[16];
};

/**
 * autocomplete_marker_source_new:
 * @marker: the text that starts a query
 * @items: (nullable): the candidates
 *
 * Makes a source that completes from a list after a marker.
 *
 * Returns: (transfer full): a new source
 */
AutocompleteMarkerSource *autocomplete_marker_source_new (const char *marker, GListModel *items);

/**
 * AutocompleteMarkerSource:marker:
 *
 * The text that starts a query: `@` by default. Its full-width form works too.
 */

/**
 * autocomplete_marker_source_get_marker:
 * @self: the marker source
 *
 * Gets [property@MarkerSource:marker].
 *
 * Returns: (transfer none): its value
 */
const char *autocomplete_marker_source_get_marker (AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_marker:
 * @self: the marker source
 * @marker: the new value
 *
 * Sets [property@MarkerSource:marker].
 */
void autocomplete_marker_source_set_marker (AutocompleteMarkerSource *self, const char *marker);

/**
 * AutocompleteMarkerSource:trigger-name:
 *
 * The name of its triggers, and so its cell type. By default that is the marker.
 */

/**
 * autocomplete_marker_source_get_trigger_name:
 * @self: the marker source
 *
 * Gets [property@MarkerSource:trigger-name].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_marker_source_get_trigger_name (AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_trigger_name:
 * @self: the marker source
 * @trigger_name: (nullable): the new value
 *
 * Sets [property@MarkerSource:trigger-name].
 */
void autocomplete_marker_source_set_trigger_name (
    AutocompleteMarkerSource *self,
    const char *trigger_name);

/**
 * AutocompleteMarkerSource:placement:
 *
 * What may come before the marker.
 */

/**
 * autocomplete_marker_source_get_placement:
 * @self: the marker source
 *
 * Gets [property@MarkerSource:placement].
 *
 * Returns: its value
 */
AutocompleteMarkerPlacement autocomplete_marker_source_get_placement (
    AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_placement:
 * @self: the marker source
 * @placement: the new value
 *
 * Sets [property@MarkerSource:placement].
 */
void autocomplete_marker_source_set_placement (
    AutocompleteMarkerSource *self,
    AutocompleteMarkerPlacement placement);

/**
 * AutocompleteMarkerSource:allow-spaces:
 *
 * Whether a query may hold spaces, until a space follows no match.
 */

/**
 * autocomplete_marker_source_get_allow_spaces:
 * @self: the marker source
 *
 * Gets [property@MarkerSource:allow-spaces].
 *
 * Returns: its value
 */
gboolean autocomplete_marker_source_get_allow_spaces (AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_allow_spaces:
 * @self: the marker source
 * @allow_spaces: the new value
 *
 * Sets [property@MarkerSource:allow-spaces].
 */
void autocomplete_marker_source_set_allow_spaces (
    AutocompleteMarkerSource *self,
    gboolean allow_spaces);

/**
 * AutocompleteMarkerSource:keep-marker:
 *
 * Whether the marker stays in the text on accept. True by default.
 */

/**
 * autocomplete_marker_source_get_keep_marker:
 * @self: the marker source
 *
 * Gets [property@MarkerSource:keep-marker].
 *
 * Returns: its value
 */
gboolean autocomplete_marker_source_get_keep_marker (AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_keep_marker:
 * @self: the marker source
 * @keep_marker: the new value
 *
 * Sets [property@MarkerSource:keep-marker].
 */
void autocomplete_marker_source_set_keep_marker (
    AutocompleteMarkerSource *self,
    gboolean keep_marker);

/**
 * AutocompleteMarkerSource:closing-text:
 *
 * What follows an accepted item, unless it is there already: a space by default.
 */

/**
 * autocomplete_marker_source_get_closing_text:
 * @self: the marker source
 *
 * Gets [property@MarkerSource:closing-text].
 *
 * Returns: (transfer none): its value
 */
const char *autocomplete_marker_source_get_closing_text (AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_closing_text:
 * @self: the marker source
 * @closing_text: the new value
 *
 * Sets [property@MarkerSource:closing-text].
 */
void autocomplete_marker_source_set_closing_text (
    AutocompleteMarkerSource *self,
    const char *closing_text);

/**
 * AutocompleteEmojiSource:
 *
 * Turns `:star` into an emoji, from two letters on. The names are English.
 */
#define AUTOCOMPLETE_TYPE_EMOJI_SOURCE (autocomplete_emoji_source_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteEmojiSource, autocomplete_emoji_source,
    AUTOCOMPLETE, EMOJI_SOURCE, AutocompleteMarkerSource)

/**
 * autocomplete_emoji_source_new:
 *
 * Makes the source.
 *
 * Returns: (transfer full): a new source
 */
AutocompleteEmojiSource *autocomplete_emoji_source_new (void);

G_END_DECLS
