/* Scripts: every line is parsed and carried out, whether or not those before it succeeded. */
#include "fuzz/fuzz.h"

#include "base/text.h"
#include "script.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

enum { MOST_LINES = 60, INSTRUCTIONS_BETWEEN = 100, LONGEST_COUNT = 4 };

void seed_script(Fuzz *fuzz)
{
    seed_text(fuzz, "# The processor\r\nalter 800 41101001 50100900 47F00800\nSET psw 800\nsetkey 800 10\nkey START\n"
                    "run 5\nwatch 900 4 store real\nbreak 808\nwatches\nstep 3\nback 1\nback-to-write 900\nrewind -1\n"
                    "unwatch all\ndisassemble 800 3\ntrace channels 5\ndisplay 900 4\nspeed 1974\nhistory 1\nstate\n");
    seed_text(fuzz, "key MODESEL\ntype 'A'\nkey ENTER\npoint 2 3\nscreen\nkey CNCL\nload 00C clear\nwait idle 1\n"
                    "expect \"[A-Z]+$\" 1\nreply text\nterminal 0C0\ntype ¬A\nkey PF1 RESET\nunits\ncontinue\n");
    seed_text(fuzz,
              "mount 00C deck.txt code_page=500 format=text\nunit 00C cards 1 ONE TWO\nunit 00C move 1 2 1\n"
              "unit 00C replace 1 1 THREE\nunit 00C blanks 1 3\nunit 00C run-out\nunit 00C refeed 1 00C\n"
              "export 00C out.deck\nunit 00E tape 'name=PY lpp=21 fcb=3:1,20:12'\nunit 00E store-tape name=PY fcb=1:1\n"
              "unit 00E forms 2\nunit 00E train HN\nmount 00E list.txt\nunit 00E tear-off\nunmount 00E\n");
    seed_text(fuzz, "record run.json\nmount 280 tape.aws write\nunit 280 ring off\nunit 280 unload\n"
                    "export 280 out.het\nmount 160 2311.cckd keep\nunit 160 attention\nexport 160 out.ckd\n"
                    "record off\nsave out.json self-contained\nunit 01F save-totals\nmount 01F other.diskette\n");
    seed_text(fuzz, "attach '{\"address\": \"020\", \"type\": \"start-stop\", \"stations\": [{\"type\": \"2741\"}]}'\n"
                    "refit '{\"address\": \"030\", \"type\": \"bsc\", \"stations\": [{\"type\": \"2780\"}]}'\n"
                    "unit 030 store switched=true\nunit 030 apply\nunit 030 spoil both 2\nunit 030 fault dropped\n"
                    "unit 030 test modem\nunit 030 station 0 start\nterminal 020.0.0\ndetach 020\n");
}

/* A word could name a file elsewhere, or a hidden one, for which a session takes the user's key. */
static bool stays_in_folder(const ScriptLine *line)
{
    for (char **word = line->words; *word; word++)
        for (const char *at = *word; *at; at++)
            if (*at == '/' || *at == '\\' || (*at == '.' && (at == *word || !g_ascii_isalnum(at[-1]))))
                return false;
    return true;
}

static bool takes_long(const ScriptLine *line)
{
    return g_str_equal(line->command->name, "step") && line->words[1] && strlen(line->words[1]) > LONGEST_COUNT;
}

static bool wants_socket(Machine *machine)
{
    g_autoptr(GPtrArray) ports = machine_ports(machine);
    for (unsigned i = 0; i < ports->len; i++)
        if (((Port *)ports->pdata[i])->number)
            return true;
    return false;
}

/* Each command seems to have begun long ago, so that none waits for the host's clock. */
static void carry_out(Script *script, const GPtrArray *lines)
{
    script->began = INT64_MIN / 2;
    for (unsigned i = 0; i < MIN(lines->len, MOST_LINES) && !wants_socket(script_machine(script)); i++) {
        g_autoptr(GError) error = NULL;
        const ScriptLine *line = lines->pdata[i];
        if (!stays_in_folder(line) || takes_long(line))
            continue;
        answered(line->command->run(script, (const char *const *)line->words + 1, &error), &error);
        g_queue_clear_full(&machine_installation(script_machine(script))->notices, g_free);
        workstation_step(script->workstation, INSTRUCTIONS_BETWEEN);
    }
}

/* Gives a descriptor for what standard output was. */
static int replace_output(int descriptor)
{
    int before = dup(STDOUT_FILENO);
    fflush(stdout);
    require(dup2(descriptor, STDOUT_FILENO) >= 0 && close(descriptor) == 0, NULL);
    return before;
}

static void run_lines(Fuzz *fuzz, const GPtrArray *lines)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text =
        machine_text("{'address': '00C', 'type': '2540R', 'file': 'deck.txt'}, {'address': '00E', 'type': '3203'},"
                     "{'address': '030', 'type': 'bsc', 'stations': [{'type': '3271'}]},"
                     "{'address': '0C0', 'type': '3277'}, {'address': '160', 'type': '2311'},"
                     "{'address': '280', 'type': '3410'}");
    Script script = {workstation_new(text, "machine.json", &error), g_strdup("console")};
    require(script.workstation, &error);
    workstation_keep_history(script.workstation, DEFAULT_HISTORY_BUDGET);
    int output = replace_output(open("output", O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
    carry_out(&script, lines);
    close(replace_output(output));
    workstation_free(script.workstation);
    g_free(script.terminal);
}

bool run_script(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) lines = script_lines_new();
    g_autofree char *text = text_decode(bytes, length, &error);
    bool parsed = answered(text && script_parse(lines, text, "input", NULL, &error), &error);
    if (lines->len) {
        g_autofree char *before = fuzz_enter(fuzz);
        run_lines(fuzz, lines);
        fuzz_leave(fuzz, before);
    }
    return parsed;
}
