/* A ready-made object to complete. */

#pragma once

#include <gtk/gtk.h>

#include "autocomplete-context.h"

G_BEGIN_DECLS

/**
 * AutocompleteItem:
 *
 * A candidate with a built-in row: a picture, a label, a detail and documentation.
 */
#define AUTOCOMPLETE_TYPE_ITEM (autocomplete_item_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteItem, autocomplete_item,
    AUTOCOMPLETE, ITEM, GObject)

/**
 * autocomplete_item_new:
 * @key: the text to match
 *
 * Makes an item that matches, shows and inserts its key.
 *
 * Returns: (transfer full): a new item
 */
AutocompleteItem *autocomplete_item_new (const char *key);

/**
 * AutocompleteItem:key:
 *
 * The text that is matched. It never changes.
 */

/**
 * autocomplete_item_get_key:
 * @self: the item
 *
 * Gets [property@Item:key].
 *
 * Returns: (transfer none): its value
 */
const char *autocomplete_item_get_key (AutocompleteItem *self);

/**
 * AutocompleteItem:label:
 *
 * The text that is shown, if that is not the key.
 */

/**
 * autocomplete_item_get_label:
 * @self: the item
 *
 * Gets [property@Item:label].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_item_get_label (AutocompleteItem *self);

/**
 * autocomplete_item_set_label:
 * @self: the item
 * @label: (nullable): the new value
 *
 * Sets [property@Item:label].
 */
void autocomplete_item_set_label (AutocompleteItem *self, const char *label);

/**
 * AutocompleteItem:detail:
 *
 * A few dimmed words at the end of the row.
 */

/**
 * autocomplete_item_get_detail:
 * @self: the item
 *
 * Gets [property@Item:detail].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_item_get_detail (AutocompleteItem *self);

/**
 * autocomplete_item_set_detail:
 * @self: the item
 * @detail: (nullable): the new value
 *
 * Sets [property@Item:detail].
 */
void autocomplete_item_set_detail (AutocompleteItem *self, const char *detail);

/**
 * AutocompleteItem:icon:
 *
 * An icon at the start of the row.
 */

/**
 * autocomplete_item_get_icon:
 * @self: the item
 *
 * Gets [property@Item:icon].
 *
 * Returns: (transfer none) (nullable): its value
 */
GIcon *autocomplete_item_get_icon (AutocompleteItem *self);

/**
 * autocomplete_item_set_icon:
 * @self: the item
 * @icon: (nullable): the new value
 *
 * Sets [property@Item:icon].
 */
void autocomplete_item_set_icon (AutocompleteItem *self, GIcon *icon);

/**
 * AutocompleteItem:paintable:
 *
 * A picture at the start of the row, such as an avatar.
 */

/**
 * autocomplete_item_get_paintable:
 * @self: the item
 *
 * Gets [property@Item:paintable].
 *
 * Returns: (transfer none) (nullable): its value
 */
GdkPaintable *autocomplete_item_get_paintable (AutocompleteItem *self);

/**
 * autocomplete_item_set_paintable:
 * @self: the item
 * @paintable: (nullable): the new value
 *
 * Sets [property@Item:paintable].
 */
void autocomplete_item_set_paintable (AutocompleteItem *self, GdkPaintable *paintable);

/**
 * AutocompleteItem:insert-text:
 *
 * The text that is inserted. Without it that is the label, or else the key.
 */

/**
 * autocomplete_item_get_insert_text:
 * @self: the item
 *
 * Gets [property@Item:insert-text].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_item_get_insert_text (AutocompleteItem *self);

/**
 * autocomplete_item_set_insert_text:
 * @self: the item
 * @insert_text: (nullable): the new value
 *
 * Sets [property@Item:insert-text].
 */
void autocomplete_item_set_insert_text (AutocompleteItem *self, const char *insert_text);

/**
 * AutocompleteItem:caret-offset:
 *
 * Where the caret goes, in characters from the start of the inserted text. A negative number,
 * as by default, means the end.
 */

/**
 * autocomplete_item_get_caret_offset:
 * @self: the item
 *
 * Gets [property@Item:caret-offset].
 *
 * Returns: its value
 */
int autocomplete_item_get_caret_offset (AutocompleteItem *self);

