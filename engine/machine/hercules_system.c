/* System parameters: those that a machine file has something for, and why it has nothing for the others. */
#include "base/text.h"
#include "machine/hercules_private.h"

enum { FIRST_YEAR = 1900, MOST_YEARS = 142 };

static bool is_word(const char *word, const char *wanted)
{
    return g_ascii_strcasecmp(word, wanted) == 0;
}

static bool architecture(Import *import, Statement *statement, GError **error)
{
    static const char *const system370[] = {"S/370", "S370", "370", NULL};
    static const char *const facility_words[] = {"ENABLE", "DISABLE", "QUERY", NULL};
    const char *name = statement->words[1];
    int index = 0;
    if (text_to_choice(name, facility_words, &index, NULL)) {
        hercules_note(statement, "the facilities are those of a System/370, and cannot be switched");
        return true;
    }
    import->architecture_stated = true;
    return text_to_choice(name, system370, &index, NULL) ||
           fail(error, "the configuration is for %s, and only System/370 (S/370) is emulated", name);
}

static bool main_size(Import *import, Statement *statement, GError **error)
{
    static const char units[] = "BKMGTPE";
    char *end = NULL;
    const char *text = statement->words[1];
    double bytes = (double)g_ascii_strtoull(text, &end, 10);
    const char *unit = strchr(units, *end ? g_ascii_toupper(*end) : 'M');
    if (!g_ascii_isdigit(*text) || !unit)
        return fail(error, "\"%s\" is not a size, such as 2 (megabytes) or 256K", text);
    for (; unit > units; unit--)
        bytes *= 1024;
    unsigned size = (unsigned)CLAMP(bytes, 64 * 1024, ADDRESS_SPACE) & ~BLOCK_MASK;
    g_autofree char *storage =
        size % (1 << 20) ? g_strdup_printf("%uK", size >> 10) : g_strdup_printf("%uM", size >> 20);
    json_object_set_string_member(import->machine, "storage", storage);
    if (size != bytes)
        hercules_note(statement, "storage is from 64K to 16M in steps of 2K, so it is %s", storage);
    if (statement->words[2] && g_ascii_strncasecmp(statement->words[2], "UNLOCK", strlen("UNLOCK")) != 0)
        hercules_note(statement, "storage is never locked in the host's memory");
    return true;
}

static bool code_page(Import *import, Statement *statement, GError **error)
{
    const char *mapping = statement->words[1], *slash = strchr(mapping, '/');
    const char *name = slash ? slash + 1 + strcspn(slash + 1, "0123456789") : is_word(mapping, "default") ? "037" : "";
    int index = 0;
    bool known = text_to_choice(name, code_page_names, &index, NULL);
    json_object_set_string_member(import->machine, "code_page", known ? code_page_names[index] : "037");
    if (!known)
        hercules_note(statement, "there is no such code page here, so 037 is used");
    if (g_str_has_prefix(mapping, "437/") || g_str_has_prefix(mapping, "850/"))
        hercules_note(statement, "text files are read as Unicode or Windows-1252, and not in a PC's code page");
    return true;
}

static bool console_port(Import *import, Statement *statement, GError **error)
{
    const char *place = statement->words[1], *colon = strrchr(place, ':');
    import->terminal_port = place;
    return text_to_number(colon ? colon + 1 : place, 1, UINT16_MAX, &(int64_t){0}, error);
}

static bool read_years(const char *text, int64_t minimum, int64_t maximum, int *years, GError **error)
{
    int64_t number = 0;
    if (!text_to_number(text + (*text == '+'), minimum, maximum, &number, error))
        return false;
    *years = (int)number;
    return true;
}

static bool epoch(Import *import, Statement *statement, GError **error)
{
    const char *offset = statement->words[2];
    return read_years(statement->words[1], FIRST_YEAR - 100, FIRST_YEAR + 199, &import->epoch, error) &&
           (!offset || read_years(offset, -MOST_YEARS, MOST_YEARS, &import->year_offset, error));
}

static bool year_offset(Import *import, Statement *statement, GError **error)
{
    return read_years(statement->words[1], -MOST_YEARS, MOST_YEARS, &import->year_offset, error);
}

static bool processors(Import *import, Statement *statement, GError **error)
{
    if (!g_str_equal(statement->words[1], "1"))
        hercules_note(statement, "there is one processor");
    return true;
}

static bool model(Import *import, Statement *statement, GError **error)
{
    if (g_ascii_strtoull(statement->words[1], NULL, 16) != 0x115)
        hercules_note(statement, "the processor says that it is a Model 115");
    return true;
}

static bool expanded_size(Import *import, Statement *statement, GError **error)
{
    if (g_ascii_strtoull(statement->words[1], NULL, 10) != 0)
        hercules_note(statement, "a System/370 has no expanded storage");
    return true;
}

