/* The widget in a row. */

#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/**
 * AutocompleteCell:
 *
 * The contents of one row: a box that knows its item.
 *
 * The file `person.ui` describes the cell type `person`, as a cell with the id `person`. Cells
 * are reused, so the properties change while it lives.
 *
 * ## CSS nodes
 *
 * One node, `autocompletecell`.
 */
#define AUTOCOMPLETE_TYPE_CELL (autocomplete_cell_get_type ())
G_DECLARE_DERIVABLE_TYPE (AutocompleteCell, autocomplete_cell,
    AUTOCOMPLETE, CELL, GtkBox)

/**
 * AutocompleteCellClass:
 * @parent_class: the parent class
 *
 * The class of [class@Cell].
 */
struct _AutocompleteCellClass
{
  GtkBoxClass parent_class;

  /*< private >*/
  gpointer padding[16];
};

/**
 * AutocompleteCell:item:
 *
 * The object that the row stands for. `NULL` while the cell is not in use.
 */

/**
 * autocomplete_cell_get_item:
 * @self: the cell
 *
 * Gets [property@Cell:item].
 *
 * Returns: (transfer none) (nullable): its value
 */
GObject *autocomplete_cell_get_item (AutocompleteCell *self);

/**
 * AutocompleteCell:text:
 *
 * The item's text on one line, or the label of an [class@Item].
 */

/**
 * autocomplete_cell_get_text:
 * @self: the cell
 *
 * Gets [property@Cell:text].
 *
 * Returns: (transfer none): its value
 */
const char *autocomplete_cell_get_text (AutocompleteCell *self);

/**
 * AutocompleteCell:highlight:
 *
 * Attributes that embolden the matched letters of the text.
 */

/**
 * autocomplete_cell_get_highlight:
 * @self: the cell
 *
 * Gets [property@Cell:highlight].
 *
 * Returns: (transfer none) (nullable): its value
 */
PangoAttrList *autocomplete_cell_get_highlight (AutocompleteCell *self);

/**
 * AutocompleteCell:filter:
 *
 * What was typed, without the marker.
 *
 * Since: 1.1
 */

/**
 * autocomplete_cell_get_filter:
 * @self: the cell
 *
 * Gets [property@Cell:filter].
 *
 * Returns: its value
 *
 * Since: 1.1
 */
const char *autocomplete_cell_get_filter (AutocompleteCell *self);

/**
 * AutocompleteCell:keyword:
 *
 * The keyword that has matched, if the item was found by one.
 *
 * Since: 1.1
 */

/**
 * autocomplete_cell_get_keyword:
 * @self: the cell
 *
 * Gets [property@Cell:keyword].
 *
 * Returns: (nullable): its value
 *
 * Since: 1.1
 */
const char *autocomplete_cell_get_keyword (AutocompleteCell *self);

G_END_DECLS
