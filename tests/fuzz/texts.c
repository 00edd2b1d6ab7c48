/* Machine files, diskettes, carriage tapes, Hercules configurations and assembler source. No file that they name is
 * mounted. */
#include "fuzz/fuzz.h"

#include "asm/assembler.h"
#include "asm/object_deck.h"
#include "base/text.h"
#include "machine/hercules.h"
#include "media/carriage_library.h"

static bool build(const Fuzz *fuzz, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Machine) machine =
        machine_new(&(MachineSource){text, "input", fuzz->folder, .without_media = true}, &error);
    if (machine)
        g_free(machine_configuration_text(machine));
    return answered(machine, &error);
}

static Machine *machine_with_diskette(const Fuzz *fuzz, const char *path, GError **error)
{
    g_autofree char *text = machine_text("{'address': '00E', 'type': '3203'}, {'address': '020', 'type': 'start-stop'},"
                                         "{'address': '030', 'type': 'bsc'}, {'address': '160', 'type': '3340'}");
    return machine_new(&(MachineSource){text, "machine", fuzz->folder, path}, error);
}

/* Each of these modes shows or adds to something that the diskette holds. */
static void use_console(Machine *machine)
{
    for (const char *const *mode = WORDS("U", "MA", "MB", "MC", "MD", "ME", "MF", "MG", "MH", "MI", "F", "E"); *mode;
         mode++) {
        machine_input(machine, WORDS("key", "console", "MODESEL"), NULL);
        machine_input(machine, WORDS("type", "console", *mode), NULL);
        machine_input(machine, WORDS("key", "console", "ENTER"), NULL);
    }
}

static void seed_diskette(Fuzz *fuzz)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = fuzz_path(fuzz, "seed.diskette");
    g_autoptr(Machine) machine = machine_with_diskette(fuzz, path, &error);
    require(machine && machine_input(machine, WORDS("unit", "00E", "store-tape", "name=PY lpp=9 fcb=3:1"), &error) &&
                machine_input(machine, WORDS("unit", "00E", "tape", "PY"), &error) &&
                machine_input(machine, WORDS("unit", "020", "store", "switched=true"), &error) &&
                machine_input(machine, WORDS("unit", "030", "store", "switched=true"), &error),
            &error);
    exercise(machine);
    use_console(machine);
    require(machine_input(machine, WORDS("unit", "01F", "save-totals"), &error), &error);
    seed_file(fuzz, path);
}

static bool read_diskette(const Fuzz *fuzz, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Machine) machine = machine_with_diskette(fuzz, path, &error);
    if (!answered(machine, &error))
        return false;
    g_array_unref(carriage_library_tapes(&machine_installation(machine)->diskette));
    console_panel(machine_console(machine));
    use_console(machine);
    exercise(machine);
    return true;
}

/* What has been read must come back the same from the words that it is written in. */
static bool read_carriage_tape(const char *path)
{
    g_autoptr(GError) error = NULL;
    CarriageTape tape, again;
    if (!answered(carriage_tape_read(&tape, path, &error), &error))
        return false;
    for (CarriageNotation notation = CARRIAGE_WORDS; notation <= CARRIAGE_CCTAPE; notation++) {
        g_autofree char *words = carriage_tape_format(&tape, notation);
        require(carriage_tape_parse(&again, words, &error) && memcmp(tape.holes, again.holes, sizeof tape.holes) == 0,
                &error);
    }
    return true;
}

void seed_machine_file(Fuzz *fuzz)
{
    g_autofree char *every_unit = every_unit_text(false);
    g_autofree char *options = g_strdup(
        "{'format': 'model115-machine', 'version': 1, 'name': 'Fuzz', 'model': '3115-0', 'storage': '96K',"
        "'strict': true, 'speed': '1974', 'clock': '1975-09-07T08:00:00', 'year_offset': -28, 'code_page': '500',"
        "'console': {'address': '01E', 'diskette': 'a.diskette'}, 'devices': ["
        "{'address': '00E', 'type': '3203', 'model': 1, 'train': 'HN', 'tape': 'lpp=6 fcb=2:1,4:2', 'sheets': 3},"
        "{'address': '280', 'type': '3410', 'file': 'a.aws', 'mode': 'write', 'feet': 600},"
        "{'address': '160', 'type': '3340', 'file': 'a.cckd', 'shadow': 'a_1.cckd'},"
        "{'address': '030', 'type': 'bsc', 'speed': 2400, 'modes': {'switched': false},"
        " 'stations': [{'type': '3271', 'displays': 2, 'printers': 1}]}]}");
    seed_text(fuzz, every_unit);
    seed_text(fuzz, g_strdelimit(options, "'", '"'));
    seed_text(fuzz, "{\"format\": \"model115-carriage-tape\", \"version\": 1,"
                    " \"tape\": \"name='PY' title='Cheques' lpp=21 lpi=8 fcb=3:1,20:12\"}");
    seed_text(fuzz, "000E 1403 list.txt cctape=(1,(7,9),0,13) lpp=20 # fcb=1,7\n");
    seed_diskette(fuzz);
}

bool run_machine_file(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autofree char *path = fuzz_write(fuzz, "input", bytes, length);
    g_autofree char *text = text_read(path, length, NULL);
    if (!text)
        return false;
    return strstr(text, "model115-diskette") ? read_diskette(fuzz, path)
                                             : build(fuzz, text) || read_carriage_tape(path);
}