/**
 * autocomplete_item_set_caret_offset:
 * @self: the item
 * @caret_offset: the new value
 *
 * Sets [property@Item:caret-offset].
 */
void autocomplete_item_set_caret_offset (AutocompleteItem *self, int caret_offset);

/**
 * AutocompleteItem:commit-characters:
 *
 * Typing one of these characters accepts the selected item first.
 */

/**
 * autocomplete_item_get_commit_characters:
 * @self: the item
 *
 * Gets [property@Item:commit-characters].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_item_get_commit_characters (AutocompleteItem *self);

/**
 * autocomplete_item_set_commit_characters:
 * @self: the item
 * @commit_characters: (nullable): the new value
 *
 * Sets [property@Item:commit-characters].
 */
void autocomplete_item_set_commit_characters (
    AutocompleteItem *self,
    const char *commit_characters);

/**
 * AutocompleteItem:documentation:
 *
 * Plain text for the details pane. It may be set while the item is showing.
 */

/**
 * autocomplete_item_get_documentation:
 * @self: the item
 *
 * Gets [property@Item:documentation].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_item_get_documentation (AutocompleteItem *self);

/**
 * autocomplete_item_set_documentation:
 * @self: the item
 * @documentation: (nullable): the new value
 *
 * Sets [property@Item:documentation].
 */
void autocomplete_item_set_documentation (AutocompleteItem *self, const char *documentation);

/**
 * AutocompleteItem:snippet:
 *
 * A snippet in the syntax of the Language Server Protocol, such as `f(${1:a})$0`. In a text view,
 * it is expanded in place of the inserted text.
 */

/**
 * autocomplete_item_get_snippet:
 * @self: the item
 *
 * Gets [property@Item:snippet].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_item_get_snippet (AutocompleteItem *self);

/**
 * autocomplete_item_set_snippet:
 * @self: the item
 * @snippet: (nullable): the new value
 *
 * Sets [property@Item:snippet].
 */
void autocomplete_item_set_snippet (AutocompleteItem *self, const char *snippet);

/**
 * AutocompleteItem:data:
 *
 * Any object of the app's.
 */

/**
 * autocomplete_item_get_data:
 * @self: the item
 *
 * Gets [property@Item:data].
 *
 * Returns: (transfer none) (nullable): its value
 */
GObject *autocomplete_item_get_data (AutocompleteItem *self);

/**
 * autocomplete_item_set_data:
 * @self: the item
 * @data: (nullable): the new value
 *
 * Sets [property@Item:data].
 */
void autocomplete_item_set_data (AutocompleteItem *self, GObject *data);

/**
 * AutocompleteItem:keywords:
 *
 * More texts to match, such as a person's name beside their handle. The best score counts, and the
 * key wins a tie. Set them before the item is listed where you can, since a later change has every
 * list read again.
 */

/**
 * autocomplete_item_get_keywords:
 * @self: the item
 *
 * Gets [property@Item:keywords].
 *
 * Returns: (array zero-terminated=1) (transfer full): its value
 */
char **autocomplete_item_get_keywords (AutocompleteItem *self);

/**
 * autocomplete_item_set_keywords:
 * @self: the item
 * @keywords: (array zero-terminated=1): the new value
 *
 * Sets [property@Item:keywords].
 */
void autocomplete_item_set_keywords (
    AutocompleteItem *self,
    const char * const *keywords);

/**
 * AutocompleteItem:deprecated:
 *
 * Whether the row is struck through. False by default.
 */

/**
 * autocomplete_item_get_deprecated:
 * @self: the item
 *
 * Gets [property@Item:deprecated].
 *
 * Returns: its value
 */
gboolean autocomplete_item_get_deprecated (AutocompleteItem *self);

/**
 * autocomplete_item_set_deprecated:
 * @self: the item
 * @deprecated: the new value
 *
 * Sets [property@Item:deprecated].
 */
void autocomplete_item_set_deprecated (
    AutocompleteItem *self,
    gboolean deprecated);

/**
 * AutocompleteItem:documentation-attributes:
 *
 * Pango attributes for the documentation, such as bold or monospace ranges.
 */

/**
 * autocomplete_item_get_documentation_attributes:
 * @self: the item
 *
 * Gets [property@Item:documentation-attributes].
 *
 * Returns: (transfer none) (nullable): its value
 */
PangoAttrList *autocomplete_item_get_documentation_attributes (AutocompleteItem *self);

