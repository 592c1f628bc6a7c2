/* One supplier of candidates. */

#pragma once

#include <gtk/gtk.h>

#include "autocomplete-context.h"
#include "autocomplete-matching.h"
#include "autocomplete-trigger.h"

G_BEGIN_DECLS

/**
 * AutocompleteSource:
 *
 * One supplier of candidates for a [class@Completion].
 *
 * As it is, it completes the word before the caret from its items. It has the virtual methods
 * of [class@TextView], each with a [class@Context], because one source may serve many views.
 */
#define AUTOCOMPLETE_TYPE_SOURCE (autocomplete_source_get_type ())
G_DECLARE_DERIVABLE_TYPE (AutocompleteSource, autocomplete_source,
    AUTOCOMPLETE, SOURCE, GObject)

/**
 * AutocompleteSourceClass:
 * @parent_class: the parent class
 * @trigger_for_current_position: Says whether to complete here, and what kind of thing.
 * @range_for_current_position: Gives what is already typed, with the marker if there is one.
 * @autocompletion_list_for_trigger: Gives the candidates.
 * @item_matches_filter: Scores an item.
 * @cell_type_for_trigger: Names the `.
 * @text_for_object: Gives the text to match and to insert.
 * @insert_object: Puts the chosen item in place of a range.
 *
 * The class of [class@Source].
 */
struct _AutocompleteSourceClass
{
  GObjectClass parent_class;

  AutocompleteTrigger *(*trigger_for_current_position) (
      AutocompleteSource *self,
      AutocompleteContext *context);
  void (*range_for_current_position) (
      AutocompleteSource *self,
      AutocompleteContext *context,
      int *start,
      int *end);
  GListModel *(*autocompletion_list_for_trigger) (
      AutocompleteSource *self,
      AutocompleteContext *context,
      AutocompleteTrigger *trigger);
  void (*item_matches_filter) (
      AutocompleteSource *self,
      AutocompleteContext *context,
      GObject *item,
      const char *filter,
      double *score);
  char *(*cell_type_for_trigger) (
      AutocompleteSource *self,
      AutocompleteContext *context,
      AutocompleteTrigger *trigger,
      GObject *item);
  char *(*text_for_object) (AutocompleteSource *self, AutocompleteContext *context, GObject *item);
  void (*insert_object) (
      AutocompleteSource *self,
      AutocompleteContext *context,
      AutocompleteTrigger *trigger,
      GObject *item,
      int start,
      int end);

  /*< private >*/
  gpointer padding[16];
};

/**
 * autocomplete_source_trigger_for_current_position: (virtual trigger_for_current_position)
 * @self: the source
 * @context: the run of the flow
 *
 * Says whether to complete here, and what kind of thing. By default, always a trigger named
 * `default`.
 *
 * Returns: (transfer full) (nullable): the trigger, or `NULL` to close the list
 */
AutocompleteTrigger *autocomplete_source_trigger_for_current_position (
    AutocompleteSource *self,
    AutocompleteContext *context);

/**
 * autocomplete_source_range_for_current_position: (virtual range_for_current_position)
 * @self: the source
 * @context: the run of the flow
 * @start: (out): the offset of the first character
 * @end: (out): the offset after the last character
 *
 * Gives what is already typed, with the marker if there is one. Its text becomes the filter.
 * By default, from the caret back to the previous whitespace.
 */
void autocomplete_source_range_for_current_position (
    AutocompleteSource *self,
    AutocompleteContext *context,
    int *start,
    int *end);

/**
 * autocomplete_source_autocompletion_list_for_trigger: (virtual autocompletion_list_for_trigger)
 * @self: the source
 * @context: the run of the flow
 * @trigger: the trigger
 *
 * Gives the candidates. Return the same model each time where you can, so that its index is
 * reused, or an [class@AsyncList] to fill later. By default, the `items` property.
 *
 * Returns: (transfer full) (nullable): the candidates; `NULL` counts as none
 */
GListModel *autocomplete_source_autocompletion_list_for_trigger (
    AutocompleteSource *self,
    AutocompleteContext *context,
    AutocompleteTrigger *trigger);

/**
 * autocomplete_source_item_matches_filter: (virtual item_matches_filter)
 * @self: the source
 * @context: the run of the flow
 * @item: the item
 * @filter: what is typed
 * @score: (out): a score from 0 to 1
 *
 * Scores an item. Below 0.1 is hidden. An override is called for every item on every
 * keystroke. By default, the matching algorithm applied to the item's text.
 */
void autocomplete_source_item_matches_filter (
    AutocompleteSource *self,
    AutocompleteContext *context,
    GObject *item,
    const char *filter,
    double *score);

