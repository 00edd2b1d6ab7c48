* Channel end. By the TP-Op code of the CCW that ended, the operation
* is posted, goes on at a later CCW, or is tried again. R5 is that CCW,
* and R9 the first of its data chain.
*
$UNITEX  EQU   X'01'
$CEND    L     R2,$IDECB
         MVC   $ICODE,$IECB
         LA    R7,DECHALT
         CLI   $ICODE,DECHALT
         BE    $POST
         LA    R7,DECERROR
         TM    DECERRST,DECHUNGUP
         BO    $POST
         L     R5,$IRESTR
         TM    $IFLAGS,$IFLUSH
         BZ    $CENDCCW
         NI    $IFLAGS,255-$IFLUSH
         B     $RESTART
$CENDCCW SR    R5,R5
         ICM   R5,7,$ILAST+1
         SH    R5,=H'8'
         BP    *+8
         L     R5,$ICCW            START I/O itself gave the status
         TM    $IFLAGS,$IDYNAMIC
         BZ    *+8
         BAL   R11,$RINGEND
         LR    R9,R5
$CENDHEAD LA   R1,$ICPA
         CR    R9,R1
         BNH   $CENDNOTE
         SH    R9,=H'8'
         TM    4(R9),$CD
         BO    $CENDHEAD
         LA    R9,8(,R9)
$CENDNOTE MVC  DECSENS0,$ISENSE
         MVC   DECCMCOD,0(R9)
         MVC   DECTPCOD,5(R5)
         MVC   DECCSWST,$ISTAT
         MVC   $TPOP,5(R9)
         NI    $TPOP,X'3F'
         CLI   $TPOP,$TPRESET      a reset leaves the text's count
         BE    $CENDTEST
         MVC   $IKEPT,$IINRING+$RDONE-IECTRING
         LH    R0,$ICOUNT
         TM    5(R5),$DYNAMIC
         BO    $CENDCOUNT
         TM    4(R5),$CD
         BZ    $CENDCOUNT
         AH    R0,14(,R5)
$CENDCOUNT STH R0,DECCOUNT
         CLI   $TPOP,$TPINDEX
         BNE   $CENDTEST
         BAL   R14,$FIRSTBYTE
         BCTR  R8,0
         MVC   DECPOLPT(1),0(R8)   the index of the station
$CENDTEST CLI  $ICODE,DECNORM
         BNE   $ERROR
         CLI   0(R9),$WRITE
         BE    $WROTE
         CLI   0(R9),$POLL
         BE    $WROTE
         LA    R1,$ENDINGS-4
$CENDFIND LA   R1,4(,R1)
         CLI   0(R1),X'FF'
         BE    $GOON
         CLC   0(1,R1),$TPOP
         BNE   $CENDFIND
         LH    R1,2(,R1)
         B     0(R1,R12)
$ENDINGS DC    0H'0',AL1($TPPOLLED,0),Y($POLLANSWER-$BTAM)
         DC    AL1($TPCHOSEN,0),Y($ADDRESSED-$BTAM)
         DC    AL1($TPID,0),Y($IDENTIFIED-$BTAM)
         DC    AL1($TPPOLLEND,0),Y($NEGATIVE-$BTAM)
         DC    AL1($TPINDEX,0),Y($TEXTREAD-$BTAM)
         DC    AL1($TPENQ,0),Y($ENQUIRED-$BTAM)
         DC    AL1($TPBID,0),Y($BIDANSWER-$BTAM)
         DC    AL1($TPTEXT,0),Y($TEXTREAD-$BTAM)
         DC    AL1($TPACK,0),Y($ACKNOWLEDGED-$BTAM)
         DC    X'FF'
$TPOP    DC    X'00'
*
$WROTE   TM    $ISTAT,$UNITEX      the other end is sending
         BO    $CONTENTION
         CLI   $TPOP,$TPRESET
         BNE   $GOON
         XC    $IRCVPT(4),$IRCVPT  with $ISNDPT
         B     $GOON
$GOONRING LA   R5,8(,R5)
$GOON    TM    5(R5),$DYNAMIC
         BZ    $GOONCCW
         TM    5(R5),$LASTCCW
         BO    $NORMAL
         TM    8+5(R5),$DYNAMIC
         BO    $GOONRING
