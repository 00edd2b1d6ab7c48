* The Model 20's console, as commands. All numbers are hexadecimal.
COMMANDS WORD  START,STARTCMD
         WORD  LOAD,LOADCMD
         WORD  DISPLAY,DISPLAY
         WORD  ALTER,ALTER
         WORD  REGISTERS,REGSCMD
         WORD  STEP,STEPCMD
         WORD  STORAGE,STORAGE
         WORD  AUTO,AUTOCMD
         WORD  HELP,HELP
         DC    H'0'
SWITCHES DC    H'256'             where LOAD puts the first card
*
BEGIN    BAL   R14,CLEARALL
         SAY   'MODEL 20 READY. PUT A DECK IN THE READER,'
         SAY   'OR PRESS REQ AND TYPE HELP.'
         B     FIRSTJOB
*
HELP     SAY   'LOAD (ADDRESS)   START (ADDRESS)   STEP   REGISTERS'
         SAY   'DISPLAY ADDRESS (LENGTH)   ALTER ADDRESS BYTES'
         SAY   'STORAGE BYTES   AUTO ON/OFF   ALL IN HEXADECIMAL'
         B     IDLE
*
BACKUP   MVC   PSW+2(2),CURRENT
         MVI   CCLENT,0
         BR    R14
*
PLACE    LA    R1,CURRENT
*
* Adds the halfword at R1.
PUTHALF  LH    R1,0(,R1)
         N     R1,=A(X'FFFF')
         LA    R0,4
         B     PUTNUM
*
REGSCMD  TEXT  'PSW '
         LA    R1,PSW
         BAL   R14,PUTHALF
         LA    R1,PSW+2
         BAL   R14,PUTHALF
         BAL   R14,SEND
         TEXT  'R8-15'
         LA    R2,GPRS
         LA    R3,8
REGSNEXT TEXT  ' '
         LR    R1,R2
         BAL   R14,PUTHALF
         LA    R2,2(,R2)
         BCT   R3,REGSNEXT
         BAL   R14,SEND
         B     IDLE
*
LOADCMD  LH    R1,SWITCHES
         L     R0,SIZE
         SH    R0,=Y(L'CARD)
         BAL   R14,NUMBER
         STH   R1,SWITCHES
LOADDECK BAL   R14,CLEARALL
         XC    PSW,PSW
         XC    GPRS(16),GPRS
         XC    INDICATE(INDICATN),INDICATE
         MVI   PENDING,0
         MVI   AFTER,0
         MVC   CURRENT,SWITCHES
         BAL   R14,BACKUP
         BAL   R14,GETCARD
         BNE   NOMORE
         LH    R1,SWITCHES
         A     R1,ORIGIN
         MVC   0(L'CARD,R1),CARD
         B     STARTNOW
*
STEPCMD  MVI   CONTROL,STOPNEXT
         B     NEXT
STARTCMD SR    R1,R1
         ICM   R1,3,PSW+2
         BAL   R14,OPTADDR
         STH   R1,PSW+2
STARTNOW MVI   CONTROL,0
         B     NEXT
*
ROW      EQU   16
DISPLAY  LA    R1,ROW
         BAL   R14,RANGE
DISPROW  LTR   R3,R3
         BNP   IDLE
         LR    R1,R2
         LA    R0,4
         BAL   R14,PUTNUM
         LA    R4,ROW
DISPBYTE LA    R0,1
         NR    R0,R4
         BNZ   DISPHEX
         TEXT  ' '
DISPHEX  L     R5,ORIGIN
         SR    R1,R1
         IC    R1,0(R2,R5)
         LA    R0,2
         BAL   R14,PUTNUM
         LA    R2,1(,R2)
         SH    R3,=H'1'
         BZ    DISPSEND
         BCT   R4,DISPBYTE
DISPSEND BAL   R14,SEND
         B     DISPROW
*
* Nothing is stored unless all the bytes are good.
ALTER    BAL   R14,ADDRESS
         LR    R6,R1
         SR    R7,R7
         L     R2,CURSOR
ALTERHEX C     R2,INPUTEND
         BNL   ALTERALL
         LR    R1,R2
         LA    R2,1(,R2)
         CLI   0(R1),C' '
         BE    ALTERHEX
         BAL   R14,DIGITOF
         LR    R3,R1
         SLL   R3,4
         LR    R1,R2
         BAL   R14,DIGITOF
         OR    R1,R3
         STC   R1,LINE(R7)
         LA    R2,1(,R2)
         LA    R7,1(,R7)
         B     ALTERHEX
ALTERALL LA    R1,0(R6,R7)
         C     R1,SIZE
         BH    TOOLARGE
         SH    R7,=H'1'
         BM    NONUMBER
         A     R6,ORIGIN
         EX    R7,ALTERMVC
         B     IDLE
ALTERMVC MVC   0(0,R6),LINE
*
STORAGE  L     R0,=A(LARGEST+1)
         L     R1,=F'-1'
         BAL   R14,NUMBER
         CH    R1,=H'4096'
         BL    STORSMAL
         ST    R1,SIZE
         B     IDLE
STORSMAL REFUSE 'THE SMALLEST MODEL 20 HAS 1000 (HEX) BYTES'
