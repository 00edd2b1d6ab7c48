         TITLE 'Services for the reader, the printer and the punch'
UNITS    MODULE
CMDSKIP1 EQU   X'8B'               Skip at once to channel 1
HARMLESS EQU   X'09'               Sense: no such type slug; channel 9
         USING IOBLOCK,R8
*
* DOIO: runs the channel program at R1 on the unit in R0.
UNTDOIO  ENTER
         LA    R8,TCBIOB
         STH   R0,IOBUNIT
         ST    R1,IOBCCW
         MVZ   IOBCCW(1),FRMPSW+1-FRAME(R10)     The caller's key
         EXCP  (R8)
         WAIT  ECB=(R8)
         SR    R0,R0
         ICM   R0,3,IOBCOUNT
         SR    R1,R1
         ICM   R1,3,IOBSENSE
         CLI   IOBECB,IONOUNIT
         BE    UNTRC12
         CLI   IOBECB,IODONE
         BNE   UNTRC8
         TM    IOBSTAT,STUE
         BO    UNTRC4
UNTRC0   RESUME
UNTRC4   RESUME RC=4
UNTRC8   RESUME RC=8
UNTRC12  RESUME RC=12
*
* IOFAIL: reports how the task's last DOIO failed, and ends the task.
UNTFAIL  ENTER
UNTERROR LA    R8,TCBIOB
         LH    R2,IOBUNIT
         CLI   IOBECB,IONOUNIT
         BE    UNTNONE
         TM    IOBSENSE,REJECTED
         BO    UNTWRONG
         TM    IOBSENSE,NOTREADY
         BO    UNTIDLE
         WTO   'ERROR ON ',(R2,X,3),': STATUS ',(IOBSTAT,H,2),         X
               ', SENSE ',(IOBSENSE,H,2)
         GIVEUP
UNTNONE  WTO   'THERE IS NO UNIT ',(R2,X,3)
         GIVEUP
UNTWRONG WTO   (R2,X,3),' IS PROTECTED, OR THE WRONG KIND OF UNIT'
         GIVEUP
UNTIDLE  WTO   (R2,X,3),' IS NOT READY. LOAD IT AND TRY AGAIN'
         GIVEUP
*
* GETCARD: reads into the area at R1. A reader that is empty from the
* start ends the job; one that runs out without end of file is awaited.
UNTGET   ENTER
         LR    R9,R1
         TM    JOBFLAGS,JOBREMOT
         BO    UNTSPOOL
         LH    R2,CARDUNIT
         LA    R3,CMDREAD
         LA    R4,80
         BAL   R14,UNTCCW
         MVC   FRMLINE,BLANKS
         TM    JOBFLAGS,JOBREAD
         BO    UNTMORE
         DOIO  (R2),FRMCCW,ERROR=UNTFIRST
         BNE   UNTCARD
         CH    R0,=H'80'
         BE    UNTEMPTY
         B     UNTCARD
UNTFIRST CLM   R1,2,=AL1(NOTREADY)
         BNE   UNTERROR
UNTEMPTY WTO   'THE READER ',(R2,X,3),' HAS NO CARDS'
         GIVEUP
UNTSPOOL SUPCALL SPOOLGET,FRMLINE,INPUT
         CH    R15,=H'4'
         BL    UNTCARD
         BE    UNTRC4
         B     UNTERROR
UNTMORE  BAL   R14,UNTRUN
         LTR   R15,R15
         BZ    UNTCARD
         CH    R0,=H'80'           A 2560 signals its last card
         BE    UNTRC4
UNTCARD  OI    JOBFLAGS,JOBREAD
         CLC   =C'/* ',FRMLINE
         BE    UNTRC4
         MVC   0(80,R9),FRMLINE
         B     UNTRC0
*
* PUTCARD: punches the area at R1.
UNTPUNCH ENTER
         MVC   FRMLINE(80),0(R1)
         LA    R2,PUNCHER
         LA    R3,CMDWRITE
         LA    R4,80
         BAL   R14,UNTCCW
         BAL   R14,UNTRUN
         B     UNTRC0
*
* PUTLINE: gives the printer the command in R0, with the items at R1 if
* there are any. A job's last page is ejected when it ends.
UNTPRINT ENTER
         LR    R9,R0
         SR    R2,R2
         LTR   R1,R1
         BZ    UNTMOVE
         L     R15,=A(FMTLINE)
         BALR  R14,R15