/**
 * autocomplete_source_cell_type_for_trigger: (virtual cell_type_for_trigger)
 * @self: the source
 * @context: the run of the flow
 * @trigger: the trigger
 * @item: the item
 *
 * Names the `.ui` file of an item's row. By default, the trigger's name. `NULL` gives the
 * default cell.
 *
 * Returns: (transfer full) (nullable): the name, without the extension
 */
char *autocomplete_source_cell_type_for_trigger (
    AutocompleteSource *self,
    AutocompleteContext *context,
    AutocompleteTrigger *trigger,
    GObject *item);

/**
 * autocomplete_source_text_for_object: (virtual text_for_object)
 * @self: the source
 * @context: the run of the flow
 * @item: the item
 *
 * Gives the text to match and to insert. It must not depend on the filter. By default, a
 * string object's string, or else the `key` property, or else the name of the class.
 *
 * Returns: (transfer full) (nullable): the text; `NULL` counts as empty
 */
char *autocomplete_source_text_for_object (
    AutocompleteSource *self,
    AutocompleteContext *context,
    GObject *item);

/**
 * autocomplete_source_insert_object: (virtual insert_object)
 * @self: the source
 * @context: the run of the flow
 * @trigger: the trigger
 * @item: the item
 * @start: the offset of the first character
 * @end: the offset after the last character
 *
 * Puts the chosen item in place of a range. By default, replaces the range with the item's
 * text.
 */
void autocomplete_source_insert_object (
    AutocompleteSource *self,
    AutocompleteContext *context,
    AutocompleteTrigger *trigger,
    GObject *item,
    int start,
    int end);

/**
 * autocomplete_source_new:
 * @items: (nullable): the candidates
 *
 * Makes a source that completes from a list.
 *
 * Returns: (transfer full): a new source
 */
AutocompleteSource *autocomplete_source_new (GListModel *items);

/**
 * AutocompleteSource:items:
 *
 * The candidates, unless a subclass supplies its own.
 */

/**
 * autocomplete_source_get_items:
 * @self: the source
 *
 * Gets [property@Source:items].
 *
 * Returns: (transfer none) (nullable): its value
 */
GListModel *autocomplete_source_get_items (AutocompleteSource *self);

/**
 * autocomplete_source_set_items:
 * @self: the source
 * @items: (nullable): the new value
 *
 * Sets [property@Source:items].
 */
void autocomplete_source_set_items (AutocompleteSource *self, GListModel *items);

/**
 * AutocompleteSource:matching-algorithm:
 *
 * How items are scored.
 */

/**
 * autocomplete_source_get_matching_algorithm:
 * @self: the source
 *
 * Gets [property@Source:matching-algorithm].
 *
 * Returns: its value
 */
AutocompleteMatchingAlgorithm autocomplete_source_get_matching_algorithm (AutocompleteSource *self);

/**
 * autocomplete_source_set_matching_algorithm:
 * @self: the source
 * @matching_algorithm: the new value
 *
 * Sets [property@Source:matching-algorithm].
 */
void autocomplete_source_set_matching_algorithm (
    AutocompleteSource *self,
    AutocompleteMatchingAlgorithm matching_algorithm);

/**
 * AutocompleteSource:case-matching:
 *
 * Whether case matters.
 */

/**
 * autocomplete_source_get_case_matching:
 * @self: the source
 *
 * Gets [property@Source:case-matching].
 *
 * Returns: its value
 */
AutocompleteCaseMatching autocomplete_source_get_case_matching (AutocompleteSource *self);

/**
 * autocomplete_source_set_case_matching:
 * @self: the source
 * @case_matching: the new value
 *
 * Sets [property@Source:case-matching].
 */
void autocomplete_source_set_case_matching (
    AutocompleteSource *self,
    AutocompleteCaseMatching case_matching);

/**
 * AutocompleteSource:ignore-accents:
 *
 * Whether `zoe` finds `zoë`.
 */

/**
 * autocomplete_source_get_ignore_accents:
 * @self: the source
 *
 * Gets [property@Source:ignore-accents].
 *
 * Returns: its value
 */
gboolean autocomplete_source_get_ignore_accents (AutocompleteSource *self);

/**
 * autocomplete_source_set_ignore_accents:
 * @self: the source
 * @ignore_accents: the new value
 *
 * Sets [property@Source:ignore-accents].
 */
void autocomplete_source_set_ignore_accents (AutocompleteSource *self, gboolean ignore_accents);

/**
 * autocomplete_source_invalidate_keys:
 * @self: the source
 *
 * Has the text of the items be read again now, and not only for the next word or, in a long list,
 * when the widget next takes the focus.
 */
