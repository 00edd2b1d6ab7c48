* The operator's side of both control programs: messages, commands, and
* the state in which the emulated machine is stopped.
*
* The copying program supplies COMMANDS, RADIX, LOADDECK, and three
* subroutines: BACKUP returns to the start of the instruction, PLACE
* adds its address to the message, and SETTLE finishes output.
MESSAGE  DS    CL128
MSGLEN   DC    H'0'
INPUT    DS    CL128
         DC    C' '               ends the last word
INPUTEND DS    F
CURSOR   DS    F
TOKEN    DS    CL10
TOKENLEN DS    H
AUTO     DC    AL1(ON)
BYTE     DS    X
HEXCHARS DC    C'0123456789ABCDEF'
         DS    0H
*
* Adds the text that follows the call, and returns beyond it.
APPEND   SR    R0,R0
         IC    R0,0(,R14)
         LA    R1,1(,R14)
         AR    R14,R0
         LA    R14,2(,R14)
         N     R14,=F'-2'
*
* Adds R0 bytes, at least one, from R1.
PUTTEXT  ENTER
         LH    R2,MSGLEN
         LR    R3,R0
         LA    R4,0(R2,R3)
         STH   R4,MSGLEN
         LA    R2,MESSAGE(R2)
         BCTR  R3,0
         EX    R3,PUTMOVE
         LEAVE
PUTMOVE  MVC   0(0,R2),0(R1)
*
* Adds R1 as R0 digits in the machine's own radix.
PUTNUM   ENTER
         LH    R2,MSGLEN
         AR    R2,R0
         STH   R2,MSGLEN
         LR    R5,R1
PUTDIGIT SR    R4,R4
         D     R4,=A(RADIX)
         IC    R4,HEXCHARS(R4)
         BCTR  R2,0
         STC   R4,MESSAGE(R2)
         BCT   R0,PUTDIGIT
         LEAVE
*
SEND     ENTER
         LH    R1,MSGLEN
         UNIT  CONSOLE,MESSAGE,CODE=X'09'
         XC    MSGLEN,MSGLEN
         LEAVE
