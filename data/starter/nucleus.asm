         TITLE 'Nucleus: interruptions, tasks, events and time'
NUCLEUS  START 0
         USING NUCLEUS,0
         USING TCB,R11
         USING FRAME,R13
         DC    A(0,STARTUP)        The PSW for program load
IPLUNIT  EQU   NUCLEUS+2,2
         ORG   NUCLEUS+X'18'
EXTOLD   DS    D
SVCOLD   DS    D
PGMOLD   DS    D
MCKOLD   DS    D
IOOLD    DS    D
CSW      DS    D
CAW      DS    F
         ORG   NUCLEUS+X'58'
         DC    A(0,EXTINT)
         DC    A(0,SVCINT)
PGMNEW   DC    A(0,PGMINT)
         DC    X'00020000',A(X'E01')    Machine check: wait
         DC    A(0,IOINT)
         ORG   NUCLEUS+X'200'
*
* What the modules share.
RUNPSW   DC    D'0'
NOW      DC    D'0'
ALARM    DC    D'0'                The earliest of the tasks' timers
IDLEPSW  DC    X'FF020000',A(0)
BROKEN   DC    X'00020000',A(X'E02')    The nucleus itself has failed
IDLE     DC    XL(FRMSTATE)'00'    The frame of the wait state
TASKS    DC    A(0)                The chain of TCBs
CURTCB   DC    A(0)
CURFRAME DC    A(IDLE)
JOBTCB   DC    A(0)                The task that runs commands
SPARES   DC    (SUBTASKS)A(0)      Tasks that wait to be its subtasks
SUBCOUNT DC    F'0'                How many of them are
NEWTCB   DC    A(SYSEND)
USERLOW  DC    A(USERAREA)
USERHIGH DC    A(0)                The size of storage
LOADBIAS DC    A(0)                What RUN added to a deck's addresses
SCRATCH  DC    A(0)
SYSDISK  DC    H'0'
CARDUNIT DC    H'0'                The job's reader
JOBGO    DC    F'0'                ECB: there is a command in JOBLINE
JOBOVER  DC    F'0'                ECB: a remote job has ended
CONWANT  DC    F'0'                ECB: the keyboard is to be freed
CONKEY   DC    F'0'                ECB: the INTRPT key
JOBFLAGS DC    X'00'
JOBBUSY  EQU   X'80'
JOBASKS  EQU   X'40'               It waits for the operator's answer
JOBREAD  EQU   X'20'               It has read a card
JOBPAGE  EQU   X'10'               It has printed on this page
JOBREMOT EQU   X'08'               Its cards and output are spooled
JOBLINE  DC    CL80' ',C' '
BLANKS   DC    CL132' '
*
* Saves the state of what was interrupted in its frame.
         MACRO
&NAME    SUSPEND &OLD
&NAME    ST    R13,SCRATCH
         L     R13,CURFRAME
         STM   R0,R15,FRMREGS
         MVC   FRMR13,SCRATCH
         MVC   FRMPSW,&OLD
         L     R11,CURTCB
         MEND
*
* Runs the most urgent task that is not waiting.
DISPATCH LA    R11,TASKS
DSPNEXT  ICM   R11,15,TCBNEXT
         BZ    DSPIDLE
         ICM   R2,15,TCBWAIT
         BZ    DSPRUN
DSPECB   L     R3,0(,R2)
         TM    0(R3),POSTED
         BO    DSPWAKE
         LA    R2,4(,R2)
         LTR   R3,R3
         BNM   DSPECB
         B     DSPNEXT
DSPWAKE  XC    TCBWAIT,TCBWAIT
DSPRUN   L     R13,TCBFRAME
         ST    R11,CURTCB
DSPFRAME ST    R13,CURFRAME
         MVC   RUNPSW,FRMPSW
         LM    R0,R15,FRMREGS
         LPSW  RUNPSW
DSPIDLE  MVC   CURFRAME,=A(IDLE)
         LPSW  IDLEPSW
*
* Supervisor calls. A handler gets the caller's R0 and R1.
SVCINT   SUSPEND SVCOLD
         LH    R4,SVCOLD+2
         CH    R4,=Y(SVCCOUNT)
         BNL   SVCBAD
         SLL   R4,2
         A     R4,=A(SVCTABLE)
         SR    R5,R5
         ICM   R5,3,2(R4)
         BZ    SVCBAD
         LA    R1,0(,R1)
         TM    SVCOLD+1,PROBLEM
         BZ    SVCOK
         TM    0(R4),PRIVATE
         BO    SVCBAD
         SR    R3,R3
         ICM   R3,1,1(R4)
         BZ    SVCOK
         C     R1,USERLOW
         BL    BADARG
         AR    R3,R1
         C     R3,USERHIGH
         BH    BADARG
SVCOK    TM    0(R4),SERVICE
         BZR   R5
         LA    R2,TCBLAST
         CR    R13,R2
         BNL   SVCBAD
         LR    R10,R13             A service starts in the next frame
         LA    R13,FRMLEN(,R13)
         ST    R13,TCBFRAME
         ST    R13,CURFRAME
         ST    R5,RUNPSW+4
         MVC   RUNPSW(4),ENABLED
         LM    R2,R9,FRMR1+4-FRAME(R10)
         LPSW  RUNPSW
SVCBAD   LA    R2,BYBADSVC
         B     ABEND
BADARG   LA    R2,BYBADARG
         B     ABEND
*
RESUMSVC SH    R13,=Y(FRMLEN)
         ST    R13,TCBFRAME
         STM   R0,R1,FRMR0
         ST    R15,FRMR15
         B     DSPFRAME
