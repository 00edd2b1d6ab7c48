/* A dialogue with the station on each kind of line, with the manual's channel program for each operation. */
#pragma once

enum { MOST_STEPS = 48, AREA_SIZE = 100 };

typedef struct {
    /* The verb, the type and the list, as in "READ TI POLL". A list named WRAP, CALL or TONE picks the second form of
     * an operation that has two. */
    const char *macro;
    /* Each CCW is its command, its flags (D chain data, C chain command, S suppress length, K skip), its TP-Op code and
     * its count. Reads have AREA_SIZE bytes, and writes the line's `text`. */
    const char *ccws;
    const char *read;   /* what starts the area, in hexadecimal; may be NULL */
    const char *inputs; /* given first: lines of words; may be NULL */
    const char *ending; /* the completion code and DECFLAGS; NULL for 7F00 */
} Step;

typedef struct {
    const char *device, *unit, *lists, *text;
    const char *printed;       /* on the station's terminal */
    const char *open, *reopen; /* the programs of OPEN and LOPEN */
    Step steps[MOST_STEPS];
} Line;

/* clang-format off */
#define START_STOP(keys, station) "'type': 'start-stop', " keys "'stations': [{'type': " station "}]"
#define BSC(keys, station) "'type': 'bsc', " keys "'stations': [{'type': " station "}]"
#define SWITCHED "'modes': {'switched': true}, "
#define LISTS(poll, select) "POLL DFTRMLST OPENLST,(" poll ")\nSELECT DFTRMLST OPENLST,(" select ")\n"
#define AUTO_LISTS(poll, select) LISTS(poll, select) "AUTO DFTRMLST AUTOLST,(" poll ")\nWRAP DFTRMLST AUTOWLST,(" poll ")\n"
#define DIAL_LISTS(poll, select) \
    "POLL DFTRMLST DIALST,0" poll "\nCALLP DFTRMLST DIALST,3,115" poll "\n" \
    "SELECT DFTRMLST DIALST,0" select "\nCALL DFTRMLST DIALST,3,115" select "\n"

#define TYPED "type 040.0.0 A\nkey 040.0.0 ENTER\n"
#define RINGS "key 040.0.0 DIAL\n"
#define NEGATIVE .ending = "7F04"
#define LEASED "27 S 24 1", "2F CS 24 1,27 S 24 1"
#define DIAL_UP "2F S 24 1", "2F S 24 1"

/* Start/stop lines. A station that is not asked sends nothing to skip. */
#define SKIP_SILENCE {"READ TS", "02 SK 22 100", .ending = "4100"}
#define SKIP_TYPED {"READ TS", "02 SK 22 100", "0000", TYPED}
#define TEXT_IN "02 S 11 100"
#define POLLED "02 D 05 2,02 S 11 98"
#define INDEXED "02 D 0A 2,02 S 11 98"
#define AUTO_POLL(n) "09 CS 03 " #n ",03 S 09 1," INDEXED
#define WRAP_POLL(n) "09 CS 03 " #n ",08 S 09 1,08 S 09 1,09 CS 03 " #n ",08 S 09 1," INDEXED
#define CHECKED "01 CS 11 3,02 - 20 1"
#define TURNED "01 CS 11 3,02 CS 20 1,"
#define ANSWER_BLOCK "01 CS 02 1," TEXT_IN
#define HANG_UP "01 CS 21 1,2F S 21 1"
#define ACCEPT_AND_HANG_UP "01 CS 21 2,2F S 21 1"
#define DIALLED "2F CS 01 1,29 CS 01 3,"
#define ANSWERED "2F CS 01 1,27 S 01 1,"
#define PADS "01 CS 01 15,"
#define WATCHED "06 CS 01 1,04 CS 04 1," TEXT_IN
#define ACKNOWLEDGEMENTS {"WRITE TA", "01 S 21 4"}, {"WRITE TN", "01 S 21 3"}, SKIP_SILENCE

