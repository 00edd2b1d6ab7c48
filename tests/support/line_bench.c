#include "support/line_bench.h"

#include "base/text.h"

static const char *keep(Rig *rig, char *text)
{
    const char *kept = g_string_chunk_insert(rig->strings, text);
    g_free(text);
    return kept;
}

static const char *without_blanks(Rig *rig, const char *hex)
{
    g_auto(GStrv) parts = g_strsplit(hex, " ", -1);
    return keep(rig, g_strjoinv("", parts));
}

void bench_build(Rig *rig, const char *members)
{
    rig_build(rig, keep(rig, g_strdup_printf("'devices': [{'address': '030', %s}]", members)));
}

void bench_connect(Rig *rig, const char *members, const char *modes)
{
    bool has_modem = !strstr(members, "telegraph-1") && !strstr(members, "world-trade");
    bench_build(rig, keep(rig, g_strdup_printf("%s, 'listen': 1, 'modes': {%s%s%s}", members, modes,
                                               has_modem && *modes ? ", " : "", has_modem ? "'switched': false" : "")));
    rig_input(rig, "port", "030.peer", "open");
    assert_int_equal(bench_command(rig, ENABLE), STATUS_DONE);
}

LineView bench_view(Rig *rig)
{
    return line_view(machine_find_device(rig->machine, "030", NULL));
}

Port *bench_port(Rig *rig, const char *name)
{
    g_autoptr(GPtrArray) ports = machine_ports(rig->machine);
    unsigned i = 0;
    while (i < ports->len && !g_str_equal(((Port *)ports->pdata[i])->name, name))
        i++;
    assert_true(i < ports->len);
    return ports->pdata[i];
}

void far_sends(Rig *rig, const char *hex)
{
    rig_input(rig, "port", "030.peer", "data", without_blanks(rig, hex));
}

void far_heard(Rig *rig, const char *hex)
{
    GByteArray *outgoing = bench_port(rig, "030.peer")->outgoing;
    assert_string_equal(keep(rig, text_from_bytes(outgoing->data, outgoing->len)), without_blanks(rig, hex));
    g_byte_array_set_size(outgoing, 0);
}

void bench_wait(Rig *rig, MachineTime time)
{
    rig_run_for(rig, time);
    if (bench_port(rig, "030")->timer <= time)
        rig_input(rig, "port", "030", "timeout");
}

uint8_t bench_command(Rig *rig, uint8_t command)
{
    return rig_execute(rig, LINE, CCWS({command, AREA, SLI, 1})).unit;
}

static uint16_t store(Rig *rig, const char *hex)
{
    rig_store(rig, RIG_DATA, hex);
    return strlen(without_blanks(rig, hex)) / 2;
}

uint8_t bench_output(Rig *rig, uint8_t command, const char *hex)
{
    uint16_t length = store(rig, hex);
    return rig_execute(rig, LINE, CCWS({command, RIG_DATA, SLI, length})).unit;
}

void bench_start(Rig *rig, uint8_t command)
{
    assert_int_equal(rig_start(rig, LINE, CCWS({command, AREA, SLI, AREA_SIZE})), 0);
}

Csw bench_read(Rig *rig, const char *hex)
{
    bench_start(rig, READ);
    far_sends(rig, hex);
    return rig_await(rig, LINE);
}

Csw bench_exchange(Rig *rig, const char *hex)
{
    uint16_t length = store(rig, hex);
    return rig_execute(rig, LINE, CCWS({WRITE, RIG_DATA, CHAIN, length}, {READ, AREA, SLI, AREA_SIZE}));
}

bool bench_busy(Rig *rig)
{
    return device_busy(machine_find_device(rig->machine, "030", NULL));
}

void assert_read(Rig *rig, Csw csw, uint8_t status, const char *hex)
{
    assert_string_equal(rig_fetch(rig, AREA, AREA_SIZE - csw.count), without_blanks(rig, hex));
    assert_int_equal(csw.unit, status);
}

void assert_unit_check(Rig *rig, uint8_t status, const char *sense)
{
    assert_true(status & STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, LINE, 1), sense);
}

const char *bench_paper(Rig *rig, const char *terminal)
{
    return keep(rig, byte_log_text_from(&machine_find_terminal(rig->machine, terminal, NULL)->transcript, 0));
}

const char *bench_trace(Rig *rig)
{
    LineView view = bench_view(rig);
    return keep(rig, line_trace_listing(view.trace, view.procedure, &machine_installation(rig->machine)->code_page));
}
