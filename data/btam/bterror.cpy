* Error recovery, the line error counts, and LERPRT.
*
$INTERVENE EQU X'40'               sense bits
$DATACHECK EQU X'08'
$LOSTDATA EQU  X'02'
$TIMEOUT EQU   X'01'
$BSCTRIES EQU  7
$SSTRIES EQU   2
$DCCOUNT EQU   1                   counters, after transmissions
$IRCOUNT EQU   2
$TOCOUNT EQU   3
*
$ERROR   LA    R1,$IERCCW
         CR    R5,R1
         BNE   *+8
         OI    DECERRST,DECINERP
         CLI   $ICODE,DECERROR
         BNE   $NOTTHERE
         TM    0(R6),$LOCAL
         BO    $PERMANENT
         TM    DECSENS0,$INTERVENE
         BO    $INTERVENTION
         TM    DECSENS0,$TIMEOUT
         BO    $TIMEDOUT
         TM    DECSENS0,$DATACHECK
         BO    $GARBLED
         TM    DECSENS0,$LOSTDATA
         BO    $OVERFLOWED
         OI    DECERRST,DECUNDEF
         B     $PERMANENT
$NOTTHERE OI   DECERRST,DECNOTOP
         B     $PERMANENT
*
* A station may hang up as soon as it is told that the call is over.
$INTERVENTION TM 0(R6),$SWITCHED
         BZ    $LINELOST
         CLI   $TPOP,$TPRESET
         BNE   $LINELOST
         CLI   8(R5),$DISABLE
         BNE   $LINELOST
         LA    R5,8(,R5)
         MVI   DECSENS0,0
         B     $RESTART
$LINELOST LA   R8,$IRCOUNT
         BAL   R14,$COUNT
         TM    0(R6),$BREAKS
         BZ    $PERMANENT
         CLI   0(R9),$WRITE
         BNE   $NEGATIVE
         OI    DECFLAGS,DECRVI
         B     $NORMAL
*
$TIMEDOUT TM   DECERRST,DECINERP
         BO    $PERMANENT
         CLI   $TPOP,$TPTEXT
         BE    $TEXTSTOPPED
         CR    R5,R9
         BNE   $TEXTSTOPPED
         LA    R8,$TOCOUNT
         BAL   R14,$COUNT
         BAL   R14,$SCREENING
         BE    $ANSWERANEW
         CLI   $TPOP,$TPACK
         BE    $ASK
         CLI   $TPOP,$TPCHECK
         BE    $PERMANENT
         CLI   $TPOP,$TPREADY
         BE    $PERMANENT
         B     $AGAIN
$TEXTSTOPPED TM 0(R6),$BSC         a BSC station will send ENQ
         BZ    $PERMANENT
         CLI   0(R9),$READ
         BNE   $PERMANENT
         BAL   R11,$RETRY
         BAL   R14,$NOPREFIX
         LR    R5,R9
         B     $RESTART
*
* The condition code is 0 if READ TC was reading an ID for an SWLST.
$SCREENING CLI $TPOP,$TPID
         BNER  R14
         L     R1,DECENTRY
         CLI   0(R1),$SWLST
         BR    R14
*
$OVERFLOWED BAL R14,$SCREENING
         BE    $IDAGAIN
         CLI   $TPOP,$TPENQ        a late or long response
         BE    $AGAIN
         CLI   $TPOP,$TPBID
         BE    $AGAIN
         CLI   $TPOP,$TPACK
         BNE   $PERMANENT
         CR    R5,R9
         BE    $ASK
         B     $PERMANENT
*
$GARBLED LA    R8,$DCCOUNT
         BAL   R14,$COUNT
         BAL   R14,$SCREENING
         BE    $IDAGAIN
         CLI   0(R9),$POLL
         BE    $AGAIN
         CLI   $TPOP,$TPCHECK
         BE    $BADWRITE
         CLI   $TPOP,$TPTEXT
         BE    $BADTEXT
         TM    4(R9),$CD
         BO    $BADTEXT
         CLI   $TPOP,$TPACK
         BNE   $AGAIN
         CLI   7(R9),L'DECRESPN
         BE    $ASK
         B     $BADTEXT
$BADWRITE TM   DCBERROP,DCBERW
         BO    $RESEND
         B     $PERMANENT
