#include "machine/history.h"

#include "base/state.h"

enum {
    NODE_SIZE = 200, /* about what GLib spends on one member of a state tree */
    REPLAY_EFFORT = 1000000,
    RECENT_CHECKPOINTS = 16, /* never thinned */
};

typedef struct {
    GVariant *state;
    char *configuration; /* a GRefString */
    MachineTime time;
    int64_t instructions;
    size_t inputs; /* how many had been taken, those since dropped included */
    bool pinned;   /* it follows an input that cannot be given again */
} Checkpoint;

struct History {
    GArray *checkpoints, *inputs;
    size_t dropped_inputs;
    MachineTime latest;
    char *limit;

    MachineTime position; /* where the machine was taken back to, or -1 */
    size_t position_inputs;

    GHashTable *holders; /* for bulk data and groups, the number of times that checkpoints hold each */
    size_t size, budget;
};

static Checkpoint *checkpoint_at(const History *history, size_t index)
{
    return &g_array_index(history->checkpoints, Checkpoint, index);
}

static size_t input_count(const History *history)
{
    return history->dropped_inputs + history->inputs->len;
}

static HistoryInput *input_at(const History *history, size_t number)
{
    return &g_array_index(history->inputs, HistoryInput, number - history->dropped_inputs);
}

static int64_t instructions_of(Machine *machine)
{
    return cpu_instructions(machine_installation(machine)->cpu);
}

/* Whether this is the first holder to come, or the last to go. */
static bool count_holder(History *history, const void *shared, int sign)
{
    int holders = GPOINTER_TO_INT(g_hash_table_lookup(history->holders, shared)) + sign;
    if (holders > 0)
        g_hash_table_insert(history->holders, (void *)shared, GINT_TO_POINTER(holders));
    else
        g_hash_table_remove(history->holders, shared);
    return holders <= (sign > 0);
}

static GVariant *value_of(GVariant *group, size_t index)
{
    g_autoptr(GVariant) member = g_variant_get_child_value(group, index);
    return state_item(member, 1);
}

/* Adds a tree to the size, or with -1 takes it away. Data and groups that checkpoints share count once. GLib's own
 * tests of a type would take half of the time. */
static void weigh(History *history, GVariant *value, int sign)
{
    const char *type = g_variant_get_type_string(value);
    if (type[0] != G_VARIANT_CLASS_ARRAY)
        return;
    bool group = type[1] == G_VARIANT_CLASS_DICT_ENTRY;
    if (type[1] == G_VARIANT_CLASS_BYTE) {
        if (count_holder(history, g_variant_get_data(value), sign))
            history->size += sign * (int64_t)g_variant_get_size(value);
    } else if (!group || count_holder(history, value, sign)) {
        size_t count = g_variant_n_children(value);
        history->size += sign * (int64_t)(NODE_SIZE * (1 + (group ? 2 : 1) * count));
        for (size_t i = 0; i < count; i++) {
            g_autoptr(GVariant) child = group ? value_of(value, i) : state_item(value, i);
            weigh(history, child, sign);
        }
    }
}

static size_t input_size(const HistoryInput *input)
{
    size_t size = sizeof *input;
    for (char **word = input->words; *word; word++)
        size += strlen(*word) + 4 * sizeof *word;
    return size;
}

static void checkpoint_clear(void *data)
{
    Checkpoint *checkpoint = data;
    g_variant_unref(checkpoint->state);
    g_ref_string_release(checkpoint->configuration);
}

static void remove_checkpoints(History *history, size_t first, size_t count)
{
    for (size_t i = first; i < first + count; i++)
        weigh(history, checkpoint_at(history, i)->state, -1);
    g_array_remove_range(history->checkpoints, first, count);
}

static void remove_inputs(History *history, size_t number, size_t count)
{
    for (size_t i = number; i < number + count; i++) {
        history->size -= input_size(input_at(history, i));
        g_strfreev(input_at(history, i)->words);
    }
    g_array_remove_range(history->inputs, number - history->dropped_inputs, count);
}

static void insert_checkpoint(History *history, size_t index, Machine *machine, size_t inputs, bool pinned)
{
    g_autofree char *configuration = machine_configuration_text(machine);
    Checkpoint checkpoint = {machine_save(machine),
                             g_ref_string_new_intern(configuration),
                             machine_time(machine),
                             instructions_of(machine),
                             inputs,
                             pinned};
    weigh(history, checkpoint.state, 1);
    g_array_insert_val(history->checkpoints, index, checkpoint);
}

static void begin_at(History *history, size_t index, const char *reason)
{
    remove_checkpoints(history, 0, index);
    size_t first = checkpoint_at(history, 0)->inputs;
    remove_inputs(history, history->dropped_inputs, first - history->dropped_inputs);
    history->dropped_inputs = first;
    g_free(history->limit);
    history->limit = g_strdup(reason);
}

