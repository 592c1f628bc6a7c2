/* Completion from a language server. */

#pragma once

#include "autocomplete-source.h"

G_BEGIN_DECLS

/**
 * AutocompleteLanguageServerState:
 * @AUTOCOMPLETE_LANGUAGE_SERVER_STATE_STARTING: It is being started, or started again after a crash.
 * @AUTOCOMPLETE_LANGUAGE_SERVER_STATE_RUNNING: It takes requests.
 * @AUTOCOMPLETE_LANGUAGE_SERVER_STATE_FAILED: It could not be started, has crashed too often or has
 *   broken the protocol.
 * @AUTOCOMPLETE_LANGUAGE_SERVER_STATE_STOPPED: The app has stopped it.
 *
 * Where a [class@LanguageServer] is in its life.
 */
typedef enum {
  AUTOCOMPLETE_LANGUAGE_SERVER_STATE_STARTING,
  AUTOCOMPLETE_LANGUAGE_SERVER_STATE_RUNNING,
  AUTOCOMPLETE_LANGUAGE_SERVER_STATE_FAILED,
  AUTOCOMPLETE_LANGUAGE_SERVER_STATE_STOPPED,
} AutocompleteLanguageServerState;

#define AUTOCOMPLETE_TYPE_LANGUAGE_SERVER_STATE (autocomplete_language_server_state_get_type ())
GType autocomplete_language_server_state_get_type (void);

/**
 * AutocompleteLanguageServer:
 *
 * One language server, which many sources can share.
 *
 * Its process starts once the main loop runs, and ends with the object or with the app. This class
 * is missing from a library that was built with `-Dlsp=false`.
 */
#define AUTOCOMPLETE_TYPE_LANGUAGE_SERVER (autocomplete_language_server_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteLanguageServer, autocomplete_language_server,
    AUTOCOMPLETE, LANGUAGE_SERVER, GObject)

/**
 * autocomplete_language_server_new:
 * @argv: (array zero-terminated=1): the command and its arguments
 * @root: the project's folder
 *
 * Makes a server that runs a command.
 *
 * Returns: (transfer full): the server
 */
AutocompleteLanguageServer *autocomplete_language_server_new (
    const char * const *argv,
    GFile *root);

/**
 * autocomplete_language_server_new_connected:
 * @initialize_result: the server's result of `initialize`, as JSON
 *
 * Makes a server that stands for a connection which the app has already. The app keeps the
 * documents in step, and carries each request that [signal@LanguageServer::send-request] hands it.
 *
 * Returns: (transfer full): the server
 */
AutocompleteLanguageServer *autocomplete_language_server_new_connected (const char *initialize_result);

/**
 * AutocompleteLanguageServer::send-request:
 * @self: the server
 * @id: what identifies the request in its answer
 * @method: the protocol's method
 * @params: its parameters, as JSON
 * @cancellable: cancelled when the answer no longer matters
 *
 * Emitted by a server from [ctor@LanguageServer.new_connected] for each request. The handler
 * answers, then or later, with [method@LanguageServer.reply] or [method@LanguageServer.fail].
 */

/**
 * autocomplete_language_server_reply:
 * @self: the server
 * @id: the request
 * @result: its result, as JSON
 *
 * Answers a request.
 */
void autocomplete_language_server_reply (
    AutocompleteLanguageServer *self,
    guint id,
    const char *result);

/**
 * autocomplete_language_server_fail:
 * @self: the server
 * @id: the request
 * @error: what went wrong
 *
 * Answers a request with an error.
 */
void autocomplete_language_server_fail (
    AutocompleteLanguageServer *self,
    guint id,
    const GError *error);

/**
 * autocomplete_language_server_stop:
 * @self: the server
 *
 * Asks the process to end, and kills it if it has not done so within a few seconds.
 */
void autocomplete_language_server_stop (AutocompleteLanguageServer *self);

/**
 * AutocompleteLanguageServer:argv:
 *
 * The command and its arguments. No shell reads them.
 */

/**
 * autocomplete_language_server_get_argv:
 * @self: the server
 *
 * Gets [property@LanguageServer:argv].
 *
 * Returns: (array zero-terminated=1) (transfer full): its value
 */
char **autocomplete_language_server_get_argv (AutocompleteLanguageServer *self);

/**
 * AutocompleteLanguageServer:root:
 *
 * The project's folder, in which the command runs.
 */

/**
 * autocomplete_language_server_get_root:
 * @self: the server
 *
 * Gets [property@LanguageServer:root].
 *
 * Returns: (transfer none) (nullable): its value
 */
GFile *autocomplete_language_server_get_root (AutocompleteLanguageServer *self);

