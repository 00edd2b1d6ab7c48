* Recognises a request for a test in what the program's read has got,
* and starts the test. Part of BTTEST. The message is from R8 up to R9.
*
$REQUEST CLM   R7,1,=AL1(DECNORM)
         BNE   $POSTNOW
         CLI   DECFLAGS,0
         BNE   $POSTNOW
         TM    0(R6),$TELEGRAPH
         BO    $POSTNOW
         TM    DECTYPE+1,$AFTERWRITE    one of BTAM's own operations
         BO    $POSTNOW
         CLI   DECTYPE+1,$RTCW
         BE    *+12
         TM    DECTYPE+1,1
         BZ    $POSTNOW
         ICM   R0,15,$IKEPT        a request fits in one buffer
         BNZ   $POSTNOW
         LH    R9,DECLNGTH
         TM    DECTYPE,DECLENS
         BO    *+12
         TM    $IFLAGS,$IDYNAMIC
         BZ    *+8
         LH    R9,DCBBUFL
         A     R9,DECAREA
         SH    R9,DECCOUNT
         LA    R9,0(,R9)
         BAL   R14,$FIRSTBYTE
         LA    R8,0(,R8)
         TM    0(R6),$BSC+$LOCAL
         BZ    $TYPED
*
* A 3270's TEST REQ key sends SOH % / STX, and then what was keyed.
         CLC   0(2,R8),DCBBSONL
         BNE   $POSTNOW
         ST    R8,$RFTMARK
         LA    R8,2(,R8)
         MVI   $RFTFORM,0
         CLC   0(1,R8),$CSLASH
         BNE   $RFTXY
         MVI   $RFTFORM,$ITSCREEN
         LA    R8,2(,R8)
         CLI   0(R8),$SBA
         BNE   $RFTXY
         LA    R8,3(,R8)
$RFTXY   BAL   R14,$TWODIGITS
         STC   R0,$TESTXY
         BAL   R14,$TWODIGITS
         STC   R0,$TESTXY+1
         BAL   R14,$TESTRANGE
         BH    $POSTNOW
         SR    R0,R0
         BAL   R14,$DIGIT
         LTR   R1,R0
         BNZ   *+12
         TM    0(R6),$AUTOPOLL     nobody can be selected
         BO    $POSTNOW
         BAL   R14,$RFTADDRESS
         MVC   0(1,R1),DCBBSENQ
         MVI   1(R1),$LASTBIT
         OC    $ITFLAGS,$RFTFORM
         TM    0(R6),$LOCAL
         BO    $RFTTEXT
         BCTR  R9,0                ETX
         CLC   0(1,R8),DCBBSSTX
         BNE   $RFTTEXT
         LA    R8,1(,R8)
$RFTTEXT SR    R9,R8
         BNM   *+6
         SR    R9,R9
         BAL   R14,$MESSAGE
         TM    0(R6),$LOCAL
         BO    $SENDFIRST
         TM    $ITFLAGS,$ITSCREEN
         BO    *+12
         CLI   $ITX,0
         BE    $RECEIVE
         LA    R0,$ITEXT+L'$ITEXT-4     for the EOT that is to come
         ST    R0,$ITAREA
         MVC   $ITROOM,=H'4'
         LA    R7,$RTT
         TM    0(R6),$AUTOPOLL
         BZ    *+8
         LA    R7,$RTRV            so that no other display sends
         BAL   R14,$TESTOP
         BNZ   $SENDFAILED
         B     $SENDFIRST
*
* On a start/stop line: 99999, X, the addressing characters, and text.
$TYPED   MVC   $RFTNINES(1),$CDIGITS+9
         MVC   $RFTNINES+1(L'$RFTNINES-1),$RFTNINES
         LA    R1,3                it may follow STX and an address
$TYPEDAT CLC   $RFTNINES,0(R8)
         BE    $TYPEDX
         LA    R8,1(,R8)
         BCT   R1,$TYPEDAT
         B     $POSTNOW
$TYPEDX  ST    R8,$RFTMARK
         LA    R8,L'$RFTNINES(,R8)
         BAL   R14,$TWODIGITS
         STC   R0,$TESTXY
         SR    R1,R1
         IC    R1,1(,R6)
         BAL   R14,$RFTADDRESS
         TM    0(R6),$FRAMED
         BO    *+10
         NC    $ITLIST+1(2),=2AL1(255-$UPSHIFT)
         MVI   0(R1),$LASTBIT
         BCTR  R9,0
         MVC   $RFTFORM,0(R9)      how it ended, so as to end likewise
         SR    R9,R8
         BNM   *+6
         SR    R9,R9
         CLI   $ITX,$XECHO
         BE    $TYPEDOUT
         CLI   $ITX,$XCOMPARE
         BNE   *+14
         CLC   $CDIGITS,0(R8)
         BNE   $TYPEDBAD
         LA    R8,$CPATTERN
         LA    R9,L'$CPATTERN+L'$CNEWLINE
         B     $TYPEDOUT
$TYPEDBAD LA   R8,$CNEWLINE
         LA    R9,L'$CNEWLINE+L'$CSLASH
$TYPEDOUT LA   R1,$ITEXT
         BAL   R14,$FRAMETEXT
         TM    0(R6),$BREAKS       a 2741 keeps listening
         BO    $TYPEDSEND
         IC    R0,$RFTFORM
         STC   R0,$ITEXT(R1)
         LA    R1,1(,R1)
         STH   R1,$ITLEN
$TYPEDSEND LA  R7,$WTV
         BAL   R14,$FINDPROG
         B     $TYPEDACK
         B     $TYPEDNOW
$TYPEDACK LA   R7,$WTA             where there is such an operation
         BAL   R14,$TESTOP
         LA    R7,$WTI
$TYPEDNOW BAL  R14,$TESTOP
         B     $TESTOVER
*
* Starts the test, with a list of the R1 addressing characters at R8.
* Steps R8 past them, and leaves R1 at the end of the list. The request
* is spoiled, so that a later read that gets nothing cannot find it.
$RFTADDRESS MVI $ITLIST,0          a switched line's list has no number
         MVC   $ITLIST+1(9),0(R8)
         AR    R8,R1
         LA    R0,$ITLIST+1
         AR    R1,R0
         TM    0(R6),$SWITCHED
         BZ    *+6
         BCTR  R0,0
         ST    R0,$ITENTRY
         L     R15,$RFTMARK
         MVI   0(R15),0
         B     $TESTBEGIN
*
* Takes digits at R8 into R0. Anything else makes it a message like any
* other.
$TWODIGITS ST  R14,$RFTLINK
         SR    R0,R0
         BAL   R14,$DIGIT
         L     R14,$RFTLINK
$DIGIT   CR    R8,R9
         BNL   $POSTNOW
         MH    R0,=H'10'
         LA    R1,L'$CDIGITS
$DIGITTRY LA   R15,$CDIGITS(R1)
         BCTR  R15,0
         CLC   0(1,R8),0(R15)
         BE    $DIGITIS
         BCT   R1,$DIGITTRY
         B     $POSTNOW
$DIGITIS AR    R0,R1
         BCTR  R0,0
         LA    R8,1(,R8)
         BR    R14
*
$RFTMARK DS    A
$RFTLINK DS    A
$RFTNINES DS   XL5
$RFTFORM DS    X
