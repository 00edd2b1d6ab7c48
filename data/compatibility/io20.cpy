* The Model 20's input and output. Each operation runs to its end at
* once, so that no unit is ever found busy, and then asks to interrupt.
MFCM     DC    X'000D'
PUNCH    DC    X'000B'
READCMD  EQU   X'02'
NOCARDS  EQU   X'02'              in the 2560's sense byte
*
* Requests in order of priority, and what each puts in the old PSW.
REQUESTS DC    X'1222234024253620'
RQ2501   EQU   X'80'
RQREAD1  EQU   X'40'
RQREAD2  EQU   X'20'
RQPRINT  EQU   X'10'
RQPUNCH1 EQU   X'08'
RQPUNCH2 EQU   X'04'
RQ1442   EQU   X'02'
RQWRITE  EQU   X'01'
*
* What TIOB tests, and then turns off.
INDICATE EQU   *
NEVER    DC    X'00'
ATCHAN9  DC    X'00'
ATCHAN12 DC    X'00'
MFCMERR  DC    X'00'
MFCMLAST DC    X'00'
INDICATN EQU   *-INDICATE
*
AFTER    DC    X'00'              a delayed space or skip, as a command
HEADS    DC    X'00'              of the 2560's card printer
POCKET   DC    X'00'              for the 1442's next card
*
* A row gives the function, a command and a request, and the routine.
         MACRO
&NAME    IO    &FUNCTION,&ROUTINE,&COMMAND,&REQUEST
&NAME    DC    X'&FUNCTION',AL1(&COMMAND+0,&REQUEST+0,0),A(&ROUTINE)
         MEND
         DS    0F
XIOTABLE IO    12,READ2501,0,RQ2501
         IO    20,WRITECRD,X'45',RQWRITE
         IO    22,READMFCM,X'02',RQREAD1
         IO    23,READMFCM,X'82',RQREAD2
         IO    2A,READMFCM,X'22',RQREAD1        column binary
         IO    2B,READMFCM,X'A2',RQREAD2
         IO    24,PUNMFCM,X'05',RQPUNCH1
         IO    25,PUNMFCM,X'85',RQPUNCH2
         IO    26,PUNMFCM,X'01',RQPUNCH1        and feed
         IO    27,PUNMFCM,X'81',RQPUNCH2
         IO    36,PUN1442,X'01',RQ1442
         IO    40,PRINTIT,PRINTCMD+8,RQPRINT
         IO    41,PRINTIT,PRINTCMD,RQPRINT      and suppress space
         DC    F'0'
CIOTABLE IO    20,STACKER,X'03',0               primary
         IO    21,STACKER,X'83',0               secondary
         IO    22,STACKER,X'0B',0               card being punched
         IO    23,SETHEADS,0,0
         IO    30,SETPOCKT,0,0
         IO    44,SPACE,MOVECMD,0               at once
         IO    45,SKIP,MOVECMD,0
         IO    46,SPACE,PRINTCMD,0              after the next line
         IO    47,SKIP,PRINTCMD,0
         DC    F'0'
TIOTABLE IO    10,TEST,NEVER-INDICATE,0         2501 busy
         IO    11,TEST,NEVER-INDICATE,0         error
         IO    14,LASTCARD,0,0
         IO    20,TEST,NEVER-INDICATE,0         2560 busy
         IO    21,TEST,MFCMERR-INDICATE,0
         IO    22,TEST,NEVER-INDICATE,0         card printer busy
         IO    24,TEST,MFCMLAST-INDICATE,0
         IO    25,TEST,NEVER-INDICATE,0         feed error
         IO    32,TEST,NEVER-INDICATE,0         1442 busy
         IO    33,TEST,NEVER-INDICATE,0         error
         IO    35,TEST,NEVER-INDICATE,0         feed error
         IO    40,TEST,NEVER-INDICATE,0         printer busy
         IO    41,TEST,NEVER-INDICATE,0         error
         IO    42,TEST,ATCHAN9-INDICATE,0
         IO    43,TEST,ATCHAN12-INDICATE,0
         IO    46,TEST,NEVER-INDICATE,0         carriage busy
         DC    F'0'
*
* A routine starts with its row in R6 and the row's command in R7. For
* XIO the area is in R4, and its length in R5.
XIO      SR    R5,R5
         ICM   R5,3,OPERAND2
         BZ    BADSPEC
         LR    R0,R5
         BAL   R14,LOCATE
         LR    R4,R1
         LA    R6,XIOTABLE
         B     IOFIND
CIO      LA    R6,CIOTABLE
         B     IOFIND
TIOB     LA    R6,TIOTABLE
IOFIND   CLI   0(R6),0
         BE    NOUNIT
         CLC   FUNCTION,0(R6)
         BE    IOFOUND
         LA    R6,8(,R6)
         B     IOFIND