void seed_hercules(Fuzz *fuzz)
{
    static const char included[] = "MAINSIZE 2\n0181 3420 *\n";
    make_media(fuzz);
    g_free(fuzz_write(fuzz, "more.cnf", included, strlen(included)));
    seed_text(fuzz, "# A comment\nARCHMODE S/370\nCPUMODEL 0115\nCNSLPORT 3270\nSYSEPOCH 1900 -28\nTZOFFSET +0100\n"
                    "CODEPAGE 819/037\nDEFSYM DASD \"my disks\"\nIGNORE INCLUDE_ERRORS\nINCLUDE more.cnf\n"
                    "0009 3215-C /\n000C 3505 a.jcl b.jcl ascii trunc eof\n000D 3525 punch.txt ebcdic\n"
                    "000E 1403 ${OUT:=print}.txt lpp=66 fcb=1:1,60:12\n00C0.2 3270\n0180 3420 C:\\tapes\\a.aws ro\n"
                    "0:0130-0131,0135 2314 \"$(DASD)/$(CUU).cckd\" sf=shadow/$(CUU)_*.cckd\n"
                    "0030 2703 dial=in lport=3780 lnctl=bsc\n0020 2703 lport=3767 lnctl=tele2 term=tty\n");
    seed_text(fuzz, "ARCHLVL 370\r\nMAINSIZE 256K\r\nYROFFSET -28\r\n001F 1052 noprompt\r\n"
                    "000C 2501 deck.txt DECK.TXT multifile intrq\r\n000A 3505 localhost:3505 sockdev ebcdic autopad\r\n"
                    "ATTACH 0002 3211 \"|lpr -P a\" crlf cctape=(1,7)\r\n0280 3410 tape.aws readonly=0 maxsize=1\r\n"
                    "0190 2311 D:\\dasd\\2311.CCKD sf=\"my shadows/a_1.cckd\" ro fw cu=2841\r\n0160 3330 3340.cckd\r\n"
                    "0031 2703 dial=OUT rhost=localhost rport=3781 rto=0\r\n0021 2703 lport=2741 lnctl=ibm1\r\n");
}

bool run_hercules(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = fuzz_write(fuzz, "input", bytes, length);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *text = hercules_convert(&(HerculesSource){path, fuzz->folder}, notes, &error);
    require(!text || build(fuzz, text), NULL);
    return answered(text, &error);
}

void seed_assembler(Fuzz *fuzz)
{
    seed_text(fuzz, "MAIN     START X'2000'\n"
                    "         ENTRY HERE\n"
                    "         USING *,12\n"
                    "HERE     L     1,=F'-1'\n"
                    "         MVC   TEXT+1(L'TEXT-1),=C'A''B'\n"
                    "         AP    0(4,1),NUMBER\n"
                    "         BNE   *+(8*2-4)/3\n"
                    "         CNOP  2,8\n"
                    "         LTORG\n"
                    "TEXT     DC    2CL5'AB',XL3'1F',B'101',AL3(HERE),Y(4),S(4(1))\n"
                    "NUMBER   DC    P'-1.25',ZL4'12',E'1.5E-3',D'2',L'3',FS4'2.5',HE2'3'\n"
                    "         DC    FL.12'5',BL.4'1'\n"
                    "         CCW   2,TEXT,X'20',80\n"
                    "         ORG   *+16\n"
                    "AREA     DSECT\n"
                    "FIELD    DS    3D\n"
                    "SIZE     EQU   *-AREA,2,C'F'\n"
                    "         END   HERE\n");
    seed_text(fuzz, "         MACRO\n"
                    "&NAME    TABLE &LIST,&STEP=2\n"
                    "         LCLA  &I,&A(4)\n"
                    "         LCLB  &B\n"
                    "         GBLC  &C\n"
                    "         ACTR  50\n"
                    ".NEXT    ANOP\n"
                    "&I       SETA  &I+1\n"
                    "&A(&I)   SETA  K'&LIST(&I)*&STEP/1\n"
                    "&C       SETC  '&LIST(&I)'(1,2).'&SYSNDX'\n"
                    "&B       SETB  (T'&STEP EQ 'N' AND NOT &I GT 2)\n"
                    "&C       DC    A(&A(&I),&B),C'&SYSLIST(1,1)'\n"
                    "         AIF   (&I LT N'&LIST).NEXT\n"
                    "         MNOTE *,'DONE &C'\n"
                    "         MEND\n"
                    "         TITLE 'MACROS'\n"
                    "         PUNCH ' PHASE A,*'\n"
                    "MAIN     CSECT\n"
                    "         TABLE (AB,CDE),STEP=3\n"
                    "         END\n");
    seed_text(fuzz, "         PRINT NOGEN,DATA\n"
                    "         EXTRN FAR\n"
                    "         REPRO\n"
                    " INCLUDE FAR\n"
                    "ONE      CSECT\n"
                    "         DC    V(OTHER),A(FAR+4,SHARED),C'AAAAAAAAAAAAAAAAAAAAAAAAAAAAAX\n"
                    "               B'\n"
                    "         COM\n"
                    "SHARED   DS    F\n"
                    "         END\n");
}

bool run_assembler(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autofree char *path = fuzz_write(fuzz, "input", bytes, length);
    g_autoptr(Program) program = assemble_file(path, &(AssemblerOptions){.listing = true}, NULL);
    if (!program || !program_check(program, NULL))
        return false;
    g_bytes_unref(object_deck(program, NULL));
    g_bytes_unref(self_loading_deck(program, NULL));
    return true;
}
