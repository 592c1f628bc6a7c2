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
 * Completes its items after a marker such as `@`. It is fuzzy, and blind to case and accents, by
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
 * AutocompleteMarkerSource:skip-markdown-code:
 *
 * Whether to list nothing in Markdown's code spans and fenced blocks. No row is preselected there
 * either way. False by default.
 */

/**
 * autocomplete_marker_source_get_skip_markdown_code:
 * @self: the marker source
 *
 * Gets [property@MarkerSource:skip-markdown-code].
 *
 * Returns: its value
 */
gboolean autocomplete_marker_source_get_skip_markdown_code (AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_skip_markdown_code:
 * @self: the marker source
 * @skip_markdown_code: the new value
 *
 * Sets [property@MarkerSource:skip-markdown-code].
 */
void autocomplete_marker_source_set_skip_markdown_code (
    AutocompleteMarkerSource *self,
    gboolean skip_markdown_code);

/**
 * AutocompleteSkinTone:
 * @AUTOCOMPLETE_SKIN_TONE_NONE: No tone, which most fonts draw yellow.
 * @AUTOCOMPLETE_SKIN_TONE_LIGHT: Light.
 * @AUTOCOMPLETE_SKIN_TONE_MEDIUM_LIGHT: Between light and medium.
 * @AUTOCOMPLETE_SKIN_TONE_MEDIUM: Medium.
 * @AUTOCOMPLETE_SKIN_TONE_MEDIUM_DARK: Between medium and dark.
 * @AUTOCOMPLETE_SKIN_TONE_DARK: Dark.
 *
 * The colour of the emoji that show skin.
 */
typedef enum {
  AUTOCOMPLETE_SKIN_TONE_NONE,
  AUTOCOMPLETE_SKIN_TONE_LIGHT,
  AUTOCOMPLETE_SKIN_TONE_MEDIUM_LIGHT,
  AUTOCOMPLETE_SKIN_TONE_MEDIUM,
  AUTOCOMPLETE_SKIN_TONE_MEDIUM_DARK,
  AUTOCOMPLETE_SKIN_TONE_DARK,
} AutocompleteSkinTone;

#define AUTOCOMPLETE_TYPE_SKIN_TONE (autocomplete_skin_tone_get_type ())
GType autocomplete_skin_tone_get_type (void);

/**
 * AutocompleteEmojiSource:
 *
 * Turns `:star` into an emoji, from two letters on. It finds an emoji by its short codes, and by
 * its name and keywords in English and in the user's language. A closing colon, as in `:tada:`,
 * converts a short code at once. Emoji that no font has are left out.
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

/**
 * AutocompleteEmojiSource:skin-tone:
 *
 * The tone of the emoji that take one. None by default.
 */

/**
 * autocomplete_emoji_source_get_skin_tone:
 * @self: the emoji source
 *
 * Gets [property@EmojiSource:skin-tone].
 *
 * Returns: its value
 */
AutocompleteSkinTone autocomplete_emoji_source_get_skin_tone (AutocompleteEmojiSource *self);

/**
 * autocomplete_emoji_source_set_skin_tone:
 * @self: the emoji source
 * @skin_tone: the new value
 *
 * Sets [property@EmojiSource:skin-tone].
 */
void autocomplete_emoji_source_set_skin_tone (
    AutocompleteEmojiSource *self,
    AutocompleteSkinTone skin_tone);

/**
 * AutocompleteMarkerSource:keep-case:
 *
 * Whether the typed letters keep their case when they start the item, as hashtags need. False by
 * default.
 *
 * Since: 1.2
 */

/**
 * autocomplete_marker_source_get_keep_case:
 * @self: the source
 *
 * Gets [property@MarkerSource:keep-case].
 *
 * Returns: its value
 *
 * Since: 1.2
 */
gboolean autocomplete_marker_source_get_keep_case (AutocompleteMarkerSource *self);

/**
 * autocomplete_marker_source_set_keep_case:
 * @self: the source
 * @keep_case: the new value
 *
 * Sets [property@MarkerSource:keep-case].
 *
 * Since: 1.2
 */
void autocomplete_marker_source_set_keep_case (
    AutocompleteMarkerSource *self,
    gboolean keep_case);

G_END_DECLS
