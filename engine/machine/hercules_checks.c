/* Tries what a statement asks for beforehand. A machine file is refused whole for one fault, but Hercules starts
 * without the device, and so must an import. Nothing is written. */
#include "base/files.h"
#include "machine/hercules_private.h"
#include "machine/machine.h"
#include "media/deck.h"
#include "media/tape_image.h"

#include <unistd.h>

bool import_check_unit(const Import *import, JsonObject *entry, GError **error)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), entry);
    g_autofree char *unit = json_to_string(node, false);
    g_autofree char *text = g_strdup_printf("{\"format\": \"model115-machine\", \"version\": 1, \"storage\": \"8K\", "
                                            "\"console\": {\"address\": \"%s\"}, \"devices\": [%s]}",
                                            strstr(unit, "\"address\":\"01F\"") ? "01E" : "01F", unit);
    g_autoptr(GError) cause = NULL;
    g_autoptr(Machine) machine =
        machine_new(&(MachineSource){text, "", import->source->folder, .without_media = true}, &cause);
    /* The line number would be that of a text which nobody has seen. */
    return machine || fail(error, "%s", cause->message + strspn(cause->message, ":0123456789 "));
}

bool import_check_deck(const Import *import, const char *path, DeckFormat format, bool fit, GError **error)
{
    CodePage page;
    g_auto(Deck) deck = {0};
    return code_page_init(&page, json_object_get_string_member_with_default(import->machine, "code_page", "037"),
                          error) &&
           deck_read(&deck, path, &(DeckOptions){format, CARD_COLUMNS, &page, fit}, error);
}

bool import_check_output(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR))
        return fail(error, "there is no folder %s", folder);
    const char *changed = g_file_test(path, G_FILE_TEST_EXISTS) ? path : folder;
    return access(changed, W_OK) == 0 || file_fail(changed, error);
}

bool import_check_tape(Import *import, const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autoptr(TapeImage) image = tape_image_open(path, MEDIA_READ_ONLY, error);
        return image != NULL;
    }
    return import_check_output(path, error) && (g_hash_table_add(import->new_tapes, g_strdup(path)) ||
                                                fail(error, "the new tape %s can be on one drive only", path));
}
