         TITLE 'The end of a job or task'
* The nucleus starts a task here once it has ended. TCBCODE says why.
ENDING   MODULE
ENDPSW   EQU   TCBSAVE+FRMPSW-FRAME,8
ENDREGS  EQU   TCBSAVE+FRMREGS-FRAME,64
*
* A spare task starts here, with its number from 0 in R1.
ENDSPARE ENTER
         SLL   R1,2
         ST    R11,SPARES(R1)
         B     ENDREST
*
ENDTASK  ENTER
         L     R2,TCBCODE
         CH    R2,=Y(BYPARENT)
         BE    ENDREST
ENDSUBS  C     R11,JOBTCB
         BNE   ENDWHY
         ICM   R4,15,SUBCOUNT
         BZ    ENDWHY
         BCTR  R4,0
         LR    R3,R4
         SLL   R3,2
         L     R3,SPARES(R3)
         LA    R5,BYPARENT
         BAL   R14,ENDOTHER
         ST    R4,SUBCOUNT
         B     ENDSUBS
ENDWHY   CH    R2,=Y(BYERROR)
         BE    ENDDONE
         CH    R2,=Y(BYCANCEL)
         BE    ENDCNCL
         LTR   R2,R2
         BNZ   ENDFAULT
         TM    ENDPSW+1,PROBLEM
         BZ    ENDDONE
         L     R2,ENDREGS          EXIT has its code in R0
         WTO   'THE PROGRAM HAS ENDED WITH CODE ',(R2,D)
         B     ENDDONE
ENDCNCL  WTO   'THE JOB IS CANCELLED'
         NI    JOBFLAGS,255-JOBPAGE     The printer may be the trouble
         B     ENDDONE
*
ENDFAULT CH    R2,=Y(BYBADSVC)
         BE    ENDSVC
         BH    ENDARG
         LR    R3,R2
         CH    R3,=H'15'
         BNH   *+6
         SR    R3,R3
         MH    R3,=Y(L'ENDNAMES)
         LA    R3,ENDNAMES(R3)
         WTO   'PROGRAM CHECK ',(R2,X,2),': ',(0(R3),C,L'ENDNAMES)
         B     ENDWHERE
ENDSVC   WTO   'THE PROGRAM USED AN UNKNOWN SUPERVISOR CALL'
         B     ENDWHERE
ENDARG   WTO   'A SUPERVISOR CALL HAS AN ADDRESS OUTSIDE THE PROGRAM'
*
* The PSW has passed the instruction by its length.
ENDWHERE SR    R5,R5
         IC    R5,ENDPSW+4
         SRL   R5,6
         AR    R5,R5
         L     R3,ENDPSW+4
         SLR   R3,R5
         LA    R3,0(,R3)
         LR    R4,R3
         TM    ENDPSW+1,PROBLEM
         BZ    *+8
         S     R4,LOADBIAS
         LA    R6,6(,R3)
         AR    R5,R5               In digits
         C     R6,USERHIGH
         BH    ENDAWAY
         C     R3,USERHIGH
         BH    ENDAWAY
         FORMAT FRMLINE,(0(R3),H,6)
         WTO   'AT ',(R3,X,6),' (LISTING ',(R4,X,6),'), INSTRUCTION ', X
               (FRMLINE,C,(R5))
         B     ENDSTATE
ENDAWAY  WTO   'AT ',(R3,X,6),', WHICH IS OUTSIDE STORAGE'
ENDSTATE WTO   'PSW ',(ENDPSW,H,4),' ',(ENDPSW+4,H,4)
         SR    R2,R2
         LA    R3,ENDREGS
ENDFOUR  WTO   'GPR ',(R2,D,2),'  ',(0(R3),H,4),' ',(4(R3),H,4),' ',   X
               (8(R3),H,4),' ',(12(R3),H,4)
         LA    R2,4(,R2)
         LA    R3,16(,R3)
         CH    R2,=H'16'
         BL    ENDFOUR
*
ENDDONE  C     R11,JOBTCB
         BNE   ENDCHILD
         TM    JOBFLAGS,JOBPAGE
         BZ    ENDNEXT
         SKIP  1
ENDNEXT  L     R15,=A(JOBNEXT)
         BR    R15
ENDCHILD TM    ENDPSW+1,PROBLEM    A subtask takes its job with it
         BZ    ENDREST
         L     R3,JOBTCB
         LA    R5,BYERROR
         BAL   R14,ENDOTHER
ENDREST  WAIT  ECB==F'0'           For ever
*
* Ends the task at R3 for the reason in R5, at a moment when it does
* not hold the console.
ENDOTHER L     R6,=A(CONLOCK)
         TAKE  (R6)
         SUPCALL ABEND,(R3),(R5)
         POST  (R6)
         BR    R14
*
ENDNAMES DC    CL36'OF AN UNUSUAL KIND'
         DC    CL36'OPERATION, NO SUCH INSTRUCTION'
         DC    CL36'PRIVILEGED OPERATION'
         DC    CL36'EXECUTE OF AN EXECUTE'
         DC    CL36'PROTECTION, A STORE IN THE MONITOR'
         DC    CL36'ADDRESSING, BEYOND STORAGE'
         DC    CL36'SPECIFICATION'
         DC    CL36'DATA, NOT A PACKED DECIMAL NUMBER'
         DC    CL36'FIXED-POINT OVERFLOW'
         DC    CL36'FIXED-POINT DIVIDE'
         DC    CL36'DECIMAL OVERFLOW'
         DC    CL36'DECIMAL DIVIDE'
         DC    CL36'EXPONENT OVERFLOW'
         DC    CL36'EXPONENT UNDERFLOW'
         DC    CL36'SIGNIFICANCE'
         DC    CL36'FLOATING-POINT DIVIDE'
         LTORG