/**
 * autocomplete_item_set_documentation_attributes:
 * @self: the item
 * @documentation_attributes: (nullable): the new value
 *
 * Sets [property@Item:documentation-attributes].
 */
void autocomplete_item_set_documentation_attributes (
    AutocompleteItem *self,
    PangoAttrList *documentation_attributes);

/**
 * autocomplete_item_set_range:
 * @self: the item
 * @context: the run of the flow that the offsets belong to
 * @start: where the range starts, in characters
 * @end: where it ends
 *
 * Has the item replace a range of its own, in place of the typed word. The offsets are those of
 * the text as it was in the context. What is typed after that is replaced as well.
 */
void autocomplete_item_set_range (
    AutocompleteItem *self,
    AutocompleteContext *context,
    int start,
    int end);

/**
 * autocomplete_item_add_edit:
 * @self: the item
 * @context: the run of the flow that the offsets belong to
 * @start: where the range starts, in characters
 * @end: where it ends
 * @text: what takes its place
 *
 * Has the item make a further edit when it is accepted, such as an import, in the same undo step.
 * The offsets are those of the text as it was in the context. An edit that overlaps the item's
 * range is left out.
 */
void autocomplete_item_add_edit (
    AutocompleteItem *self,
    AutocompleteContext *context,
    int start,
    int end,
    const char *text);

/**
 * AutocompleteItem:continues:
 *
 * Whether the sources are asked again at the caret once it has been accepted. No closing text is
 * added then, so its text has to end as it needs to. False by default.
 *
 * Since: 1.2
 */

/**
 * autocomplete_item_get_continues:
 * @self: the item
 *
 * Gets [property@Item:continues].
 *
 * Returns: its value
 *
 * Since: 1.2
 */
gboolean autocomplete_item_get_continues (AutocompleteItem *self);

/**
 * autocomplete_item_set_continues:
 * @self: the item
 * @continues: the new value
 *
 * Sets [property@Item:continues].
 *
 * Since: 1.2
 */
void autocomplete_item_set_continues (
    AutocompleteItem *self,
    gboolean continues);

/**
 * AutocompleteItem:token-id:
 *
 * Any string of the app's. Accepting the item then makes a [class@Token] with this id, and a
 * history knows the item by it. None by default.
 *
 * Since: 1.2
 */

/**
 * autocomplete_item_get_token_id:
 * @self: the item
 *
 * Gets [property@Item:token-id].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.2
 */
const char *autocomplete_item_get_token_id (AutocompleteItem *self);

/**
 * autocomplete_item_set_token_id:
 * @self: the item
 * @token_id: (nullable): the new value
 *
 * Sets [property@Item:token-id].
 *
 * Since: 1.2
 */
void autocomplete_item_set_token_id (
    AutocompleteItem *self,
    const char *token_id);

/**
 * AutocompleteItem:sensitive:
 *
 * If false, the row is dimmed, the arrows pass it, and nothing takes it. True by default.
 *
 * Since: 1.2
 */

/**
 * autocomplete_item_get_sensitive:
 * @self: the item
 *
 * Gets [property@Item:sensitive].
 *
 * Returns: its value
 *
 * Since: 1.2
 */
gboolean autocomplete_item_get_sensitive (AutocompleteItem *self);

/**
 * autocomplete_item_set_sensitive:
 * @self: the item
 * @sensitive: the new value
 *
 * Sets [property@Item:sensitive].
 *
 * Since: 1.2
 */
void autocomplete_item_set_sensitive (
    AutocompleteItem *self,
    gboolean sensitive);

/**
 * AutocompleteItem:kind:
 *
 * A word for what the item is. A language server's items have the protocol's name in lower case with
 * hyphens, such as `enum-member`. None by default.
 *
 * Since: 1.2
 */

/**
 * autocomplete_item_get_kind:
 * @self: the item
 *
 * Gets [property@Item:kind].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.2
 */
const char *autocomplete_item_get_kind (AutocompleteItem *self);

/**
 * autocomplete_item_set_kind:
 * @self: the item
 * @kind: (nullable): the new value
 *
 * Sets [property@Item:kind].
 *
 * Since: 1.2
 */
void autocomplete_item_set_kind (
    AutocompleteItem *self,
    const char *kind);

G_END_DECLS