*
* Events. R1 addresses an ECB, or for WAIT with R0 = 1 a list of them.
POSTSVC  OI    0(R1),POSTED
         B     DISPATCH
*
TAKESVC  TM    0(R1),POSTED
         BZ    RETRY
         MVC   FRMR0,0(R1)
         XC    0(4,R1),0(R1)
         B     DSPFRAME
*
* Has the task repeat its call once the ECB at R1 is posted.
RETRY    SR    R2,R2
         IC    R2,FRMPSW+4
         SRL   R2,6                The instruction length code
         L     R3,FRMPSW+4
         SLR   R3,R2
         SLR   R3,R2
         STCM  R3,7,FRMPSW+5
         SR    R0,R0
*
WAITSVC  LTR   R0,R0
         BNZ   WAITLIST
         ST    R1,TCBLIST
         MVI   TCBLIST,X'80'
         LA    R1,TCBLIST
WAITLIST LR    R2,R1               The dispatcher must be able to read
         LA    R4,64               the list and every ECB in it
WAITNEXT LA    R3,4(,R2)
         C     R3,USERHIGH
         BH    BADARG
         C     R2,USERHIGH
         BH    BADARG
         CLC   1(3,R2),USERHIGH+1
         BL    WAITGOOD
         CLI   USERHIGH,0          Sixteen megabytes hold any address
         BE    BADARG
WAITGOOD TM    0(R2),X'80'
         BO    WAITLAST
         LR    R2,R3
         BCT   R4,WAITNEXT
         B     BADARG
WAITLAST ST    R1,TCBWAIT
         B     DISPATCH
*
* Time. The clock comparator is kept at the earliest timer.
TIMERSVC XC    0(4,R1),0(R1)
         ST    R1,TCBTIMER
         LR    R3,R0
         M     R2,=A(10000*4096)   A hundredth of a second
         STCK  NOW
         AL    R3,NOW+4
         BC    12,*+8              No carry
         AL    R2,=F'1'
         AL    R2,NOW
         STM   R2,R3,TCBTIME
         B     CLOCK
*
EXTINT   SUSPEND EXTOLD
         CLC   EXTOLD+2(2),=X'0040'
         BNE   CLOCK
         OI    CONKEY,POSTED
CLOCK    STCK  NOW
         MVC   ALARM,=8X'FF'
         LA    R11,TASKS
CLKNEXT  ICM   R11,15,TCBNEXT
         BZ    CLKSET
         ICM   R2,15,TCBTIMER
         BZ    CLKNEXT
         CLC   TCBTIME,NOW
         BH    CLKLATER
         OI    0(R2),POSTED
         XC    TCBTIMER,TCBTIMER
         B     CLKNEXT
CLKLATER CLC   TCBTIME,ALARM
         BNL   CLKNEXT
         MVC   ALARM,TCBTIME
         B     CLKNEXT
CLKSET   SCKC  ALARM
         B     DISPATCH
*
* Makes a task that starts at R1 with the value in R0. It goes behind
* all the others but the job's, and its TCB is left in R11.
ATTCHSVC LA    R14,DISPATCH
NEWTASK  L     R11,NEWTCB
         LA    R3,TCBLEN(,R11)
         C     R3,USERLOW
         BH    NOTCB
         ST    R3,NEWTCB
         XC    TCB(TCBFIRST-TCB),TCB
         LA    R2,TASKS
NEWPLACE CLC   0(4,R2),JOBTCB
         BE    NEWLINK
         L     R2,0(,R2)
         B     NEWPLACE
NEWLINK  MVC   TCBNEXT,0(R2)
         ST    R11,0(,R2)
RESTART  LA    R13,TCBFIRST
         ST    R13,TCBFRAME
         MVC   FRMPSW(4),ENABLED
         ST    R1,FRMPSW+4
         ST    R0,FRMR1
         ST    R11,FRMR11
         ST    R13,FRMR13
         BR    R14
NOTCB    LPSW  BROKEN
*
* TASKID gives in R1 what tells the caller from the other tasks.
WHOSVC   ST    R11,FRMR1
         B     DSPFRAME
*
* SUBTASK is ATTACH for a program, which gets a spare task with its key.
SUBSVC   TM    FRMPSW+1,PROBLEM
         BZ    ATTCHSVC
         L     R2,SUBCOUNT
         CH    R2,=Y(SUBTASKS)
         BNL   SVCBAD
         LA    R3,1(,R2)
         ST    R3,SUBCOUNT
         SLL   R2,2
         L     R11,SPARES(R2)
         XC    TCBWAIT,TCBWAIT
         IC    R2,FRMPSW+1
         BAL   R14,RESTART
         STC   R2,FRMPSW+1
         B     DISPATCH
*
* Every way in which a task ends comes to ABEND, with its TCB in R11
* and the reason in R2. It then starts afresh in ENDING.
PGMINT   SUSPEND PGMOLD
         CLI   PGMOLD,0
         BE    NOTCB               Only the nucleus runs disabled
         LH    R2,PGMOLD+2
         B     ABEND
ABENDSVC LR    R11,R1
         LR    R2,R0
         B     ABEND
EXITSVC  LA    R2,BYEXIT
ABEND    ST    R2,TCBCODE
         MVC   TCBSAVE,TCBFIRST
         XC    TCBWAIT,TCBWAIT
         XC    TCBTIMER,TCBTIMER
         BAL   R6,PURGE
         L     R1,=A(ENDTASK)
         BAL   R14,RESTART
         B     DISPATCH
*
ENABLED  DC    X'FF000000'
         LTORG