$BADTEXT TM    0(R6),$BSC
         BO    $REJECT
         TM    DCBERROP,DCBERR
         BZ    $PERMANENT
         LA    R7,$RTP             the line's own negative response
         BAL   R14,$FINDPROG
         B     $PERMANENT
         CLI   1(R8),2
         BNE   $AGAIN              a 1030 or 1060 is polled afresh
         L     R8,=A($CIRCLEN)
         TM    0(R6),$FRAMED
         BZ    $ANSWERWITH
         L     R8,=A($NAK8)
         B     $ANSWERWITH
*
* The station has not heard our last response.
$REPEATREPLY TM $IFLAGS,$IASKED
         BO    $REJECT
         CLI   $TPOP,$TPTEXT
         BNE   $REJECT
         BAL   R11,$RETRY
         LR    R5,R9
         SH    R5,=H'8'
         B     $RESTART
$REJECT  LA    R8,DCBBSNAK
         B     $ANSWERWITH
$ASK     LA    R8,DCBBSENQ
* Sends the character at R8, and reads again from the CCW at R9.
$ANSWERWITH ST R8,$IERCCW
         BAL   R11,$RETRY
         OI    $IFLAGS,$IASKED
         BAL   R14,$NOPREFIX
         MVI   $IERCCW,$WRITE
         MVC   $IERCCW+4(4),=AL1($CCSLI,$TPREPLY,0,1)
         ST    R9,$IERCCW+8
         MVI   $IERCCW+8,$TIC
         LA    R5,$IERCCW
         B     $RESTART
* A repeated block has no index or end of address before it.
$NOPREFIX CLI  7(R9),2
         BNER  R14
         TM    4(R9),$CD
         BZR   R14
         TM    0(R6),$FRAMED
         BOR   R14
         L     R1,0(,R9)
         AL    R1,=F'1'
         ST    R1,0(,R9)
         MVI   7(R9),1
         BR    R14
*
$REFUSED LA    R8,$DCCOUNT
         BAL   R14,$COUNT
$RESEND  LR    R5,R9
$RESENDFROM LR R1,R5
         SH    R1,=H'8'
         LA    R0,$ICPA
         CR    R1,R0
         BL    $RESENDNOW
         TM    5(R1),$TPANYTEXT    text, or its DLE ETX
         BO    $RESENDMORE
         TM    0(R6),$FRAMED
         BZ    $RESENDNOW
         CLI   5(R1),$TPREPLY
         BNE   $RESENDNOW
$RESENDMORE LR R5,R1
         B     $RESENDFROM
$RESENDNOW CR  R5,R9
         BE    $HUNGUP             WRITE TQ has no text to send
         BAL   R11,$RETRY
         NI    $IFLAGS,255-$IASKED
         B     $RESTART
*
* Tries again from where this step started, but does not dial again.
$AGAIN   BAL   R11,$RETRY
         L     R5,$ICCW
         LA    R1,$IERCCW
         CR    R5,R1
         BNE   *+8
         LA    R5,$ICPA
$AGAINSKIP CR  R5,R9
         BNL   $RESTART
         CLI   5(R5),$TPREADY
         BNE   $RESTART
         CLI   0(R5),$PREPARE
         BE    $RESTART
         LA    R5,8(,R5)
         B     $AGAINSKIP
*
$CONTENTION TM 0(R6),$BSC
         BZ    $SKIPFIRST
         TM    0(R6),$AUTOPOLL
         BO    $SKIPFIRST
         CLI   $TPOP,$TPSELECT
         BNE   $SKIPFIRST
         TM    DCBXCODE,DCBXREM
         BO    $GIVEWAY
$SKIPFIRST BAL R11,$RETRY
         MVC   $IRESTR,$ICCW
         OI    $IFLAGS,$IFLUSH
         LA    R5,$IERCCW
         MVC   0(8,R5),=AL1($READ,0,0,0,$SLI+$SKIP,$TPFLUSH,127,255)
         LA    R1,$ICPA
         C     R5,$IRESTR
         BNE   $RESTART
         ST    R1,$IRESTR
         B     $RESTART
*
* Counts a retry and returns by R11, unless there have been enough.
$RETRY   LA    R1,$BSCTRIES
         TM    0(R6),$BSC
         BO    $RETRYMOST
         TM    DCBERROP,DCBERN
         BO    $PERMANENT
         LA    R1,$SSTRIES
