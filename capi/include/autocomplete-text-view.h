/* The text view that completes. */

#pragma once

#include <gtk/gtk.h>

#include "autocomplete-completion.h"

G_BEGIN_DECLS

/**
 * AutocompleteTextView:
 *
 * A text view that completes what is typed in it.
 *
 * Give it items, or subclass it. Overriding [vfunc@TextView.autocompletion_list_for_trigger]
 * alone gives a working widget. Keys, timing and further sources belong to its
 * [class@Completion], which in a `.ui` file is the internal child `completion`.
 */
#define AUTOCOMPLETE_TYPE_TEXT_VIEW (autocomplete_text_view_get_type ())
G_DECLARE_DERIVABLE_TYPE (AutocompleteTextView, autocomplete_text_view,
    AUTOCOMPLETE, TEXT_VIEW, GtkTextView)

/**
 * AutocompleteTextViewClass:
 * @parent_class: the parent class
 * @trigger_for_current_position: Says whether to complete here, and what kind of thing.
 * @range_for_current_position: Gives what is already typed, with the marker if there is one.
 * @autocompletion_list_for_trigger: Gives the candidates.
 * @item_matches_filter: Scores an item.
 * @cell_type_for_trigger: Names the `.
 * @text_for_object: Gives the text to match and to insert.
 * @insert_object: Puts the chosen item in place of a range.
 *
 * The class of [class@TextView].
 */
struct _AutocompleteTextViewClass
{
  GtkTextViewClass parent_class;

  AutocompleteTrigger *(*trigger_for_current_position) (AutocompleteTextView *self);
  void (*range_for_current_position) (AutocompleteTextView *self, int *start, int *end);
  GListModel *(*autocompletion_list_for_trigger) (
      AutocompleteTextView *self,
      AutocompleteTrigger *trigger);
  void (*item_matches_filter) (
      AutocompleteTextView *self,
      GObject *item,
      const char *filter,
      double *score);
  char *(*cell_type_for_trigger) (
      AutocompleteTextView *self,
      AutocompleteTrigger *trigger,
      GObject *item);
  char *(*text_for_object) (AutocompleteTextView *self, GObject *item);
  void (*insert_object) (
      AutocompleteTextView *self,
      AutocompleteTrigger *trigger,
      GObject *item,
      int start,
      int end);

  /*< private >*/
  gpointer padding[16];
};

/**
 * autocomplete_text_view_trigger_for_current_position: (virtual trigger_for_current_position)
 * @self: the text view
 *
 * Says whether to complete here, and what kind of thing. By default, always a trigger named
 * `default`.
 *
 * Returns: (transfer full) (nullable): the trigger, or `NULL` to close the list
 */
AutocompleteTrigger *autocomplete_text_view_trigger_for_current_position (
    AutocompleteTextView *self);

/**
 * autocomplete_text_view_range_for_current_position: (virtual range_for_current_position)
 * @self: the text view
 * @start: (out): the offset of the first character
 * @end: (out): the offset after the last character
 *
 * Gives what is already typed, with the marker if there is one. Its text becomes the filter.
 * By default, from the caret back to the previous whitespace, or to one of the
 * [property@Source:separators] of the view's source.
 */
void autocomplete_text_view_range_for_current_position (
    AutocompleteTextView *self,
    int *start,
    int *end);

/**
 * autocomplete_text_view_autocompletion_list_for_trigger: (virtual autocompletion_list_for_trigger)
 * @self: the text view
 * @trigger: the trigger
 *
 * Gives the candidates. Return the same model each time where you can, so that its index is
 * reused, or an [class@AsyncList] to fill later. By default, the `items` property.
 *
 * Returns: (transfer full) (nullable): the candidates; `NULL` counts as none
 */
GListModel *autocomplete_text_view_autocompletion_list_for_trigger (
    AutocompleteTextView *self,
    AutocompleteTrigger *trigger);

/**
 * autocomplete_text_view_item_matches_filter: (virtual item_matches_filter)
 * @self: the text view
 * @item: the item
 * @filter: what is typed
 * @score: (out): a score from 0 to 1
 *
 * Scores an item. Below 0.1 is hidden. An override is called for every item on every
 * keystroke. By default, the matching algorithm applied to the item's text.
 */
void autocomplete_text_view_item_matches_filter (
    AutocompleteTextView *self,
    GObject *item,
    const char *filter,
    double *score);

/**
 * autocomplete_text_view_cell_type_for_trigger: (virtual cell_type_for_trigger)
 * @self: the text view
 * @trigger: the trigger
 * @item: the item
 *
 * Names the `.ui` file of an item's row. By default, the trigger's name. `NULL` gives the
 * default cell.
 *
 * Returns: (transfer full) (nullable): the name, without the extension
 */
char *autocomplete_text_view_cell_type_for_trigger (
    AutocompleteTextView *self,
    AutocompleteTrigger *trigger,
    GObject *item);

/**
 * autocomplete_text_view_text_for_object: (virtual text_for_object)
 * @self: the text view
 * @item: the item
 *
 * Gives the text to match and to insert. It must not depend on the filter. By default, a
 * string object's string, or else the `key` property, or else the name of the class.
 *
 * Returns: (transfer full) (nullable): the text; `NULL` counts as empty
 */
char *autocomplete_text_view_text_for_object (AutocompleteTextView *self, GObject *item);

/**
 * autocomplete_text_view_insert_object: (virtual insert_object)
 * @self: the text view
 * @trigger: the trigger
 * @item: the item
 * @start: the offset of the first character
 * @end: the offset after the last character
 *
 * Puts the chosen item in place of a range. By default, replaces the range with the item's
 * text.
 */
void autocomplete_text_view_insert_object (
    AutocompleteTextView *self,
    AutocompleteTrigger *trigger,
    GObject *item,
    int start,
    int end);

