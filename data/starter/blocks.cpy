* The monitor's control blocks, and the macros that its modules share.
*
* A task's state at one level of calls. A service runs as part of the
* task that calls it, in the next frame, and so may wait.
FRAME    DSECT
FRMPSW   DS    D
FRMREGS  DS    0XL64
FRMR0    DS    F
FRMR1    DS    10F
FRMR11   DS    2F
FRMR13   DS    2F
FRMR15   DS    F
FRMSTATE EQU   *-FRAME
FRMCCW   DS    D                   The rest is the owner's to use
FRMDWORD DS    D
FRMWORK  DS    CL24
FRMLINE  DS    CL132
         DS    0D
FRMLEN   EQU   *-FRAME
*
TCB      DSECT
TCBNEXT  DS    A                   The next in order of urgency
TCBFRAME DS    A                   The frame in use
TCBWAIT  DS    A                   The ECB list that it waits for
TCBLIST  DS    A                   Such a list, for a single ECB
TCBTIME  DS    D                   When its timer runs out
TCBTIMER DS    A                   The ECB for that, or 0
TCBCODE  DS    F                   Why it ended
TCBSAVE  DS    XL(FRMSTATE)        Its PSW and registers at that time
TCBIOB   DS    XL(IOBLEN)          For DOIO
         DS    0D
TCBFIRST DS    5XL(FRMLEN)
TCBLAST  DS    XL(FRMLEN)
TCBLEN   EQU   *-TCB
*
* Values of TCBCODE. Those in between are program interruption codes.
BYEXIT   EQU   0
BYCANCEL EQU   X'100'
BYBADSVC EQU   X'101'
BYBADARG EQU   X'102'
BYERROR  EQU   X'103'              Which has been reported already
BYPARENT EQU   X'104'              A subtask, whose job has ended
SUBTASKS EQU   2                   The most that a job can have
*
* A unit for which there is a request, or an attention ECB.
UCB      DSECT
UCBSENSE DS    D                   A CCW that reads UCBDATA
UCBFREE  DS    F                   ECB: posted if there is no request
UCBIOB   DS    A
UCBCAW   DS    A
UCBTASK  DS    A                   Whose request it is
UCBATTN  DS    A                   ECB for attention
UCBATASK DS    A                   Whose that is
UCBUNIT  DS    H
UCBDATA  DS    XL2
UCBSTATE DS    X
QUEUED   EQU   X'80'               The unit or its path was busy
STARTED  EQU   X'40'
SENSING  EQU   X'20'
HALTING  EQU   X'10'
         DS    0D
UCBLEN   EQU   *-UCB
*
* What a line's task and the application pass between them.
TERMINAL DSECT
TRMDECB  DS    12F
TRMPOLL  DS    A                   A polled line's routines: see LINES
TRMGREET DS    A
TRMNOTE  DS    A
TRMMAIL  DS    F                   ECB: there are messages for the line
TRMUNIT  DS    H
TRMDEV   DS    X                   Which of its terminals is meant
ONLYONE  EQU   X'FF'               A local display has no number
TRMFIXED EQU   *-TERMINAL
TRMINPUT DS    CL72                What was keyed
TRMSIZE  DS    F                   The length of the page
TRMPAGE  DS    CL640               Up to 11 lines, each ending in NL
TRMHEAD  DS    CL3                 The line's own start of a block
TRMDATA  DS    CL800               For the terminal's data stream
TRMLEN   EQU   *-TERMINAL
NL       EQU   X'15'
*
* What LINEWAIT and a polled line's routines give in R15, if not 0.
LINEIDLE EQU   4                   No input, or output was not taken
LINEDOWN EQU   8
*
* Control characters of BSC, and the first two of ASCII as well.
STX      EQU   X'02'
ETX      EQU   X'03'
DLE      EQU   X'10'
ESC      EQU   X'27'
*
* Orders and attention identifiers of the console and the 3270.
SBA      EQU   X'11'
IC       EQU   X'13'
SF       EQU   X'1D'
RA       EQU   X'3C'
AIDNONE  EQU   X'60'
AIDENTER EQU   X'7D'
AIDCNCL  EQU   X'6E'
CMDERASE EQU   X'05'               Erase/write
CMDRMOD  EQU   X'06'               Read modified
CMDEAU   EQU   X'0F'               Erase all unprotected
*
* Disk commands.
CMDSEEK  EQU   X'07'
CMDSRCH  EQU   X'31'               Search identifier equal
CMDRDATA EQU   X'06'
CMDRCKD  EQU   X'1E'               Read count, key and data
NORECORD EQU   X'08'               In the second sense byte
*
* Flags in SVCTABLE.
SERVICE  EQU   X'80'               It runs in a frame, enabled
PRIVATE  EQU   X'40'               Not for the problem state
PROBLEM  EQU   X'01'               In the second byte of a PSW
*
         MACRO
         HANDLER &CALL,&ENTRY,&FLAGS,&STORES=0
         GBLA  &SVCNUM
         SVCNUM &CALL
         ORG   SVCTABLE+4*&SVCNUM
         DC    AL1(&FLAGS+0,&STORES),AL2(&ENTRY)
         ORG
         MEND
*
         MACRO
&NAME    MODULE
.* Starts a module, which must end with LTORG.
&NAME    CSECT
         DROP
         USING NUCLEUS,0
         USING TCB,R11
         USING &NAME,R12
         USING FRAME,R13
         MEND
*
         MACRO
&NAME    ENTER
.* An entry to a module from outside: a task, a command or a service.
&NAME    BALR  R12,0
         USING *,R12
         L     R12,=A(&SYSECT)
         USING &SYSECT,R12
         MEND
*
         MACRO
&NAME    RESUME &RC=0
.* Ends a service. Its caller gets R0, R1, and the code in R15.
&NAME    LA    R15,&RC
         SUPCALL RESUME
         MEND
*
         MACRO
&NAME    OPERAND &REG,&DEFAULT,&RADIX=16,&LIMIT=X'FFF'
.* Takes the command's next operand: by default, a unit's address.
&NAME    LA    R15,&LIMIT
         SUPCALL OPERAND,&RADIX,&DEFAULT
         LR    &REG,R0
         MEND
*
         MACRO
&NAME    TERMBLK &DCB,&POLL,&GREET,&NOTE
.* The block of a line, which TERMINAL maps.
         DS    0F
         READ  &NAME,TI,&DCB,MF=L
         DC    A(&POLL+0,&GREET+0,&NOTE+0,0),H'0',AL1(ONLYONE)
         DS    XL(TRMLEN-TRMFIXED)
         MEND
*
         MACRO
&NAME    LINEWAIT
.* Follows a READ or WRITE on the block at R9, and waits for its end.
.* The condition code is 0 if all went well.
&NAME    SUPCALL LINEWAIT,(R9),(R15)
         LTR   R15,R15
         MEND
*
* The spool holds a remote job's cards and what it prints.
INPUT    EQU   0
OUTPUT   EQU   1
SPACE1   EQU   X'09'               The printer's usual command
         MACRO
&NAME    SPOOLPUT &FILE,&AREA,&LENGTH,&COMMAND
.* Adds a record. R15 is 0, or 4 if the file is all but full, or 8.
&NAME    LA    R15,256*&FILE
         AIF   ('&COMMAND' EQ '').CALL
         LOADREG 0,&COMMAND
         OR    R15,R0
.CALL    SUPCALL SPOOLPUT,&AREA,&LENGTH
         MEND
*
         MACRO
&NAME    GIVEUP
.* Ends the job, once it has told the operator why.
&NAME    SUPCALL ABEND,(R11),BYERROR
         MEND
