         TITLE 'The operator''s console'
* It works with either command set. On the display, messages go down
* the first eleven lines and then start again at the top, with a blank
* line after the newest; the last line is for input. The keyboard is
* locked while a job runs, unless the job asks or REQ is pressed.
CONSOLE  MODULE
CONWIDTH EQU   56
CONROWS  EQU   11
CMDTYPE  EQU   X'09'               1052: write and return the carrier
CMDINQ   EQU   X'0A'               1052: read inquiry
QUIETLY  EQU   X'40'               A write control character
PROTECT  EQU   X'60'               Attributes
UNPROT   EQU   X'40'
*
* The console is at one of the usual addresses, or else it is the first
* unit to present attention.
CONTASK  ENTER
         LA    R2,X'01F'
         DOIO  (R2),CONSETUP,ERROR=CONTRY2
         B     CONISCRT
CONTRY2  CH    R15,=H'12'
         BNE   CONFOUND
         LA    R2,X'009'
CONTRY   DOIO  (R2),CONSETUP,ERROR=CONTRY3
         B     CONISCRT
CONTRY3  CH    R15,=H'12'
         BNE   CONFOUND
         TAKE  STRAY
         LR    R2,R0
         N     R2,=F'4095'
         B     CONTRY
CONISCRT MVI   CONCRT,1            A 1052 rejects that command
CONFOUND STH   R2,CONUNIT
         STH   R2,CONIOB+IOBUNIT-IOBLOCK
         ATTN  (R2),CONATTN
         POST  CONLOCK
         WAIT  ECB=CONWANT         Until the greeting is over
*
CONLOOP  WAIT  ECBLIST=CONECBS
         LH    R2,CONUNIT
         TM    CONKEY,POSTED
         BO    CONINTR
         CLI   CONCRT,0
         BE    CON1052
         TM    CONATTN,POSTED
         BO    CONREAD
         TAKE  CONWANT
CONOPEN  DOIO  (R2),CONFREE,ERROR=CONLOOP
         B     CONLOOP
*
CONREAD  TAKE  CONATTN
         DOIO  (R2),CONRMOD,ERROR=CONOPEN
         CLI   CONINPUT,AIDCNCL
         BE    CONCNCL
         CLI   CONINPUT,AIDENTER
         BNE   CONOPEN
         LA    R4,CONINPUT+6       Past the heading and the address
         LA    R5,L'CONINPUT-6
         SR    R5,R0
         B     CONENTRY
*
* A read that only waits for the next command gives way to messages.
CON1052  TAKE  CONLOCK
         MVC   CONIDLE,CONWANT
         XC    CONWANT,CONWANT
         EXCP  CONIOB
         POST  CONLOCK
         WAIT  ECB=CONIOB
         MVI   CONIDLE,0
         XC    CONATTN,CONATTN
         CLI   CONIOB,IOHALTED
         BE    CONAGAIN
         CLI   CONIOB,IODONE
         BNE   CONLOOP             REQ will try again
         TM    CONIOB+IOBSTAT-IOBLOCK,STUE
         BO    CONCNCL
         LA    R4,CONINPUT
         LA    R5,L'CONINPUT
         SH    R5,CONIOB+IOBCOUNT-IOBLOCK
*
* The operator has entered R5 characters at R4.
CONENTRY LTR   R5,R5
         BP    *+6
         SR    R5,R5
         ST    R5,CONCOUNT
         LA    R6,CONLINE
         LA    R7,L'CONLINE
         ICM   R5,8,BLANKS
         MVCL  R6,R4
         OC    CONLINE,BLANKS      In capitals
         TM    JOBFLAGS,JOBBUSY
         BZ    CONSTART
         CLC   =C'CANCEL ',CONLINE
         BE    CONCNCL
         TM    JOBFLAGS,JOBASKS
         BO    CONANSWR
         WTO   'A JOB IS RUNNING. WAIT FOR IT, OR ENTER CANCEL'
         B     CONLOOP
CONANSWR NI    JOBFLAGS,255-JOBASKS
         POST  CONGIVEN
         B     CONLOOP
CONSTART MVC   JOBLINE,CONLINE
         MVI   JOBFLAGS,JOBBUSY
         CLI   CONCRT,0
         BE    CONGO
         TAKE  CONLOCK
         XC    CONROW,CONROW
         DOIO  (R2),CONCLEAR,ERROR=CONCLRD
CONCLRD  POST  CONLOCK
CONGO    POST  JOBGO
         B     CONLOOP
*
CONINTR  TAKE  CONKEY
CONCNCL  TM    JOBFLAGS,JOBBUSY
         BZ    CONAGAIN
         TAKE  CONLOCK             So that the job does not hold it
         XC    JOBGO,JOBGO
         L     R3,JOBTCB
         SUPCALL ABEND,(R3),BYCANCEL
         POST  CONLOCK
         B     CONLOOP
