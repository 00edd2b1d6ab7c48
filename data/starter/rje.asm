         TITLE 'Remote job entry, from a 2780 on a BSC line'
* A deck is a job. Its first card is a command, and the others are the
* cards that it reads. An object deck needs no RUN. The deck is spooled,
* the job runs when no other does, and what it has printed and said goes
* back to the 2780. A deck of MSG cards is switched instead.
RJE      MODULE
RJEITB   EQU   X'1F'
RJEWAIT  EQU   100                 Hundredths of a second between tries
RJECARD  EQU   80
         USING TERMINAL,R9
*
RJETASK  ENTER
         LR    R9,R1
         MVI   TRMDEV,0
RJEOPEN  SUPCALL LINEUP,(R9)
         SUPCALL ENROL,(R9)
RJEIDLE  BAL   R14,RJEEMPTY
         MVI   RJEFIRST,1
         MVI   TRMDATA,0
         READ  (R9),TI,,TRMDATA,L'TRMDATA,MF=E
         LTR   R15,R15
         BNZ   RJEOPEN
         WAIT  ECBLIST=RJEECBS
         RESETPL (R9)
         LINEWAIT
         CLI   TRMDECB,DECHALT
         BE    RJEMAIL
         SR    R10,R10             How the last block ended
*
* A block is STX, cards parted by ITB, and ETB or ETX. In transparent
* text each card is whole, and comes after DLE STX.
RJEGOT   CH    R15,=Y(LINEIDLE)
         BH    RJEOPEN
         BE    RJEIDLE
         CLI   TRMDATA,DLE
         BE    *+12
         CLI   TRMDATA,STX
         BNE   RJEEOT
         LA    R4,TRMDATA
         LA    R7,TRMDATA+L'TRMDATA-1
         SH    R7,TRMDECB+DECCOUNT-IECTDECB
         IC    R10,0(,R7)
RJENEXT  CLI   TRMDATA,DLE
         BNE   RJEPLAIN
RJECLEAR LA    R4,1(,R4)
         LA    R5,RJECARD(,R4)
         CR    R5,R7
         BNL   RJEMORE
         CLI   0(R4),STX
         BNE   RJECLEAR
         LA    R4,1(,R4)
         LA    R5,1(,R5)
         B     RJETAKE
RJEPLAIN LA    R4,1(,R4)
         CR    R4,R7
         BNL   RJEMORE
         LR    R5,R4
RJESPAN  CLI   0(R5),RJEITB
         BE    RJETAKE
         LA    R5,1(,R5)
         CR    R5,R7
         BL    RJESPAN
RJETAKE  LR    R6,R5
         SR    R5,R4
         ICM   R5,8,BLANKS
         LA    R2,RJEIMAGE
         LA    R3,RJECARD
         MVCL  R2,R4
         BAL   R14,RJEKEEP
         LR    R4,R6
         B     RJENEXT
RJEMORE  READ  (R9),TT,MF=E
         LINEWAIT
         B     RJEGOT
*
* A deck that was broken off is not run.
RJEEOT   CLM   R10,1,=AL1(ETX)
         BNE   RJEIDLE
         CLI   RJEFIRST,0
         BNE   RJEIDLE
         CLC   =C'MSG ',RJECMD
         BE    RJEBACK
         CLI   RJELOST,0
         BE    RJESUBMT
         FORMAT TRMPAGE,'THE DECK DOES NOT FIT IN THE SPOOL'
         LR    R2,R0
         SPOOLPUT OUTPUT,TRMPAGE,(R2),SPACE1
         B     RJEBACK
RJEBUSY  SSM   ENABLED
         BAL   R14,RJEPAUSE
RJESUBMT SSM   =X'00'              So that the console cannot step in
         CLI   JOBFLAGS,0
         BNE   RJEBUSY
         MVC   JOBLINE,RJECMD
         MVI   JOBFLAGS,JOBBUSY+JOBREMOT
         OI    JOBGO,POSTED
         SSM   ENABLED
         TAKE  JOBOVER
RJEBACK  BAL   R10,RJESEND
         B     RJEIDLE
