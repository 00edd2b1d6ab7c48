* The nucleus of both control programs: low storage, interruptions and
* input and output. It must come first.
*
* The program that copies it supplies BEGIN, CONTROL and PROGCHK.
LOWCORE  DC    X'00000000',A(NUCLEUS)
         ORG   LOWCORE+24
EXTOLD   DS    D
SVCOLD   DS    D
PROGOLD  DS    D
CHECKOLD DS    D
IOOLD    DS    D
CSW      DS    D
CAW      DS    F
         ORG   LOWCORE+88
EXTNEW   DC    X'00000000',A(EXTINT)
SVCNEW   DC    X'00020000',A(SVCOLD)
PROGNEW  DC    X'00000000',A(PROGCHK)
CHECKNEW DC    X'00020000',A(CHECKOLD)
IONEW    DC    X'00000000',A(IOINT)
         ORG   LOWCORE+512
*
WAITBIT  EQU   X'02'              in a PSW's second byte
INTKEY   EQU   X'40'              in an external interruption's code
WAITPSW  DC    X'FF020000',A(WOKEN)
THECCW   CCW   0,0,SLI,1
SENSECCW CCW   X'04',SENSE,SLI,L'SENSE
CONSOLE  DC    X'001F'
READER   DC    X'000C'
PRINTER  DC    X'000E'
ACTIVE   DC    X'FFFF'            the unit that EXCP is waiting for
RESIDUAL DS    H
STATUS   DS    X                  all that the active unit has given
SENSE    DS    XL6
ENABLED  DC    X'FF'
DISABLED DC    X'00'
*
EVENTS   DC    X'00'
REQUEST  EQU   X'80'              the operator has pressed REQ
NEWDECK  EQU   X'40'              the reader has become ready
*
NUCLEUS  LM    R13,R15,BASES
         LA    R8,4095(,R13)
         LA    R8,1(,R8)
         UNIT  IPLUNIT,BYTE,CODE=REWIND,COUNT=1
         B     BEGIN
