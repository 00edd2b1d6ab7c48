* Terminal lists, and CHGNTRY.
*
$LASTBIT EQU   X'80'               in the byte after an entry
$SKIPBIT EQU   X'40'
$LOOPBIT EQU   X'20'
$WRAPBIT EQU   X'08'               in an Auto Poll list's header
$ONEUSER EQU   X'10'
$SCANSTOP EQU  X'FE'
*
* Gives the first active entry in R8, or 0, and its width in R9.
$LISTSTART L   R8,DECPOLPT
         TM    DECTYPE+1,1
         BO    *+8
         L     R8,DECADRPT
         TM    DECTYPE,DECENTS
         BZ    $LISTGIVEN
         LTR   R8,R8
         BNZ   $LISTFROM
$LISTGIVEN L   R8,DECENTRY
         TM    0(R6),$SWITCHED
         BZ    $LISTFROM
         SR    R9,R9
         IC    R9,0(,R8)
         LA    R8,1(R9,R8)
$LISTFROM LA   R0,256              the most that can be skipped
         LA    R8,0(,R8)
$LISTTRY SR    R9,R9
         ICM   R9,1,1(R6)
         BNZ   $LISTWIDE
$LISTENQ LA    R1,0(R9,R8)         BSC addresses end with ENQ
         LA    R9,1(,R9)
         CLC   0(1,R1),DCBBSENQ
         BNE   $LISTENQ
$LISTWIDE LA   R1,0(R9,R8)
         ST    R8,$IENTRY
         TM    0(R1),$SKIPBIT
         BZ    $LISTNOTE
$LISTSTEP LA   R8,1(,R1)
         TM    0(R1),$LASTBIT
         BZ    $LISTMORE
         TM    0(R1),$LOOPBIT
         BZ    $LISTOVER
         SH    R8,1(,R1)
$LISTMORE BCT  R0,$LISTTRY
$LISTOVER SR   R8,R8
         BR    R14
$LISTNOTE LA   R15,DECPOLPT
         TM    DECTYPE+1,1
         BO    *+8
         LA    R15,DECADRPT
         ST    R8,0(,R15)
         BR    R14
* The same for the entry after the one in use.
$LISTNEXT SR   R1,R1
         IC    R1,1(,R6)
         A     R1,$IENTRY
         LA    R0,256
         B     $LISTSTEP
*
* Auto Poll: finds the header, in R9, and the entry to start with.
$POLLSTART L   R9,DECPOLPT
         SR    R0,R0
         IC    R0,DECPOLPT
         LA    R9,0(,R9)
         SH    R9,=H'3'
         TM    DECTYPE,DECENTS
         BZ    $POLLGIVEN
         LTR   R9,R9
         BP    $POLLFIND
$POLLGIVEN L   R1,DECENTRY
         LA    R1,0(,R1)
         BAL   R15,$HEADER
         IC    R15,2(,R9)
         N     R15,=F'7'
         BCTR  R15,0
         IC    R0,0(R15,R1)
$POLLFIND ST   R9,$ILIST
         LA    R1,3(,R9)
         ST    R1,DECPOLPT
         STC   R0,DECPOLPT
         ST    R1,$IENTRY
         IC    R15,2(,R9)
         N     R15,=F'7'
         MVC   $POLLLEFT+1(1),1(R9)
$POLLTRY CLI   $POLLLEFT+1,0
         BER   R14
         AR    R1,R15
         BCTR  R1,0
         CLM   R0,1,0(R1)
         LA    R1,1(,R1)
         BNH   $POLLFOUND
         ST    R0,$POLLINDEX
         LH    R0,$POLLLEFT
         BCTR  R0,0
         STH   R0,$POLLLEFT
         L     R0,$POLLINDEX
         B     $POLLTRY
$POLLFOUND SR  R1,R15
         ST    R1,$IENTRY
         BR    R14
