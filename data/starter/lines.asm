         TITLE 'What the tasks of the lines have in common'
* BTAM retries an operation that fails. What is left to do here is to
* enable a line again when it has dropped, and to poll at a gentle rate.
LINES    MODULE
POLLWAIT EQU   30                  Hundredths of a second between polls
LINGREET EQU   2                   Displays greeted at the start
         USING TERMINAL,R9
*
* The task of a polled line, whose block is at R1. It calls the block's
* routines with R10 as the link, and they keep R8 and R9:
*   TRMPOLL   polls once, and answers what comes
*   TRMGREET  shows the display TRMDEV the first page
*   TRMNOTE   shows it the messages in TRMPAGE
LINTASK  ENTER
         LR    R9,R1
LINOPEN  SUPCALL LINEUP,(R9)
         SR    R8,R8
LINHELLO STC   R8,TRMDEV
         L     R15,TRMGREET
         BAL   R14,LINCALL
         LA    R8,1(,R8)
         CH    R8,=Y(LINGREET)
         BL    LINHELLO
*
LINPAUSE STIMER POLLWAIT,FRMDWORD
         WAIT  ECB=FRMDWORD
LINPOLL  L     R15,TRMPOLL
         BAL   R14,LINCALL
         BZ    LINPOLL
         TM    TRMMAIL,POSTED      Only when no input is waiting
         BZ    LINPAUSE
         SUPCALL GETMSG,(R9),SWTALL
         LTR   R15,R15
         BNZ   LINPAUSE
         L     R15,TRMNOTE
         BAL   R14,LINCALL
         BNZ   LINPAUSE
         SUPCALL GOTMSG,(R9)
         B     LINPOLL
*
LINCALL  ST    R14,FRMWORK
         BALR  R10,R15
         ENTER
         CH    R15,=Y(LINEDOWN)
         BE    LINOPEN
         L     R14,FRMWORK
         LTR   R15,R15
         BR    R14
*
* LINEUP: opens the line of the block at R1, or enables it again after
* a pause. Ends the task if there is no such unit.
         USING IHADCB,R4
LINEUP   ENTER
         LR    R9,R1
         L     R4,TRMDECB+DECDCBAD-IECTDECB
         TM    DCBOFLGS,DCBOFOPN
         BO    LINAGAIN
         L     R3,DCBIOBAD
         LH    R3,$ISIZE+$IUNIT-IECTIOB(,R3)
         STH   R3,TRMUNIT
         DOIO  (R3),LINPROBE,ERROR=LINTHERE
LINTHERE CLI   TCBIOB,IONOUNIT
         BE    LINEXIT
         OPEN  ((R4))
         RESUME
LINAGAIN STIMER 10*POLLWAIT,FRMDWORD
         WAIT  ECB=FRMDWORD
         LOPEN (R9)
         LTR   R15,R15
         BNZ   LINAGAIN
         RESUME
LINEXIT  EXIT
*
* LINEWAIT: R0 has the return code of a READ or WRITE on the block at
* R1. A negative response counts as LINEIDLE.
         USING IECTDECB,R2
LINEWAIT ENTER
         LR    R2,R1
         LTR   R0,R0
         BNZ   LINDOWN
         WAIT  ECB=(R2)
         CLI   DECSDECB,DECNORM
         BNE   LINERROR
         TM    DECFLAGS,255-DECRVI
         BNZ   LINIDLE
         RESUME
LINERROR TM    DECSENS0,REJECTED+NOTREADY
         BNZ   LINDOWN
LINIDLE  RESUME RC=LINEIDLE
LINDOWN  RESUME RC=LINEDOWN
*
LINPROBE CCW   CMDNOP,0,SLI,1
         LTORG
