* The starter system: a small interrupt-driven monitor for a System/370
* in BC mode, with operator utilities and a terminal application.
* docs/starter-system.md describes its commands and calls.
*
* Each module is a control section, and is copied in below. Only the
* first, in the lowest 4K, runs with interruptions disabled.
*
* Registers in every task of the monitor:
*   R10  in a service, the frame of its caller
*   R11  the task's TCB
*   R12  the module's base
*   R13  its own frame
* A supervisor call may change R0, R1 and R15, and no others.
         PRINT NOGEN
         REGS
*
* The units that it uses unless a command names others.
SAMPLRDR EQU   X'00B'
READER   EQU   X'00C'
PUNCHER  EQU   X'00D'
PRINTER  EQU   X'00E'
MFCM     EQU   X'00A'
TAPE1    EQU   X'280'
TAPE2    EQU   X'281'
*
         COPY  IODEFS
         COPY  LAYOUT
         COPY  BLOCKS
*
         COPY  NUCLEUS
         COPY  IOSUP
         COPY  STARTUP
         COPY  FORMAT
         COPY  CONSOLE
         COPY  UNITS
         COPY  JOB
         COPY  ENDING
         COPY  CARDS
         COPY  TAPES
         COPY  DISKS
         COPY  RUN
         COPY  REPORT
         COPY  SPOOL
*
* The terminal application. A task that calls BTAM lends it FRMLINE.
         GBLC  &BTSAVE
         GBLB  &BTSMALL
&BTSMALL SETB  1                   Without on-line tests
&BTSAVE  SETC  'FRMLINE-FRAME'
         COPY  BTAM
         COPY  INQUIRY
         COPY  SWITCH
         COPY  LINES
         COPY  LOCAL
         COPY  REMOTE
         COPY  DISPLAYS
         COPY  RJE
*
* The tasks that start with the system, the most urgent first, and the
* value that each gets in R1. A task whose unit is absent just ends.
TABLES   CSECT
TASKLIST DC    A(CONTASK,0)
         DC    A(ENDSPARE,0,ENDSPARE,1)     For a program's subtasks
         DC    A(LINTASK,REMBLOCK)
         DC    A(LINTASK,DISBLOCK)
         DC    A(LOCTASK,LOCBLOCK)
         DC    A(RJETASK,RJEBLOCK)
         DC    A(0)
*
* Their lines: a 3271, a 2848, a local 3277 and a 2780.
REMLINE  DCB   DEVICE=BSC3,LINES=(030),EROPT=Q
DISLINE  DCB   DEVICE=2260,LINES=(020),EROPT=RQ
LOCLINE  DCB   DEVICE=3270,LINES=(0C0),EROPT=Q,READYQ=YES
RJELINE  DCB   DEVICE=BSC1,LINES=(036),EROPT=Q,MODE=CNTRL
*
* The supervisor calls. SVCNUM gives each its number. STORES is how
* many bytes at R1 a program in the problem state must own.
SVCCOUNT EQU   48
SVCTABLE DC    (SVCCOUNT)F'0'
         HANDLER EXCP,EXCPSVC,STORES=IOBLEN
         HANDLER WAIT,WAITSVC
         HANDLER POST,POSTSVC,STORES=4
         HANDLER EXIT,EXITSVC
         HANDLER TAKE,TAKESVC,STORES=4
         HANDLER STIMER,TIMERSVC,STORES=4
         HANDLER HALTIO,HALTSVC,STORES=IOBLEN
         HANDLER ATTN,ATTNSVC,STORES=4
         HANDLER SUBTASK,SUBSVC
         HANDLER TASKID,WHOSVC
         HANDLER ATTACH,ATTCHSVC,PRIVATE
         HANDLER ABEND,ABENDSVC,PRIVATE
         HANDLER RESUME,RESUMSVC,PRIVATE
         HANDLER DOIO,UNTDOIO,SERVICE
         HANDLER IOFAIL,UNTFAIL,SERVICE
         HANDLER WTO,CONWTO,SERVICE
         HANDLER REPLY,CONREPLY,SERVICE,STORES=L'CONLINE
         HANDLER GETCARD,UNTGET,SERVICE,STORES=80
         HANDLER PUTLINE,UNTPRINT,SERVICE
         HANDLER PUTCARD,UNTPUNCH,SERVICE
         HANDLER FORMAT,FMTSTORE,SERVICE,STORES=L'FRMLINE
         HANDLER SNAP,UNTSNAP,SERVICE
         HANDLER OPERAND,JOBNUMBR,SERVICE+PRIVATE
         HANDLER INQUIRE,INQUIRE,SERVICE+PRIVATE
         HANDLER PAGE3270,LOCPAGE,SERVICE+PRIVATE
         HANDLER NOTE3270,LOCNOTE,SERVICE+PRIVATE
         HANDLER LINEUP,LINEUP,SERVICE+PRIVATE
         HANDLER LINEWAIT,LINEWAIT,SERVICE+PRIVATE
         HANDLER ENROL,SWTENROL,SERVICE+PRIVATE
         HANDLER SENDMSG,SWTSEND,SERVICE+PRIVATE
         HANDLER GETMSG,SWTGET,SERVICE+PRIVATE
         HANDLER GOTMSG,SWTGOT,SERVICE+PRIVATE
         HANDLER SPOOLPUT,SPLPUT,SERVICE+PRIVATE
         HANDLER SPOOLGET,SPLGET,SERVICE+PRIVATE
*
SYSEND   DS    0D                  TCBs are made from here on
         END