*
* Reads a line into INPUT, in capitals. Gives its length in R1.
ASK      ENTER
         MVI   INPUT,C' '
         MVC   INPUT+1(L'INPUT-1),INPUT
         UNIT  CONSOLE,INPUT,CODE=X'0A',COUNT=L'INPUT
         TM    STATUS,UNITEXC+UNITCHK
         BZ    ASKED
         SR    R1,R1              cancelled
ASKED    LA    R2,INPUT
         ST    R2,CURSOR
         LA    R3,0(R1,R2)
         ST    R3,INPUTEND
CAPITALS CR    R2,R3
         BNL   ASKDONE
         CLI   0(R2),C'a'
         BL    CAPITAL
         CLI   0(R2),C'~'         it lies among the small letters
         BE    CAPITAL
         CLI   0(R2),C'z'
         BH    CAPITAL
         OI    0(R2),C' '
CAPITAL  LA    R2,1(,R2)
         B     CAPITALS
ASKDONE  LEAVE
*
* Takes the next word into TOKEN. Condition code 0 means none is left.
NEXTWORD ENTER
         MVC   TOKEN,=CL10' '
         L     R2,CURSOR
         SR    R3,R3
SKIPPING C     R2,INPUTEND
         BNL   WORDEND
         CLI   0(R2),C' '
         LA    R2,1(,R2)
         BNE   INWORD
         LTR   R3,R3
         BZ    SKIPPING
WORDEND  ST    R2,CURSOR
         STH   R3,TOKENLEN
         LTR   R3,R3
         LEAVE
INWORD   CH    R3,=Y(L'TOKEN)
         BL    KEEPCHAR
         REFUSE 'THAT WORD IS TOO LONG'
KEEPCHAR LR    R4,R2
         BCTR  R4,0
         IC    R4,0(,R4)
         STC   R4,TOKEN(R3)
         LA    R3,1(,R3)
         B     SKIPPING
*
* Gives in R1 the value of the first WORD, in the table at R1, that
* starts as TOKEN does. The table ends with a zero byte.
LOOKUP   ENTER
         LH    R2,TOKENLEN
         SH    R2,=H'1'
         BM    UNKNOWN
LOOKNEXT CLI   0(R1),0
         BE    UNKNOWN
         EX    R2,LOOKCOMP
         BE    LOOKED
         LA    R1,L'TOKEN+2(,R1)
         B     LOOKNEXT
LOOKED   LH    R1,L'TOKEN(,R1)
         LEAVE
LOOKCOMP CLC   TOKEN(0),0(R1)
UNKNOWN  REFUSE 'NOT UNDERSTOOD; TRY HELP'
*
* Gives in R1 the value of the character at R1 as a digit.
DIGITOF  LA    R0,RADIX
         IC    R1,0(,R1)
         STC   R1,BYTE
         LA    R1,HEXCHARS
DIGITTRY CLC   BYTE,0(R1)
         BE    DIGITIS
         LA    R1,1(,R1)
         BCT   R0,DIGITTRY
NONUMBER REFUSE 'A NUMBER IS MISSING OR WRONG'
DIGITIS  S     R1,=A(HEXCHARS)
         BR    R14
*
* Gives in R1 the next word as a number below R0. If there is no word
* it gives R1 unchanged, which is negative where a number is needed.
NUMBER   ENTER
         LR    R6,R0
         LR    R5,R1
         BAL   R14,NEXTWORD
         BZ    NUMBERED
         SR    R5,R5
         LA    R2,TOKEN
         LH    R3,TOKENLEN
NUMDIGIT LR    R1,R2
         BAL   R14,DIGITOF
         MH    R5,=Y(RADIX)
         AR    R5,R1
         CR    R5,R6
         BNL   TOOLARGE
         LA    R2,1(,R2)
         BCT   R3,NUMDIGIT
NUMBERED LTR   R1,R5
         BM    NONUMBER
         LEAVE
TOOLARGE REFUSE 'THAT NUMBER IS TOO LARGE'
*
* The same for an address of the emulated machine, which is needed.
ADDRESS  L     R1,=F'-1'
OPTADDR  L     R0,SIZE
         B     NUMBER
*
* Takes an address and a length of R1 unless given, and cuts that to
* fit. Gives them in R2 and R3.
RANGE    LR    R3,R1
         LR    R4,R14
         BAL   R14,ADDRESS
         LR    R2,R1
         LR    R1,R3
         L     R0,SIZE
         AH    R0,=H'1'
         BAL   R14,NUMBER
         L     R3,SIZE
         SR    R3,R2
         CR    R3,R1
         BNHR  R4
         LR    R3,R1
         BR    R4
*
* These two are called with a length byte and text after the call.
REFUSED  LR    R2,R14
         XC    MSGLEN,MSGLEN
         BAL   R14,PUTCAUSE
         B     IDLE
FAULTED  LR    R2,R14
         L     R15,STACKTOP
         XC    MSGLEN,MSGLEN
         BAL   R14,BACKUP
         TEXT  'STOP AT '
         BAL   R14,PLACE
         TEXT  ': '
         BAL   R14,PUTCAUSE
*
* With AUTO on, a deck that follows the end of the last one is a job.
STOPPED  L     R15,STACKTOP
         BAL   R14,SETTLE
         CLI   AUTO,ON
         BNE   IDLE
         BAL   R14,PEEK
         CLI   AHEAD,DECKEND
         BNE   IDLE
         MVI   AHEAD,NOCARD
FIRSTJOB BAL   R14,PEEK
         BE    LOADDECK
         MVI   AHEAD,NOCARD
*
IDLE     L     R15,STACKTOP
         SSM   DISABLED
IDLETEST TM    EVENTS,REQUEST
         BO    COMMAND
         TM    EVENTS,NEWDECK
         BZ    IDLEWAIT
         NI    EVENTS,255-NEWDECK
         MVI   AHEAD,NOCARD       what was read ahead has been replaced
         CLI   AUTO,ON
         BE    LOADDECK
IDLEWAIT BAL   R14,AWAIT
         B     IDLETEST
*
COMMAND  NI    EVENTS,255-REQUEST
         BAL   R14,ASK
         BAL   R14,NEXTWORD
         BZ    IDLE
         LA    R1,COMMANDS
         BAL   R14,LOOKUP
         BR    R1
*
PUTCAUSE ENTER
         SR    R0,R0
         IC    R0,0(,R2)
         LA    R1,1(,R2)
         BAL   R14,PUTTEXT
         BAL   R14,SEND
         LEAVE
*
AUTOCMD  BAL   R14,NEXTWORD
         LA    R1,ONOFF
         BAL   R14,LOOKUP
         STC   R1,AUTO
         B     IDLE
ONOFF    WORD  ON,ON
         WORD  OFF,0
         DC    H'0'
*
* Zeroes the emulated machine's storage.
CLEARALL ENTER
         L     R2,ORIGIN
         L     R3,SIZE
         SR    R5,R5
         MVCL  R2,R4
         LEAVE
