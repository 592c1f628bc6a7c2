/* Completion for any text view. */

#pragma once

#include <gtk/gtk.h>

#include "autocomplete-history.h"
#include "autocomplete-source.h"
#include "autocomplete-token.h"

G_BEGIN_DECLS

/**
 * AutocompleteActivation:
 * @AUTOCOMPLETE_ACTIVATION_TYPING: Typing and Backspace. Not paste, drop, undo, redo or the
 *   program's own edits. One character that a program inserts at the caret in a user action counts
 *   as a key.
 * @AUTOCOMPLETE_ACTIVATION_ANY_CHANGE: Every change of the buffer except the completion's own
 *   insertion.
 * @AUTOCOMPLETE_ACTIVATION_MANUAL: Only a request.
 *
 * What may open a closed list. An open list follows every change, and a request always works.
 */
typedef enum {
  AUTOCOMPLETE_ACTIVATION_TYPING,
  AUTOCOMPLETE_ACTIVATION_ANY_CHANGE,
  AUTOCOMPLETE_ACTIVATION_MANUAL,
} AutocompleteActivation;

#define AUTOCOMPLETE_TYPE_ACTIVATION (autocomplete_activation_get_type ())
GType autocomplete_activation_get_type (void);

/**
 * AutocompleteAcceptKeys:
 * @AUTOCOMPLETE_ACCEPT_KEYS_BOTH: Enter and Tab.
 * @AUTOCOMPLETE_ACCEPT_KEYS_ENTER: Enter only.
 * @AUTOCOMPLETE_ACCEPT_KEYS_TAB: Tab only.
 *
 * Which of Enter and Tab accept the selected row.
 */
typedef enum {
  AUTOCOMPLETE_ACCEPT_KEYS_BOTH,
  AUTOCOMPLETE_ACCEPT_KEYS_ENTER,
  AUTOCOMPLETE_ACCEPT_KEYS_TAB,
} AutocompleteAcceptKeys;

#define AUTOCOMPLETE_TYPE_ACCEPT_KEYS (autocomplete_accept_keys_get_type ())
GType autocomplete_accept_keys_get_type (void);

/**
 * AutocompleteCompletion:
 *
 * Completion for one text view or entry: it asks the sources, merges their matches, and owns
 * the keys and the popover.
 *
 * ```c
 * g_autoptr (AutocompleteCompletion) completion = autocomplete_completion_new (view);
 * g_autoptr (AutocompleteMarkerSource) people = autocomplete_marker_source_new ("@", names);
 *
 * autocomplete_completion_add_source (completion, AUTOCOMPLETE_SOURCE (people));
 * ```
 *
 * In a `.ui` file, its children are its sources.
 *
 * ## Actions
 *
 * It gives the view `completion.show`, `completion.show-all`, `completion.dismiss`, `completion.accept`,
 * `completion.next`, `completion.previous`, `completion.next-page`, `completion.previous-page`,
 * `completion.cycle` and `completion.cycle-back`.
 *
 * ## CSS nodes
 *
 * The list is a `popover.autocomplete` that holds a `listview`, each row of which holds an
 * `autocompletecell`.
 */
#define AUTOCOMPLETE_TYPE_COMPLETION (autocomplete_completion_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteCompletion, autocomplete_completion,
    AUTOCOMPLETE, COMPLETION, GObject)

/**
 * autocomplete_completion_new:
 * @view: any text view
 *
 * Gives the completion of a view, made now if it has none. The view keeps it until
 * [method@Completion.detach].
 *
 * Returns: (transfer full): the completion
 */
AutocompleteCompletion *autocomplete_completion_new (GtkTextView *view);

/**
 * autocomplete_completion_new_for_editable:
 * @editable: an entry, a search entry or any other editable
 *
 * Gives the completion of an entry, made now if it has none. The entry keeps it until
 * [method@Completion.detach]. Unless [property@Completion:preselect] is set, only a marker's list
 * has its first row selected.
 *
 * Returns: (transfer full): the completion
 */
AutocompleteCompletion *autocomplete_completion_new_for_editable (GtkEditable *editable);

