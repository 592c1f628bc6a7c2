#pragma once

/**
 * AUTOCOMPLETE_MAJOR_VERSION:
 *
 * The major version of the headers.
 *
 * Since: 1.1
 */
#define AUTOCOMPLETE_MAJOR_VERSION (1)

/**
 * AUTOCOMPLETE_MINOR_VERSION:
 *
 * The minor version of the headers.
 *
 * Since: 1.1
 */
#define AUTOCOMPLETE_MINOR_VERSION (3)

/**
 * AUTOCOMPLETE_MICRO_VERSION:
 *
 * The micro version of the headers.
 *
 * Since: 1.1
 */
#define AUTOCOMPLETE_MICRO_VERSION (0)

/**
 * AUTOCOMPLETE_CHECK_VERSION:
 * @major: a major version
 * @minor: a minor version
 * @micro: a micro version
 *
 * Whether the headers are of this version or a later one.
 *
 * Since: 1.1
 */
#define AUTOCOMPLETE_CHECK_VERSION(major, minor, micro) \
  (AUTOCOMPLETE_MAJOR_VERSION * 1000000 + AUTOCOMPLETE_MINOR_VERSION * 1000 + AUTOCOMPLETE_MICRO_VERSION >= \
   (major) * 1000000 + (minor) * 1000 + (micro))