UNTMOVE  LTR   R4,R2
         BNZ   *+12
         MVI   FRMLINE,C' '
         LA    R4,1
         LA    R2,PRINTER
         LR    R3,R9
         BAL   R14,UNTCCW
         NI    JOBFLAGS,255-JOBPAGE
         TM    JOBFLAGS,JOBREMOT
         BO    UNTSEND
         BAL   R14,UNTRUN
UNTPAGED OI    FRMCCW,X'02'        Whether or not it printed first
         CLI   FRMCCW,CMDSKIP1
         BE    *+8
         OI    JOBFLAGS,JOBPAGE
         SUPCALL RESUME
UNTSEND  SPOOLPUT OUTPUT,FRMLINE,(R4),(R9)
         CH    R15,=H'4'
         BL    UNTPAGED
         BH    UNTERROR
         WTO   'THE JOB PRINTS MORE THAN THE SPOOL HOLDS'
         GIVEUP
*
* SNAP: prints R0 bytes at R1, 32 to a line, after their offsets. Lines
* like the one before them are left out.
UNTSNAP  ENTER
         LR    R3,R1
         LR    R4,R1
         AR    R4,R0
         SR    R2,R2
         SR    R7,R7               Lines left out
UNTLINE  LR    R5,R4
         SR    R5,R3
         BNP   UNTRC0
         CH    R5,=H'32'
         BNH   UNTSHOW
         LA    R5,32
         LTR   R2,R2
         BZ    UNTSHOW
         LR    R6,R3
         SR    R6,R5
         CLC   0(32,R3),0(R6)
         BNE   UNTSHOW
         LA    R7,1(,R7)
         B     UNTSTEP
UNTSHOW  LTR   R7,R7
         BZ    UNTWORDS
         PUTLINE '          ',(R7,D),' MORE LIKE THAT'
         SR    R7,R7
UNTWORDS MVC   FRMLINE,BLANKS
         LA    R6,FRMLINE
         SR    R9,R9
UNTBYTE  IC    R0,0(R9,R3)
         STC   R0,FRMDWORD
         UNPK  0(3,R6),FRMDWORD(2)
         L     R15,=A(FMTDIGIT-C'0')
         TR    0(2,R6),0(R15)
         MVI   2(R6),C' '
         LA    R6,2(,R6)
         LA    R9,1(,R9)
         EX    R9,UNTFOUR
         BNZ   *+8
         LA    R6,1(,R6)           A gap after each word
         CR    R9,R5
         BL    UNTBYTE
         PUTLINE '  ',(R2,X,6),'  ',(FRMLINE,C,73),'*',(0(R3),C,(R5)), X
               '*'
         LTR   R15,R15
         BZ    UNTSTEP
         SKIP  1
UNTSTEP  AR    R2,R5
         AR    R3,R5
         B     UNTLINE
UNTFOUR  TM    =X'03',0
*
* Makes FRMCCW from the command in R3 and R4 bytes of FRMLINE.
UNTCCW   LA    R0,FRMLINE
         ST    R0,FRMCCW
         STC   R3,FRMCCW
         ST    R4,FRMCCW+4
         MVI   FRMCCW+4,SLI
         BR    R14
*
* Runs FRMCCW on the unit in R2, waiting for the operator while it is
* not ready. Gives DOIO's R0, and 0 or 4 in R15.
UNTRUN   DOIO  (R2),FRMCCW,ERROR=UNTCHECK
         BR    R14
UNTCHECK LA    R8,TCBIOB
         TM    IOBSENSE,NOTREADY
         BO    UNTPAUSE
         CH    R2,=Y(PRINTER)
         BNE   UNTERROR
         TM    IOBSENSE,255-HARMLESS
         BNZ   UNTERROR
         TM    IOBSENSE,HARMLESS
         BZ    UNTERROR
         SR    R15,R15
         TM    IOBSTAT,STUE
         BZR   R14
         LA    R15,4
         BR    R14
UNTPAUSE ATTN  (R2),UNTREADY
         WTO   (R2,X,3),' IS NOT READY. READY IT, OR PRESS CNCL'
UNTPROBE DOIO  (R2),UNTNOP,ERROR=UNTAWAIT
         B     UNTRUN
UNTAWAIT TAKE  UNTREADY
         B     UNTPROBE
*
UNTNOP   CCW   CMDNOP,0,SLI,1
UNTREADY DC    F'0'
         LTORG