$RETRYMOST CH  R1,$ITRIES
         BNH   $PERMANENT
         LH    R1,$ITRIES
         LA    R1,1(,R1)
         STH   R1,$ITRIES
         SR    R8,R8
         LR    R14,R11
         B     $COUNT
*
$PERMANENT LA  R7,DECERROR
         TM    DCBERROP,DCBERQ
         BO    $RELEASE
         LH    R8,$IUNIT
         WTO   'IEA000I ',(R8,X,3),',IOE,',(DECCMCOD,H,1),',',         X
               (DECCSWST,H,2),',',(DECSENS0,H,1),',',(DECTPCOD,H,1)
* A switched line that has lost its call is disabled, to be able to take
* another.
$RELEASE TM    0(R6),$SWITCHED
         BZ    $POST
         TM    DECSENS0,$INTERVENE
         BZ    $POST
         OI    DECERRST,DECHUNGUP
         LA    R5,$IERCCW
         L     R1,=A($HANGUP)
         MVC   0(8,R5),0(R1)
         ST    R5,$ICCW
         B     $RESUME
*
* Adds one to the counter in R8. A line that reaches an error threshold
* before that of transmissions is reported.
         USING IECTLERB,R7
$COUNT   IC    R1,$ITERRS(R8)
         LA    R1,1(,R1)
         STC   R1,$ITERRS(R8)
         TM    DCBERROP,DCBERC
         BZR   R14
         ICM   R7,15,DCBLERB
         BZR   R14
         SR    R1,R1
         IC    R1,$ILINE
         BCTR  R1,0
         MH    R1,=Y(LERBSIZE)
         AR    R7,R1
         LA    R15,LERBERRS-2(R8)
         AR    R15,R8
         LTR   R8,R8
         BNZ   $COUNTERR
         L     R1,LERBTRAN
         LA    R1,1(,R1)
         ST    R1,LERBTRAN
         B     $COUNTNOW
$COUNTERR LH   R1,0(,R15)
         LA    R1,1(,R1)
         STH   R1,0(,R15)
$COUNTNOW LA   R15,LERBNOW(R8)
         IC    R1,0(,R15)
         LA    R1,1(,R1)
         STC   R1,0(,R15)
         CLM   R1,1,LERBMOST-LERBNOW(R15)
         BLR   R14
         LTR   R8,R8
         BZ    $COUNTANEW
         TM    DCBERROP,DCBERQ
         BO    $COUNTANEW
         STM   R2,R6,$COUNTSAVE
         LH    R8,$IUNIT
         SR    R2,R2
         SR    R3,R3
         SR    R4,R4
         SR    R5,R5
         IC    R2,LERBNOW
         IC    R3,LERBNOW+$DCCOUNT
         IC    R4,LERBNOW+$IRCOUNT
         IC    R5,LERBNOW+$TOCOUNT
         WTO   'IEC801I ',(R8,X,3),' THRESHOLD TRANS=',(R2,D),' DC=',  X
               (R3,D),' IR=',(R4,D),' TO=',(R5,D)
         LM    R2,R6,$COUNTSAVE
$COUNTANEW XC  LERBNOW(4),LERBNOW
         BR    R14
$COUNTSAVE DS  5F
*
* R0 has the line, or 0 for all; its top bit asks for clearing.
$DOLERPRT LR   R4,R1
         LR    R11,R0
         ICM   R7,15,DCBLERB
         BZ    $RETURN0
         L     R3,DCBIOBAD
$PRINTNEXT LA  R3,$ISIZE(,R3)
         CLM   R11,1,=X'00'
         BE    $PRINTLINE
         CLM   R11,1,$ILINE
         BNE   $PRINTSTEP
$PRINTLINE LH  R2,$IUNIT
         L     R5,LERBTRAN
         LH    R6,LERBERRS
         LH    R8,LERBERRS+2
         LH    R9,LERBERRS+4
         WTO   'IEC802I ',(R2,X,3),' LINE TOTALS TRANS=',(R5,D),       X
               ' DC=',(R6,D),' IR=',(R8,D),' TO=',(R9,D)
         LTR   R11,R11
         BNM   $PRINTSTEP
         XC    IECTLERB(LERBMOST-IECTLERB),IECTLERB
$PRINTSTEP LA  R7,LERBSIZE(,R7)
         CLI   $ILINE,0
         BE    $RETURN0
         CLC   $ILINE,DCBLINES+3
         BL    $PRINTNEXT
         B     $RETURN0
         DROP  R7