void autocomplete_source_invalidate_keys (AutocompleteSource *self);

/**
 * AutocompleteSource:priority:
 *
 * Among equal scores, the source with the higher priority comes first.
 */

/**
 * autocomplete_source_get_priority:
 * @self: the source
 *
 * Gets [property@Source:priority].
 *
 * Returns: its value
 */
int autocomplete_source_get_priority (AutocompleteSource *self);

/**
 * autocomplete_source_set_priority:
 * @self: the source
 * @priority: the new value
 *
 * Sets [property@Source:priority].
 */
void autocomplete_source_set_priority (AutocompleteSource *self, int priority);

/**
 * AutocompleteSource:delay:
 *
 * How many milliseconds typing must pause before the source is asked for its list.
 */

/**
 * autocomplete_source_get_delay:
 * @self: the source
 *
 * Gets [property@Source:delay].
 *
 * Returns: its value
 */
guint autocomplete_source_get_delay (AutocompleteSource *self);

/**
 * autocomplete_source_set_delay:
 * @self: the source
 * @delay: the new value
 *
 * Sets [property@Source:delay].
 */
void autocomplete_source_set_delay (AutocompleteSource *self, guint delay);

/**
 * AutocompleteSource:minimum-length:
 *
 * How many graphemes the filter needs before typing asks this source.
 */

/**
 * autocomplete_source_get_minimum_length:
 * @self: the source
 *
 * Gets [property@Source:minimum-length].
 *
 * Returns: its value
 */
guint autocomplete_source_get_minimum_length (AutocompleteSource *self);

/**
 * autocomplete_source_set_minimum_length:
 * @self: the source
 * @minimum_length: the new value
 *
 * Sets [property@Source:minimum-length].
 */
void autocomplete_source_set_minimum_length (AutocompleteSource *self, guint minimum_length);

/**
 * AutocompleteSource:code-only:
 *
 * Whether to stay out of the comments and strings of a GtkSourceBuffer.
 */

/**
 * autocomplete_source_get_code_only:
 * @self: the source
 *
 * Gets [property@Source:code-only].
 *
 * Returns: its value
 */
gboolean autocomplete_source_get_code_only (AutocompleteSource *self);

/**
 * autocomplete_source_set_code_only:
 * @self: the source
 * @code_only: the new value
 *
 * Sets [property@Source:code-only].
 */
void autocomplete_source_set_code_only (AutocompleteSource *self, gboolean code_only);

/**
 * AutocompleteSource:preselect-score:
 *
 * A first row that scores less, before any bonus from the history, is listed but not selected.
 * Enter then keeps its usual meaning. Above 1, no row is preselected. It is 0 by default, 0.67 for
 * markers and emoji, and 2 for words.
 */

/**
 * autocomplete_source_get_preselect_score:
 * @self: the source
 *
 * Gets [property@Source:preselect-score].
 *
 * Returns: its value
 */
double autocomplete_source_get_preselect_score (AutocompleteSource *self);

/**
 * autocomplete_source_set_preselect_score:
 * @self: the source
 * @preselect_score: the new value
 *
 * Sets [property@Source:preselect-score].
 */
void autocomplete_source_set_preselect_score (
    AutocompleteSource *self,
    double preselect_score);

/**
 * AutocompleteSource:prefiltered:
 *
 * Whether the list is shown as it is given, in its order, and is asked for again on each key. That
 * suits a server which does the searching. False by default.
 */

/**
 * autocomplete_source_get_prefiltered:
 * @self: the source
 *
 * Gets [property@Source:prefiltered].
 *
 * Returns: its value
 */
gboolean autocomplete_source_get_prefiltered (AutocompleteSource *self);

/**
 * autocomplete_source_set_prefiltered:
 * @self: the source
 * @prefiltered: the new value
 *
 * Sets [property@Source:prefiltered].
 */
void autocomplete_source_set_prefiltered (
    AutocompleteSource *self,
    gboolean prefiltered);

/**
 * AutocompleteSource:title:
 *
 * A header over the source's rows, which then stay together. A screen reader calls the list by it.
 */

/**
 * autocomplete_source_get_title:
 * @self: the source
 *
 * Gets [property@Source:title].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_source_get_title (AutocompleteSource *self);

/**
 * autocomplete_source_set_title:
 * @self: the source
 * @title: (nullable): the new value
 *
 * Sets [property@Source:title].
 */
void autocomplete_source_set_title (
    AutocompleteSource *self,
    const char *title);

/**
 * AutocompleteSource:pinned:
 *
 * Whether the source's rows come after all others, with the last one always in sight. False by
 * default.
 */

