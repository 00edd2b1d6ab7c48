* The 1130 link: squares three reals for the 1130. Add the line
*   {"address": "032", "type": "bsc", "stations": [{"type": "1130"}]}
* to the starter machine, drop this file on the reader 00C, and enter
* RUN. Then open the 1130's window and type:
*   start secret
*   write reals 1.5 -2 100
*   read reals 3
* and so on. "interrupt 7" calls the routine below, and "end" ends.
LINK     PROGRAM
         COPY  BTAM
         COPY  PTOP
         COPY  GDC
         CALL  GTNIT,(DSRN,STATUS,LINE,PASSWORD,ROUTINE)
         CLC   STATUS,ONE
         BNE   FINISH
*
* Lengths are in 1130 words, of which a real takes two.
NEXT     CALL  GTRED,(DSRN,TEMP,WORDS)
         CALL  GTCLT,(DSRN,STATUS,ONE,ONE)       Waits for the read
         CLC   STATUS,ONE
         BNE   FINISH
         CALL  GDCTF,(REALS,TEMP,COUNT)
         LA    R2,REALS
         L     R3,COUNT
SQUARE   LE    0,0(,R2)
         MER   0,0
         STE   0,0(,R2)
         LA    R2,4(,R2)
         BCT   R3,SQUARE
         CALL  GDCFF,(REALS,TEMP,COUNT)
         CALL  GTWRT,(DSRN,ONE,TEMP,WORDS)
         CALL  GTCLT,(DSRN,STATUS,TWO,ONE)       Waits for the write
         CLC   STATUS,ONE
         BE    NEXT
FINISH   L     R2,STATUS
         WTO   'THE LINK HAS ENDED WITH STATUS ',(R2,D)
         CALL  GTEND,(DSRN)
         EXIT
*
* The asynchronous routine. Its second argument is the 1130's number.
ROUTINE  STM   R14,R12,12(R13)
         USING ROUTINE,R3
         LR    R3,R15
         DROP  R12
         L     R2,4(,R1)
         L     R2,0(,R2)
         WTO   'THE 1130 HAS CALLED WITH ',(R2,D)
         LM    R14,R12,12(R13)
         BR    R14
*
DSRN     DC    F'9'
LINE     DC    A(X'032')
PASSWORD DC    CL6'SECRET'
ONE      DC    F'1'
TWO      DC    F'2'
COUNT    DC    F'3'
WORDS    DC    F'6'
STATUS   DS    F
REALS    DS    3E
TEMP     DS    6H
         END   LINK
