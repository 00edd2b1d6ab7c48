/* Debian's s3270 as a peer, and the loopback sockets that tests of TN3270 need. */
#pragma once

#include "host/sockets.h"
#include "support/rig.h"

#include <gio/gio.h>

typedef struct {
    GSubprocess *process;
    GString *output;
    /* Called while an answer is awaited, to keep the other end going. May be NULL. */
    void (*serve)(void *data);
    void *data;
} S3270;

/* Skips the test, saying so, if the program is not installed. It does not wait for the keyboard to be restored. */
void s3270_start(S3270 *peer, void (*serve)(void *data), void *data);
void s3270_stop(S3270 *peer);
/* Runs an action, and gives its lines of data until the next. `s3270_try` gives NULL where the other fails the test. */
const char *s3270_do(S3270 *peer, const char *format, ...) G_GNUC_PRINTF(2, 3);
const char *s3270_try(S3270 *peer, const char *action);

/* A socket that listens on a loopback port of the system's choosing. */
GSocket *loopback_listen(int *port);
int loopback_free_port(void);
GSocket *loopback_connect(int port);

/* Sockets for the rig's machine. */
Sockets *rig_sockets(Rig *rig);
/* Fails the test when a minute has passed since `began`, and otherwise rests for a moment. */
void loopback_be_patient(int64_t began, const char *condition);
#define SERVE_UNTIL(condition, serve)                                    \
    for (int64_t began = g_get_monotonic_time(); (serve), !(condition);) \
    loopback_be_patient(began, #condition)
