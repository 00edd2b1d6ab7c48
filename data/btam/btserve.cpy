* The subtask that keeps the lines going, and TWAIT.
*
$POSTED  EQU   X'40'               in an ECB
$LASTECB EQU   X'80'               in a list of them
$ATTNBIT EQU   X'80'               unit status
$MOSTECB EQU   64                  the monitor's limit on a list
*
$SERVER  LR    R12,R1
         LA    R10,4095(,R12)
$SERVE   TAKE  $LOCK
* Looks at every line, and lists the ECBs that will mean more work.
$SERVEALL XC   $WORK,$WORK
         MVC   $ECBS(4),=A($WORK)
         MVC   $ECBEND,=A($ECBS)
         LA    R4,$GROUPS-(DCBNEXT-IHADCB)
$SERVEDCB ICM  R4,15,DCBNEXT
         BZ    $SERVED
         L     R3,DCBIOBAD
         L     R6,DCBMODUL
$SERVEIOB LA   R3,$ISIZE(,R3)
         TM    $IFLAGS,$IBUSY
         BZ    $SERVEIDLE
         TM    $IECB,$POSTED
         BO    $CEND               which goes on at $SERVEALL
         TM    $IFLAGS,$IDYNAMIC
         BZ    $SERVEEND
         BAL   R11,$REFILL
         B     $SERVEEND
$SERVEIDLE MVI $IECB,0
         ICM   R2,15,DCBWAITS
         BZ    $SERVEEND
         TM    $IFLAGS,$ISKIP
         BO    $SERVEEND
         LA    R1,$IATTN
         TM    $IATTN,$POSTED
         BZ    $SERVEADD
         B     $ATTENTION
$SERVEEND LA   R1,$IECB
$SERVEADD L    R7,$ECBEND
         C     R7,=A($ECBS+4*$MOSTECB-4)
         BE    $SERVENEXT
         LA    R7,4(,R7)
         ST    R1,0(,R7)
         ST    R7,$ECBEND
$SERVENEXT CLI $ILINE,0            OPEN has not reached this one
         BE    $SERVEDCB
         CLC   $ILINE,DCBLINES+3
         BL    $SERVEIOB
         B     $SERVEDCB
$SERVED  L     R7,$ECBEND
         OI    0(R7),$LASTECB
         OI    $LOCK,$POSTED       the wait lets the next holder run
         WAIT  ECBLIST=$ECBS
         B     $SERVE
*
* A local 3270 has presented status while its group has a READ TI.
$ATTENTION TAKE $IATTN
         IC    R1,DCBLOCAL
         O     R1,=A($ATTNBIT)
         N     R1,=F'255'
         NR    R1,R0
         BZ    $SERVEALL
         XC    DCBWAITS,DCBWAITS
         XC    DECPOLPT,DECPOLPT
         MVC   DECPOLPT(1),$ILINE
         BAL   R11,$BUILD
         B     $SERVEALL
*
* Gives the first posted ECB of the list at R1 in R1, and its offset in
* R15.
$DOTWAIT LR    R8,R1
         SR    R15,R15
$TWAITNEXT L   R9,0(R15,R8)
         LA    R1,0(,R9)
         TM    0(R1),$POSTED
         BO    $RETURN
         LTR   R9,R9
         BM    $RETURN
         LA    R15,4(,R15)
         B     $TWAITNEXT
*
$WORK    DC    F'0'                ECB: the lines need another look
$ECBEND  DC    A(0)                the last entry in $ECBS
$ECBS    DS    ($MOSTECB)F