static bool ignore(Import *import, Statement *statement, GError **error)
{
    if (!is_word(statement->words[1], "INCLUDE_ERRORS"))
        hercules_note(statement, "only INCLUDE_ERRORS can be ignored");
    return true;
}

static bool done_while_reading(Import *import, Statement *statement, GError **error)
{
    return true;
}

typedef struct {
    const char *keywords; /* each with a blank on either side */
    bool (*honour)(Import *import, Statement *statement, GError **error);
    unsigned most_values;
    const char *reason; /* why not */
} Parameter;

static const Parameter parameters[] = {
    {" ARCHMODE ARCHLVL ", architecture, 1},
    {" MAINSIZE ", main_size, 2},
    {" CODEPAGE ", code_page, 1},
    {" CNSLPORT ", console_port, 1},
    {" SYSEPOCH ", epoch, 2},
    {" YROFFSET ", year_offset, 1},
    {" NUMCPU MAXCPU ", processors, 1},
    {" CPUMODEL ", model, 1},
    {" XPNDSIZE ", expanded_size, 2},
    {" IGNORE ", ignore, 1},
    {" DEFSYM ", done_while_reading, G_MAXUINT},
    {" DELSYM INCLUDE ", done_while_reading, 1},
    {" CPUSERIAL CPUVERID CPUIDFMT LPARNAME LPARNUM MANUFACTURER MODEL PLANT ",
     .reason = "the processor identifies itself as a Model 115 does"},
    {" TZOFFSET ", .reason = "the clock starts at the host's local time"},
    {" TODDRAG TIMERINT IODELAY CAPPING ", .reason = "clocks and devices keep the real machine's timing"},
    {" LOADPARM ENGINES NUMVEC ASN_AND_LX_REUSE ALRF FACILITY CMPSCPAD PGMPRDOS SHRDPORT SYSGPORT SCLPROOT SCPIMPLY "
     "SCPECHO NETDEV HWLDR ",
     .reason = "it is for equipment that a Model 115 does not have"},
    {" ECPSVM ECPS:VM ", .reason = "there are no VM assists; VM/370 runs without them"},
    {" LEGACYSENSEID ", .reason = "devices answer Sense ID only if the real ones did"},
    {" SH EXEC SHCMDOPT DIAG8CMD SCRIPT REXX HAO ", .reason = "no command or script of the host's is ever run"},
    {" LDMOD MODPATH LSMOD RMMOD ", .reason = "Hercules' modules cannot be loaded"},
    {" IPL IPLC ", .reason = "a machine opens at the program load display; load from there"},
    {" ATTACH DETACH DEVINIT DEFINE ", .reason = "a device stays as its own statement defines it"},
    {" HTTP HTTPPORT HTTPROOT ", .reason = "there is no web server"},
    {" AUTOMOUNT AUTO_SCSI_MOUNT SCSIMOUNT AUTOINIT MOUNTED_TAPE_REINIT ",
     .reason = "tapes are mounted by the operator or a script"},
    {" CCKD DASDCACHE ", .reason = "compressed disks are only read, so there is nothing to tune"},
    {" HERCPRIO CPUPRIO DEVPRIO TODPRIO SRVPRIO HERCNICE DEVTMAX CONKPALV ",
     .reason = "it tunes Hercules' own threads and sockets"},
    {" PANRATE PANTITLE PANOPT LOGOPT MSGLEVEL MSGLVL OSTAILOR PGMTRACE TRACEOPT HERCLOGO LOGOFILE MAXRATES CMDSEP "
     "CMDLEVEL CMDLVL SYMPTOM MSGHLD QUITMOUT PAUSE MESSAGE MSG LOG ",
     .reason = "it is for Hercules' own panel and log"},
};

static const Parameter *find_parameter(const char *word)
{
    g_autofree char *capitals = g_ascii_strup(word, -1);
    g_autofree char *keyword = g_strdup_printf(" %s ", capitals);
    for (size_t i = 0; i < G_N_ELEMENTS(parameters) && !strchr(word, ' '); i++)
        if (strstr(parameters[i].keywords, keyword))
            return &parameters[i];
    return NULL;
}

bool hercules_is_keyword(const char *word)
{
    return find_parameter(word) != NULL;
}

bool import_system_statement(Import *import, Statement *statement, GError **error)
{
    const Parameter *parameter = find_parameter(statement->words[0]);
    if (!parameter || parameter->reason) {
        hercules_note(statement, "%s", parameter ? parameter->reason : "this is not a statement that we know");
        return true;
    }
    if (!statement->words[1])
        return fail(error, "%s needs a value", statement->words[0]);
    if (!parameter->honour(import, statement, error))
        return false;
    if (g_strv_length(statement->words) - 1 > parameter->most_values && !statement->notes->len)
        hercules_note(statement, "%s and what follows it have no meaning there",
                      statement->words[1 + parameter->most_values]);
    return true;
}