$POLLINDEX DS  F
$POLLLEFT DC   H'0'
* The header of the list that R1 is in, to R9. Returns by R15.
$HEADER  LR    R9,R1
$HEADERSCAN CLI 0(R9),$SCANSTOP
         LA    R9,1(,R9)
         BNE   $HEADERSCAN
         SH    R9,0(,R9)
         BR    R15
* The end of the active entries of the header at R1, to R9.
$ACTIVEEND SR  R9,R9
         IC    R9,1(,R1)
         IC    R15,2(,R1)
         N     R15,=F'7'
         STH   R15,$WIDTH
         MH    R9,$WIDTH
         LA    R9,3(R9,R1)
         BR    R14
$WIDTH   DC    H'0'
*
* CHGNTRY. R0 has 1 to skip, the width, and a halfword position.
$CHGARGS ST    R0,$CHANGE
         LH    R7,$CHANGE+2
         LA    R15,8
         LTR   R7,R7
         BZ    $RETURN0
         BR    R14
$CHANGE  DS    F
$DOCHGLIST BAL R14,$CHGARGS
         SR    R9,R9
         IC    R9,$CHANGE+1
$CHGSTEP AR    R1,R9
         BCT   R7,$CHGMORE
         NI    0(R1),255-$SKIPBIT
         CLI   $CHANGE,0
         BE    $RETURN0
         OI    0(R1),$SKIPBIT
         B     $RETURN0
$CHGMORE TM    0(R1),$LASTBIT
         LA    R1,1(,R1)
         BZ    $CHGSTEP
         B     $RETURN
$DOCHGATTN BAL R14,$CHGARGS
         LR    R4,R1
         C     R7,DCBLINES
         BH    $RETURN
         MH    R7,=Y($ISIZE)
         L     R3,DCBIOBAD
         AR    R3,R7
         NI    $IFLAGS,255-$ISKIP
         CLI   $CHANGE,0
         BE    $RETURN0
         OI    $IFLAGS,$ISKIP
         B     $RETURN0
*
* The active entries of an Auto Poll list come first, in order, so an
* entry is moved by exchanging it with its neighbours.
$DOCHGAUTO BAL R14,$CHGARGS
         BAL   R15,$HEADER
         LR    R1,R9
         LA    R15,8
         CLM   R7,1,0(R1)
         BH    $RETURN
         LA    R15,4
         TM    2(R1),X'F0'
         BNZ   $RETURN
         BAL   R14,$ACTIVEEND
         LH    R6,$WIDTH
         LA    R5,2(,R1)
$CHGFIND AR    R5,R6               R5 is at an index
         CLM   R7,1,0(R5)
         BNE   $CHGFIND
         BCTR  R9,0                and R9 at the last active one
         SR    R0,R0
         IC    R0,1(,R1)
         CLI   $CHANGE,0
         BE    $CHGACTIVE
         CR    R5,R9
         BH    $RETURN0
         BCTR  R0,0
         STC   R0,1(,R1)
$CHGDOWN CR    R5,R9
         BE    $RETURN0
         BAL   R14,$EXCHANGE
         AR    R5,R6
         B     $CHGDOWN
$CHGACTIVE CR  R5,R9
         BNH   $RETURN0
         AH    R0,=H'1'
         STC   R0,1(,R1)
         LA    R1,2(,R1)
$CHGUP   SR    R5,R6
         CR    R5,R1
         BE    $RETURN0
         CR    R5,R9
         BH    $CHGPASS
         CLM   R7,1,0(R5)
         BH    $RETURN0
$CHGPASS BAL   R14,$EXCHANGE
         B     $CHGUP
* Exchanges the entry that ends at R5 with the next.
$EXCHANGE LR   R8,R5
         LR    R11,R6
$EXCHBYTE IC   R0,0(R6,R8)
         IC    R15,0(,R8)
         STC   R0,0(,R8)
         STC   R15,0(R6,R8)
         BCTR  R8,0
         BCT   R11,$EXCHBYTE
         BR    R14