*
RJEMAIL  SUPCALL GETMSG,(R9),SWTNEW
         LTR   R15,R15
         BNZ   RJEIDLE
         LA    R3,TRMPAGE
         A     R3,TRMSIZE
         BAL   R14,RJELINES
         BAL   R10,RJESEND
         SUPCALL GOTMSG,(R9)
         B     RJEIDLE
*
* Deals with the card in RJEIMAGE.
RJEKEEP  CLI   RJEFIRST,0
         BE    RJEDATA
         MVI   RJEFIRST,0
         MVC   RJECMD,BLANKS
         MVC   RJECMD(3),=C'RUN'
         CLI   RJEIMAGE,C' '
         BL    RJEDATA
         MVC   RJECMD(L'TRMINPUT),RJEIMAGE
         OC    RJECMD,BLANKS       In capitals
         CLC   =C'MSG ',RJECMD
         BNER  R14
RJEDATA  CLC   =C'MSG ',RJECMD
         BE    RJEMSG
         SPOOLPUT INPUT,RJEIMAGE,RJECARD
         LTR   R15,R15
         BZR   R14
         MVI   RJELOST,1
         BR    R14
RJEMSG   MVC   TRMINPUT,RJEIMAGE
         SUPCALL SENDMSG,(R9),TRMPAGE
         LR    R3,R0
* Spools the lines from TRMPAGE up to R3.
RJELINES LA    R4,TRMPAGE
RJELINE1 LR    R5,R4
RJELINE2 CLI   0(R4),NL
         LA    R4,1(,R4)
         BNE   RJELINE2
         LR    R2,R4
         SR    R2,R5
         BCTR  R2,0
         SPOOLPUT OUTPUT,(R5),(R2),SPACE1
         CR    R4,R3
         BL    RJELINE1
         BR    R14
*
* Sends the output, a line to a block. A line that is not taken goes
* again when the 2780 is back. Returns by R10.
RJESEND  SR    R8,R8               Not 0 once it has the line
RJEGET   SUPCALL SPOOLGET,TRMDATA,OUTPUT
         LTR   R15,R15
         BNZ   RJESENT
         MVC   TRMHEAD,=AL1(STX,ESC,C'A')    A skip
         SRL   R1,3
         CH    R1,=Y(L'RJESPACE)
         BNL   *+12
         IC    R1,RJESPACE(R1)
         STC   R1,TRMHEAD+2
         LR    R3,R0
         LA    R4,TRMDATA(R3)
         MVI   0(R4),ETX
         LA    R3,L'TRMHEAD+1(,R3)
         LTR   R8,R8
         BZ    RJEBID
         WRITE (R9),TT,,TRMHEAD,(R3),MF=E
         B     RJEWROTE
RJEBID   WRITE (R9),TI,,TRMHEAD,(R3),MF=E
RJEWROTE LINEWAIT
         LA    R8,1
         BZ    RJEGET
         CH    R15,=Y(LINEDOWN)
         BNE   RJELATER
         SUPCALL LINEUP,(R9)
RJELATER WRITE (R9),TR,MF=E
         LINEWAIT
         BAL   R14,RJEPAUSE
         B     RJEBID
RJESENT  LTR   R8,R8
         BZR   R10
         WRITE (R9),TR,MF=E
         LINEWAIT
         BR    R10
*
RJEPAUSE STIMER RJEWAIT,FRMDWORD
         WAIT  ECB=FRMDWORD
         BR    R14
*
RJEEMPTY L     R2,=A(SPLIN+SPLCOUNT-SPLFILE)
         XC    0(8,R2),0(R2)       With SPLTAKEN
         XC    SPLLEN(8,R2),SPLLEN(R2)
         MVI   RJELOST,0
         BR    R14
*
RJEECBS  DC    A(RJEBLOCK),X'80',AL3(RJEBLOCK+TRMMAIL-TERMINAL)
RJESPACE DC    C'M/ST'             After ESC: 0 to 3 lines
RJEFIRST DC    X'00'               No card has come yet
RJELOST  DC    X'00'               One could not be spooled
         LTORG
RJECMD   DS    CL(L'JOBLINE)
RJEIMAGE DS    CL(RJECARD)
RJEBLOCK TERMBLK RJELINE
