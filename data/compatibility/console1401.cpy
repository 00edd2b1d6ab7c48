* The 1401's console, as commands.
COMMANDS WORD  START,STARTCMD
         WORD  LOAD,LOADCMD
         WORD  DISPLAY,DISPLAY
         WORD  ALTER,ALTER
         WORD  MARK,MARKCMD
         WORD  UNMARK,UNMARK
         WORD  REGISTERS,REGSCMD
         WORD  SENSE,SENSECMD
         WORD  STEP,STEPCMD
         WORD  INQUIRE,INQUIRE
         WORD  CODE,CODECMD
         WORD  POINT,POINTCMD
         WORD  STORAGE,STORAGE
         WORD  AUTO,AUTOCMD
         WORD  HELP,HELP
         DC    H'0'
*
RESUMING DC    X'00'              START is to take the halt's branch
GUESSING DC    AL1(ON)            the cards have yet to show their code
CODEAUTO DC    AL1(ON)
         DS    0H
*
BEGIN    BAL   R14,CLEARALL
         LA    R12,REGION
         L     IAR,ORIGIN
         LR    AAR,IAR
         LR    BAR,IAR
         LA    R1,NEWCODE
         BAL   R14,SETCODE
         SAY   '1401 READY. PUT A DECK IN THE READER,'
         SAY   'OR PRESS REQ AND TYPE HELP.'
         B     FIRSTJOB
*
HELP     SAY   'LOAD, LOAD TAPE   START (ADDRESS)   STEP   REGISTERS'
         SAY   'DISPLAY ADDRESS (LENGTH)   ALTER ADDRESS TEXT'
         SAY   'MARK ADDRESS...   UNMARK ADDRESS...   SENSE (ABCDEFG)'
         SAY   'CODE AUTO/NEW/OLD/FORTRAN/EBCDIC   POINT PERIOD/COMMA'
         SAY   'STORAGE POSITIONS   AUTO ON/OFF   INQUIRE'
         B     IDLE
*
BACKUP   L     IAR,CURRENT
         MVI   RESUMING,0
         BR    R14
*
PLACE    L     R1,CURRENT
*
* Adds the 1401 address in R1, or asterisks for an invalid one.
PUTADDR  S     R1,ORIGIN
         LA    R0,5
         CL    R1,SIZE
         BL    PUTNUM
         LA    R1,=C'*****'
         B     PUTTEXT
*
PUTREGS  ENTER
         TEXT  '  I '
         LR    R1,IAR
         BAL   R14,PUTADDR
         TEXT  '  A '
         LR    R1,AAR
         BAL   R14,PUTADDR
         TEXT  '  B '
         LR    R1,BAR
         BAL   R14,PUTADDR
         BAL   R14,SEND
         LEAVE
*
REGSCMD  TEXT  'ON: '
         LA    R2,1
REGSNEXT LA    R1,INDICATE(R2)
         TM    0(R1),ON
         BZ    REGSOFF
         LA    R0,1
         LA    R1,FROMBCD(R2)
         BAL   R14,PUTTEXT
REGSOFF  LA    R2,1(,R2)
         CH    R2,=H'64'
         BL    REGSNEXT
         BAL   R14,PUTREGS
         B     IDLE
*
LOADCMD  BAL   R14,NEXTWORD
         BZ    LOADDECK
         LA    R1,SOURCES
         BAL   R14,LOOKUP
         BR    R1
SOURCES  WORD  CARD,LOADDECK
         WORD  TAPE,LOADTAPE
         DC    H'0'
*
* Leaves the machine blank, and about to run from position 1.
RESET    ENTER
         BAL   R14,CLEARALL
         L     IAR,=A(CORE+1)
         ST    IAR,CURRENT
         LR    BAR,IAR
         MVI   CONTROL,0
         MVI   LINEDONE,0
         MVI   AFTER,PRINTCMD+8
         MVC   GUESSING,CODEAUTO
         CLI   GUESSING,ON
         BNE   RESETIND
         LA    R1,NEWCODE
         BAL   R14,SETCODE
