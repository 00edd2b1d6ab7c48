         TITLE 'The 3270: its screens, and a local 3277'
LOCAL    MODULE
LOCWIDTH EQU   80
LOCENTRY EQU   13*LOCWIDTH         The line for input
LOCNOTES EQU   15*LOCWIDTH         The lines for messages
         USING TERMINAL,R9
*
* The task of the display whose block is at R1.
LOCTASK  ENTER
         LR    R9,R1
         SUPCALL LINEUP,(R9)
LOCFRESH SR    R0,R0
LOCSHOW  LA    R15,TRMDATA
         SUPCALL PAGE3270,(R9)
         LR    R3,R0
LOCWRITE WRITE (R9),TS,,TRMDATA,(R3),MF=E
         LTR   R15,R15
         BZ    LOCSHOWN
         LOPEN (R9)                It was off when it was opened
         LTR   R15,R15
         BZ    LOCWRITE
LOCSHOWN LINEWAIT
LOCWAIT  READ  (R9),TI,,TRMDATA,L'TRMDATA,MF=E
         WAIT  ECBLIST=LOCECBS
         RESETPL (R9)
         LINEWAIT
         CLI   TRMDECB,DECHALT
         BE    LOCMAIL
         CLI   TRMDECB,DECNORM
         BNE   LOCFRESH
LOCINPUT LA    R0,L'TRMDATA
         SH    R0,TRMDECB+DECCOUNT-IECTDECB
         B     LOCSHOW
*
* A write makes BTAM forget attention, so a read looks for it again.
LOCMAIL  SUPCALL GETMSG,(R9),SWTALL
         LTR   R15,R15
         BNZ   LOCWAIT
         SUPCALL NOTE3270,(R9)
         LR    R3,R0
         WRITE (R9),TI,,TRMDATA,(R3),MF=E
         LINEWAIT
         BNZ   LOCWAIT
         SUPCALL GOTMSG,(R9)
         READ  (R9),TM,,TRMDATA,L'TRMDATA,MF=E
         LINEWAIT
         BNZ   LOCWAIT
         CLI   TRMDATA,AIDNONE
         BE    LOCWAIT
         B     LOCINPUT
*
* PAGE3270: for the block at R1, passes the application what a read
* modified has given (R0 bytes, at the caller's R15), and makes its
* answer into an erase/write in TRMDATA, of R0 bytes. Any key but ENTER
* counts as an empty entry.
LOCPAGE  ENTER
         LR    R9,R1
         L     R4,FRMR15-FRAME(,R10)
         LR    R5,R0
         SH    R5,=H'6'            The heading and the field's address
         BNP   LOCEMPTY
         CLI   0(R4),AIDENTER
         BE    LOCKEYED
LOCEMPTY SR    R5,R5
LOCKEYED LA    R4,6(,R4)
         ICM   R5,8,BLANKS
         LA    R6,TRMINPUT
         LA    R7,L'TRMINPUT
         MVCL  R6,R4
         SUPCALL INQUIRE,(R9)
*
         MVC   TRMDATA(LOCTOPZ),LOCTOP
         LA    R6,TRMDATA+LOCTOPZ
         SR    R3,R3
         BAL   R7,LOCLINES
         LA    R3,LOCENTRY
         BAL   R14,LOCPLACE
         MVC   3(LOCASKZ,R6),LOCASK
         LA    R6,3+LOCASKZ(,R6)
         LA    R3,LOCENTRY+5+L'TRMINPUT
         BAL   R14,LOCPLACE
         MVC   3(2,R6),=AL1(SF,PROTECT)
         LA    R6,5(,R6)
LOCGIVE  LR    R0,R6
         LA    R6,TRMDATA
         SR    R0,R6
         RESUME
*
* NOTE3270: makes the messages in TRMPAGE into a write in TRMDATA, of R0
* bytes. It sounds the alarm, and leaves what is being keyed alone.
LOCNOTE  ENTER
         LR    R9,R1
         MVI   TRMDATA,LOCALARM
         LA    R6,TRMDATA+1
         LA    R3,LOCNOTES
         BAL   R14,LOCPLACE
         LA    R6,3(,R6)
         LA    R3,LOCNOTES+SWTKEPT*LOCWIDTH
         BAL   R14,LOCPLACE
         MVI   0(R6),RA            Nulls, up to there
         MVI   3(R6),0
         LA    R6,4(,R6)
         LA    R3,LOCNOTES
         BAL   R14,LOCPLACE
         MVC   3(2,R6),=AL1(SF,PROTECT)
         LA    R6,5(,R6)
         BAL   R7,LOCLINES
         B     LOCGIVE
*
* Adds the lines of TRMPAGE at R6, of which the first is at the buffer
* address R3. Returns by R7.
LOCLINES LA    R4,TRMPAGE
         L     R5,TRMSIZE
LOCCHAR  MVC   0(1,R6),0(R4)
         CLI   0(R4),NL
         BNE   LOCSTEP
         LA    R3,LOCWIDTH(,R3)
         BAL   R14,LOCPLACE
         MVC   3(2,R6),=AL1(SF,PROTECT)
         LA    R6,4(,R6)
LOCSTEP  LA    R4,1(,R4)
         LA    R6,1(,R6)
         BCT   R5,LOCCHAR
         BR    R7
*
* Puts an order at R6 that sets the buffer address to R3.
LOCPLACE MVI   0(R6),SBA
         LR    R0,R3
         SRDL  R0,6
         SRL   R1,26
         STC   R0,1(,R6)
         STC   R1,2(,R6)
         TR    1(2,R6),SIXBITS
         BR    R14
*
LOCECBS  DC    A(LOCBLOCK),X'80',AL3(LOCBLOCK+TRMMAIL-TERMINAL)
LOCALARM EQU   X'C4'
LOCTOP   DC    X'C3',AL1(SF),X'E8' Free the keyboard; a bright title
LOCTOPZ  EQU   *-LOCTOP
LOCASK   DC    AL1(SF,PROTECT),C'==>',AL1(SF),X'C8',AL1(IC)
LOCASKZ  EQU   *-LOCASK
*
SIXBITS  SIXBITS
         LTORG
LOCBLOCK TERMBLK LOCLINE