IOFOUND  SR    R7,R7
         IC    R7,1(,R6)
         L     R1,4(,R6)
         BR    R1
NOUNIT   FAULT 'NO SUCH UNIT OR FUNCTION'
*
XIODONE  OC    PENDING,2(R6)
         NI    PSW,255-CC
         B     NEXT
* The program is expected to halt, and to try again on START.
XIODOWN  OI    PSW,CC
         B     NEXT
*
TEST     LA    R2,INDICATE(R7)
         CLI   0(R2),0
         MVI   0(R2),0
         BE    NEXT
TAKEN    MVC   PSW+2(2),OPERAND1
         B     NEXT
LASTCARD BAL   R14,PEEK
         BE    NEXT
         B     TAKEN
*
* The 2501 feeds as it reads, and nothing is left waiting at a stop.
FEEDCARD BR    R14
SETTLE   BR    R14
*
READ2501 CH    R5,=Y(L'CARD)
         BH    BADSPEC
         BAL   R14,GETCARD
         BNE   NOMORE
         BCTR  R5,0
         EX    R5,TAKECARD
         B     XIODONE
TAKECARD MVC   0(0,R4),CARD
NOMORE   FAULT 'THE READER IS EMPTY'
*
* Runs the command in R7 on R5 bytes at R4, on the unit at R1.
ONAREA   MVC   ACTIVE,0(R1)
         ST    R4,THECCW
         LR    R0,R7
         LR    R1,R5
         B     EXCP
*
READMFCM LA    R1,MFCM
         BAL   R14,ONAREA
         TM    STATUS,UNITEXC
         BZ    MFCMEND
         MVI   MFCMLAST,ON
         B     MFCMEND
PUNMFCM  LA    R1,MFCM
         BAL   R14,ONAREA
MFCMEND  TM    SENSE,REJECT+NOTREADY+NOCARDS
         BNZ   XIODOWN
         TM    STATUS,UNITCHK
         BZ    XIODONE
         MVI   MFCMERR,ON
         B     XIODONE
*
* The lines of the selected heads lie 64 bytes apart.
HEADLINE EQU   64
LOADHEAD EQU   X'07'
WRITECRD CH    R5,=Y(HEADLINE)
         BH    BADSPEC
         LA    R2,X'20'
         LA    R7,LOADHEAD+16
NEXTHEAD EX    R2,HEADTEST
         BZ    SKIPHEAD
         LA    R0,0(R5,R4)
         S     R0,ORIGIN
         C     R0,SIZE
         BH    BADHIGH
         LA    R1,MFCM
         BAL   R14,ONAREA
         LA    R4,HEADLINE(,R4)
SKIPHEAD LA    R7,16(,R7)
         SRA   R2,1
         BNZ   NEXTHEAD
         IC    R0,HEADS           the 2560 has head 1 in bit 0
         SLL   R0,2
         STC   R0,LINE
         IC    R0,1(,R6)
         LR    R1,R5
         UNIT  MFCM,LINE
         B     MFCMEND
HEADTEST TM    HEADS,0
SETHEADS MVC   HEADS,OPERAND1+1
         B     NEXT
*
STACKER  IC    R0,OPERAND1+1
         N     R0,=F'7'
         BZ    NEXT
         SLL   R0,4
         OR    R0,R7
         UNIT  MFCM,BYTE,COUNT=1
         B     NEXT
*
SETPOCKT MVI   POCKET,X'40'
         B     NEXT
PUN1442  IC    R2,POCKET
         OR    R7,R2
         MVI   POCKET,0
         LA    R1,PUNCH
         BAL   R14,ONAREA
         BNZ   XIODOWN
         B     XIODONE
*
PRINTIT  CH    R5,=Y(L'LINE)
         BH    BADSPEC
         LR    R1,R5
         BCTR  R5,0
         EX    R5,TAKELINE
         CLI   AFTER,0
         BE    *+8
         IC    R7,AFTER
         LR    R0,R7
         BAL   R14,PRINT
         MVI   AFTER,0
         B     XIODONE
TAKELINE MVC   LINE(0),0(R4)
*
SPACE    IC    R0,OPERAND1+1
         N     R0,=F'3'
         B     CARRIAGE
SKIP     IC    R0,OPERAND1+1
         N     R0,=F'15'
         BZ    BADSPEC
         CH    R0,=H'12'
         BH    BADSPEC
         AH    R0,=Y(SKIPBIT/8)
CARRIAGE SLL   R0,3
         OR    R0,R7
         CLI   1(R6),MOVECMD
         BE    MOVENOW
         STC   R0,AFTER
         B     NEXT
MOVENOW  LA    R1,1
         BAL   R14,PRINT
         B     NEXT