CONAGAIN POST  CONWANT
         B     CONLOOP
*
* REPLY: gives the operator's next entry to the R0 bytes at R1.
CONREPLY ENTER
         LR    R6,R1
         LR    R7,R0
         CL    R7,=A(L'CONLINE)
         BNH   *+8
         LA    R7,L'CONLINE
         XC    CONGIVEN,CONGIVEN
         OI    JOBFLAGS,JOBASKS
         POST  CONWANT
         TAKE  CONGIVEN
         L     R0,CONCOUNT
         CR    R0,R7
         BNH   *+6
         LR    R0,R7
         LA    R4,CONLINE
         LR    R5,R7
         MVCL  R6,R4
         RESUME
*
* WTO: writes the items at R1. A console that fails loses the message.
CONWTO   ENTER
         L     R15,=A(FMTLINE)
         BALR  R14,R15
         LTR   R2,R2
         BNZ   *+12
         MVI   FRMLINE,C' '
         LA    R2,1
         C     R11,JOBTCB
         BNE   CONLOCAL
         TM    JOBFLAGS,JOBREMOT   Its sender gets a copy
         BZ    CONLOCAL
         SPOOLPUT OUTPUT,FRMLINE,(R2),SPACE1
CONLOCAL TAKE  CONLOCK
         LH    R9,CONUNIT
         CLI   CONCRT,0
         BNE   CONSHOW
         CLI   CONIDLE,0
         BE    CONTYPE
         HALTIO CONIOB
CONTYPE  LA    R3,FRMLINE
         ST    R3,CONWRITE
         MVI   CONWRITE,CMDTYPE
         B     CONSEND
*
CONSHOW  LA    R5,CONWIDTH(,R2)    With its attribute, rounded up
         SR    R4,R4
         D     R4,=A(CONWIDTH)     The lines that it takes
         LH    R3,CONROW
         LA    R6,0(R3,R5)
         CH    R6,=Y(CONROWS)
         BNH   *+8
         SR    R3,R3
         LR    R6,R5
         STH   R6,CONROW
         CH    R6,=Y(CONROWS)
         BE    *+8
         LA    R5,1(,R5)           And a blank one, if there is room
         MH    R3,=Y(CONWIDTH)
         STC   R3,CONPLACE+1       The address has six bits to a byte
         NI    CONPLACE+1,X'3F'
         SRL   R3,6
         STC   R3,CONPLACE
         MVI   CONTEXT,C' '
         MVC   CONTEXT+1(L'CONTEXT-1),CONTEXT
         BCTR  R2,0
         EX    R2,CONMOVE
         MH    R5,=Y(CONWIDTH)
         LA    R2,CONTEXT-CONDATA-1(,R5)
         MVC   CONWRITE(4),=A(CMDWRITE*X'1000000'+CONDATA)
CONSEND  STH   R2,CONWRITE+6
         DOIO  (R9),CONWRITE,ERROR=CONSENT
CONSENT  POST  CONLOCK
         RESUME
CONMOVE  MVC   CONTEXT(0),FRMLINE
*
CONWRITE CCW   CMDWRITE,0,SLI,1
CONFREE  CCW   CMDEAU,0,SLI,1
CONRMOD  CCW   CMDRMOD,CONINPUT,SLI,L'CONINPUT
CONINQ   CCW   CMDINQ,CONINPUT,SLI,L'CONINPUT
CONSETUP CCW   CMDERASE,CONFORM,SLI,CONFORMZ-CONFORM
CONCLEAR CCW   CMDWRITE,CONBLANK,SLI,CONBLNKZ-CONBLANK
CONIOB   IOB   0,CONINQ
CONECBS  DC    A(CONKEY,CONATTN),X'80',AL3(CONWANT)
CONATTN  DC    F'0'
CONLOCK  DC    F'0'                Posted once the console is found
CONGIVEN DC    F'0'
CONCOUNT DC    F'0'
CONUNIT  DC    H'0'
CONROW   DC    H'0'                For the next message
CONCRT   DC    X'00'               It has command set 1
CONIDLE  DC    X'00'
CONINPUT DC    CL86' '
CONLINE  DC    CL80' '
CONDATA  DC    AL1(QUIETLY,SBA)
CONPLACE DC    AL1(0,0,SF,PROTECT)
CONTEXT  DC    CL(4*CONWIDTH)' '
CONLAST  EQU   CONROWS*CONWIDTH
CONFORM  DC    AL1(QUIETLY,SBA,0,0,SF,PROTECT)
         DC    AL1(SBA,CONLAST/64,CONLAST-CONLAST/64*64,SF,PROTECT)
         DC    C'==>',AL1(SF,UNPROT,IC)
CONFORMZ EQU   *
CONBLANK DC    AL1(QUIETLY,SBA,0,0,SF,PROTECT),(CONLAST-1)C' '
CONBLNKZ EQU   *
         LTORG
