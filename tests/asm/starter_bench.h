/* Scripts run by model115-cli in the rig's folder, which is also the user's data folder. */
#pragma once

#include "disk/programs.h"

#define STARTER "model115/starter/"
#define SAMPLES STARTER "samples/"
#define SYSTEM_DISK "{'address': '160', 'type': '3340', 'file': '" STARTER "starter.cckd'}"

/* These give all that was printed. */
static inline const char *run_starter(Rig *rig, const char *script)
{
    g_setenv("XDG_DATA_HOME", rig->folder, true);
    return CLI(rig, "run", "--script", rig_write_text(rig, "test.script", script));
}

/* The members are as for rig_build. */
static inline const char *run_machine(Rig *rig, const char *members, const char *script)
{
    g_autofree char *text = g_strdup_printf("{'format': 'model115-machine', 'version': 1, %s}", members);
    rig_write_text(rig, "machine.json", g_strdelimit(text, "'", '"'));
    return CLI(rig, "run", "machine.json", "--script", rig_write_text(rig, "test.script", script));
}

static inline void supply_starter_files(Rig *rig)
{
    run_starter(rig, "expect READY");
}