#define POLL_1050 "01 D 02 3,01 CS 03 2," POLLED
#define ADDRESS_1050 "01 CS 03 2,02 - 06 1,01 D 08 1," CHECKED
#define AFTER_1050_READ \
    {"READ TP", ANSWER_BLOCK, "E2DB3D", TYPED}, \
    {"READ TTR", ANSWER_BLOCK ",01 S 21 4", "E2DB3D"}, \
    {"WRITE TI SELECT", "01 D 02 3," ADDRESS_1050}, \
    {"WRITE TTV POLL", TURNED POLL_1050, "16E2DB3D", TYPED}, \
    {"WRITE TA", "01 S 21 4"}, \
    {"WRITE TI SELECT", "01 D 02 3," ADDRESS_1050}, \
    {"WRITE TTR", CHECKED ",01 S 21 3"}, \
    {"WRITE TN", "01 S 21 3"}, SKIP_SILENCE

/* The 1030 and the 1060 are polled afresh for each block. */
#define POLLED_AFRESH(list, flags, poll, text) \
    {"READ TI " list, "01 " flags " 02 3," poll, text, TYPED}, \
    {"READ TP " list, "01 " flags " 02 4," poll, text, TYPED}, \
    {"READ TTR " list, "01 " flags " 02 4," poll ",01 S 21 4", text}
#define WRITES_1060 \
    {"WRITE TIR SELECT", "01 D 02 3,01 CS 03 2,02 - 06 1,01 D 08 1,01 CS 11 3,02 S 20 1,01 S 21 3"}, ACKNOWLEDGEMENTS
#define WRITES_1030 \
    {"WRITE TI SELECT", "01 D 02 4,01 D 03 1,01 CS 04 1,02 C 06 1,01 D 08 1," CHECKED}, \
    {"WRITE TTR", CHECKED ",01 S 21 3"}, ACKNOWLEDGEMENTS

#define POLL_2740 "01 D 02 3,01 D 03 1,01 CS 04 1," POLLED
#define ADDRESS_2740 "01 D 02 4,01 D 03 1,01 CS 04 1,02 S 06 2,"
#define AFTER_2740S_READ {"WRITE TIR SELECT", ADDRESS_2740 "01 D 04 1,01 S 11 3,01 S 21 3"}, SKIP_SILENCE
/* The manual chains the reset after a write to nothing. */
#define AFTER_2740SC_READ \
    {"READ TP", ANSWER_BLOCK, "E2DB3D", TYPED}, \
    {"READ TTR", ANSWER_BLOCK ",01 S 21 4", "E2DB3D"}, \
    {"WRITE TI SELECT", ADDRESS_2740 "01 D 08 1," CHECKED}, \
    {"WRITE TTR", CHECKED ",01 S 21 1"}, ACKNOWLEDGEMENTS

#define AFTER_2741_READ \
    {"WRITE TV", "01 D 02 1,01 S 11 3"}, \
    {"WRITE TT", "01 S 11 3"}, \
    {"WRITE TTV", "01 CS 11 3,01 CS 02 1,06 CS 01 1,0A S 11 100", "E2DB1F", TYPED}, \
    {"READ TT", "01 CS 02 1,06 CS 01 1,0A S 11 100", "E2DB1F", TYPED}, \
    {"READ TV", "01 CS 02 1,06 CS 01 1,0A S 11 100", "E2DB1F", TYPED}

#define TELEGRAPH_READS \
    {"READ TI POLL", POLL_1050, "020818", TYPED}, {"READ TI POLL", POLL_1050, NEGATIVE}, SKIP_SILENCE
#define SELECT_2848 "01 D 02 16,01 D 03 2,01 CS 04 1,"
#define WRITE_2848 SELECT_2848 "02 C 06 1,01 D 08 1,"