/**
 * autocomplete_completion_detach:
 * @self: the completion
 *
 * Closes the list and takes everything off the view again.
 */
void autocomplete_completion_detach (AutocompleteCompletion *self);

/**
 * autocomplete_completion_show:
 * @self: the completion
 *
 * Gives the view the focus and opens the list, also on an empty range and in every activation
 * mode.
 */
void autocomplete_completion_show (AutocompleteCompletion *self);

/**
 * autocomplete_completion_show_all:
 * @self: the completion
 *
 * Opens the list with every item, whatever was typed, as the button of a combo box does. Typing
 * filters again.
 *
 * Since: 1.1
 */
void autocomplete_completion_show_all (AutocompleteCompletion *self);

/**
 * autocomplete_completion_hide:
 * @self: the completion
 *
 * Closes the list and cancels what is loading.
 */
void autocomplete_completion_hide (AutocompleteCompletion *self);

/**
 * autocomplete_completion_block:
 * @self: the completion
 *
 * Closes the list and keeps it closed until as many calls of [method@Completion.unblock].
 */
void autocomplete_completion_block (AutocompleteCompletion *self);

/**
 * autocomplete_completion_unblock:
 * @self: the completion
 *
 * Undoes one [method@Completion.block].
 */
void autocomplete_completion_unblock (AutocompleteCompletion *self);

/**
 * autocomplete_completion_accept:
 * @self: the completion
 *
 * Inserts the selected item.
 *
 * Returns: false if none is selected
 */
gboolean autocomplete_completion_accept (AutocompleteCompletion *self);

/**
 * autocomplete_completion_add_source:
 * @self: the completion
 * @source: a source
 *
 * Adds a source, unless it is there already.
 */
void autocomplete_completion_add_source (AutocompleteCompletion *self, AutocompleteSource *source);

/**
 * autocomplete_completion_remove_source:
 * @self: the completion
 * @source: a source
 *
 * Removes a source, if it is there.
 */
void autocomplete_completion_remove_source (
    AutocompleteCompletion *self,
    AutocompleteSource *source);

/**
 * autocomplete_completion_get_sources:
 * @self: the completion
 *
 * Lists the sources, in the order in which they were added.
 *
 * Returns: (element-type AutocompleteSource) (transfer full): the sources
 */