/**
 * autocomplete_text_view_new:
 *
 * Makes a view with no items.
 *
 * Returns: (transfer floating): a new view
 */
GtkWidget *autocomplete_text_view_new (void);

/**
 * AutocompleteTextView:items:
 *
 * The candidates, unless a subclass supplies its own.
 */

/**
 * autocomplete_text_view_get_items:
 * @self: the text view
 *
 * Gets [property@TextView:items].
 *
 * Returns: (transfer none) (nullable): its value
 */
GListModel *autocomplete_text_view_get_items (AutocompleteTextView *self);

/**
 * autocomplete_text_view_set_items:
 * @self: the text view
 * @items: (nullable): the new value
 *
 * Sets [property@TextView:items].
 */
void autocomplete_text_view_set_items (AutocompleteTextView *self, GListModel *items);

/**
 * AutocompleteTextView:matching-algorithm:
 *
 * How items are scored.
 */

/**
 * autocomplete_text_view_get_matching_algorithm:
 * @self: the text view
 *
 * Gets [property@TextView:matching-algorithm].
 *
 * Returns: its value
 */
AutocompleteMatchingAlgorithm autocomplete_text_view_get_matching_algorithm (
    AutocompleteTextView *self);

/**
 * autocomplete_text_view_set_matching_algorithm:
 * @self: the text view
 * @matching_algorithm: the new value
 *
 * Sets [property@TextView:matching-algorithm].
 */
void autocomplete_text_view_set_matching_algorithm (
    AutocompleteTextView *self,
    AutocompleteMatchingAlgorithm matching_algorithm);

/**
 * AutocompleteTextView:case-matching:
 *
 * Whether case matters.
 */

/**
 * autocomplete_text_view_get_case_matching:
 * @self: the text view
 *
 * Gets [property@TextView:case-matching].
 *
 * Returns: its value
 */
AutocompleteCaseMatching autocomplete_text_view_get_case_matching (AutocompleteTextView *self);

/**
 * autocomplete_text_view_set_case_matching:
 * @self: the text view
 * @case_matching: the new value
 *
 * Sets [property@TextView:case-matching].
 */
void autocomplete_text_view_set_case_matching (
    AutocompleteTextView *self,
    AutocompleteCaseMatching case_matching);

/**
 * AutocompleteTextView:ignore-accents:
 *
 * Whether `zoe` finds `zoë`.
 */

/**
 * autocomplete_text_view_get_ignore_accents:
 * @self: the text view
 *
 * Gets [property@TextView:ignore-accents].
 *
 * Returns: its value
 */
gboolean autocomplete_text_view_get_ignore_accents (AutocompleteTextView *self);

/**
 * autocomplete_text_view_set_ignore_accents:
 * @self: the text view
 * @ignore_accents: the new value
 *
 * Sets [property@TextView:ignore-accents].
 */
void autocomplete_text_view_set_ignore_accents (
    AutocompleteTextView *self,
    gboolean ignore_accents);

/**
 * autocomplete_text_view_invalidate_keys:
 * @self: the text view
 *
 * Has the text of the items be read again now. See [method@Source.invalidate_keys].
 */
void autocomplete_text_view_invalidate_keys (AutocompleteTextView *self);

/**
 * AutocompleteTextView:autocomplete-filter:
 *
 * The text of the range, less the marker. Empty once the flow has stopped.
 */

/**
 * autocomplete_text_view_get_autocomplete_filter:
 * @self: the text view
 *
 * Gets [property@TextView:autocomplete-filter].
 *
 * Returns: (transfer none): its value
 */
const char *autocomplete_text_view_get_autocomplete_filter (AutocompleteTextView *self);

/**
 * AutocompleteTextView:completion:
 *
 * What runs the flow for this view.
 */

/**
 * autocomplete_text_view_get_completion:
 * @self: the text view
 *
 * Gets [property@TextView:completion].
 *
 * Returns: (transfer none): its value
 */
AutocompleteCompletion *autocomplete_text_view_get_completion (AutocompleteTextView *self);

/**
 * AutocompleteTextView:autocompletion-active:
 *
 * True exactly while the popover shows.
 */

/**
 * autocomplete_text_view_autocompletion_is_active:
 * @self: the text view
 *
 * Gets [property@TextView:autocompletion-active].
 *
 * Returns: its value
 */
gboolean autocomplete_text_view_autocompletion_is_active (AutocompleteTextView *self);

/**
 * autocomplete_text_view_get_autocomplete_source:
 * @self: the text view
 *
 * Gives the source that stands for this view's virtual methods in its completion.
 *
 * Returns: (transfer none): the source
 */
AutocompleteSource *autocomplete_text_view_get_autocomplete_source (AutocompleteTextView *self);

/**
 * autocomplete_text_view_get_autocomplete_context:
 * @self: the text view
 *
 * Gives the current run of the flow, from when its filter is known until it stops. An override
 * with a slow list finds its cancellable there.
 *
 * Returns: (transfer none) (nullable): the context
 */
AutocompleteContext *autocomplete_text_view_get_autocomplete_context (AutocompleteTextView *self);

/**
 * autocomplete_text_view_show_autocomplete:
 * @self: the text view
 *
 * Opens the list, also on an empty range.
 */
void autocomplete_text_view_show_autocomplete (AutocompleteTextView *self);

/**
 * autocomplete_text_view_hide_autocomplete:
 * @self: the text view
 *
 * Closes the list.
 */
void autocomplete_text_view_hide_autocomplete (AutocompleteTextView *self);

/**
 * AutocompleteTextView::accepted:
 * @self: the text view
 * @trigger: the trigger
 * @item: the item
 *
 * Emitted after an item of any source has been inserted.
 */

G_END_DECLS
