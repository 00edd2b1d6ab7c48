/* A run's past: checkpoints, and the inputs between them. Any moment is reached by loading the checkpoint before it
 * and running on, which gives the same run because the machine is a pure function of its inputs. */
#pragma once

#include "machine/machine.h"

typedef struct History History;

typedef enum { MARK_LOAD, MARK_MOUNT, MARK_OPERATOR, MARK_OUTSIDE } MarkKind;

typedef struct {
    MachineTime time;
    MarkKind kind;
    GStrv words;
} HistoryInput;

/* Starts with a checkpoint. Over the budget, old checkpoints are thinned, and at last the oldest past is dropped. */
History *history_new(Machine *machine, size_t budget);
void history_free(History *history);
void history_set_budget(History *history, size_t budget);

/* After the machine has run. */
void history_follow(History *history, Machine *machine);
void history_add_checkpoint(History *history, Machine *machine);
/* After the machine has taken the input. */
void history_add_input(History *history, Machine *machine, const char *const *words);
/* Before the machine runs: forgets whatever lay ahead of the moment that it was taken back to. */
void history_drop_future(History *history);

/* The moments that can be reached. */
MachineTime history_earliest(const History *history);
MachineTime history_latest(const History *history);
/* Why nothing before the earliest can be, in plain words; NULL if that is where the run began. */
const char *history_limit(const History *history);
/* Of HistoryInput, oldest first. */
const GArray *history_inputs(const History *history);
size_t history_size(const History *history);

/* These replace the machine if it had other units then. They remove its watches. */
/* To the first instruction boundary at or after the time, with the inputs of that moment taken. */
bool history_go_to(History *history, Machine **machine, MachineTime time, GError **error);
bool history_step_back(History *history, Machine **machine, int64_t count, GError **error);
bool history_back_to_write(History *history, Machine **machine, uint32_t address, GError **error);
