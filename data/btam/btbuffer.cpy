* The buffer pool, and TRNSLATE. A buffer starts with the address of
* the next. The buffer control block has the first that is free, the
* number free, and their length.
*
$MAKEPOOL SR   R7,R7
         ICM   R7,1,DCBBUFNO
         BZR   R14
         L     R1,DCBPOOL
         STCM  R1,7,DCBBUFCB+1
         STH   R7,4(,R1)
         MVC   6(2,R1),DCBBUFL
         LH    R9,DCBBUFL
         LA    R9,3(,R9)
         N     R9,=F'-4'
         LA    R8,8(,R1)
$MAKENEXT ST   R8,0(,R1)
         LR    R1,R8
         AR    R8,R9
         BCT   R7,$MAKENEXT
         ST    R7,0(,R1)
         BR    R14
*
* Takes a buffer into R1, and returns to 4(R14); or to 0(R14).
$GETBUF  SR    R15,R15
         ICM   R15,7,DCBBUFCB+1
         BZR   R14
         ICM   R1,15,0(R15)
         BZR   R14
         MVC   0(4,R15),0(R1)
         XC    0(4,R1),0(R1)
         LH    R0,4(,R15)
         BCTR  R0,0
         STH   R0,4(,R15)
         B     4(,R14)
* Gives back the chain at R1, which may be 0.
$FREEBUFS L    R15,DCBBUFCB
$FREENEXT LA   R8,0(,R1)
         LTR   R8,R8
         BZR   R14
         L     R1,0(,R8)
         MVC   0(4,R8),0(R15)
         ST    R8,0(,R15)
         LH    R8,4(,R15)
         LA    R8,1(,R8)
         STH   R8,4(,R15)
         B     $FREENEXT
*
$DOREQBUF LR   R4,R1
         LR    R7,R0
         SR    R1,R1
         LA    R15,12
         CLI   DCBBUFNO,0
         BE    $RETURN
         BAL   R14,$GETBUF
         B     $REQNONE
         LR    R8,R1
$REQNEXT LR    R9,R1
         SR    R15,R15
         SH    R7,=H'1'
         BNP   $REQDONE
         BAL   R14,$GETBUF
         B     $REQFEW
         ST    R1,0(,R9)
         B     $REQNEXT
$REQFEW  LA    R15,4
$REQDONE LR    R1,R8
         B     $RETURN
$REQNONE LA    R15,8
         B     $RETURN
$DORELBUF LR   R4,R1
         LR    R1,R0
         BAL   R14,$FREEBUFS
         OI    $WORK,$POSTED       a read may be waiting for one
         B     $RETURN0
*
$DOTABLE ST    R1,$TABLE
         B     $RETURN0
$DOTRANSLATE BAL R14,$TRANSLATE
         B     $RETURN0
$DOTRANSCHAIN LR R4,R0
$TRANSNEXT LR  R9,R1
         LH    R0,DCBBUFL
         SH    R0,=H'4'
         LA    R1,4(,R1)
         BAL   R14,$TRANSLATE
         SR    R1,R1
         ICM   R1,7,1(R9)
         BNZ   $TRANSNEXT
         B     $RETURN0
$TRANSLATE L   R8,$TABLE
         LTR   R7,R0
         BNPR  R14
$TRANSBYTE TR  0(1,R1),0(R8)
         LA    R1,1(,R1)
         BCT   R7,$TRANSBYTE
         BR    R14
$TABLE   DS    A