/**
 * AutocompleteLanguageServer:state:
 *
 * Where it is in its life.
 */

/**
 * autocomplete_language_server_get_state:
 * @self: the server
 *
 * Gets [property@LanguageServer:state].
 *
 * Returns: its value
 */
AutocompleteLanguageServerState autocomplete_language_server_get_state (AutocompleteLanguageServer *self);

/**
 * AutocompleteLanguageServer:error:
 *
 * Why it has failed, if it has.
 */

/**
 * autocomplete_language_server_dup_error:
 * @self: the server
 *
 * Gets [property@LanguageServer:error].
 *
 * Returns: (transfer full) (nullable): its value
 */
GError *autocomplete_language_server_dup_error (AutocompleteLanguageServer *self);

/**
 * AutocompleteLanguageServer:timeout:
 *
 * How many milliseconds a reply may take. 20,000 by default.
 */

/**
 * autocomplete_language_server_get_timeout:
 * @self: the server
 *
 * Gets [property@LanguageServer:timeout].
 *
 * Returns: its value
 */
guint autocomplete_language_server_get_timeout (AutocompleteLanguageServer *self);

/**
 * autocomplete_language_server_set_timeout:
 * @self: the server
 * @timeout: the new value
 *
 * Sets [property@LanguageServer:timeout].
 */
void autocomplete_language_server_set_timeout (
    AutocompleteLanguageServer *self,
    guint timeout);

/**
 * AutocompleteLanguageServer:initialization-options:
 *
 * The `initializationOptions` for each start, as JSON. Setting them right after the server is made
 * is in time for the first.
 *
 * Since: 1.1
 */

/**
 * autocomplete_language_server_get_initialization_options:
 * @self: the server
 *
 * Gets [property@LanguageServer:initialization-options].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.1
 */
const char *autocomplete_language_server_get_initialization_options (AutocompleteLanguageServer *self);

/**
 * autocomplete_language_server_set_initialization_options:
 * @self: the server
 * @initialization_options: (nullable): the new value
 *
 * Sets [property@LanguageServer:initialization-options].
 *
 * Since: 1.1
 */
void autocomplete_language_server_set_initialization_options (
    AutocompleteLanguageServer *self,
    const char *initialization_options);

/**
 * AutocompleteLanguageServer:settings:
 *
 * The server's settings, as JSON. It gets them when it starts, when it asks for a section, and
 * when they change.
 *
 * Since: 1.1
 */

/**
 * autocomplete_language_server_get_settings:
 * @self: the server
 *
 * Gets [property@LanguageServer:settings].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.1
 */
const char *autocomplete_language_server_get_settings (AutocompleteLanguageServer *self);

/**
 * autocomplete_language_server_set_settings:
 * @self: the server
 * @settings: (nullable): the new value
 *
 * Sets [property@LanguageServer:settings].
 *
 * Since: 1.1
 */
void autocomplete_language_server_set_settings (
    AutocompleteLanguageServer *self,
    const char *settings);

/**
 * AutocompleteLanguageServer:environment:
 *
 * `NAME=value` strings that are added to the environment of the process, at each start.
 *
 * Since: 1.1
 */

/**
 * autocomplete_language_server_get_environment:
 * @self: the server
 *
 * Gets [property@LanguageServer:environment].
 *
 * Returns: (transfer full) (array zero-terminated=1): its value
 *
 * Since: 1.1
 */
char **autocomplete_language_server_get_environment (AutocompleteLanguageServer *self);

/**
 * autocomplete_language_server_set_environment:
 * @self: the server
 * @environment: (array zero-terminated=1): the new value
 *
 * Sets [property@LanguageServer:environment].
 *
 * Since: 1.1
 */
void autocomplete_language_server_set_environment (
    AutocompleteLanguageServer *self,
    const char * const *environment);

/**
 * autocomplete_language_server_send_notification:
 * @self: the server
 * @method: its method, such as `workspace/didRenameFiles`
 * @params: its parameters, as JSON
 *
 * Sends any other notification. The changes of all documents go first. A server that is starting
 * gets it once it runs.
 *
 * Since: 1.1
 */
void autocomplete_language_server_send_notification (
    AutocompleteLanguageServer *self,
    const char *method,
    const char *params);

/**
 * AutocompleteLanguageServerSource:
 *
 * Completes one document from a [class@LanguageServer].
 */
#define AUTOCOMPLETE_TYPE_LANGUAGE_SERVER_SOURCE (autocomplete_language_server_source_get_type ())
G_DECLARE_FINAL_TYPE (AutocompleteLanguageServerSource, autocomplete_language_server_source,
    AUTOCOMPLETE, LANGUAGE_SERVER_SOURCE, AutocompleteSource)

