#include "machine/hercules_private.h"

enum { USUAL_CONSOLE = 0x01F, USUAL_EPOCH = 1900 };

static void import_clear(Import *import)
{
    g_ptr_array_unref(import->statements);
    g_ptr_array_unref(import->bases);
    g_hash_table_unref(import->symbols);
    g_hash_table_unref(import->new_tapes);
    json_object_unref(import->machine);
    json_array_unref(import->devices);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Import, import_clear)

static JsonObject *new_machine(const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    char *dot = strrchr(name, '.');
    if (dot && dot > name)
        *dot = '\0';
    JsonObject *machine = json_object_new();
    json_object_set_string_member(machine, "format", "model115-machine");
    json_object_set_int_member(machine, "version", 1);
    json_object_set_string_member(machine, "name", name);
    json_object_set_string_member(machine, "storage", "2M"); /* Hercules' default */
    return machine;
}

static bool is_device_statement(const Statement *statement)
{
    const char *first = statement->words[0];
    return g_ascii_isdigit(*first) ||
           (!hercules_is_keyword(first) && !first[strspn(first, "0123456789ABCDEFabcdef,.-")]);
}

/* System parameters come first, wherever they stand, as the devices depend on them. */
static bool convert_statements(Import *import, bool devices, GError **error)
{
    for (unsigned i = 0; i < import->statements->len; i++) {
        Statement *statement = import->statements->pdata[i];
        if (!statement->words[0] || is_device_statement(statement) != devices)
            continue;
        if (!(devices ? import_device_statement : import_system_statement)(import, statement, error))
            return fail_within(error, "%s: ", statement->place);
    }
    return true;
}

/* A Model 115 always has its console, so one that the configuration lacks goes where it is in nobody's way. */
static void place_spare_console(Import *import)
{
    unsigned address = USUAL_CONSOLE;
    while (import->taken[address])
        address = (address + 1) % DEVICE_ADDRESSES;
    g_autofree char *text = g_strdup_printf("%03X", address);
    JsonObject *console = json_object_new();
    json_object_set_string_member(console, "address", text);
    json_object_set_string_member(console, "mode", "1052");
    json_object_set_object_member(import->machine, "console", console);
}

static void collect_notes(const Import *import, GPtrArray *notes)
{
    if (!import->architecture_stated)
        g_ptr_array_add(notes, g_strdup_printf("%s: it has no ARCHMODE statement, and is taken to be for a System/370",
                                               import->source->path));
    for (unsigned i = 0; i < import->statements->len; i++) {
        const Statement *statement = import->statements->pdata[i];
        g_auto(GStrv) words = g_regex_split_simple("\\s+", statement->text, 0, 0);
        g_autofree char *text = g_strjoinv(" ", words);
        for (unsigned j = 0; j < statement->notes->len; j++)
            g_ptr_array_add(
                notes, g_strdup_printf("%s: %s: %s", statement->place, text, (const char *)statement->notes->pdata[j]));
    }
}

static char *machine_text(Import *import)
{
    int years = import->year_offset + USUAL_EPOCH - import->epoch;
    if (years)
        json_object_set_int_member(import->machine, "year_offset", years);
    if (!import->has_console)
        place_spare_console(import);
    json_object_set_array_member(import->machine, "devices", json_array_ref(import->devices));
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), import->machine);
    g_autofree char *text = json_to_string(root, true);
    return g_strconcat(text, "\n", NULL);
}

char *hercules_convert(const HerculesSource *source, GPtrArray *notes, GError **error)
{
    g_auto(Import) import = {
        .source = source,
        .statements = g_ptr_array_new_with_free_func((GDestroyNotify)hercules_statement_free),
        .symbols = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .bases = g_ptr_array_new_with_free_func(g_free),
        .machine = new_machine(source->path),
        .devices = json_array_new(),
        .new_tapes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .terminal_port = "3270",
        .epoch = USUAL_EPOCH,
    };
    import_find_bases(&import);
    if (!import_read(&import, source->path, error) || !convert_statements(&import, false, error))
        return NULL;
    import_choose_base(&import);
    if (!convert_statements(&import, true, error))
        return NULL;
    collect_notes(&import, notes);
    return machine_text(&import);
}
