         TITLE 'Commands'
* One task runs the operator's commands, one at a time. A command gets
* control at its entry, takes its operands with OPERAND, and ends with
* EXIT or GIVEUP. ENDING then comes back to JOBNEXT.
JOB      MODULE
*
         MACRO
         COMMAND &WORD,&ENTRY,&FORM,&PURPOSE
         DC    A(&ENTRY),CL8'&WORD',CL24&FORM,CL56&PURPOSE
         MEND
JOBROW   DSECT
JOBENTRY DS    A
JOBWORD  DS    CL8
JOBFORM  DS    CL24
JOBABOUT DS    CL56
JOBROWZ  EQU   *-JOBROW
JOB      CSECT
         USING JOBROW,R9
*
JOBTASK  ENTER
         MVI   JOBFLAGS,JOBBUSY
         L     R2,USERHIGH
         SRL   R2,10
         LH    R3,SYSDISK
         WTO   'MODEL 115 STARTER SYSTEM, ',(R2,D),'K, LOADED FROM ',  X
               (R3,X,3)
JOBMENU  WTO   'REPORT   PRINT THE SAMPLE SALES REPORT'
         WTO   'RUN      LOAD AND RUN THE PROGRAM IN THE READER'
         WTO   'CARDS:   LIST  MERGE'
         WTO   'TAPES:   CARDTAPE  PRINT  MAP  COPY'
         WTO   'DISKS:   VTOC  TRACK'
         WTO   'HELP     THIS MENU. HELP COPY TELLS ABOUT COPY'
         WTO   'THE CNCL KEY ENDS A JOB'
         EXIT
*
JOBNEXT  ENTER
         TM    JOBFLAGS,JOBREMOT
         BZ    JOBREADY
         OI    JOBOVER,POSTED
         NI    JOBFLAGS,255-JOBREMOT
JOBREADY WTO   'READY'
         MVI   JOBFLAGS,0
         POST  CONWANT
         TAKE  JOBGO
         TM    JOBFLAGS,JOBREMOT
         BZ    JOBSTART
         LA    R5,L'JOBLINE
JOBTRIM  LA    R4,JOBLINE-1(R5)
         CLI   0(R4),C' '
         BNE   *+8
         BCT   R5,JOBTRIM
         WTO   'REMOTE JOB: ',(JOBLINE,C,(R5))
JOBSTART MVC   CARDUNIT,=Y(READER)
         MVC   JOBSCAN,=A(JOBLINE)
         BAL   R14,JOBTOKEN
         BZ    JOBMENU
         BAL   R14,JOBFIND
         L     R15,JOBENTRY
         BR    R15
*
JOBHELP  BAL   R14,JOBTOKEN
         BZ    JOBMENU
         BAL   R14,JOBFIND
         WTO   JOBWORD,' ',JOBFORM
         WTO   (JOBABOUT,C,55)
         EXIT
*
JOBNONE  WTO   'NO JOB IS RUNNING'
         EXIT
