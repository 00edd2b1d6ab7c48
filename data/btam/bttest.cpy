* On-line tests, for a line group with EROPT=T. A test is a series of
* ordinary operations on the IOB's own DECB, while the program's stays
* unposted. R5 is the base here, and R11 addresses the line's code.
*
$MOSTX   EQU   34
$MOSTY   EQU   99
$MOSTWACK EQU  25
$MOSTTEXT EQU  240
$XECHO   EQU   1                   kinds of test: the requester's text,
$XCLEAR  EQU   2                   every code, in transparent text,
$XCOMPARE EQU  2                   or on start/stop lines a comparison
$SBA     EQU   X'11'               a 3270's order, in either code
$UPSHIFT EQU   X'80'               in PTTC
*
$CODE    DSECT
$CPATTERN DS   0XL36               the test message
$CDIGITS DS    XL10
         DS    XL26
$CNEWLINE DS   X
$CSLASH  DS    X
$CERASE  DS    XL3                 a 3270's escape, command and WCC
$BTAM    CSECT
         USING $TESTS,R5
         USING $CODE,R11
*
* Every operation of the group ends here, with its code in R7.
$TESTS   MVC   $TESTEXIT,=A($SERVEALL)
         BAL   R14,$TESTCODE
         ICM   R14,15,$ITEST
         BZ    $REQUEST
         STC   R7,DECSDECB
         CLI   DECSDECB,DECNORM
         BNER  R14
         TM    DECFLAGS,DECWACK
         BO    $WACKED
         MVI   $ITWACKS,0
         CLI   DECFLAGS,0
         BR    R14
$WACKED  IC    R1,$ITWACKS
         LA    R1,1(,R1)
         STC   R1,$ITWACKS
         CLI   $ITWACKS,$MOSTWACK
         BHR   R14
         IC    R7,$ITTYPE          a bid is made again
         CLI   $TPOP,$TPACK
         BNE   $TESTOP
         LA    R7,$WTQ
