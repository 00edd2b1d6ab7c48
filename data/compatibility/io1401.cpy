* The 1402 on a 2540, the 1403, the 1407 on the console, and the 729s
* on seven-track units at 281 to 286.
*
* MIO's control byte.
MLOAD    EQU   X'20'              word marks travel as word separators
MCOUNTED EQU   X'10'              a group mark does not end the field
MEVEN    EQU   X'08'
MINPUT   EQU   X'04'
MALWAYS  EQU   X'01'
         DS    0F
CARDIN   DC    AL1(MCOUNTED+MINPUT+MALWAYS),AL3(TOBCD)
CARDOUT  DC    AL1(MCOUNTED+MALWAYS),AL3(FROMBCD)
MIOWORD  DS    F
*
TOBCD    DS    XL256              X'FF' for a character that BCD lacks
FROMBCD  DS    XL64
ASIS     DC    256AL1((*-ASIS)-(*-ASIS)/64*64)
*
PUNCH    DC    X'000D'
TAPE     DS    H
TAPEZERO EQU   X'280'
READCMD  EQU   X'C2'              reads without feeding
FEEDCMD  EQU   X'23'
PUNCHCMD EQU   X'01'
POCKET1  EQU   X'40'              the 1402's pocket 1, or 4
POCKET2  EQU   X'80'              its middle pocket
*
* A card waits until the program has had time to choose its pocket.
FEEDING  DC    X'00'              the command that the card read awaits
PUNCHING DC    X'00'
PUNCHBUF DS    CL80
AFTER    DC    AL1(PRINTCMD+8)    the next line's command
LINEDONE DC    X'00'              so that START does not print it again
         DS    0H
*
FEEDCARD ENTER
         SR    R0,R0
         ICM   R0,1,FEEDING
         BZ    FED
         MVI   FEEDING,0
         UNIT  READER,BYTE,COUNT=1
FED      LEAVE
*
* Gives condition code 0 unless a card is still waiting for the punch.
SETTLE   ENTER
         SR    R0,R0
         ICM   R0,1,PUNCHING
         BZ    SETTLED
         UNIT  PUNCH,PUNCHBUF,COUNT=L'PUNCHBUF
         BNZ   SETTLED
         MVI   PUNCHING,0
SETTLED  LEAVE
*
* The operation code's bits are 1 to read, 2 to print and 4 to punch.
CARDS    CLI   LENGTH,2
         BE    CARDSD
         CLI   LENGTH,5
         BE    CARDSD
         MVI   DCHAR,BLANK
CARDSD   CLI   DCHAR,BCDC
         BNE   CARDSGO
         FAULT 'THE COLUMN BINARY FEATURE IS NOT INSTALLED'
CARDSGO  CLI   LENGTH,4
         BL    *+10
         BIFLAG AAR,AAR,REGION
         TM    OPCODE,2
         BZ    CARDSRD
         CLI   LINEDONE,ON
         BE    CARDSRD
         BAL   R14,WRITE
         MVI   LINEDONE,ON
CARDSRD  TM    OPCODE,1
         BZ    *+8
         BAL   R14,READ
         TM    OPCODE,4
         BZ    *+8
         BAL   R14,PUNCHIT
         MVI   LINEDONE,0
MAYBRNCH CLI   LENGTH,4
         BNL   BRANCH
         B     NEXT
*
READ     ENTER
         BAL   R14,GETCARD
         BE    READCARD
         FAULT 'THE READER IS EMPTY'
READCARD MVI   FEEDING,FEEDCMD
         BAL   R14,GUESS
         LA    R2,L'CARD
         LA    R3,CARD
         L     BAR,=A(CORE+1)
         MIO   R3,BAR,CARDIN
         BO    READBAD
         LEAVE