IPLUNIT  EQU   LOWCORE+2,2        a tape is left ready to load again
REWIND   EQU   X'07'
BASES    DC    A(LOWCORE+4096,0)
STACKTOP DC    A(STACK+L'STACK)
*
UNSTACK  LM    R2,R7,0(R15)
         L     R14,24(,R15)
         LA    R15,FRAME(,R15)
         BR    R14
*
* The INTRPT key stops the emulated machine.
EXTINT   TM    EXTOLD+3,INTKEY
         BZ    *+8
         OI    CONTROL,STOPNOW
         LPSW  EXTOLD
*
IOINT    CLC   IOOLD+2(2),CONSOLE
         BNE   IOUNIT
         TM    CSW+4,ATTN
         BZ    IOUNIT
         OI    EVENTS,REQUEST
         OI    CONTROL,STOPNOW
IOUNIT   CLC   IOOLD+2(2),ACTIVE
         BNE   IOREADY
         OC    STATUS,CSW+4
         TM    CSW+4,CHANEND
         BZ    IORETURN
         MVC   RESIDUAL,CSW+6
         B     IORETURN
IOREADY  CLC   IOOLD+2(2),READER
         BNE   IORETURN
         TM    CSW+4,DEVEND
         BZ    IORETURN
         OI    EVENTS,NEWDECK
IORETURN NI    IOOLD+1,255-WAITBIT
         LPSW  IOOLD
*
* Waits for one I/O interruption. The caller is disabled, and stays so.
AWAIT    LPSW  WAITPSW
WOKEN    SSM   DISABLED
         BR    R14
*
* Runs the command in R0, with the count in R1, on the ACTIVE unit and
* the area in THECCW. Gives STATUS, SENSE, the count of bytes moved in
* R1, and condition code 0 unless there was a unit check.
EXCP     ENTER
         STC   R0,THECCW
         STH   R1,THECCW+6
         LR    R3,R1
         XC    SENSE,SENSE
         SSM   DISABLED
         LA    R1,THECCW
         BAL   R14,STARTIO
         SH    R3,RESIDUAL
         TM    STATUS,UNITCHK
         BZ    EXCPDONE
         IC    R4,STATUS
         LA    R1,SENSECCW
         BAL   R14,STARTIO
         STC   R4,STATUS
EXCPDONE MVC   ACTIVE,=X'FFFF'
         SSM   ENABLED
         LR    R1,R3
         N     R1,=A(X'FFFF')
         TM    STATUS,UNITCHK
         LEAVE
*
* Runs the CCW at R1 to its end. A unit that is absent is not ready.
STARTIO  ENTER
         ST    R1,CAW
         MVC   RESIDUAL,6(R1)
         LH    R2,ACTIVE
SIOAGAIN MVI   STATUS,0
         SIO   0(R2)
         BC    8,SIOWAIT
         BC    2,SIOBUSY
         BC    1,SIONONE
         TM    CSW+4,ATTN
         BZ    *+8
         OI    EVENTS,REQUEST
         TM    CSW+4,BUSY+ATTN
         BNZ   SIOAGAIN           that has cleared some old status
         MVC   STATUS,CSW+4
         B     SIOTEST
SIOBUSY  SSM   ENABLED
         SSM   DISABLED
         B     SIOAGAIN
SIOWAIT  BAL   R14,AWAIT
SIOTEST  TM    STATUS,DEVEND
         BO    SIODONE
         TM    STATUS,CHANEND
         BO    SIOWAIT
         TM    STATUS,UNITCHK+UNITEXC
         BZ    SIOWAIT
SIODONE  LEAVE
SIONONE  MVI   STATUS,UNITCHK
         MVI   SENSE,NOTREADY
         LEAVE
*
* The reader is read one card ahead, when a program asks whether it has
* had the last. The copying program supplies READCMD and FEEDCARD.
AHEAD    DC    AL1(NOCARD)
NOCARD   EQU   0
HAVECARD EQU   1
DECKEND  EQU   2
CARD     DS    CL80
*
* Gives condition code 0 if there is another card, now in CARD.
PEEK     ENTER
         CLI   AHEAD,NOCARD
         BNE   PEEKED
         BAL   R14,FEEDCARD
         UNIT  READER,CARD,CODE=READCMD,COUNT=L'CARD
         NI    EVENTS,255-NEWDECK
         TM    SENSE,DATACHK
         BO    BADCARD
         TM    STATUS,UNITCHK
         BO    PEEKED
         MVI   AHEAD,DECKEND
         TM    STATUS,UNITEXC
         BO    PEEKED
BADCARD  MVI   AHEAD,HAVECARD
PEEKED   CLI   AHEAD,HAVECARD
         LEAVE
*
* The same, but takes the card.
GETCARD  ENTER
         BAL   R14,PEEK
         MVI   AHEAD,NOCARD
         LEAVE
*
* The printer's commands, plus 8 times the lines or the channel.
PRINTCMD EQU   X'01'
MOVECMD  EQU   X'03'
SKIPBIT  EQU   X'80'
CHANNEL9 EQU   X'01'              in its sense byte
LINE     DS    CL144
*
* Runs the printer's command in R0 on R1 bytes of LINE. The copying
* program supplies the indicators ATCHAN9 and ATCHAN12.
ON       EQU   X'01'
PRINT    ENTER
         LR    R2,R0
         UNIT  PRINTER,LINE
         TM    SENSE,REJECT+NOTREADY+EQUIPCHK
         BZ    PRINTED
         FAULT 'THE PRINTER IS NOT READY, OR ITS TAPE LACKS A CHANNEL'
PRINTED  SRL   R2,3
         CH    R2,=Y(SKIPBIT/8+1)
         BNE   PRINT9
         NI    ATCHAN9,255-ON     a new page turns both off
         NI    ATCHAN12,255-ON
PRINT9   TM    SENSE,CHANNEL9
         BZ    *+8
         OI    ATCHAN9,ON
         TM    STATUS,UNITEXC
         BZ    *+8
         OI    ATCHAN12,ON
         LEAVE
*
         DS    0F
STACK    DS    XL(8*FRAME)
