/* How items are compared with what is typed. */

#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/**
 * AUTOCOMPLETE_MAX_FILTER_LENGTH:
 *
 * The longest range that is completed, in characters.
 */
#define AUTOCOMPLETE_MAX_FILTER_LENGTH 200

/**
 * AutocompleteMatchingAlgorithm:
 * @AUTOCOMPLETE_MATCHING_ALGORITHM_PREFIX: 1 if the item starts with the filter.
 * @AUTOCOMPLETE_MATCHING_ALGORITHM_PREFIX_SUFFIX_SORTED: As prefix, less 0.01 for each
 *   grapheme left over.
 * @AUTOCOMPLETE_MATCHING_ALGORITHM_SUBSTRING: 1 if the item contains the filter.
 * @AUTOCOMPLETE_MATCHING_ALGORITHM_DICE_COEFFICIENT: Twice the shared letter pairs over all
 *   pairs.
 * @AUTOCOMPLETE_MATCHING_ALGORITHM_SUBLETTERS: The filter's letters in order: the closer
 *   together, the higher.
 * @AUTOCOMPLETE_MATCHING_ALGORITHM_FUZZY: Exact, prefix, word starts, scattered letters, and
 *   last one typo.
 *
 * How an item is scored against the filter. An empty filter scores 1.
 */
typedef enum {
  AUTOCOMPLETE_MATCHING_ALGORITHM_PREFIX,
  AUTOCOMPLETE_MATCHING_ALGORITHM_PREFIX_SUFFIX_SORTED,
  AUTOCOMPLETE_MATCHING_ALGORITHM_SUBSTRING,
  AUTOCOMPLETE_MATCHING_ALGORITHM_DICE_COEFFICIENT,
  AUTOCOMPLETE_MATCHING_ALGORITHM_SUBLETTERS,
  AUTOCOMPLETE_MATCHING_ALGORITHM_FUZZY,
} AutocompleteMatchingAlgorithm;

#define AUTOCOMPLETE_TYPE_MATCHING_ALGORITHM (autocomplete_matching_algorithm_get_type ())
GType autocomplete_matching_algorithm_get_type (void);

/**
 * AutocompleteCaseMatching:
 * @AUTOCOMPLETE_CASE_MATCHING_SENSITIVE: Case must agree.
 * @AUTOCOMPLETE_CASE_MATCHING_SMART: Case must agree only when the filter has a capital.
 * @AUTOCOMPLETE_CASE_MATCHING_INSENSITIVE: Case is ignored.
 *
 * Whether upper and lower case are told apart.
 */
typedef enum {
  AUTOCOMPLETE_CASE_MATCHING_SENSITIVE,
  AUTOCOMPLETE_CASE_MATCHING_SMART,
  AUTOCOMPLETE_CASE_MATCHING_INSENSITIVE,
} AutocompleteCaseMatching;

#define AUTOCOMPLETE_TYPE_CASE_MATCHING (autocomplete_case_matching_get_type ())
GType autocomplete_case_matching_get_type (void);

/**
 * autocomplete_matching_algorithm_score:
 * @algorithm: the algorithm
 * @item: the text of an item
 * @filter: what is typed
 * @case_matching: whether case matters
 * @ignore_accents: whether to ignore accents
 *
 * Scores a text.
 *
 * Returns: a score from 0 to 1
 */
double autocomplete_matching_algorithm_score (
    AutocompleteMatchingAlgorithm algorithm,
    const char *item,
    const char *filter,
    AutocompleteCaseMatching case_matching,
    gboolean ignore_accents);

/**
 * autocomplete_matching_algorithm_matched_ranges:
 * @algorithm: the algorithm
 * @item: the text of an item
 * @filter: what is typed
 * @case_matching: whether case matters
 * @ignore_accents: whether to ignore accents
 * @length: (out): how many offsets there are
 *
 * Finds the graphemes of a text that match.
 *
 * Returns: (array length=length) (transfer full) (nullable): the start and the end of each range, in bytes
 */
guint *autocomplete_matching_algorithm_matched_ranges (
    AutocompleteMatchingAlgorithm algorithm,
    const char *item,
    const char *filter,
    AutocompleteCaseMatching case_matching,
    gboolean ignore_accents,
    guint *length);

G_END_DECLS