*
* Runs the operation in R7. When it has ended the test goes on at R14,
* with the condition code 0 if all went well.
$TESTOP  ST    R14,$ITEST
         STC   R7,$ITTYPE
         BAL   R14,$OWNDECB
         MVC   DECENTRY,$ITENTRY
         MVC   DECAREA,$ITAREA
         MVC   DECLNGTH,$ITROOM
         TM    $ITTYPE,1
         BO    $TESTSTART
         LA    R0,$ITEXT
         ST    R0,DECAREA
         MVC   DECLNGTH,$ITLEN
         CLI   $ITTYPE,$WTQ
         BNE   $TESTSTART
         MVC   DECLNGTH,=Y(L'DECRESPN)
$TESTSTART BAL R11,$BUILD
         L     R5,$TESTBASE
         LTR   R15,R15
         BZ    $TESTLEAVE
         BAL   R14,$TESTCODE
         L     R14,$ITEST
         LTR   R14,R14
         BR    R14
$TESTLEAVE L   R1,$TESTEXIT
         BR    R1
*
* ONLTST. A 3270 cannot answer a request, so it just gets the messages.
$DOONLTST L    R5,$TESTBASE
         MVC   $TESTEXIT,=A($RETURN0)
         LR    R2,R1
         LA    R15,$RCLINE
         BAL   R14,$FINDLINE
         B     $RETURN
         LA    R15,$RCTYPE
         TM    DCBERROP,DCBERT
         BZ    $RETURN
         TM    0(R6),$BSC+$LOCAL
         BZ    $RETURN
         MVC   $TESTXY,DECRESPN
         BAL   R14,$TESTRANGE
         BH    $RETURN
         BAL   R14,$LINEFREE
         BAL   R14,$TESTCODE
         BAL   R14,$TESTBEGIN
         XC    DECSDECB,DECSDECB
         OI    DECONLTT,DECBYUS
         OI    $WORK,$POSTED
         MVC   $ITENTRY,DECENTRY
         TM    0(R6),$AUTOPOLL+$LOCAL
         BZ    $ASKFOR
         OI    $ITFLAGS,$ITSCREEN
         BAL   R14,$USERTEXT
         B     $SENDFIRST
*
* A request is SOH %, X, Y, the length of an address, STX, text and ETX.
$ASKFOR  MVC   $ITEXT(2),DCBBSONL
         LA    R1,$ITEXT+2
         IC    R9,$ITX
         BAL   R14,$PUTDIGITS
         IC    R9,$ITY
         BAL   R14,$PUTDIGITS
         MVC   0(1,R1),$CDIGITS
         LA    R1,1(,R1)
         L     R8,DECPOLPT
         LH    R9,DECLNGTH
         CLI   $ITX,$XECHO
         BE    *+6
         SR    R9,R9
         BAL   R14,$FRAME
         LA    R7,$WTI
         TM    0(R6),$SWITCHED
         BZ    $ASKNOW
         ICM   R0,15,$ITENTRY
         BNZ   $ASKNOW
         LA    R7,$WTQ             the call has been made already
         BAL   R14,$TESTOP
         BNZ   $SENDFAILED
         LA    R7,$WTT
$ASKNOW  BAL   R14,$TESTOP
         BNZ   $SENDFAILED
         L     R2,$IUSER
         CLI   $ITX,0
         BNE   $ASKED
         BAL   R14,$USERTEXT
         B     $SENDNEXT
$ASKED   OI    DECONLTT,DECTOUS
         ICM   R0,15,DECAREA
         BZ    *+8
         ST    R0,$ITAREA
         LA    R7,$TESTEOT
         BAL   R14,$TESTOP
         LA    R7,$RTQ
         BAL   R14,$TESTOP
         BNZ   $RECEIVED
*
$RECEIVE LA    R7,$RTT
         BAL   R14,$TESTOP
         BNZ   $RECEIVED
         TM    DECCSWST,$UNITEX
         BO    $RECEIVED
         BAL   R14,$ONEMORE
         B     $RECEIVE
$RECEIVED CLC  $ITDONE,$ITY
         BE    *+8
         OI    $ITFLAGS,$ITFAILED
         LA    R2,=C'IEC808I RECEIVED'
         B     $REPORT
*
$SENDFIRST LA  R7,$WTI
         TM    0(R6),$SWITCHED+$LOCAL
         BZ    $SENDONE
         TM    0(R6),$LOCAL
         BO    $SENDNEXT
         LA    R7,$WTQ
         BAL   R14,$TESTOP
         BNZ   $SENDFAILED
$SENDNEXT LA   R7,$WTT
         TM    0(R6),$LOCAL
         BZ    $SENDONE
         LA    R7,$WTS
$SENDONE TM    $ITFLAGS,$ITCLEAR
         BZ    *+8
         LA    R7,$WTTX-$WTT(,R7)
         BAL   R14,$TESTOP
         BNZ   $SENDFAILED
         BAL   R14,$ONEMORE
         CLC   $ITDONE,$ITY
         BL    $SENDNEXT
         B     $SENT
$SENDFAILED OI $ITFLAGS,$ITFAILED
$SENT    TM    0(R6),$LOCAL
         BO    $TESTOVER
         LA    R7,$TESTEOT
         BAL   R14,$TESTOP
         LA    R2,=C'IEC807I     SENT'
*
* R2 addresses the message's number and its verb.
$REPORT  TM    DCBERROP,DCBERQ
         BO    $TESTOVER
         LH    R7,$IUNIT
         SR    R8,R8
         SR    R9,R9
         SR    R11,R11
         SR    R14,R14
         IC    R8,$ITX
         IC    R9,$ITDONE
         IC    R11,$ITERRS+$DCCOUNT
         IC    R14,$ITERRS+$TOCOUNT
         WTO   (0(R2),C,8),(R7,X,3),' TEST ',(R8,D),' ',(8(R2),C,8),   X
               ' ',(R9,D),' DC=',(R11,D),' TO=',(R14,D)
*
* A read that met a request starts again, if it was an initial one.
$TESTOVER XC   $ITEST,$ITEST
         L     R2,$IUSER
         LA    R7,DECNORM
         TM    DECONLTT,DECBYUS
         BZ    $TESTREAD
         MVI   DECONLTT,0
         TM    $ITFLAGS,$ITFAILED
         BZ    $TESTPOST
         LA    R7,DECERROR
$TESTPOST STC  R7,DECSDECB
         B     $TESTLEAVE
$TESTREAD LA   R7,DECHALT
         TM    $ITFLAGS,$ITSTOP
         BO    $TESTPOST
         TM    0(R6),$LOCAL
         BZ    $TESTLINE
         ST    R2,DCBWAITS
         B     $TESTLEAVE
$TESTLINE LA   R7,$RTV             which keeps a call, and a 2741's turn
         BAL   R14,$FINDPROG
         B     $TESTWHICH
         NI    DECTYPE+1,DECRESET
         OI    DECTYPE+1,$RTV
         B     $TESTAGAIN
$TESTWHICH IC  R0,DECTYPE+1
         N     R0,=A($TYPEBITS)
         CH    R0,=Y($RTI)
         BE    $TESTAGAIN
         CH    R0,=Y($RTC)
         BE    $TESTAGAIN
         CH    R0,=Y($RTCW)
         BE    $TESTAGAIN
         LA    R7,DECNORM          the station had no more to send
         BAL   R14,$FIRSTBYTE
         MVC   0(1,R8),DCBBSEOT
         TM    0(R6),$BSC
         BO    $TESTPOST
         OI    DECFLAGS,DECNEGAT
         B     $TESTPOST
$TESTAGAIN BAL R11,$BUILD
         L     R5,$TESTBASE
         LA    R7,DECERROR
         LTR   R15,R15
         BNZ   $TESTPOST
         B     $TESTLEAVE
*
         COPY  BTRFT
*
* Notes the program's DECB, and X and Y from $TESTXY.
$TESTBEGIN ST  R2,$IUSER
         XC    $ITCOUNTS,$ITCOUNTS
         TM    $IFLAGS,$IRESET
         BZ    *+8
         OI    $ITFLAGS,$ITSTOP
         MVC   $ITX(2),$TESTXY
         LA    R0,$ITEXT
         ST    R0,$ITAREA
         MVC   $ITROOM,=Y(L'$ITEXT)
         BR    R14
* The condition code is high if X or Y is out of range.
$TESTRANGE CLI $TESTXY,$MOSTX
         BHR   R14
         CLI   $TESTXY+1,$MOSTY
         BHR   R14
         CLC   =AL1(1),$TESTXY+1
         BR    R14
$ONEMORE IC    R1,$ITDONE
         LA    R1,1(,R1)
         STC   R1,$ITDONE
         BR    R14
* Puts the last byte of R9 at R1 as two digits, and steps R1 on.
$PUTDIGITS N   R9,=F'255'
         SR    R8,R8
         D     R8,=F'10'
         STC   R9,0(,R1)
         STC   R8,1(,R1)
         TR    0(2,R1),$CDIGITS
         LA    R1,2(,R1)
         BR    R14
*
* Makes the test message of a BSC line or a 3270, from R9 bytes at R8 if
* the kind of test has them.
$USERTEXT L    R8,DECPOLPT
         LH    R9,DECLNGTH
$MESSAGE LA    R1,$ITEXT
         CLI   $ITX,$XECHO
         BNH   $FRAME
         LA    R8,$CPATTERN
         LA    R9,L'$CPATTERN
         CLI   $ITX,$XCLEAR
         BNE   $FRAME
         TM    $ITFLAGS,$ITSCREEN
         BO    $FRAME
         C     R11,=A($EBCDIC)
         BNE   $FRAME
         OI    $ITFLAGS,$ITCLEAR
         MVC   $ITEXT(2),DCBBSTSX
         LA    R9,256
$EVERYCODE LR  R0,R9
         BCTR  R0,0
         STC   R0,$ITEXT+1(R9)
         BCT   R9,$EVERYCODE
         MVC   $ITLEN,=Y(2+256)
         BR    R14
* Adds that text at R1, within what the line and the terminal need.
$FRAME   TM    0(R6),$BSC
         BZ    $FRAMEWCC
         MVC   0(1,R1),DCBBSSTX
         LA    R1,1(,R1)
         TM    $ITFLAGS,$ITSCREEN
         BZ    $FRAMETEXT
         MVC   0(2,R1),$CERASE
         LA    R1,2(,R1)
$FRAMEWCC MVC  0(1,R1),$CERASE+2
         LA    R1,1(,R1)
$FRAMETEXT CL  R9,=A($MOSTTEXT)
         BNH   *+8
         LA    R9,$MOSTTEXT
         LR    R0,R1
         LR    R1,R9
         MVCL  R0,R8
         LR    R1,R0
         TM    0(R6),$BSC
         BZ    $FRAMEEND
         MVC   0(1,R1),DCBBSETX
         LA    R1,1(,R1)
$FRAMEEND LA   R0,$ITEXT
         SR    R1,R0
         STH   R1,$ITLEN
         BR    R14
*
$TESTCODE LA   R11,$PTTC
         TM    0(R6),$FRAMED
         BZ    *+8
         LA    R11,$ASCII8
         TM    0(R6),$BSC+$LOCAL
         BZR   R14
         LA    R11,$EBCDIC
         CLI   DCBBSENQ,X'2D'
         BER   R14
         LA    R11,$ASCII
         BR    R14
$EBCDIC  DC    C'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ',X'1561',X'27F5C3'
$ASCII   DC    10AL1(X'30'+*-$ASCII),26AL1(X'41'-10+*-$ASCII)
         DC    X'0A2F',X'1B3543'
$ASCII8  DC    10AL1(X'50'+*-$ASCII8),26AL1(X'A1'-10+*-$ASCII8),X'0A4F'
$PTTC    DC    X'15020407080B0D0E1013626467686B6D6E7073'
         DC    X'434546494A4C4F51522526292A2C2F3132',X'5B23'
$TESTXY  DS    XL2
$TESTEXIT DS   A                   to the subtask, or from ONLTST
         LTORG
         DROP  R5,R11