/* BSC. Transparent writes send DLE STX and the text between its STX and ETX, so both have six bytes. */
#define BLOCK "01 CS 11 6,"
#define CLEAR_BLOCK BLOCK "01 CS 13 2,"
#define ACK_IN "02 S 25 2"
#define REPLY_IN "02 DS 25 20,02 S 11 80"
#define SEND_EOT "01 S 21 1"
#define ENQ_IN "02 S 0B 2"
#define REREADS(text) \
    {"READ TP", "01 CS 08 1," TEXT_IN, text}, {"READ TPL", "01 D 01 2,01 CS 08 1," TEXT_IN, text}
#define CONTINUED_WRITES(first, second) \
    {"WRITE TT", BLOCK ACK_IN}, {"WRITE TTX", CLEAR_BLOCK ACK_IN}, {"WRITE TTE", CLEAR_BLOCK ACK_IN}, \
    {"WRITE TTV", BLOCK REPLY_IN, first}, {"WRITE TTVX", CLEAR_BLOCK REPLY_IN, second}, \
    {"WRITE TQ", "01 CS 03 1," REPLY_IN, second, .ending = "7F20"}
#define INITIAL_WRITES(list, start, ...) \
    {"WRITE TIX " list, start CLEAR_BLOCK ACK_IN}, __VA_ARGS__, \
    {"WRITE TIE " list, start CLEAR_BLOCK ACK_IN}, __VA_ARGS__, \
    {"WRITE TIV " list, start BLOCK REPLY_IN, "1061"}, __VA_ARGS__, \
    {"WRITE TIVX " list, start CLEAR_BLOCK REPLY_IN, "1061"}, __VA_ARGS__, \
    {"WRITE TI " list, start BLOCK ACK_IN}, CONTINUED_WRITES("1061", "1070")
#define BID "01 CS 03 1,02 S 0C 2,"
#define SELECTED "01 CS 02 1,01 CS 03 5,02 S 06 2,"
#define IDENTIFIED(n) "02 S 07 " #n ",01 CS 03 2," TEXT_IN
#define REFUSAL ",01 CS 21 2,2F CS 21 1,08 S 09 1"
#define DISCONNECT {"WRITE TD", "01 CS 21 2,2F S 21 1"}
#define CARDS "unit 040 station 0 start\n"
#define HELLO "100294004804C1C2C34040401003"

