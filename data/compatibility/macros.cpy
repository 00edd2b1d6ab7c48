* Symbols and macros of the 1401 and Model 20 control programs.
*
* R0 and R1 carry arguments and results. A subroutine keeps R2 to R7
* and returns by R14. R8 and R13 are bases, R9 to R12 belong to the
* feature, and R15 points into a stack that grows downwards.
R0       EQU   0
R1       EQU   1
R2       EQU   2
R3       EQU   3
R4       EQU   4
R5       EQU   5
R6       EQU   6
R7       EQU   7
R8       EQU   8
R12      EQU   12
R13      EQU   13
R14      EQU   14
R15      EQU   15
FRAME    EQU   28
*
* Unit status, the first sense byte, and a CCW's flag.
ATTN     EQU   X'80'
BUSY     EQU   X'10'
CHANEND  EQU   X'08'
DEVEND   EQU   X'04'
UNITCHK  EQU   X'02'
UNITEXC  EQU   X'01'
REJECT   EQU   X'80'
NOTREADY EQU   X'40'
EQUIPCHK EQU   X'10'
DATACHK  EQU   X'08'
SLI      EQU   X'20'
*
* The region's CONTROL byte, which both features test before a fetch.
STOPNOW  EQU   X'80'
STOPNEXT EQU   X'40'
*
         MACRO
&NAME    ENTER
&NAME    SH    R15,=Y(FRAME)
         STM   R2,R7,0(R15)
         ST    R14,24(,R15)
         MEND
*
* Returns, leaving the condition code as it is.
         MACRO
&NAME    LEAVE
&NAME    B     UNSTACK
         MEND
*
* Calls a routine that takes a length and text from after the call.
         MACRO
&NAME    INLINE &ROUTINE,&TEXT
&NAME    BAL   R14,&ROUTINE
         DC    AL1(L'TX&SYSNDX)
TX&SYSNDX DC   C&TEXT
         DS    0H
         MEND
*
* Adds text to the message that is being built.
         MACRO
&NAME    TEXT  &TEXT
&NAME    INLINE APPEND,&TEXT
         MEND
*
* Adds text and shows the message.
         MACRO
&NAME    SAY   &TEXT
&NAME    INLINE APPEND,&TEXT
         BAL   R14,SEND
         MEND
*
* Stops the emulated machine, so that START repeats the instruction.
         MACRO
&NAME    FAULT &TEXT
&NAME    INLINE FAULTED,&TEXT
         MEND
*
* Turns down the operator's command.
         MACRO
&NAME    REFUSE &TEXT
&NAME    INLINE REFUSED,&TEXT
         MEND
*
* Runs one command on a unit: see EXCP. Its code is in the low byte of
* R0 unless given here, and its count in R1.
         MACRO
&NAME    UNIT  &UNIT,&AREA,&CODE=,&COUNT=
&NAME    MVC   ACTIVE,&UNIT
         MVC   THECCW(4),=A(&AREA)
         AIF   ('&CODE' EQ '').COUNT
         LA    R0,&CODE
.COUNT   AIF   ('&COUNT' EQ '').CALL
         LA    R1,&COUNT
.CALL    BAL   R14,EXCP
         MEND
*
* A row of a table for LOOKUP.
         MACRO
&NAME    WORD  &WORD,&VALUE
&NAME    DC    CL10'&WORD',Y(&VALUE)
         MEND