RESETIND LA    R2,INDICATE+1
         LA    R3,BCDA-1          the switches stay as they are
RESETOFF NI    0(R2),ONCE
         LA    R2,1(,R2)
         BCT   R3,RESETOFF
         LEAVE
*
LOADDECK BAL   R14,RESET
         BAL   R14,READ
         B     LOADED
LOADTAPE BAL   R14,RESET
         MVC   ADDRCHRS,=AL1(PERCENT,BCDU,1)
         MVI   MIOWORD,MLOAD+MINPUT+MALWAYS
         BAL   R14,SELECT
         BAL   R14,TAPEIN
LOADED   OI    0(IAR),WM
         MVI   RESUMING,0
         B     NEXT
*
STEPCMD  MVI   CONTROL,STOPNEXT
         B     RESUME
STARTCMD L     R2,CURSOR
         BAL   R14,NEXTWORD
         BZ    STARTNOW
         ST    R2,CURSOR
         BAL   R14,ADDRESS
         A     R1,ORIGIN
         LR    IAR,R1
         MVI   RESUMING,0
         MVI   LINEDONE,0
STARTNOW MVI   CONTROL,0
RESUME   CLI   RESUMING,ON
         MVI   RESUMING,0
         BE    BRANCH
         B     NEXT
*
INQUIRE  MVI   INQUIRY,ON
         B     STARTNOW
*
* Shows rows of characters, each over a 1 for each word mark.
ROW      EQU   40
DISPLAY  LA    R1,ROW
         BAL   R14,RANGE
         A     R2,ORIGIN
         LR    R6,R2
         LR    R7,R3
DISPROW  LTR   R5,R7
         BNP   IDLE
         CH    R5,=Y(ROW)
         BNH   *+8
         LA    R5,ROW
         LR    R1,R6
         BAL   R14,PUTADDR
         TEXT  ' '
         LR    R2,R5
         LA    R3,LINE
         LR    R4,R6
         MIO   R3,R4,CARDOUT
         BAL   R14,DISPSEND
         TEXT  '      '
         LR    R2,R5
         LA    R3,LINE
         LR    R4,BAR
         LR    BAR,R6
         BAL   R14,SHOWMARK
         LR    BAR,R4
         BAL   R14,DISPSEND
         AR    R6,R5
         SR    R7,R5
         B     DISPROW
DISPSEND ENTER
         LR    R0,R5
         LA    R1,LINE
         BAL   R14,PUTTEXT
         BAL   R14,SEND
         LEAVE
*
* The text starts after one blank. Word marks stay as they are.
ALTER    BAL   R14,ADDRESS
         L     R3,CURSOR
         L     R2,INPUTEND
         SR    R2,R3
         BNP   UNKNOWN
         LA    R4,0(R2,R1)
         C     R4,SIZE
         BH    TOOLARGE
         A     R1,ORIGIN
         LR    R4,R2
ALTERTRY SR    R5,R5
         BCTR  R4,0
         IC    R5,0(R4,R3)
         LA    R5,TOBCD(R5)
         CLI   0(R5),X'FF'
         BE    ALTERBAD
         LTR   R4,R4
         BP    ALTERTRY
         MIO   R3,R1,CARDIN
         B     IDLE
ALTERBAD REFUSE 'THE 1401 HAS NO SUCH CHARACTER'
*
MARKCMD  LA    R7,WM
         B     MARKNEXT
UNMARK   SR    R7,R7
MARKNEXT BAL   R14,ADDRESS
         A     R1,ORIGIN
         NI    0(R1),CHAR
         EX    R7,MARKOR
         L     R2,CURSOR
         BAL   R14,NEXTWORD
         BZ    IDLE
         ST    R2,CURSOR
         B     MARKNEXT
MARKOR   OI    0(R1),0
*
SENSECMD BAL   R14,NEXTWORD
         XC    LINE(7),LINE
         LA    R2,TOKEN
         LH    R3,TOKENLEN
         LTR   R3,R3
         BZ    SENSESET