static const Line lines[] = {
    {"1050", START_STOP("", "'1050'"), LISTS("620B", "6202"), "F0733D", "Hi", LEASED, {
        {"READ TI POLL", POLL_1050, NEGATIVE},
        {"READ TI POLL", POLL_1050, "16E2DB3D", TYPED}, AFTER_1050_READ}},
    {"1050P", START_STOP("", "'1050'"), AUTO_LISTS("620B", "6202"), "F0733D", "Hi", LEASED, {
        {"READ TI AUTO", "01 CS 02 3," AUTO_POLL(3), NEGATIVE},
        {"READ TIR WRAP", "01 CS 02 3," WRAP_POLL(3) ",01 S 21 4", "01E2DB3D", TYPED},
        {"READ TI AUTO", "01 CS 02 3," AUTO_POLL(3), "01E2DB3D", TYPED}, AFTER_1050_READ}},
    /* For the reset after a read the manual names two characters and gives a count of 1, here and for the 2740DTC. */
    {"1050D", START_STOP(SWITCHED, "'1050'"), DIAL_LISTS(",(620B)", ",(6202)"), "F0733D", "Hi", DIAL_UP, {
        {"READ TI POLL", ANSWERED PADS POLL_1050, "16E2DB3D", TYPED},
        {"READ TP", ANSWER_BLOCK, "E2DB3D", TYPED},
        {"READ TT", ANSWER_BLOCK, "E2DB3D"},
        {"WRITE TV SELECT", "01 D 02 4," ADDRESS_1050},
        {"WRITE TT", CHECKED},
        {"WRITE TTV POLL", TURNED POLL_1050, NEGATIVE}, SKIP_SILENCE,
        {"READ TVR POLL", POLL_1050 "," ACCEPT_AND_HANG_UP, "16E2DB3D", TYPED},
        {"READ TI CALLP", DIALLED PADS POLL_1050, NEGATIVE},
        {"WRITE TA", ACCEPT_AND_HANG_UP},
        {"WRITE TI SELECT", ANSWERED "01 D 01 15,01 D 02 3," ADDRESS_1050, NULL, RINGS},
        {"WRITE TN", HANG_UP},
        {"WRITE TIR CALL", DIALLED "01 D 01 15,01 D 02 3," ADDRESS_1050 "," HANG_UP}}},
    {"1060", START_STOP("", "'1060'"), LISTS("620B", "6202"), "70733D", "HI", LEASED, {
        POLLED_AFRESH("POLL", "D", "01 CS 03 2," POLLED, "16625B3D"), WRITES_1060}},
    {"1060P", START_STOP("", "'1060'"), AUTO_LISTS("620B", "6202"), "70733D", "HI", LEASED, {
        POLLED_AFRESH("AUTO", "CS", AUTO_POLL(3), "01625B3D"),
        POLLED_AFRESH("WRAP", "CS", WRAP_POLL(3), "01625B3D"), WRITES_1060}},
    {"1030", START_STOP("", "'1030'"), LISTS("62", "62"), "70733D", "HIHI", LEASED, {
        POLLED_AFRESH("POLL", "D", "01 CS 03 1," POLLED, "16625B3D"), WRITES_1030}},
    {"1030P", START_STOP("", "'1030'"), AUTO_LISTS("62", "62"), "70733D", "HIHI", LEASED, {
        POLLED_AFRESH("AUTO", "CS", AUTO_POLL(2), "01625B3D"),
        POLLED_AFRESH("WRAP", "CS", WRAP_POLL(2), "01625B3D"), WRITES_1030}},

    {"2740", START_STOP("", "'2740', 'control': 'none', 'checking': false"), "", "F0735B", "Hi", LEASED, {
        {"READ TI", "01 CS 21 1," WATCHED, "E2DB1F", TYPED},
        {"WRITE TIR", "01 D 02 16,01 S 11 3,01 S 21 3"},
        SKIP_TYPED}},
    {"2740C", START_STOP("", "'2740', 'control': 'none'"), "", "F0733D", "HiHi", LEASED, {
        {"READ TI", "01 CS 02 1," WATCHED, "E2DB3D", TYPED},
        {"READ TP", ANSWER_BLOCK, "E2DB3D", TYPED},
        {"READ TT", ANSWER_BLOCK, "E2DB3D"},
        {"WRITE TV", "01 D 02 1," CHECKED},
        {"WRITE TTR", CHECKED ",01 S 21 3"},
        {"WRITE TI", "01 D 02 16," CHECKED},
        {"WRITE TTV", TURNED "01 CS 02 1," WATCHED, "E2DB3D", TYPED},
        {"READ TPR", ANSWER_BLOCK ",01 S 21 4", "E2DB3D"},
        {"WRITE TN", "01 S 21 3"}, SKIP_TYPED,
        {"WRITE TA", "01 S 21 4"}}},
    {"2740S", START_STOP("", "'2740', 'checking': false"), LISTS("62", "62"), "F0735B", "Hi", LEASED, {
        {"READ TI POLL", POLL_2740, "16E2DB1F", TYPED}, AFTER_2740S_READ}},
    {"2740SP", START_STOP("", "'2740', 'checking': false"), AUTO_LISTS("6201", "62"), "F0735B", "Hi", LEASED, {
        {"READ TI WRAP", "01 CS 02 3," WRAP_POLL(3), "01E2DB1F", TYPED},
        {"READ TI AUTO", "01 CS 02 3," AUTO_POLL(3), "01E2DB1F", TYPED}, AFTER_2740S_READ}},
    {"2740SC", START_STOP("", "'2740'"), LISTS("62", "62"), "F0733D", "HiHi", LEASED, {
        {"READ TI POLL", POLL_2740, "16E2DB3D", TYPED}, AFTER_2740SC_READ}},
    {"2740SCP", START_STOP("", "'2740'"), AUTO_LISTS("6201", "62"), "F0733D", "HiHi", LEASED, {
        {"READ TIR WRAP", "01 CS 02 3," WRAP_POLL(3) ",01 S 21 4", "01E2DB3D", TYPED},
        {"READ TI AUTO", "01 CS 02 3," AUTO_POLL(3), "01E2DB3D", TYPED}, AFTER_2740SC_READ}},
    {"2740D", START_STOP(SWITCHED, "'2740', 'control': 'none', 'checking': false"), DIAL_LISTS("", ""), "F0735B", "Hi", DIAL_UP, {
        {"READ TI POLL", "2F CS 01 1,27 CS 01 1,06 CS 01 1," TEXT_IN, "E2DB1F", TYPED}, SKIP_TYPED,
        {"READ TVR", "06 CS 01 1," TEXT_IN "," HANG_UP, "E2DB1F", TYPED},
        {"WRITE TI CALL", DIALLED PADS "01 D 02 1,01 S 11 3"},
        {"WRITE TN", HANG_UP},
        {"READ TI POLL", "2F CS 01 1,27 CS 01 1,06 CS 01 1," TEXT_IN, "E2DB1F", TYPED},
        {"WRITE TVR", "01 D 02 1,01 S 11 3," HANG_UP}}},
    {"2740DC", START_STOP(SWITCHED, "'2740', 'control': 'none'"), DIAL_LISTS("", ""), "F0733D", "HiHi", DIAL_UP, {
        {"READ TI POLL", "2F CS 01 1,27 CS 01 1,06 CS 01 1," TEXT_IN, "E2DB3D", TYPED},
        {"READ TP", ANSWER_BLOCK, "E2DB3D", TYPED},
        {"READ TT", ANSWER_BLOCK, "E2DB3D"},
        {"READ TT", ANSWER_BLOCK, "1F"}, SKIP_TYPED,
        {"WRITE TV", "01 D 02 1," CHECKED},
        {"WRITE TT", CHECKED},
        {"WRITE TTV", TURNED "01 CS 02 1," WATCHED, "E2DB3D", TYPED},
        {"WRITE TA", ACCEPT_AND_HANG_UP},
        {"WRITE TI CALL", DIALLED PADS "01 D 02 1," CHECKED},
        {"READ TVR", "01 CS 02 3,06 CS 01 1," TEXT_IN "," ACCEPT_AND_HANG_UP, "E2DB3D", TYPED},
        {"WRITE TIR CALL", DIALLED PADS "01 D 02 1," CHECKED ",01 CS 21 3,2F S 21 1"},
        {"WRITE TI CALL", DIALLED PADS "01 D 02 1," CHECKED},
        {"WRITE TN", HANG_UP}}},
    {"2740DT", START_STOP(SWITCHED, "'2740', 'control': 'transmit', 'checking': false"), DIAL_LISTS("", ""), "F0735B", "Hi", DIAL_UP, {
        {"READ TI POLL", ANSWERED PADS "01 CS 03 2," POLLED, "16E2DB1F", TYPED}, SKIP_SILENCE,
        {"READ TVR", "01 CS 03 2," POLLED "," HANG_UP, "16E2DB1F", TYPED},
        {"READ TI CALL", DIALLED PADS "01 CS 03 2," POLLED, NEGATIVE},
        {"WRITE TVR", "01 D 08 1,01 S 11 3," HANG_UP},
        {"WRITE TI SELECT", ANSWERED PADS "01 D 08 1,01 S 11 3", NULL, RINGS},
        {"WRITE TN", HANG_UP},
        {"WRITE TI CALL", DIALLED PADS "01 D 08 1,01 S 11 3"}}},
    /* The manual leaves the text of WRITE TI unchained from the read of its response. */
    {"2740DTC", START_STOP(SWITCHED, "'2740', 'control': 'transmit'"), DIAL_LISTS("", ""), "F0733D", "HiHi", DIAL_UP, {
        {"READ TI POLL", ANSWERED PADS "01 CS 03 2," POLLED, "16E2DB3D", TYPED},
        {"READ TP", ANSWER_BLOCK, "E2DB3D", TYPED},
        {"READ TT", ANSWER_BLOCK, "E2DB3D"},
        {"WRITE TV", "01 D 02 1," CHECKED},
        {"WRITE TT", CHECKED}, SKIP_SILENCE,
        {"READ TVR", "01 D 02 3,01 CS 03 2," POLLED "," ACCEPT_AND_HANG_UP, "16E2DB3D", TYPED},
        {"READ TI CALL", DIALLED PADS "01 CS 03 2," POLLED, NEGATIVE},
        {"WRITE TA", ACCEPT_AND_HANG_UP},
        {"WRITE TI SELECT", ANSWERED PADS "01 D 08 1," CHECKED, NULL, RINGS},
        {"WRITE TN", HANG_UP},
        {"WRITE TIR CALL", DIALLED PADS "01 D 08 1," CHECKED "," HANG_UP}}},
    {"2741", START_STOP("", "'2741'"), "", "F0735B", "Hi\nHi\nHi", LEASED, {
        {"READ TS", "0A SK 22 100", "000000", TYPED},
        {"WRITE TT", "01 S 11 3"},
        {"LOPEN", "2F CS 24 1,27 S 24 1"},
        {"READ TI", "06 CS 01 1,0A S 11 100", "E2DB1F", TYPED}, AFTER_2741_READ}},
    {"2741D", START_STOP(SWITCHED, "'2741'"), DIAL_LISTS("", ""), "F0735B", "Hi\nHi\nHi", DIAL_UP, {
        {"READ TI POLL", "2F CS 01 1,27 CS 01 1,06 CS 01 1,0A S 11 100", "E2DB1F", TYPED}, AFTER_2741_READ,
        {"WRITE TT EOT", "01 S 11 1"},
        {"READ TS", "0A SK 22 100", "000000", TYPED},
        {"WRITE TN", "2F S 21 1"}}},

    {"83B3", START_STOP("", "'83B3'"), LISTS("1718", "1318"), "050C08", "HI", LEASED, {
        TELEGRAPH_READS,
        {"WRITE TIR SELECT", "01 D 02 3,01 D 03 2,01 CS 04 1,02 - 06 1,01 S 11 3,01 S 21 9"},
        {"WRITE TB", "0D S 23 3"}}},
    {"115A", START_STOP("", "'115A'"), LISTS("1718", "1318"), "050C08", "HI", LEASED, {
        TELEGRAPH_READS,
        {"WRITE TIR SELECT", "01 D 02 3,01 CS 03 2,02 - 06 1,01 S 11 3,01 S 21 9"},
        {"WRITE TB", "0D S 23 3"}}},
    {"TWX", START_STOP(SWITCHED, "'twx', 'answerback': 'A'"),
        "POLL DFTRMLST IDLST,0,1,50\nCALL DFTRMLST IDLST,3,115,2,8288\n", "129350", "HI", DIAL_UP, {
        {"READ TI POLL", ANSWERED "01 D 01 15,01 CS 03 1," TEXT_IN, "82B1", TYPED},
        {"WRITE TV", "01 S 11 3"},
        SKIP_TYPED,
        {"READ TVR POLL", "01 CS 03 1," TEXT_IN "," HANG_UP, "82B1", TYPED},
        {"WRITE TI CALL", DIALLED "02 - 07 2,01 S 11 3"},
        {"WRITE TN", HANG_UP},
        {"WRITE TIR CALL", DIALLED "02 - 07 2,01 S 11 3," HANG_UP}}},
    /* The manual's pages for World Trade terminals are missing, so these programs are our own. */
    {"WTTA", START_STOP("", "'world-trade', 'answerback': 'A'"), "POLL DFTRMLST WTTALST,2,182B\n", "050C08", "HI", LEASED, {
        {"READ TI", "0A S 11 100", "180208", TYPED},
        {"READ TT", TEXT_IN, "180208", TYPED},
        SKIP_TYPED,
        {"READ TE POLL", "01 CS 04 1,02 S 07 2"},
        {"WRITE TI", "01 D 04 7,01 S 11 3"},
        {"WRITE TT", "01 S 11 3"},
        {"WRITE TB", "0D S 23 3"}}},
    {"2260", START_STOP("", "'2848', 'model': 1"), LISTS("A0FF", "A0A0"), "51A803", "1H", LEASED, {
        {"READ TI POLL", SELECT_2848 POLLED, "02A0A103", "key 040.0.0 START\n" TYPED},
        {"READ TP", ANSWER_BLOCK, "02A0A103"},
        {"READ TT", ANSWER_BLOCK, "04"},
        {"READ TBR SELECT", SELECT_2848 "02 D 05 2,02 S 11 241,01 S 21 4", "02A040A140"},
        {"WRITE TS SELECT", WRITE_2848 CHECKED},
        {"WRITE TT", "01 D 08 1," CHECKED},
        {"WRITE TL SELECT", WRITE_2848 "01 CS 10 3,02 - 20 1"},
        {"WRITE TIR SELECT", WRITE_2848 CHECKED ",01 S 21 4"}, ACKNOWLEDGEMENTS}},

    {"BSC1", BSC("", "'1130'"), "", "02C1C2C3C403", "ESTABLISHED", "23 CS 24 1,27 S 24 1", "2F CS 24 1,23 CS 24 1,27 S 24 1", {
        {"READ TI", "06 CS 01 1," ENQ_IN ",01 CS 08 2," TEXT_IN, HELLO, "unit 040 station 0 start abc\n"}, REREADS(HELLO),
        {"READ TTL", "01 D 01 2,01 CS 08 2," TEXT_IN, "37"},
        {"READ TIQ", "06 CS 01 1," ENQ_IN, NULL, "unit 040 station 0 interrupt 5\n"},
        {"READ TQ", ENQ_IN},
        {"READ TT", "01 CS 08 2," TEXT_IN, "10029800000402000005"},
        {"WRITE TW", "01 CS 01 2,06 CS 01 1," ENQ_IN},
        {"READ TRV", "01 CS 08 2," TEXT_IN, "37"},
        INITIAL_WRITES("", BID, {"WRITE TR", SEND_EOT}),
        {"WRITE TTR", BLOCK ACK_IN "," SEND_EOT},
        {"WRITE TIXR", BID CLEAR_BLOCK ACK_IN "," SEND_EOT}}},
    {"BSC2", BSC(SWITCHED "'file': 'cards.txt', ", "'2780', 'cards-per-block': 1"),
        "POLL DFTRMLST BSCLST,0,1,2D,2,1070\nCALL DFTRMLST BSCLST,3,115,2,1070,1,2D\nBYHAND DFTRMLST BSCLST,0,2,1070,1,2D\n"
        "TONE DFTRMLST WTLIST,0,1,2D,2,1070,3,FFFFFF\nKNOWN DFTRMLST SWLST,2,1070,(C1C22D,1),(2D,0)\n",
        "02C1C2C3C403", "ABCD", "2F CS 24 1,23 CS 24 1,03 S 24 1", "2F CS 24 1,23 CS 24 1,03 S 24 1", {
        {"READ TI POLL", "27 CS 01 1," IDENTIFIED(1), "02F1", CARDS}, REREADS("02F1"),
        {"READ TT", "01 CS 08 2," TEXT_IN, "02F2"},
        {"READ TTL", "01 D 01 2,01 CS 08 2," TEXT_IN, "02F3"},
        {"WRITE TW", "01 CS 01 2," ENQ_IN},
        {"READ TQ", ENQ_IN},
        {"READ TRV", "01 CS 08 2," TEXT_IN, "37"}, DISCONNECT,
        {"READ TI TONE", "27 CS 01 1,01 CS 01 3," IDENTIFIED(1), "02F4", CARDS}, DISCONNECT,
        {"READ TC KNOWN", "27 CS 01 1," IDENTIFIED(16) REFUSAL, "02F4", CARDS}, DISCONNECT,
        {"READ TCW KNOWN", "27 CS 01 1,01 CS 01 2," IDENTIFIED(16) REFUSAL, "02F4", CARDS}, DISCONNECT,
        {"READ TI CALL", "29 CS 01 3,01 CS 03 1,02 S 07 2,01 CS 08 1," ENQ_IN ",01 CS 08 2," TEXT_IN, "02F4"}, DISCONNECT,
        {"WRITE TC BYHAND", "27 CS 01 1,01 CS 03 1,02 S 07 2", NULL, CARDS}, DISCONNECT,
        INITIAL_WRITES("CALL", "29 CS 01 3,01 CS 03 1,02 S 07 2,", {"WRITE TB", "2F S 21 1"}),
        {"WRITE TR", "01 CS 08 1," ENQ_IN}}},
    /* For the wraparound list the manual chains data from the EOT to the poll, which no channel could do. */
    {"BSC3", BSC("", "'3271'"), AUTO_LISTS("40407F7F2D", "606040402D"), "0227F1C3C803", "H",
        "23 CS 24 1,27 S 24 1", "2F CS 24 1,23 CS 24 1,27 S 24 1", {
        {"READ TI AUTO", "01 CS 02 1," AUTO_POLL(6), "010240407D40C1C103", TYPED}, REREADS("0240407D"),
        {"READ TT", "01 CS 08 2," TEXT_IN, "37"},
        {"READ TI AUTO", "01 CS 02 1," AUTO_POLL(6), NEGATIVE},
        INITIAL_WRITES("SELECT", SELECTED, {"WRITE TR", SEND_EOT}),
        {"WRITE TTR", BLOCK ACK_IN "," SEND_EOT},
        {"READ TI WRAP", "01 CS 02 1," WRAP_POLL(6), "010240407D", TYPED},
        {"WRITE TW", "01 CS 01 2," ENQ_IN},
        {"READ TQ", ENQ_IN},
        {"READ TTL", "01 D 01 2,01 CS 08 2," TEXT_IN, "37"},
        {"READ TI WRAP", "01 CS 02 1," WRAP_POLL(6), "010240406C03", "key 040.0.0 RESET\nkey 040.0.0 PA1\n"},
        {"READ TRV", "01 CS 08 2," TEXT_IN, "37"}}},
    {"3270", "'type': '3277'", "", "C3C8C9", "HI", "05 S 24 1", "05 S 24 1", {
        {"READ TI", "0B C 00 100,06 S 00 100", "7D40C1C1", "type 040 A\nkey 040 ENTER\n"},
        {"READ TM", "0B C 00 100,06 S 00 100", "7D40C1C1"},
        {"READ TB", "0B C 00 100,02 S 00 100", "7D40C1C100"},
        {"WRITE TI", "0B C 00 3,01 S 00 3"},
        {"WRITE TS", "05 S 00 3"},
        {"READ TMP", "0B C 00 100,01 CS 00 4,06 S 00 100", "604040"},
        {"READ TBP", "0B C 00 100,01 CS 00 4,02 S 00 100", "604040"},
        {"WRITE TUS", "0F CS 00 1,03 S 00 1"}}},
};
/* clang-format on */