/**
 * autocomplete_source_get_pinned:
 * @self: the source
 *
 * Gets [property@Source:pinned].
 *
 * Returns: its value
 */
gboolean autocomplete_source_get_pinned (AutocompleteSource *self);

/**
 * autocomplete_source_set_pinned:
 * @self: the source
 * @pinned: the new value
 *
 * Sets [property@Source:pinned].
 */
void autocomplete_source_set_pinned (
    AutocompleteSource *self,
    gboolean pinned);

/**
 * AutocompleteSource:separators:
 *
 * The characters that end the default range, such as `,` in a list of addresses. Spaces at its
 * start are skipped. With none, as by default, the range is the whole text of an entry, and goes
 * back to whitespace in a text view.
 */

/**
 * autocomplete_source_get_separators:
 * @self: the source
 *
 * Gets [property@Source:separators].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_source_get_separators (AutocompleteSource *self);

/**
 * autocomplete_source_set_separators:
 * @self: the source
 * @separators: (nullable): the new value
 *
 * Sets [property@Source:separators].
 */
void autocomplete_source_set_separators (
    AutocompleteSource *self,
    const char *separators);

/**
 * AutocompleteSource::item-selected:
 * @self: the source
 * @context: the run of the flow that has found the item
 * @item: the item
 *
 * Emitted when one of the source's items has become the selected one. That is the time to fetch
 * its documentation.
 */

/**
 * AutocompleteSource:quote-characters:
 *
 * A separator between two of these characters does not count, and neither does one after a quote
 * that is still open. None by default.
 *
 * Since: 1.1
 */

/**
 * autocomplete_source_get_quote_characters:
 * @self: the source
 *
 * Gets [property@Source:quote-characters].
 *
 * Returns: (nullable): its value
 *
 * Since: 1.1
 */
const char *autocomplete_source_get_quote_characters (AutocompleteSource *self);

/**
 * autocomplete_source_set_quote_characters:
 * @self: the source
 * @quote_characters: (nullable): the new value
 *
 * Sets [property@Source:quote-characters].
 *
 * Since: 1.1
 */
void autocomplete_source_set_quote_characters (
    AutocompleteSource *self,
    const char *quote_characters);

/**
 * AutocompleteSource:open-on-empty:
 *
 * Whether an empty range completes too: after a separator, for cycling and inline. No row is
 * preselected there. False by default.
 *
 * Since: 1.1
 */

/**
 * autocomplete_source_get_open_on_empty:
 * @self: the source
 *
 * Gets [property@Source:open-on-empty].
 *
 * Returns: its value
 *
 * Since: 1.1
 */
gboolean autocomplete_source_get_open_on_empty (AutocompleteSource *self);

/**
 * autocomplete_source_set_open_on_empty:
 * @self: the source
 * @open_on_empty: the new value
 *
 * Sets [property@Source:open-on-empty].
 *
 * Since: 1.1
 */
void autocomplete_source_set_open_on_empty (
    AutocompleteSource *self,
    gboolean open_on_empty);

/**
 * AutocompleteSource:request-only:
 *
 * Whether the source answers only when the list is asked for, and typing does not open it. False
 * by default.
 *
 * Since: 1.1
 */

/**
 * autocomplete_source_get_request_only:
 * @self: the source
 *
 * Gets [property@Source:request-only].
 *
 * Returns: its value
 *
 * Since: 1.1
 */
gboolean autocomplete_source_get_request_only (AutocompleteSource *self);

/**
 * autocomplete_source_set_request_only:
 * @self: the source
 * @request_only: the new value
 *
 * Sets [property@Source:request-only].
 *
 * Since: 1.1
 */
void autocomplete_source_set_request_only (
    AutocompleteSource *self,
    gboolean request_only);

/**
 * AutocompleteSource:empty-text:
 *
 * The list's only line when this source has answered and nothing matches. None by default.
 *
 * Since: 1.2
 */

/**
 * autocomplete_source_get_empty_text:
 * @self: the source
 *
 * Gets [property@Source:empty-text].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.2
 */
const char *autocomplete_source_get_empty_text (AutocompleteSource *self);

/**
 * autocomplete_source_set_empty_text:
 * @self: the source
 * @empty_text: (nullable): the new value
 *
 * Sets [property@Source:empty-text].
 *
 * Since: 1.2
 */
void autocomplete_source_set_empty_text (
    AutocompleteSource *self,
    const char *empty_text);

/**
 * AutocompleteSource::item-shown:
 * @self: the source
 * @context: the run of the flow that has found the item
 * @item: the item
 *
 * Emitted when the row of one of the source's items has come into sight. That is the time to load
 * its picture, or the next page.
 *
 * Since: 1.2
 */

G_END_DECLS
