/* What the headers say against what the library does. It needs no display. */

#include <autocomplete.h>

static void
check_sizes (GType type, gsize class_size, gsize instance_size)
{
  GTypeQuery query;

  g_type_query (type, &query);
  g_assert_cmpuint (query.class_size, ==, class_size);
  g_assert_cmpuint (query.instance_size, ==, instance_size);
}

#define CHECK_SIZES(Name, NAME) \
  check_sizes (AUTOCOMPLETE_TYPE_##NAME, sizeof (Autocomplete##Name##Class), sizeof (Autocomplete##Name))

static void
test_sizes (void)
{
  CHECK_SIZES (TextView, TEXT_VIEW);
  CHECK_SIZES (Source, SOURCE);
  CHECK_SIZES (MarkerSource, MARKER_SOURCE);
  CHECK_SIZES (Cell, CELL);

  /* As released. A new virtual method takes its place from the padding. */
  g_assert_cmpuint (sizeof (AutocompleteTextViewClass) - sizeof (GtkTextViewClass), ==, 23 * sizeof (gpointer));
  g_assert_cmpuint (sizeof (AutocompleteSourceClass) - sizeof (GObjectClass), ==, 23 * sizeof (gpointer));
}

#define CHECK_VALUE(TYPE, VALUE, nick) G_STMT_START { \
  g_autoptr (GEnumClass) values = g_type_class_ref (AUTOCOMPLETE_TYPE_##TYPE); \
  g_assert_cmpint (g_enum_get_value_by_nick (values, nick)->value, ==, AUTOCOMPLETE_##TYPE##_##VALUE); \
} G_STMT_END

static void
test_enumerations (void)
{
  CHECK_VALUE (MATCHING_ALGORITHM, FUZZY, "fuzzy");
  CHECK_VALUE (MATCHING_ALGORITHM, SUBSTRING, "substring");
  CHECK_VALUE (CASE_MATCHING, INSENSITIVE, "insensitive");
  CHECK_VALUE (ACTIVATION, MANUAL, "manual");
  CHECK_VALUE (ACCEPT_KEYS, TAB, "tab");
  CHECK_VALUE (SKIN_TONE, MEDIUM_DARK, "medium-dark");
  CHECK_VALUE (REASON, REQUEST, "request");
  CHECK_VALUE (MARKER_PLACEMENT, ANYWHERE, "anywhere");
}

#define EXPECT_CRITICAL(argument, statement) G_STMT_START { \
  g_test_expect_message ("Autocomplete", G_LOG_LEVEL_CRITICAL, "autocomplete_*'" argument "'*"); \
  statement; \
  g_test_assert_expected_messages (); \
} G_STMT_END

static void
test_wrong_arguments (void)
{
  g_autoptr (AutocompleteSource) source = autocomplete_source_new (NULL);

  EXPECT_CRITICAL ("this", g_assert_null (autocomplete_item_get_key (NULL)));
  EXPECT_CRITICAL ("this", g_assert_false (autocomplete_completion_accept ((gpointer) source)));
  EXPECT_CRITICAL ("key", g_assert_null (autocomplete_item_new (NULL)));
  EXPECT_CRITICAL ("name", g_assert_null (autocomplete_trigger_new ("\xff")));
  EXPECT_CRITICAL ("value", autocomplete_source_set_matching_algorithm (source, 99));
  EXPECT_CRITICAL ("value", autocomplete_source_set_items (source, (gpointer) source));
  g_assert_cmpint (autocomplete_source_get_matching_algorithm (source), ==, AUTOCOMPLETE_MATCHING_ALGORITHM_PREFIX);
}

static void
test_ownership (void)
{
  AutocompleteItem *item = autocomplete_item_new ("key");
  g_autoptr (AutocompleteHistory) history = autocomplete_history_new ();
  g_autoptr (GVariant) saved = autocomplete_history_save (history);
  g_autoptr (GError) error = NULL;
  g_autofree guint *ranges = NULL;
  const char *key = autocomplete_item_get_key (item);
  guint length;

  g_assert_true (key == autocomplete_item_get_key (item));
  g_assert_null (autocomplete_item_get_label (item));
  autocomplete_item_set_data (item, G_OBJECT (history));
  g_assert_true (autocomplete_item_get_data (item) == G_OBJECT (history));
  g_assert_finalize_object (item);
  g_assert_cmpuint (G_OBJECT (history)->ref_count, ==, 1);

  g_assert_true (autocomplete_history_restore (history, saved, NULL));
  g_assert_false (autocomplete_history_restore (history, g_variant_new_int32 (1), &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA);

  ranges = autocomplete_matching_algorithm_matched_ranges (
      AUTOCOMPLETE_MATCHING_ALGORITHM_SUBSTRING, "héllo", "éll", AUTOCOMPLETE_CASE_MATCHING_SMART, FALSE, &length);
  g_assert_cmpmem (ranges, length * sizeof (guint), ((guint[]) { 1, 5 }), 2 * sizeof (guint));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/abi/sizes", test_sizes);
  g_test_add_func ("/abi/enumerations", test_enumerations);
  g_test_add_func ("/abi/wrong-arguments", test_wrong_arguments);
  g_test_add_func ("/abi/ownership", test_ownership);
  return g_test_run ();
}