GList *autocomplete_completion_get_sources (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_accels_for_action:
 * @self: the completion
 * @action: an action such as `completion.next`
 * @accels: (array zero-terminated=1): its keys, as [func@Gtk.accelerator_parse] reads them
 *
 * Sets the keys of an action, in place of its default ones.
 */
void autocomplete_completion_set_accels_for_action (
    AutocompleteCompletion *self,
    const char *action,
    const char * const *accels);

/**
 * autocomplete_completion_get_accels_for_action:
 * @self: the completion
 * @action: an action such as `completion.next`
 *
 * Gets the keys of an action.
 *
 * Returns: (array zero-terminated=1) (transfer full): its keys
 */
char **autocomplete_completion_get_accels_for_action (
    AutocompleteCompletion *self,
    const char *action);

/**
 * autocomplete_completion_add_cell_resource_path:
 * @self: the completion
 * @path: a resource folder
 *
 * Adds a place to look for cells' `.ui` files.
 */
void autocomplete_completion_add_cell_resource_path (
    AutocompleteCompletion *self,
    const char *path);

/**
 * autocomplete_completion_add_cell_search_path:
 * @self: the completion
 * @path: (type filename): a folder on disk
 *
 * Adds a place to look for cells' `.ui` files.
 */
void autocomplete_completion_add_cell_search_path (AutocompleteCompletion *self, const char *path);

/**
 * AutocompleteCompletion:view:
 *
 * The view that is completed. A view has one completion at most.
 */

/**
 * autocomplete_completion_get_view:
 * @self: the completion
 *
 * Gets [property@Completion:view].
 *
 * Returns: (transfer none) (nullable): its value
 */
GtkTextView *autocomplete_completion_get_view (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_view:
 * @self: the completion
 * @view: (nullable): the new value
 *
 * Sets [property@Completion:view].
 */
void autocomplete_completion_set_view (AutocompleteCompletion *self, GtkTextView *view);

/**
 * AutocompleteCompletion:activation:
 *
 * What may open a closed list.
 */

/**
 * autocomplete_completion_get_activation:
 * @self: the completion
 *
 * Gets [property@Completion:activation].
 *
 * Returns: its value
 */
AutocompleteActivation autocomplete_completion_get_activation (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_activation:
 * @self: the completion
 * @activation: the new value
 *
 * Sets [property@Completion:activation].
 */
void autocomplete_completion_set_activation (
    AutocompleteCompletion *self,
    AutocompleteActivation activation);

/**
 * AutocompleteCompletion:accept-keys:
 *
 * Which keys accept.
 */

/**
 * autocomplete_completion_get_accept_keys:
 * @self: the completion
 *
 * Gets [property@Completion:accept-keys].
 *
 * Returns: its value
 */
AutocompleteAcceptKeys autocomplete_completion_get_accept_keys (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_accept_keys:
 * @self: the completion
 * @accept_keys: the new value
 *
 * Sets [property@Completion:accept-keys].
 */
void autocomplete_completion_set_accept_keys (
    AutocompleteCompletion *self,
    AutocompleteAcceptKeys accept_keys);

/**
 * AutocompleteCompletion:preselect:
 *
 * Whether the first row is selected when the list opens. True by default.
 */

/**
 * autocomplete_completion_get_preselect:
 * @self: the completion
 *
 * Gets [property@Completion:preselect].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_preselect (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_preselect:
 * @self: the completion
 * @preselect: the new value
 *
 * Sets [property@Completion:preselect].
 */
void autocomplete_completion_set_preselect (AutocompleteCompletion *self, gboolean preselect);

/**
 * AutocompleteCompletion:replace-word:
 *
 * Whether accepting also replaces the rest of the word after the caret.
 */

/**
 * autocomplete_completion_get_replace_word:
 * @self: the completion
 *
 * Gets [property@Completion:replace-word].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_replace_word (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_replace_word:
 * @self: the completion
 * @replace_word: the new value
 *
 * Sets [property@Completion:replace-word].
 */
void autocomplete_completion_set_replace_word (AutocompleteCompletion *self, gboolean replace_word);

/**
 * AutocompleteCompletion:minimum-filter-length:
 *
 * How many graphemes the filter needs before typing opens the list.
 */

/**
 * autocomplete_completion_get_minimum_filter_length:
 * @self: the completion
 *
 * Gets [property@Completion:minimum-filter-length].
 *
 * Returns: its value
 */
guint autocomplete_completion_get_minimum_filter_length (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_minimum_filter_length:
 * @self: the completion
 * @minimum_filter_length: the new value
 *
 * Sets [property@Completion:minimum-filter-length].
 */
void autocomplete_completion_set_minimum_filter_length (
    AutocompleteCompletion *self,
    guint minimum_filter_length);

/**
 * AutocompleteCompletion:delay:
 *
 * How many milliseconds typing must pause before a closed list opens.
 */

/**
 * autocomplete_completion_get_delay:
 * @self: the completion
 *
 * Gets [property@Completion:delay].
 *
 * Returns: its value
 */
guint autocomplete_completion_get_delay (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_delay:
 * @self: the completion
 * @delay: the new value
 *
 * Sets [property@Completion:delay].
 */
void autocomplete_completion_set_delay (AutocompleteCompletion *self, guint delay);

/**
 * AutocompleteCompletion:visible-rows:
 *
 * How many rows show at once, where the screen has room: from 1 to 100, and 10 by default.
 */

/**
 * autocomplete_completion_get_visible_rows:
 * @self: the completion
 *
 * Gets [property@Completion:visible-rows].
 *
 * Returns: its value
 */
guint autocomplete_completion_get_visible_rows (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_visible_rows:
 * @self: the completion
 * @visible_rows: the new value
 *
 * Sets [property@Completion:visible-rows].
 */
void autocomplete_completion_set_visible_rows (AutocompleteCompletion *self, guint visible_rows);

/**
 * AutocompleteCompletion:history:
 *
 * Where picks are recorded to rank them higher.
 */

/**
 * autocomplete_completion_get_history:
 * @self: the completion
 *
 * Gets [property@Completion:history].
 *
 * Returns: (transfer none) (nullable): its value
 */
AutocompleteHistory *autocomplete_completion_get_history (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_history:
 * @self: the completion
 * @history: (nullable): the new value
 *
 * Sets [property@Completion:history].
 */
void autocomplete_completion_set_history (
    AutocompleteCompletion *self,
    AutocompleteHistory *history);

/**
 * AutocompleteCompletion:active:
 *
 * True exactly while the popover shows.
 */

/**
 * autocomplete_completion_get_active:
 * @self: the completion
 *
 * Gets [property@Completion:active].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_active (AutocompleteCompletion *self);

/**
 * AutocompleteCompletion:loading:
 *
 * True while a list is loading or still being scored.
 */

/**
 * autocomplete_completion_get_loading:
 * @self: the completion
 *
 * Gets [property@Completion:loading].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_loading (AutocompleteCompletion *self);

/**
 * AutocompleteCompletion:matches:
 *
 * The sources' own objects that match, best first.
 */

/**
 * autocomplete_completion_get_matches:
 * @self: the completion
 *
 * Gets [property@Completion:matches].
 *
 * Returns: (transfer none): its value
 */
GListModel *autocomplete_completion_get_matches (AutocompleteCompletion *self);

/**
 * AutocompleteCompletion:selected:
 *
 * The selected position in the matches, or `GTK_INVALID_LIST_POSITION`.
 */

/**
 * autocomplete_completion_get_selected:
 * @self: the completion
 *
 * Gets [property@Completion:selected].
 *
 * Returns: its value
 */
guint autocomplete_completion_get_selected (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_selected:
 * @self: the completion
 * @selected: the new value
 *
 * Sets [property@Completion:selected].
 */
void autocomplete_completion_set_selected (AutocompleteCompletion *self, guint selected);

/**
 * AutocompleteCompletion:selected-item:
 *
 * The selected object.
 */

/**
 * autocomplete_completion_dup_selected_item:
 * @self: the completion
 *
 * Gets [property@Completion:selected-item].
 *
 * Returns: (transfer full) (nullable): its value
 */
GObject *autocomplete_completion_dup_selected_item (AutocompleteCompletion *self);

/**
 * AutocompleteCompletion::accepted:
 * @self: the completion
 * @source: the item's source
 * @trigger: the trigger
 * @item: the item
 *
 * Emitted after an item has been inserted.
 */

/**
 * AutocompleteCompletion::kept:
 * @self: the completion
 * @source: the item's source
 * @trigger: the trigger
 * @item: the item
 *
 * Emitted when an item's whole text has stayed without an accept: after cycling, a preview or
 * inline completion. It comes before the entry's `activate`, and before the app sees that Enter.
 *
 * Since: 1.1
 */

/**
 * AutocompleteCompletion::source-failed:
 * @self: the completion
 * @source: the source
 * @error: what went wrong
 *
 * Emitted when a source's list has an error other than a cancellation.
 */

/**
 * AutocompleteCompletion:wrap-around:
 *
 * Whether the arrows go on from the last row to the first, and back. True by default.
 */

/**
 * autocomplete_completion_get_wrap_around:
 * @self: the completion
 *
 * Gets [property@Completion:wrap-around].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_wrap_around (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_wrap_around:
 * @self: the completion
 * @wrap_around: the new value
 *
 * Sets [property@Completion:wrap-around].
 */
void autocomplete_completion_set_wrap_around (
    AutocompleteCompletion *self,
    gboolean wrap_around);

/**
 * AutocompleteCompletion:open-on-move:
 *
 * Whether the list opens when the caret moves into a marker's query. No row is selected then, so
 * Enter keeps its usual meaning. False by default.
 */

/**
 * autocomplete_completion_get_open_on_move:
 * @self: the completion
 *
 * Gets [property@Completion:open-on-move].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_open_on_move (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_open_on_move:
 * @self: the completion
 * @open_on_move: the new value
 *
 * Sets [property@Completion:open-on-move].
 */
void autocomplete_completion_set_open_on_move (
    AutocompleteCompletion *self,
    gboolean open_on_move);

/**
 * AutocompleteCompletion:open-on-focus:
 *
 * Whether the list opens when the widget takes the focus. False by default.
 */

/**
 * autocomplete_completion_get_open_on_focus:
 * @self: the completion
 *
 * Gets [property@Completion:open-on-focus].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_open_on_focus (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_open_on_focus:
 * @self: the completion
 * @open_on_focus: the new value
 *
 * Sets [property@Completion:open-on-focus].
 */
void autocomplete_completion_set_open_on_focus (
    AutocompleteCompletion *self,
    gboolean open_on_focus);

/**
 * AutocompleteCompletion:inline-completion:
 *
 * Whether typing also inserts what all matches have next, and selects it. False by default.
 */

/**
 * autocomplete_completion_get_inline_completion:
 * @self: the completion
 *
 * Gets [property@Completion:inline-completion].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_inline_completion (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_inline_completion:
 * @self: the completion
 * @inline_completion: the new value
 *
 * Sets [property@Completion:inline-completion].
 */
void autocomplete_completion_set_inline_completion (
    AutocompleteCompletion *self,
    gboolean inline_completion);

/**
 * AutocompleteCompletion:inline-selection:
 *
 * Whether the row that the user chooses shows in the text until Escape restores what was typed.
 * False by default.
 */

/**
 * autocomplete_completion_get_inline_selection:
 * @self: the completion
 *
 * Gets [property@Completion:inline-selection].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_inline_selection (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_inline_selection:
 * @self: the completion
 * @inline_selection: the new value
 *
 * Sets [property@Completion:inline-selection].
 */
void autocomplete_completion_set_inline_selection (
    AutocompleteCompletion *self,
    gboolean inline_selection);

/**
 * AutocompleteCompletion:popup-completion:
 *
 * Whether the matches show in a list. True by default.
 */

/**
 * autocomplete_completion_get_popup_completion:
 * @self: the completion
 *
 * Gets [property@Completion:popup-completion].
 *
 * Returns: its value
 */
gboolean autocomplete_completion_get_popup_completion (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_popup_completion:
 * @self: the completion
 * @popup_completion: the new value
 *
 * Sets [property@Completion:popup-completion].
 */
void autocomplete_completion_set_popup_completion (
    AutocompleteCompletion *self,
    gboolean popup_completion);

/**
 * AutocompleteCompletion:editable:
 *
 * The entry that is completed, where that is not a text view. It must be a GtkText or have one as
 * its delegate, as all of GTK's and libadwaita's do.
 */

/**
 * autocomplete_completion_get_editable:
 * @self: the completion
 *
 * Gets [property@Completion:editable].
 *
 * Returns: (transfer none) (nullable): its value
 */
GtkEditable *autocomplete_completion_get_editable (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_editable:
 * @self: the completion
 * @editable: (nullable): the new value
 *
 * Sets [property@Completion:editable].
 */
void autocomplete_completion_set_editable (
    AutocompleteCompletion *self,
    GtkEditable *editable);

/**
 * AutocompleteCompletion:inline-best-match:
 *
 * With `inline-completion`, whether the rest of the first match whose text or keyword starts with
 * what was typed is offered, instead of what all matches share. Keeping it puts in that item's
 * text. False by default.
 *
 * Since: 1.1
 */

/**
 * autocomplete_completion_get_inline_best_match:
 * @self: the completion
 *
 * Gets [property@Completion:inline-best-match].
 *
 * Returns: its value
 *
 * Since: 1.1
 */
gboolean autocomplete_completion_get_inline_best_match (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_inline_best_match:
 * @self: the completion
 * @inline_best_match: the new value
 *
 * Sets [property@Completion:inline-best-match].
 *
 * Since: 1.1
 */
void autocomplete_completion_set_inline_best_match (
    AutocompleteCompletion *self,
    gboolean inline_best_match);

/**
 * AutocompleteCompletion:cell-scope:
 *
 * The scope for the handlers and closures of cell files. None by default.
 *
 * Since: 1.1
 */

/**
 * autocomplete_completion_get_cell_scope:
 * @self: the completion
 *
 * Gets [property@Completion:cell-scope].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.1
 */
GtkBuilderScope *autocomplete_completion_get_cell_scope (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_cell_scope:
 * @self: the completion
 * @cell_scope: (nullable): the new value
 *
 * Sets [property@Completion:cell-scope].
 *
 * Since: 1.1
 */
void autocomplete_completion_set_cell_scope (
    AutocompleteCompletion *self,
    GtkBuilderScope *cell_scope);

/**
 * AutocompleteCompletion:ghost-text:
 *
 * Whether the rest of the selected match is drawn after the caret, where that is at the end of its
 * line. An entry ignores it. False by default.
 *
 * Since: 1.1
 */

/**
 * autocomplete_completion_get_ghost_text:
 * @self: the completion
 *
 * Gets [property@Completion:ghost-text].
 *
 * Returns: its value
 *
 * Since: 1.1
 */
gboolean autocomplete_completion_get_ghost_text (AutocompleteCompletion *self);

/**
 * autocomplete_completion_set_ghost_text:
 * @self: the completion
 * @ghost_text: the new value
 *
 * Sets [property@Completion:ghost-text].
 *
 * Since: 1.1
 */
void autocomplete_completion_set_ghost_text (
    AutocompleteCompletion *self,
    gboolean ghost_text);

/**
 * AutocompleteCompletion:token-tag:
 *
 * The tag that all of the buffer's tokens have, for the app to restyle. An entry has none.
 *
 * Since: 1.2
 */

/**
 * autocomplete_completion_get_token_tag:
 * @self: the completion
 *
 * Gets [property@Completion:token-tag].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.2
 */
GtkTextTag *autocomplete_completion_get_token_tag (AutocompleteCompletion *self);

/**
 * autocomplete_completion_get_tokens:
 * @self: the completion
 *
 * Lists the tokens of the view's buffer, in order. An entry has none.
 *
 * Returns: (element-type AutocompleteToken) (transfer full): the tokens
 *
 * Since: 1.2
 */
GList *autocomplete_completion_get_tokens (AutocompleteCompletion *self);

/**
 * autocomplete_completion_add_token:
 * @self: the completion
 * @start: the offset of its first character
 * @end: the offset after its last character
 * @id: what it stands for
 *
 * Makes a token of text that is there, as in a draft or in a message that is edited.
 *
 * Returns: false for a range that is empty, outside the text or across a token, and in an entry
 *
 * Since: 1.2
 */
gboolean autocomplete_completion_add_token (
    AutocompleteCompletion *self,
    int start,
    int end,
    const char *id);

/**
 * autocomplete_completion_remove_tokens:
 * @self: the completion
 * @start: the offset where the range starts
 * @end: the offset where it ends
 *
 * Makes plain text of the tokens that overlap the range.
 *
 * Since: 1.2
 */
void autocomplete_completion_remove_tokens (
    AutocompleteCompletion *self,
    int start,
    int end);

/**
 * autocomplete_completion_get_token_at:
 * @self: the completion
 * @x: the distance from the view's left edge
 * @y: the distance from its top edge
 *
 * Gets the token at a point in the view's own coordinates, for a tooltip, a click or a menu.
 *
 * Returns: (transfer full) (nullable): the token
 *
 * Since: 1.3
 */
AutocompleteToken *autocomplete_completion_get_token_at (
    AutocompleteCompletion *self,
    double x,
    double y);

/**
 * AutocompleteCompletion::query-token-paintable:
 * @self: the completion
 * @id: the token's id
 *
 * Asks for the picture of a token. It is emitted once, when a token that came from no item comes
 * into sight. The first handler that gives a picture is the last to run.
 *
 * Returns: (transfer full) (nullable): the picture
 *
 * Since: 1.3
 */

/**
 * AutocompleteCompletion::tokens-changed:
 * @self: the completion
 *
 * Emitted before the next event once tokens have come or gone. The text and the tokens agree by then.
 *
 * Since: 1.2
 */

G_END_DECLS