READBAD  LA    R1,L'CARD+1
         SR    R1,R2
         CVD   R1,PACKED
         UNPK  COLUMN,PACKED
         OI    COLUMN+1,C'0'
         BAL   R14,FAULTED
         DC    AL1(COLUMN+L'COLUMN-*-1)
         DC    C'INVALID CHARACTER IN CARD COLUMN '
COLUMN   DS    CL2
PACKED   DS    D
*
LASTCARD BAL   R14,PEEK
         BE    NEXT
         B     BRANCH
*
PUNCHIT  ENTER
         BAL   R14,SETTLE
         BZ    PUNCHNEW
         FAULT 'THE PUNCH IS NOT READY'
PUNCHNEW LA    R2,L'PUNCHBUF
         LA    R3,PUNCHBUF
         L     BAR,=A(CORE+101)
         MIO   R3,BAR,CARDOUT
         MVI   PUNCHING,PUNCHCMD
         LEAVE
*
STACKER  LA    R2,FEEDING
         LA    R3,POCKET1
         CLI   DCHAR,1
         BE    STACKSET
         LA    R3,POCKET2
         CLI   DCHAR,2
         BE    STACKSET
         LA    R2,PUNCHING
         CLI   DCHAR,8
         BE    STACKSET
         LA    R3,POCKET1
         CLI   DCHAR,4
         BNE   MAYBRNCH
STACKSET CLI   0(R2),0
         BE    MAYBRNCH           too late: the card has gone
         NI    0(R2),255-POCKET1-POCKET2
         EX    R3,STACKOR
         B     MAYBRNCH
STACKOR  OI    0(R2),0
*
PRINTPOS EQU   132
WRITE    ENTER
         LA    R2,PRINTPOS
         LA    R3,LINE
         L     BAR,=A(CORE+201)
         CLI   DCHAR,LOZENGE
         BE    WRITEWMS
         MIO   R3,BAR,CARDOUT
         B     WRITEOUT
WRITEWMS BAL   R14,SHOWMARK
WRITEOUT SR    R0,R0
         IC    R0,AFTER
         LA    R1,PRINTPOS
         BAL   R14,PRINT
         MVI   AFTER,PRINTCMD+8
         LEAVE
*
* Puts at R3 a 1 for each word mark in the R2 positions from BAR.
SHOWMARK MVI   0(R3),C' '
         TM    0(BAR),WM
         BZ    *+8
         MVI   0(R3),C'1'
         LA    R3,1(,R3)
         LA    BAR,1(,BAR)
         BCT   R2,SHOWMARK
         BR    R14
*
* The d-character's digit is a channel or a number of lines. Its zone
* says: none, skip now; A, space later; B, space now; both, skip later.
CARRIAGE IC    R2,DCHAR
         N     R2,=A(NUMERIC)
         BZ    BADDCHAR
         TM    DCHAR,ZONE
         BM    CARSPACE
         CH    R2,=H'12'
         BH    BADDCHAR
         LA    R2,SKIPBIT/8(,R2)
         B     CARWHEN
CARSPACE CH    R2,=H'3'
         BH    BADDCHAR
CARWHEN  SLL   R2,3
         TM    DCHAR,ZONE-BBIT
         BO    CARLATER
         LA    R0,MOVECMD(,R2)
         LA    R1,1
         BAL   R14,PRINT
         B     MAYBRNCH
CARLATER LA    R2,PRINTCMD(,R2)
         STC   R2,AFTER
         B     MAYBRNCH
*
* M and L with an A-address that starts with % are input and output.
MOVEUNIT CLI   ADDRCHRS,PERCENT
         BNE   MOVEIT
         MVI   MIOWORD,MALWAYS
         B     TRANSFER
LOADUNIT CLI   ADDRCHRS,PERCENT
         BNE   LOADIT
         MVI   MIOWORD,MLOAD+MALWAYS
TRANSFER BIFLAG BAR,BAR,REGION
         CLI   DCHAR,BCDW
         BE    TRANSDIR
         CLI   DCHAR,BCDR
         BNE   BADDCHAR
         OI    MIOWORD,MINPUT
TRANSDIR CLI   ADDRCHRS+1,BCDT
         BE    TYPEWRTR
         BAL   R14,SELECT
         NI    ENDREEL,255-ON
         TM    MIOWORD,MINPUT
         BZ    TAPEOUT
         BAL   R14,TAPEIN
         B     NEXT
*
TAPEOUT  BAL   R14,GATHER
         LTR   R1,R1
         BNZ   TAPEPUT
         FAULT 'THE RECORD STARTS WITH A GROUP MARK'
TAPEPUT  LA    R0,X'01'
TAPEMOVE BAL   R14,TAPEIO
         TM    STATUS,UNITEXC
         BZ    NEXT
         OI    ENDREEL,ON
         B     NEXT
*
* Fills RECORD from BAR up to a group mark. Gives its length in R1.
GATHER   L     R2,=A(RECORDLN)
         L     R3,=A(RECORD)
         MIO   R3,BAR,MIOWORD
         L     R1,=A(RECORDLN)
         SR    R1,R2
         BR    R14
*
* A tape mark reads as one character. No group mark follows it, or
* IBM's Autocoder would take it for a noise record and read on.
TAPEIN   ENTER
         LA    R0,X'02'
         L     R1,=A(RECORDLN)
         BAL   R14,TAPEIO
         LR    R2,R1
         L     R3,=A(RECORD)
         TM    STATUS,UNITEXC
         BZ    TAPEDATA
         OI    ENDREEL,ON
         OI    MIOWORD,MCOUNTED
         MVI   0(R3),TAPEMARK
         LA    R2,1
TAPEDATA MIO   R3,BAR,MIOWORD
         LEAVE
*
* Picks the unit and the parity that the A-address names.
EVENMODE EQU   X'A3'
ODDMODE  EQU   X'B3'
SELECT   ENTER
         MVC   MIOWORD+1(3),=AL3(ASIS)
         SR    R2,R2
         ICM   R2,1,ADDRCHRS+2
         BZ    NOUNIT
         CLI   ADDRCHRS+2,6
         BH    NOUNIT
         LA    R2,TAPEZERO(,R2)
         STH   R2,TAPE
         LA    R0,ODDMODE
         CLI   ADDRCHRS+1,BCDB
         BE    SETMODE
         CLI   ADDRCHRS+1,BCDU
         BNE   NOUNIT
         LA    R0,EVENMODE
         OI    MIOWORD,MEVEN
SETMODE  UNIT  TAPE,BYTE,COUNT=1
         BNZ   TAPEDOWN
         LEAVE
NOUNIT   FAULT 'NO SUCH INPUT OR OUTPUT UNIT'
TAPEDOWN FAULT 'THE TAPE UNIT IS NOT READY'
*
* Runs the command in R0 on R1 bytes of RECORD.
TAPEIO   ENTER
         MVI   TAPEERR,0
         UNIT  TAPE,RECORD
         TM    SENSE,REJECT
         BO    NORING
         TM    SENSE,EQUIPCHK
         BO    RUNAWAY
         TM    SENSE,DATACHK
         BZ    *+8
         MVI   TAPEERR,ON
         LEAVE
NORING   FAULT 'THE TAPE HAS NO WRITE RING'
RUNAWAY  FAULT 'THE TAPE HAS RUN PAST ITS END'
*
TAPECTL  CLI   ADDRCHRS,PERCENT
         BNE   NOUNIT
         LA    R2,TAPECMDS
TAPEFIND CLI   0(R2),0
         BE    BADDCHAR
         CLC   DCHAR,0(R2)
         LA    R2,2(,R2)
         BNE   TAPEFIND
         BAL   R14,SELECT
         BCTR  R2,0
         IC    R0,0(,R2)
         LA    R1,1
         CLI   DCHAR,BCDB
         BNE   TAPEMOVE
         BAL   R14,TAPEIO         a tape mark passed does not show
         B     NEXT
TAPECMDS DC    AL1(BCDA),X'37'    skip a record
         DC    AL1(BCDB),X'27'    backspace
         DC    AL1(BCDE),X'17'    skip and blank tape
         DC    AL1(BCDM),X'1F'    write a tape mark
         DC    AL1(BCDR),X'07'    rewind
         DC    AL1(BCDU),X'0F'    rewind and unload
         DC    H'0'
*
TYPEWRTR TM    MIOWORD,MINPUT
         BO    TYPEIN
         MVC   MIOWORD+1(3),=AL3(FROMBCD)
         BAL   R14,GATHER
         LTR   R1,R1
         BZ    NEXT
         UNIT  CONSOLE,RECORD,CODE=X'09'
         B     NEXT
TYPEIN   MVC   MIOWORD+1(3),=AL3(TOBCD)
         MVI   INQUIRY,0
         MVI   INQCLEAR,ON
         BAL   R14,ASK
         TM    STATUS,UNITEXC
         BO    NEXT
         MVI   INQCLEAR,0
         LR    R2,R1
         LA    R3,INPUT
         MIO   R3,BAR,MIOWORD
         BNO   NEXT
         FAULT 'INVALID CHARACTER FROM THE KEYBOARD'