$GOONCCW TM    4(R5),$CD
         LA    R5,8(,R5)
         BO    $GOON
         LR    R1,R5
         SH    R1,=H'8'
         TM    5(R1),$LASTCCW
         BO    $NORMAL
         CLI   5(R5),$TPRESET      READ TC's last CCWs are for refusal
         BNE   $GOONNEXT
         TM    DECTYPE+1,DECRESET
         BZ    $NORMAL
$GOONNEXT NI   $IFLAGS,255-$IASKED
         CLI   0(R5),$TIC
         BE    $NEGATIVE
$RESTART ST    R5,$ICCW
         BAL   R14,$REWIND
$RESUME  EXCP  $IECB
         B     $SERVEALL
*
$NEGATIVE OI   DECFLAGS,DECNEGAT
$NORMAL  LA    R7,DECNORM
$POST    BAL   R11,$FINISH
         TM    DCBERROP,DCBERT
         BZ    $POSTNOW
         L     R5,$TESTBASE
         BR    R5
$POSTNOW STC   R7,DECSDECB
         B     $SERVEALL
*
$TESTBASE DC   A($TESTS)
*
* Frees the line, its list and the buffers that a read has not used.
* Returns by R11.
$FINISH  NI    $IFLAGS,255-$IBUSY
         ICM   R1,15,$ILIST
         BZ    $FINISHBUFS
         IC    R0,2(,R1)
         SH    R0,=Y($ONEUSER)
         STC   R0,2(,R1)
$FINISHBUFS LR R14,R11
         ICM   R0,15,$IINRING+$RCCWS-IECTRING
         BNZ   $TRIM
         BR    R11
*
* Programmed polling: a response of one character is negative.
$POLLANSWER CR R5,R9
         BNE   $TEXTREAD
         CLI   1(R6),0
         BE    $NEGATIVE
         TM    $IFLAGS,$IRESET
         BO    $NEGATIVE
         XC    $ITRIES,$ITRIES
         BAL   R14,$LISTNEXT
         LTR   R8,R8
         BZ    $NEGATIVE
$NEXTENTRY SH  R5,=H'8'
         CLI   5(R5),$TPSELECT
         BNE   $NEXTENTRY
         STCM  R8,7,1(R5)
         B     $RESTART
*
* Each entry of a start/stop addressing list is addressed in turn.
$ADDRESSED TM  0(R6),$BSC
         BO    $BIDANSWER
         TM    $ISTAT,$UNITEX
         BO    $NEGATIVE
         BAL   R14,$LISTNEXT
         LTR   R8,R8
         BZ    $GOON
         C     R8,DECENTRY         not round a wraparound list again
         BH    $NEXTENTRY
         B     $GOON
*
$BIDANSWER CLC DECRESPN,DCBBSAK0
         BE    $STARTED
         CLC   DECRESPN(1),DCBBSNAK
         BE    $NEGATIVE
         CLC   DECRESPN(1),DCBBSENQ
         BE    $BOTHBID
         CLC   DECRESPN,DCBBSRVI
         BNE   $OTHERANSWER
         OI    DECFLAGS,DECOTHER+DECRVI
         B     $NORMAL
$STARTED MVC   $IRCVPT(4),=H'2,0'  with $ISNDPT
         B     $GOON
$BOTHBID TM    DCBXCODE,DCBXREM
         BZ    $AGAIN
$GIVEWAY OI    DECFLAGS,DECBADID
         B     $NORMAL
*
$ENQUIRED CLI  DECTYPE+1,$WTR      which has sent EOT
         BNE   *+10
         XC    $IRCVPT(4),$IRCVPT
         CLC   DECRESPN(1),DCBBSENQ
         BE    $GOON
         TM    $ISTAT,$UNITEX
         BO    $YIELDED
         CLC   DECRESPN,DCBBSDLE
         BE    $HUNGUP
         B     $AGAIN
$YIELDED XC    $IRCVPT(4),$IRCVPT  after EOT both counts start afresh
         B     $NORMAL
$HUNGUP  OI    DECFLAGS,DECOTHER
         B     $NORMAL
