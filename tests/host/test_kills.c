/* A process that is killed while it saves, or writes a medium in place, leaves every file valid. */
#include "bench.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { KILLS = 100 }; /* for each of the two */

/* Writes the tape over and over, and formats one track of the disk with records of two lengths in turn. */
static const char writer[] =
    "WRITER START X'800'\n USING WRITER-X'800',0\n"
    "NEXT LA 3,20\n MVC 72(4),=A(REWIND)\n LA 1,X'180'\n BAL 14,IO\n"
    "BLOCK MVC 72(4),=A(WRITE)\n LA 1,X'180'\n BAL 14,IO\n"
    " XI COUNT+6,X'18'\n MVC 72(4),=A(FORMAT)\n LA 1,X'160'\n BAL 14,IO\n BCT 3,BLOCK\n B NEXT\n"
    "IO SIO 0(1)\n BC 6,TEST\nTEST TIO 0(1)\n BNZ TEST\n BR 14\n"
    "REWIND CCW 7,0,X'20',1\nWRITE CCW 1,0,0,9000\n"
    "FORMAT CCW 7,SEEK,X'40',6\n CCW X'31',SEEK+2,X'40',5\n CCW 8,*-8,0,1\n CCW X'1D',COUNT,X'20',8\n"
    "SEEK DC XL7'00000000000100'\nCOUNT DC X'0000000101000400'\n";

static void no_echo(void *data)
{
}

static void work_until_killed(Rig *rig, bool saving, int ready)
{
    Workstation *workstation = workstation_open(rig_path(rig, "machine.json"), NULL);
    if (!workstation || !workstation_input(workstation, WORDS("load", "00C"), NULL))
        _exit(1);
    for (int64_t count = 3000;; count += 3000) {
        workstation_run(workstation, (RunLimits){.instructions = count}, 60, no_echo, NULL);
        if (saving && !workstation_save(workstation, rig_path(rig, "s.json"), SAVE_PLAIN, NULL))
            _exit(1);
        if (count == 3000 && write(ready, "", 1) != 1)
            _exit(1);
    }
}

static void kill_at_random(Rig *rig, GRand *random, bool saving)
{
    int ready[2];
    assert_int_equal(pipe(ready), 0);
    pid_t child = fork();
    if (child == 0)
        work_until_killed(rig, saving, ready[1]);
    close(ready[1]);
    char byte = 0;
    assert_int_equal(read(ready[0], &byte, 1), 1);
    g_usleep(g_rand_int_range(random, 0, 15000));
    kill(child, SIGKILL);
    int status = 0;
    waitpid(child, &status, 0);
    /* The pipe closes when a write that was under way has ended too. */
    assert_int_equal(read(ready[0], &byte, 1), 0);
    close(ready[0]);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

static void sessions_survive(void **state)
{
    Rig *rig = *state;
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    write_counter(rig, "keep");
    for (int i = 0; i < KILLS; i++) {
        kill_at_random(rig, random, true);
        g_autoptr(GError) error = NULL;
        g_autoptr(Workstation) restored = workstation_open(rig_path(rig, "s.json"), &error);
        if (!restored)
            fail_msg("%s", error->message);
    }
}

static void media_survive(void **state)
{
    Rig *rig = *state;
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    rig_assemble_deck(rig, "writer.deck", writer);
    rig_cli(rig, 0, WORDS("media", "create", "work.ckd", "--type", "3340", "--cylinders", "1"));
    rig_write_text(rig, "machine.json",
                   "{\"format\": \"model115-machine\", \"version\": 1, \"devices\": [{\"address\": \"00C\", \"type\": "
                   "\"2501\", \"file\": \"writer.deck\"},"
                   "{\"address\": \"160\", \"type\": \"3340\", \"file\": \"work.ckd\", \"mode\": \"write\"},"
                   "{\"address\": \"180\", \"type\": \"2400\", \"file\": \"work.aws\", \"mode\": \"write\"}]}");
    RUN(rig, 0, "machine.json", "-e", "load 00C", "-e", "run 100000");
    for (int i = 0; i < KILLS; i++) {
        kill_at_random(rig, random, false);
        rig_build(rig, "'devices': [{'address': '160', 'type': '3340', 'file': 'work.ckd'}, {'address': '180', 'type': "
                       "'2400', 'file': 'work.aws'}]");
        assert_int_equal(machine_installation(rig->machine)->notices.length, 0); /* of damage */
        rig_store(rig, RIG_DATA, "000000000001");
        Csw csw = rig_execute(
            rig, 0x160, CCWS({0x07, RIG_DATA, CCW_CHAIN_COMMAND, 6}, {0x1E, RIG_DATA, CCW_SUPPRESS_LENGTH, 9000}));
        assert_int_equal(csw.unit, STATUS_DONE);
        assert_in_set(9000 - 8 - csw.count, ((LargestIntegralType[]){0x400, 0x1C00}), 2);
        g_clear_pointer(&rig->machine, machine_free);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(sessions_survive), RIG_TEST(media_survive)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