/**
 * autocomplete_language_server_source_new:
 * @server: the server to ask
 * @file: the file that the view shows
 * @language_id: the protocol's name for its language, such as `c` or `python`
 *
 * Makes a source for a file, whose text is that of the view that it completes in.
 *
 * Returns: (transfer full): the source
 */
AutocompleteLanguageServerSource *autocomplete_language_server_source_new (
    AutocompleteLanguageServer *server,
    GFile *file,
    const char *language_id);

/**
 * AutocompleteLanguageServerSource:server:
 *
 * The server that is asked.
 */

/**
 * autocomplete_language_server_source_get_server:
 * @self: the source
 *
 * Gets [property@LanguageServerSource:server].
 *
 * Returns: (transfer none) (nullable): its value
 */
AutocompleteLanguageServer *autocomplete_language_server_source_get_server (AutocompleteLanguageServerSource *self);

/**
 * AutocompleteLanguageServerSource:file:
 *
 * The file that the view shows. It need not exist.
 */

/**
 * autocomplete_language_server_source_get_file:
 * @self: the source
 *
 * Gets [property@LanguageServerSource:file].
 *
 * Returns: (transfer none) (nullable): its value
 */
GFile *autocomplete_language_server_source_get_file (AutocompleteLanguageServerSource *self);

/**
 * AutocompleteLanguageServerSource:language-id:
 *
 * The protocol's name for the file's language, such as `c` or `python`.
 */

/**
 * autocomplete_language_server_source_get_language_id:
 * @self: the source
 *
 * Gets [property@LanguageServerSource:language-id].
 *
 * Returns: (transfer none) (nullable): its value
 */
const char *autocomplete_language_server_source_get_language_id (AutocompleteLanguageServerSource *self);

/**
 * AutocompleteLanguageServerSource:word-characters:
 *
 * More characters that belong to a name. Unless it is set, they are those of the language, such as
 * `-` in CSS and Blueprint.
 *
 * Since: 1.1
 */

/**
 * autocomplete_language_server_source_get_word_characters:
 * @self: the source
 *
 * Gets [property@LanguageServerSource:word-characters].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.1
 */
const char *autocomplete_language_server_source_get_word_characters (AutocompleteLanguageServerSource *self);

/**
 * autocomplete_language_server_source_set_word_characters:
 * @self: the source
 * @word_characters: (nullable): the new value
 *
 * Sets [property@LanguageServerSource:word-characters].
 *
 * Since: 1.1
 */
void autocomplete_language_server_source_set_word_characters (
    AutocompleteLanguageServerSource *self,
    const char *word_characters);

/**
 * autocomplete_language_server_source_did_save:
 * @self: the source
 *
 * Tells the server that the app has saved the file, so that other files see what it has now.
 *
 * Since: 1.1
 */
void autocomplete_language_server_source_did_save (AutocompleteLanguageServerSource *self);

/**
 * AutocompleteLanguageServerSource:signature-help:
 *
 * Whether the signature of a call shows while the caret is in its arguments. False by default.
 *
 * Since: 1.2
 */

/**
 * autocomplete_language_server_source_get_signature_help:
 * @self: the source
 *
 * Gets [property@LanguageServerSource:signature-help].
 *
 * Returns: its value
 *
 * Since: 1.2
 */
gboolean autocomplete_language_server_source_get_signature_help (AutocompleteLanguageServerSource *self);

/**
 * autocomplete_language_server_source_set_signature_help:
 * @self: the source
 * @signature_help: the new value
 *
 * Sets [property@LanguageServerSource:signature-help].
 *
 * Since: 1.2
 */
void autocomplete_language_server_source_set_signature_help (
    AutocompleteLanguageServerSource *self,
    gboolean signature_help);

/**
 * AutocompleteLanguageServerSource:signature:
 *
 * The label of the signature that shows, if one does.
 *
 * Since: 1.2
 */

/**
 * autocomplete_language_server_source_get_signature:
 * @self: the source
 *
 * Gets [property@LanguageServerSource:signature].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.2
 */
const char *autocomplete_language_server_source_get_signature (AutocompleteLanguageServerSource *self);

/**
 * AutocompleteLanguageServerSource:active-parameter:
 *
 * The text of that signature's marked parameter, if it has one.
 *
 * Since: 1.2
 */

/**
 * autocomplete_language_server_source_get_active_parameter:
 * @self: the source
 *
 * Gets [property@LanguageServerSource:active-parameter].
 *
 * Returns: (transfer none) (nullable): its value
 *
 * Since: 1.2
 */
const char *autocomplete_language_server_source_get_active_parameter (AutocompleteLanguageServerSource *self);

G_END_DECLS
