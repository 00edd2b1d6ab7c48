#include "base/whole_write.h"

#include <errno.h>
#include <sched.h>
#include <stdalign.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SMALLEST_PAGE = 4096, STACK_SIZE = 32768 };

#ifdef __SANITIZE_THREAD__
enum { CAN_CLONE = false }; /* it takes any such child for a fork */
#else
enum { CAN_CLONE = true };
#endif

typedef struct {
    int descriptor;
    uint64_t offset;
    const uint8_t *bytes;
    size_t length; /* what is left */
    int fault;
} Write;

static void carry_out(Write *write)
{
    while (write->length && !write->fault) {
        ssize_t count = pwrite(write->descriptor, write->bytes, write->length, (off_t)write->offset);
        if (count <= 0) {
            write->fault = count == 0 ? EIO : errno == EINTR ? 0 : errno;
            continue;
        }
        write->offset += count;
        write->bytes += count;
        write->length -= count;
    }
}

static int carry_out_apart(void *write)
{
    setpgid(0, 0);
    carry_out(write);
    return 0;
}

/* Linux abandons a killed process's write between two pages. So a write that spans pages is made by a child that
 * shares our memory, has a process group of its own, and lives only that long. Without one, we write it ourselves. */
bool write_whole(int descriptor, uint64_t offset, const void *bytes, size_t length)
{
    Write write = {descriptor, offset, bytes, length, 0};
    if (CAN_CLONE && offset % SMALLEST_PAGE + length > SMALLEST_PAGE) {
        alignas(16) char stack[STACK_SIZE];
        int child = clone(carry_out_apart, stack + sizeof stack, CLONE_VM | CLONE_VFORK | CLONE_FILES, &write);
        while (child > 0 && waitpid(child, NULL, __WCLONE) < 0 && errno == EINTR)
            continue;
    }
    carry_out(&write);
    errno = write.fault;
    return !write.fault;
}

bool take_lock(int descriptor, bool exclusive)
{
    enum { TRIES = 50, PAUSE = 20000 }; /* microseconds */
    for (int tries = 1; flock(descriptor, (exclusive ? LOCK_EX : LOCK_SH) | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK || tries == TRIES)
            return errno != EWOULDBLOCK;
        usleep(PAUSE);
    }
    return true;
}