/* The checkpoint whose loss leaves the smallest gap for its age; 0 if none can go. */
static size_t least_needed(const History *history)
{
    size_t best = 0;
    double smallest = G_MAXDOUBLE;
    int64_t now = checkpoint_at(history, history->checkpoints->len - 1)->instructions;
    for (size_t i = 1; i + RECENT_CHECKPOINTS < history->checkpoints->len; i++) {
        const Checkpoint *checkpoint = checkpoint_at(history, i);
        double gap = (double)(checkpoint[1].instructions - checkpoint[-1].instructions) /
                     (double)(now - checkpoint->instructions + 1);
        if (!checkpoint->pinned && gap < smallest) {
            smallest = gap;
            best = i;
        }
    }
    return best;
}

static void keep_to_budget(History *history)
{
    while (history->size > history->budget && history->checkpoints->len > 1 && history->position < 0) {
        size_t index = least_needed(history);
        if (index)
            remove_checkpoints(history, index, 1);
        else
            begin_at(history, 1, "the memory set aside for history is full");
    }
}

History *history_new(Machine *machine, size_t budget)
{
    History *history = g_new0(History, 1);
    history->checkpoints = g_array_new(false, true, sizeof(Checkpoint));
    g_array_set_clear_func(history->checkpoints, checkpoint_clear);
    history->inputs = g_array_new(false, true, sizeof(HistoryInput));
    history->holders = g_hash_table_new(NULL, NULL);
    history->budget = budget;
    history->position = -1;
    history->latest = machine_time(machine);
    g_clear_pointer(&machine_installation(machine)->irreversible, g_free);
    insert_checkpoint(history, 0, machine, 0, true);
    return history;
}

void history_free(History *history)
{
    remove_inputs(history, history->dropped_inputs, history->inputs->len);
    g_array_unref(history->checkpoints);
    g_array_unref(history->inputs);
    g_hash_table_unref(history->holders);
    g_free(history->limit);
    g_free(history);
}

void history_set_budget(History *history, size_t budget)
{
    history->budget = budget;
    keep_to_budget(history);
}

void history_drop_future(History *history)
{
    if (history->position < 0)
        return;
    size_t kept = history->checkpoints->len;
    while (kept > 1 && (checkpoint_at(history, kept - 1)->time > history->position ||
                        checkpoint_at(history, kept - 1)->inputs > history->position_inputs))
        kept--;
    remove_checkpoints(history, kept, history->checkpoints->len - kept);
    remove_inputs(history, history->position_inputs, input_count(history) - history->position_inputs);
    history->latest = history->position;
    history->position = -1;
}

static void append_checkpoint(History *history, Machine *machine, bool pinned)
{
    history_drop_future(history);
    insert_checkpoint(history, history->checkpoints->len, machine, input_count(history), pinned);
    keep_to_budget(history);
}

void history_add_checkpoint(History *history, Machine *machine)
{
    append_checkpoint(history, machine, false);
}

void history_follow(History *history, Machine *machine)
{
    if (history->position < 0)
        history->latest = machine_time(machine);
    g_autofree char *reason = g_steal_pointer(&machine_installation(machine)->irreversible);
    if (!reason)
        return;
    append_checkpoint(history, machine, true);
    begin_at(history, history->checkpoints->len - 1, reason);
}

static MarkKind kind_of(const char *verb)
{
    if (g_ascii_strcasecmp(verb, "load") == 0)
        return MARK_LOAD;
    if (g_ascii_strcasecmp(verb, "port") == 0)
        return MARK_OUTSIDE;
    return g_ascii_strcasecmp(verb, "mount") == 0 || g_ascii_strcasecmp(verb, "unmount") == 0 ? MARK_MOUNT
                                                                                              : MARK_OPERATOR;
}

void history_add_input(History *history, Machine *machine, const char *const *words)
{
    if (!words[0])
        return;
    history_drop_future(history);
    HistoryInput input = {machine_time(machine), kind_of(words[0]), g_strdupv((char **)words)};
    g_array_append_val(history->inputs, input);
    history->size += input_size(&input);
    if (machine_input_uses_files(words))
        append_checkpoint(history, machine, true);
    history_follow(history, machine);
}

MachineTime history_earliest(const History *history)
{
    return checkpoint_at(history, 0)->time;
}

MachineTime history_latest(const History *history)
{
    return history->latest;
}

const char *history_limit(const History *history)
{
    return history->limit;
}

const GArray *history_inputs(const History *history)
{
    return history->inputs;
}

size_t history_size(const History *history)
{
    return history->size;
}

static bool load_into(Machine **machine, GVariant *state, const char *configuration, GError **error)
{
    g_autofree char *present = machine_configuration_text(*machine);
    if (!g_str_equal(present, configuration)) {
        MachineSource source = {configuration, "history", machine_folder(*machine), .without_media = true};
        Machine *other = machine_new(&source, error);
        if (!other)
            return false;
        machine_free(*machine); /* before the other opens the same files */
        *machine = other;
    }
    cpu_set_watches(machine_installation(*machine)->cpu, NULL, 0);
    return machine_load(*machine, state, error);
}

