/* The 1401 feature's instructions on their own, away from the control program. */
#include "support/rig_asm.h"

/* Emulated storage starts at 3FF0, so that its first page is the one that the page table marks absent. The program
 * check routine notes the cause, makes the page present and tries again. */
static const char source[] = "BEGIN    START X'800'\n"
                             "         USING *-X'800',0\n"
                             "         MVC   104(8),NEWPSW\n"
                             "         LCTL  0,1,CONTROLS\n"
                             "         LM    10,12,FIELDS\n"
                             "         LPSW  PAGING\n"
                             "ADDING   ANUM  11,10,ADD\n"
                             "         XC    SIZE,SIZE\n"
                             "         BIFLAG 11,10,REGION\n"
                             "CHECKED  MVC   CAUSES(1),CAUSES+1\n"
                             "         MVC   CAUSES+1(1),143\n"
                             "         CLI   143,X'11'\n"
                             "         BNE   FINISH\n"
                             "         MVC   PAGES+6(2),=X'0030'\n"
                             "         LPSW  40\n"
                             "FINISH   LPSW  WAITING\n"
                             "         DS    0D\n"
                             "NEWPSW   DC    X'00080000',A(CHECKED)\n"
                             "PAGING   DC    X'04080000',A(ADDING)\n"
                             "WAITING  DC    X'000A0000',A(0)\n"
                             "PAGES    DC    X'0000,0010,0020,0038,0040,0050,0060,0070'\n"
                             "CONTROLS DC    X'00800000',A(SEGMENTS)\n"
                             "FIELDS   DC    A(X'4010',X'4000',REGION)\n"
                             "REGION   DC    A(X'3FF0')\n"
                             "SIZE     DC    A(1400),20A(0)\n"
                             "ADD      DC    X'01'\n"
                             "CAUSES   DC    X'0000'\n"
                             "         LTORG\n"
                             "         ORG   BEGIN+X'400'\n"
                             "SEGMENTS DC    X'70',AL3(PAGES)\n";

static void an_absent_page_nullifies_an_add(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "");
    g_autoptr(Program) program = rig_assemble(rig, source);
    rig_store(rig, 0x3FFF, "41 09");
    rig_store(rig, 0x4010, "43");
    rig_input(rig, "set", "psw", "0000000000000800");
    cpu_start(machine_installation(rig->machine)->cpu);
    rig_run_for(rig, SECONDS(1));
    assert_string_equal(rig_fetch(rig, 0x3FFF, 2), "4202");
    /* Page translation, and then specification for a storage size of 0. */
    assert_string_equal(rig_fetch(rig, address_of(program, "CAUSES"), 2), "1106");
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(an_absent_page_nullifies_an_add)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