*
* The response to text. In a conversational write it may be text
* itself.
$ACKNOWLEDGED L R8,0(,R9)
         MVC   DECRESPN,0(R8)
         CLI   7(R9),L'DECRESPN
         BE    $ACKCHECK
         CLC   0(1,R8),DCBBSSTX
         BE    $REPLIED
         CLC   0(1,R8),DCBBSONL
         BE    $REPLIED
         CLC   0(2,R8),DCBBSTSX
         BNE   $ACKCHECK
$REPLIED XC    $ISNDPT,$ISNDPT
         B     $TEXTREAD
$ACKCHECK LH   R1,$IRCVPT
         LA    R15,DCBBSAK0(R1)
         CLC   DECRESPN,0(R15)
         BE    $ACCEPTED
         CLC   DECRESPN,DCBBSRVI
         BNE   $ACKWRONG
         OI    DECFLAGS,DECOTHER+DECRVI
$ACCEPTED XI   $IRCVPT+1,2
         B     $GOON
$ACKWRONG CLC  DECRESPN(1),DCBBSNAK
         BE    $REFUSED
         X     R1,=F'2'
         LA    R15,DCBBSAK0(R1)
         CLC   DECRESPN,0(R15)
         BNE   $OTHERANSWER
         TM    $IFLAGS,$IASKED     the block never arrived
         BO    $RESEND
         CLI   DECTYPE+1,$WTQ
         BNE   $ASK
         OI    DECFLAGS,DECWRONG
         B     $NORMAL
$OTHERANSWER CLC DECRESPN,DCBBSSAK
         BNE   $NOTWACK
         OI    DECFLAGS,DECWACK+DECOTHER
         B     $NORMAL
$NOTWACK CLC   DECRESPN,DCBBSDLE
         BE    $HUNGUP
         TM    $ISTAT,$UNITEX
         BO    $ABORTED
         CLI   $TPOP,$TPACK
         BE    $ASK
         B     $AGAIN
$ABORTED OI    DECFLAGS,DECOTHER
         LA    R7,DECERROR
         B     $POST
*
$TEXTREAD TM   4(R5),$SKIP
         BZ    *+8
         OI    DECFLAGS,DECNOBUF
         TM    0(R6),$BSC
         BZ    $GOON
         TM    $ISTAT,$UNITEX
         BO    $YIELDED
         BAL   R14,$FIRSTBYTE
         CLC   0(1,R8),DCBBSENQ
         BE    $REPEATREPLY
         CLC   0(2,R8),DCBBSDLE
         BE    $HUNGUP
         TM    4(R5),$SKIP
         BO    $GOODBLOCK
         L     R1,0(,R5)           find the last byte
         AH    R1,6(,R5)
         SH    R1,$ICOUNT
         CLC   $ICOUNT,6(R5)
         BNE   $TEXTEND
         LR    R15,R5
         SH    R15,=H'8'
         L     R1,0(,R15)
         AH    R1,6(,R15)
$TEXTEND BCTR  R1,0
         CLC   0(1,R1),DCBBSETX
         BE    $GOODBLOCK
         CLC   0(1,R1),DCBBSETB
         BE    $GOODBLOCK
         CLC   0(1,R8),DCBBSSTX
         BNE   $REJECT
         CLC   1(1,R8),DCBBSENQ
         BNE   $REJECT
         OI    DECFLAGS,DECTTD
         B     $NORMAL
$GOODBLOCK XI  $ISNDPT+1,2
         MVI   $IRCVPT+1,2
         OI    $IFLAGS,$IGOT
         CLC   0(2,R8),DCBBSONL
         BNE   $GOON
         CLC   2(1,R8),DCBBSR      a 3270's status
         BNE   $GOON
         OI    DECFLAGS,DECRVI
         B     $GOON
*
* Where the text starts, after any link and index, to R8.
$FIRSTBYTE L   R8,DECAREA
         TM    $IFLAGS,$IDYNAMIC
         BZ    *+8
         LA    R8,4(,R8)
         CLI   $TPOP,$TPINDEX
         BNER  R14
         LA    R8,1(,R8)
         BR    R14