/* A file that was mounted then may have gone. If so, the machine is put back as it is now. */
static bool load_checkpoint(const Checkpoint *checkpoint, Machine **machine, GError **error)
{
    g_autoptr(GVariant) state = machine_save(*machine);
    g_autofree char *configuration = machine_configuration_text(*machine);
    if (load_into(machine, checkpoint->state, checkpoint->configuration, error))
        return true;
    load_into(machine, state, configuration, NULL);
    return fail_within(error, "cannot go back there: ");
}

typedef struct {
    MachineTime time;
    int64_t instructions; /* to stop at, or -1 */
    const Watch *watch;
    MachineTime last_hit; /* of the watch, before `time` */
} Replay;

/* True once the machine has reached the count. A long way leaves checkpoints, to make the next step back short. */
static bool replay_until(History *history, size_t *index, Machine *machine, MachineTime time, Replay *replay)
{
    RunLimits limits = {.time = time, .instructions = MAX(replay->instructions, 0), .effort = REPLAY_EFFORT};
    for (bool inserted = false; instructions_of(machine) != replay->instructions;) {
        RunEnd end = machine_run(machine, &limits);
        if (end == RUN_WATCH) {
            cpu_take_watch_hit(machine_installation(machine)->cpu);
            replay->last_hit = machine_time(machine) < replay->time ? machine_time(machine) : replay->last_hit;
        } else if (end != RUN_EFFORT) {
            return end == RUN_COUNT;
        } else if (!replay->watch) {
            if (inserted)
                remove_checkpoints(history, (*index)--, 1);
            insert_checkpoint(history, ++*index, machine, history->position_inputs, false);
            inserted = true;
        }
    }
    return true;
}

/* Runs on from a checkpoint. An input that cannot be given again always has a checkpoint of its own after it. */
static bool replay_from(History *history, size_t index, Machine **machine, Replay *replay, GError **error)
{
    if (!load_checkpoint(checkpoint_at(history, index), machine, error))
        return false;
    Installation *installation = machine_installation(*machine);
    installation->replaying = true;
    cpu_set_watches(installation->cpu, replay->watch, replay->watch != NULL);
    for (history->position_inputs = checkpoint_at(history, index)->inputs;; history->position_inputs++) {
        const HistoryInput *input =
            history->position_inputs < input_count(history) ? input_at(history, history->position_inputs) : NULL;
        if (replay_until(history, &index, *machine, input ? MIN(input->time, replay->time) : replay->time, replay) ||
            !input || input->time > machine_time(*machine) ||
            machine_input_uses_files((const char *const *)input->words))
            break;
        machine_input(*machine, (const char *const *)input->words, NULL);
    }
    installation->replaying = false;
    cpu_set_watches(installation->cpu, NULL, 0);
    history->position = machine_time(*machine);

    /* What was sent has gone, and must not go again. */
    g_autoptr(GPtrArray) ports = machine_ports(*machine);
    for (unsigned i = 0; i < ports->len; i++)
        g_byte_array_set_size(((Port *)ports->pdata[i])->outgoing, 0);
    return true;
}

static bool fail_too_far(const History *history, const char *what, GError **error)
{
    return fail(error, "%s: the history begins at %.6f s, where %s", what,
                (double)history_earliest(history) / SECONDS(1),
                history->limit ? history->limit : "the machine was opened");
}

/* The last checkpoint at or before the time. */
static size_t checkpoint_by(const History *history, MachineTime time)
{
    size_t index = history->checkpoints->len - 1;
    while (index > 0 && checkpoint_at(history, index)->time > time)
        index--;
    return index;
}

bool history_go_to(History *history, Machine **machine, MachineTime time, GError **error)
{
    if (time < history_earliest(history))
        return fail_too_far(history, "cannot go back so far", error);
    Replay replay = {.time = MIN(time, history->latest), .instructions = -1};
    return replay_from(history, checkpoint_by(history, replay.time), machine, &replay, error);
}

bool history_step_back(History *history, Machine **machine, int64_t count, GError **error)
{
    Replay replay = {.time = machine_time(*machine), .instructions = instructions_of(*machine) - count};
    if (replay.instructions < checkpoint_at(history, 0)->instructions)
        return fail_too_far(history, "cannot step back so far", error);
    size_t index = checkpoint_by(history, replay.time);
    while (index > 0 && checkpoint_at(history, index)->instructions >= replay.instructions)
        index--;
    return replay_from(history, index, machine, &replay, error);
}

bool history_back_to_write(History *history, Machine **machine, uint32_t address, GError **error)
{
    MachineTime now = machine_time(*machine);
    Watch watch = {WATCH_STORE, address, 1, true};
    Replay replay = {.time = now, .instructions = -1, .watch = &watch, .last_hit = -1};
    for (size_t index = checkpoint_by(history, now) + 1; index-- > 0 && replay.last_hit < 0;) {
        if (!replay_from(history, index, machine, &replay, error)) {
            history_go_to(history, machine, now, NULL);
            return false;
        }
        replay.time = MIN(now, checkpoint_at(history, index)->time + 1);
    }
    if (replay.last_hit >= 0)
        return history_go_to(history, machine, replay.last_hit, error);
    g_autofree char *what = g_strdup_printf("nothing has stored into %06X", address);
    return history_go_to(history, machine, now, error) && fail_too_far(history, what, error);
}
