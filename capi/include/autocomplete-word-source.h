/* The words of the buffer, and of other buffers. */

#pragma once

#include <gtk/gtk.h>

#include "autocomplete-source.h"

G_BEGIN_DECLS

/**
 * AutocompleteWordSource:
 *
 * Completes the words that the view's buffer already has, nearest first among equal scores.
 */
#define AUTOCOMPLETE_TYPE_WORD_SOURCE (autocomplete_word_source_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteWordSource, autocomplete_word_source,
    AUTOCOMPLETE, WORD_SOURCE, AutocompleteSource)

/**
 * autocomplete_word_source_new:
 *
 * Makes the source.
 *
 * Returns: (transfer full): a new source
 */
AutocompleteWordSource *autocomplete_word_source_new (void);

/**
 * autocomplete_word_source_add_buffer:
 * @self: the word source
 * @buffer: another buffer
 *
 * Also offers the words of a buffer, for as long as somebody else keeps it.
 */
void autocomplete_word_source_add_buffer (AutocompleteWordSource *self, GtkTextBuffer *buffer);

/**
 * autocomplete_word_source_remove_buffer:
 * @self: the word source
 * @buffer: a buffer that was added
 *
 * Undoes [method@WordSource.add_buffer].
 */
void autocomplete_word_source_remove_buffer (AutocompleteWordSource *self, GtkTextBuffer *buffer);

/**
 * AutocompleteWordSource:ignored-words:
 *
 * Words that are never offered, such as keywords that another source has.
 */

/**
 * autocomplete_word_source_get_ignored_words:
 * @self: the word source
 *
 * Gets [property@WordSource:ignored-words].
 *
 * Returns: (array zero-terminated=1) (transfer full): its value
 */
char **autocomplete_word_source_get_ignored_words (AutocompleteWordSource *self);

/**
 * autocomplete_word_source_set_ignored_words:
 * @self: the word source
 * @ignored_words: (array zero-terminated=1): the new value
 *
 * Sets [property@WordSource:ignored-words].
 */
void autocomplete_word_source_set_ignored_words (
    AutocompleteWordSource *self,
    const char * const *ignored_words);

/**
 * AutocompleteWordSource:word-characters:
 *
 * More characters that join the letters of a word, such as `-`.
 */

/**
 * autocomplete_word_source_get_word_characters:
 * @self: the word source
 *
 * Gets [property@WordSource:word-characters].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_word_source_get_word_characters (AutocompleteWordSource *self);

/**
 * autocomplete_word_source_set_word_characters:
 * @self: the word source
 * @word_characters: (nullable): the new value
 *
 * Sets [property@WordSource:word-characters].
 */
void autocomplete_word_source_set_word_characters (
    AutocompleteWordSource *self,
    const char *word_characters);

/**
 * AutocompleteWordSource:adapt-case:
 *
 * Whether words are matched without regard to case, and inserted with the capitals that were
 * typed. False by default.
 */

/**
 * autocomplete_word_source_get_adapt_case:
 * @self: the word source
 *
 * Gets [property@WordSource:adapt-case].
 *
 * Returns: its value
 */
gboolean autocomplete_word_source_get_adapt_case (AutocompleteWordSource *self);

/**
 * autocomplete_word_source_set_adapt_case:
 * @self: the word source
 * @adapt_case: the new value
 *
 * Sets [property@WordSource:adapt-case].
 */
void autocomplete_word_source_set_adapt_case (
    AutocompleteWordSource *self,
    gboolean adapt_case);

G_END_DECLS
