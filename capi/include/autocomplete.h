/* The one header for programs to include. */

#pragma once

#include "autocomplete-async-list.h"
#include "autocomplete-cell.h"
#include "autocomplete-completion.h"
#include "autocomplete-context.h"
#include "autocomplete-history.h"
#include "autocomplete-item.h"
#include "autocomplete-language-server.h"
#include "autocomplete-marker-source.h"
#include "autocomplete-matching.h"
#include "autocomplete-source.h"
#include "autocomplete-text-view.h"
#include "autocomplete-token.h"
#include "autocomplete-trigger.h"
#include "autocomplete-version.h"
#include "autocomplete-word-source.h"

G_BEGIN_DECLS

/**
 * autocomplete_init:
 *
 * Registers the library's types, so that a `.ui` file can name them.
 *
 * It may be called any number of times, and initialises GTK if that has not happened yet. A
 * program that only makes the library's objects in code need not call it.
 */
void autocomplete_init (void);

G_END_DECLS