*
* Puts the row for the R5 characters at R4 in R9.
JOBFIND  MVC   FRMWORK,BLANKS
         CH    R5,=Y(L'JOBWORD)
         BH    JOBWHAT
         LR    R6,R5
         BCTR  R6,0
         EX    R6,JOBMOVE
         LA    R9,JOBTABLE
JOBSEEK  CLC   JOBWORD,FRMWORK
         BER   R14
         LA    R9,JOBROWZ(,R9)
         C     R9,=A(JOBTABLZ)
         BL    JOBSEEK
JOBWHAT  WTO   'THERE IS NO COMMAND ',(0(R4),C,(R5)),'. TRY HELP'
         GIVEUP
JOBMOVE  MVC   FRMWORK(0),0(R4)
*
* Takes the next word of JOBLINE: R5 characters at R4. The condition
* code is 0 if there is none. Commas count as blanks.
JOBTOKEN L     R4,JOBSCAN
         SR    R5,R5
JOBSKIP  C     R4,=A(JOBLINE+L'JOBLINE)
         BER   R14
         CLI   0(R4),C','
         BE    *+12
         CLI   0(R4),C' '
         BNE   JOBSPAN
         LA    R4,1(,R4)
         B     JOBSKIP
JOBSPAN  LA    R5,1(,R5)
         LA    R6,0(R4,R5)
         CLI   0(R6),C','
         BE    *+12
         CLI   0(R6),C' '
         BNE   JOBSPAN
         ST    R6,JOBSCAN
         LTR   R5,R5
         BR    R14
*
* OPERAND: the next word as a number in R0, which is left as it is if
* there is none. R1 has the radix, and the caller's R15 the limit.
JOBNUMBR ENTER
         LR    R8,R1
         L     R9,FRMR15-FRAME(,R10)
         BAL   R14,JOBTOKEN
         BZ    JOBGIVE
         SR    R3,R3
         LR    R7,R4
JOBDIGIT L     R14,=A(FMTDIGIT)
         SR    R1,R1
JOBVALUE CLC   0(1,R7),0(R14)
         BE    JOBADD
         LA    R14,1(,R14)
         LA    R1,1(,R1)
         CR    R1,R8
         BL    JOBVALUE
         B     JOBWRONG
JOBADD   MR    R2,R8
         AR    R3,R1
         CR    R3,R9
         BH    JOBWRONG
         LA    R7,1(,R7)
         CR    R7,R6
         BL    JOBDIGIT
         LR    R0,R3
JOBGIVE  RESUME
JOBWRONG CH    R8,=H'10'
         BE    JOBNOTD
         WTO   (0(R4),C,(R5)),' IS NOT A UNIT ADDRESS, SUCH AS 00C'
         GIVEUP
JOBNOTD  WTO   (0(R4),C,(R5)),' IS NOT A NUMBER FROM 0 TO ',(R9,D)
         GIVEUP
*
JOBSCAN  DC    A(0)
         LTORG
JOBTABLE DS    0F
         COMMAND HELP,JOBHELP,'(COMMAND)',                             X
               'SHOWS THE MENU, OR WHAT A COMMAND DOES'
         COMMAND CANCEL,JOBNONE,' ',                                   X
               'ENDS THE JOB. PRESS REQ FIRST, OR JUST PRESS CNCL'
         COMMAND REPORT,REPORT,'(00B)',                                X
               'READS SALES CARDS AND PRINTS A REPORT BY REGION'
         COMMAND RUN,RUN,'(00C)',                                      X
               'LOADS AN OBJECT DECK AND RUNS IT'
         COMMAND LIST,CRDLIST,'(00C)',                                 X
               'PRINTS THE CARDS IN THE READER'
         COMMAND MERGE,CRDMERGE,'(00A (1 (5)))',                       X
               'MERGES TWO HOPPERS INTO STACKER 2, ON THOSE COLUMNS'
         COMMAND CARDTAPE,TAPCARDS,'(280 (00C))',                      X
               'WRITES THE CARDS ON A TAPE, FROM ITS START'
         COMMAND PRINT,TAPPRINT,'(280)',                               X
               'PRINTS EVERY BLOCK OF A TAPE'
         COMMAND MAP,TAPMAP,'(280)',                                   X
               'SHOWS THE LABELS, FILES AND BLOCK SIZES OF A TAPE'
         COMMAND COPY,TAPCOPY,'(280 (281))',                           X
               'COPIES THE FIRST TAPE OVER THE SECOND'
         COMMAND VTOC,DSKVTOC,'(160)',                                 X
               'LISTS THE FILES ON A DISK'
         COMMAND TRACK,DSKTRACK,'(CYLINDER (HEAD (160)))',             X
               'PRINTS EVERY RECORD OF A TRACK'
JOBTABLZ EQU   *