SENSEONE CLI   0(R2),C'A'
         BL    SENSEBAD
         CLI   0(R2),C'G'
         BH    SENSEBAD
         IC    R4,0(,R2)
         N     R4,=A(NUMERIC)
         LA    R4,LINE-1(R4)
         MVI   0(R4),ON
         LA    R2,1(,R2)
         BCT   R3,SENSEONE
SENSESET MVC   SWITCHES(7),LINE
         B     IDLE
SENSEBAD REFUSE 'THE SENSE SWITCHES ARE A TO G'
*
STORAGE  L     R0,=A(LARGEST+1)
         L     R1,=F'-1'
         BAL   R14,NUMBER
         CH    R1,=H'1400'
         BL    STORSMAL
         ST    R1,SIZE
         B     IDLE
STORSMAL REFUSE 'THE SMALLEST 1401 HAS 1400 POSITIONS'
*
POINTCMD BAL   R14,NEXTWORD
         LA    R1,POINTS
         BAL   R14,LOOKUP
         STCM  R1,3,THOUSAND
         B     IDLE
POINTS   WORD  PERIOD,COMMA*256+PERIOD
         WORD  COMMA,PERIOD*256+COMMA
         DC    H'0'
*
CODECMD  BAL   R14,NEXTWORD
         LA    R1,CODES
         BAL   R14,LOOKUP
         MVI   CODEAUTO,0
         LTR   R1,R1
         BNZ   CODESET
         MVI   CODEAUTO,ON
         LA    R1,NEWCODE
CODESET  MVC   GUESSING,CODEAUTO
         BAL   R14,SETCODE
         B     IDLE
CODES    WORD  AUTO,0
         WORD  NEW,NEWCODE
         WORD  OLD,OLDCODE
         WORD  FORTRAN,FORTCODE
         WORD  EBCDIC,PUNCHED
         DC    H'0'
*
* The characters in which decks circulate, in the order of BCD.
NEWCODE  DC    C' 1234567890#@:>{^/STUVWXYZ|,%~\"'
         DC    C'-JKLMNOPQR!$*];_&&ABCDEFGHI?.)[<}'
OLDCODE  DC    C' 1234567890#@:>(^/STUVWXYZ'',%=\+'
         DC    C'-JKLMNOPQR!$*];_&&ABCDEFGHI?.)[<"'
FORTCODE DC    C' 1234567890='':>{^/STUVWXYZ|,(~\"'
         DC    C'-JKLMNOPQR!$*];_+ABCDEFGHI?.)[<}'
*
* Makes the code at R1 the one in use. Input also takes small letters,
* and both of the newer codes where the one in use does not say else.
SETCODE  ENTER
         MVC   FROMBCD,0(R1)
         MVI   TOBCD,X'FF'
         MVC   TOBCD+1(L'TOBCD-1),TOBCD
         LA    R1,FORTCODE
         BAL   R14,INVERT
         LA    R1,NEWCODE
         BAL   R14,INVERT
         LA    R1,FROMBCD
         BAL   R14,INVERT
         MVC   TOBCD+C'a'(9),TOBCD+C'A'
         MVC   TOBCD+C'j'(9),TOBCD+C'J'
         MVC   TOBCD+C's'(8),TOBCD+C'S'
         LEAVE
INVERT   LA    R2,L'FROMBCD
         SR    R3,R3
INVERT1  BCTR  R2,0
         IC    R3,0(R2,R1)
         STC   R2,TOBCD(R3)
         LTR   R2,R2
         BP    INVERT1
         BR    R14
*
* The old code's group mark is in nearly every deck that uses it, and
* has a rare meaning in the new, which has four characters of its own.
GUESS    CLI   GUESSING,ON
         BNER  R14
         TRT   CARD,TELLTALE
         BZR   R14
         MVI   GUESSING,0
         CLI   0(R1),C'"'
         BNER  R14
         LA    R1,OLDCODE
         B     SETCODE
         MACRO
         TELLS &CHAR
         ORG   TELLTALE+C&CHAR
         DC    AL1(ON)
         MEND
TELLTALE DC    256X'00'
         TELLS '"'
         TELLS '{'
         TELLS '}'
         TELLS '|'
         TELLS '~'
         ORG   TELLTALE+256
