* READ and WRITE: builds a channel program from its models, and starts
* it.
*
$RCBUSY  EQU   X'04'               return codes
$RCLINE  EQU   X'08'
$RCTYPE  EQU   X'0C'
$RCSKIPPED EQU X'10'
$RCFAILED EQU  X'14'
$RCBUFFER EQU  X'18'
$TYPEBITS EQU  X'3F'               of DECTYPE's second byte
*
$DOSTART LR    R2,R1
         LA    R15,$RCLINE
         BAL   R14,$FINDLINE
         B     $RETURN
         TM    0(R6),$LOCAL
         BZ    $STARTLINE
         OI    $WORK,$POSTED       the subtask may await attention
         CLI   DECTYPE+1,$RTI
         BNE   $STARTLINE
         LA    R15,$RCBUSY
         ICM   R7,15,DCBWAITS
         BNZ   $RETURN
         XC    DECSDECB,DECSDECB
         ST    R2,DCBWAITS
         B     $RETURN0
$STARTLINE BAL R14,$LINEFREE
         BAL   R11,$BUILD
         B     $RETURN
* Leaves BTAM unless the line can be used.
$LINEFREE LA   R15,$RCBUSY
         TM    $IFLAGS,$IBUSY
         BO    $RETURN
         LA    R15,$RCFAILED
         TM    $IFLAGS,$IFAILED
         BO    $RETURN
         BR    R14
*
* Gives the return code in R15, and returns by R11.
$BUILD   L     R6,DCBMODUL
         XC    $IBUILT,$IBUILT
         XC    $ICPA(48),$ICPA
         NI    $IFLAGS,255-$IDYNAMIC
         TM    DCBBFTEK,DCBBFTD
         BZ    $BUILDTYPE
         LA    R0,$IOWN
         CR    R2,R0
         BE    $BUILDTYPE
         OI    $IFLAGS,$IDYNAMIC
$BUILDTYPE LA  R5,$ICPA
         IC    R7,DECTYPE+1
         N     R7,=A($TYPEBITS)
         LA    R7,$WRAPPED(,R7)
         BAL   R14,$FINDPROG
         B     $BUILDUSUAL
         TM    0(R6),$SWITCHED
         BZ    $BUILDPOLL
         L     R9,DECENTRY
         CLI   0(R9),0             a list without a number is to answer
         BE    $BUILDUSUAL
         CLI   0(R9),$WTLIST
         BL    $BUILDIT
         BH    $BUILDUSUAL
         LA    R7,$TONED-$CALLING(,R7)
         BAL   R14,$FINDPROG
         B     $NOSUCHTYPE
         B     $BUILDIT
$BUILDPOLL BAL R14,$POLLSTART
         TM    2(R9),$WRAPBIT
         BO    $BUILDIT
$BUILDUSUAL N  R7,=A($TYPEBITS)
         BAL   R14,$FINDPROG
         B     $NOSUCHTYPE
$BUILDIT BAL   R14,$FIRSTACK
         BAL   R14,$EMIT
         TM    DECTYPE+1,DECRESET
         BZ    $BUILT
         N     R7,=F'1'
         LA    R7,$AFTERWRITE(,R7)
         BAL   R14,$FINDPROG
         B     $NOSUCHTYPE
         BAL   R14,$EMIT
$BUILT   SH    R5,=H'8'
         OI    5(R5),$LASTCCW
         ICM   R9,15,$ILIST
         BZ    $BUILTALL
         IC    R0,2(,R9)
         AH    R0,=Y($ONEUSER)
         STC   R0,2(,R9)
$BUILTALL XC   DECSDECB,DECSDECB
         XC    DECSENS0(4),DECSENS0
         MVI   DECFLAGS,0
         XC    DECRESPN(6),DECRESPN
         XC    $IATTN,$IATTN
         XC    $ITRIES,$ITRIES
         NI    $IFLAGS,$IFAILED+$ISKIP+$IDYNAMIC
         OI    $IFLAGS,$IBUSY
         ST    R2,$IDECB
         CLI   DECTYPE+1,$OPEN
         BE    $BUILTGO
         CLI   DECTYPE+1,$LOPEN
         BE    $BUILTGO
         SR    R8,R8
         BAL   R14,$COUNT
$BUILTGO LA    R5,$ICPA
         ST    R5,$ICCW
         BAL   R14,$REWIND
         EXCP  $IECB
         SR    R15,R15
         BR    R11
$NOSUCHTYPE LA R15,$RCTYPE
         BR    R11
$ALLSKIPPED LA R15,$RCSKIPPED
         BR    R11
$NOBUFFER LA   R15,$RCBUFFER
         BR    R11
*
* An initial read starts the count of blocks afresh, and READ TP takes
* back the last.
$FIRSTACK IC   R0,DECTYPE+1
         N     R0,=A($TYPEBITS)
         LA    R1,L'$INITIAL
$FIRSTNEXT LA  R15,$INITIAL-1(R1)
         CLM   R0,1,0(R15)
         BNE   *+10
         XC    $ISNDPT,$ISNDPT
         BCT   R1,$FIRSTNEXT
         TM    $IFLAGS,$IGOT
         BZR   R14
         N     R0,=A(255-($RTPL-$RTP))
         CH    R0,=Y($RTP)
         BNER  R14
         XI    $ISNDPT+1,2
         BR    R14
$INITIAL DC    AL4($RTI*X'1000000'+$RTIQ*X'10000'+$RTC*X'100'+$RTCW)
*
* Finds the program for the type in R7, and returns to 4(R14) with it
* in R8; or to 0(R14).
$FINDPROG LR   R1,R6
$FINDIN  LA    R8,4(,R1)
$FINDNEXT CLM  R7,1,0(R8)
         BE    4(,R14)
         CLI   0(R8),$NOMORE
         BE    $FINDLIKE
         SR    R15,R15
         IC    R15,1(,R8)
         LA    R8,2(R15,R8)
         B     $FINDNEXT
$FINDLIKE SR   R15,R15
         ICM   R15,3,2(R1)
         BZR   R14
         L     R1,=A($MODELS)
         AR    R1,R15
         B     $FINDIN
*
* Makes a CCW at R5 from each model of the program at R8.
$LASTCCW EQU   X'80'               in the TP-Op code
$DYNAMIC EQU   X'40'
$EMIT    STM   R7,R8,$EMITSAVE
         ST    R14,$EMITLINK
         MVC   $EMITLEFT+1(1),1(R8)
$EMITNEXT L    R8,$EMITSAVE+4
         SR    R7,R7
         IC    R7,2(,R8)
         LA    R8,1(,R8)
         ST    R8,$EMITSAVE+4
         SLL   R7,3
         A     R7,=A($MODELS)
         MVC   0(8,R5),0(R7)
         SR    R1,R1
         IC    R1,1(,R7)
         SR    R8,R8               each kind gives an address in R8
         LH    R9,DECLNGTH         and a length in R9
         B     $KINDS(R1)
$EMITCCW AH    R8,2(,R7)
         STCM  R8,7,1(R5)
         SH    R9,2(,R7)
         CLI   7(R7),0
         BNE   *+8
         STH   R9,6(,R5)
         CLI   1(R7),$ATAREA
         BNE   $EMITTED
         TM    5(R5),$TPANYTEXT
         BZ    $EMITTED
         TM    $IFLAGS,$IDYNAMIC
         BO    $EMITRING
         LTR   R9,R9
         BP    $EMITTED
         CLI   3(R7),0
         BE    $EMITTED
* The area is so short that the CCW before this one holds all of it. A
* mere response goes into the DECB.
         SH    R5,=H'8'
         MVI   4(R5),$SLI
         AH    R9,2(,R7)
         STH   R9,6(,R5)
         CH    R9,=Y(L'DECRESPN)
         BH    $EMITTED
         CLI   5(R5),$TPACK
         BNE   $EMITTED
         LA    R8,DECRESPN
         STCM  R8,7,1(R5)
         MVC   6(2,R5),=Y(L'DECRESPN)
$EMITTED LA    R5,8(,R5)
         LH    R0,$EMITLEFT
         SH    R0,=H'1'
         STH   R0,$EMITLEFT
         BP    $EMITNEXT
         L     R7,$EMITSAVE
         L     R14,$EMITLINK
         BR    R14
$EMITSAVE DS   2F
$EMITLINK DS   F
$EMITLEFT DC   H'0'
*
         MACRO
         BTKIND &KIND,&ROUTINE
$AT&KIND EQU   *-$KINDS
         B     &ROUTINE
         MEND
$KINDS   DS    0H
         BTKIND ZERO,$EMITCCW
         BTKIND NOWHERE,$EMITCCW
         BTKIND TABLE,$KINDTABLE
         BTKIND DCB,$KINDDCB
         BTKIND ACK,$KINDACK
         BTKIND CCW,$KINDCCW
         BTKIND RESPN,$KINDRESPN
         BTKIND AREA,$KINDAREA
         BTKIND WAREA,$KINDWAREA
         BTKIND EITHER,$KINDEITHER
         BTKIND TONE,$KINDTONE
         BTKIND ENTRY,$KINDENTRY
         BTKIND DIAL,$KINDDIAL
         BTKIND IDOUT,$KINDIDOUT
         BTKIND IDIN,$KINDIDIN
         BTKIND POLLNEXT,$KINDPOLL
         BTKIND POLLFIRST,$KINDFIRST
$KINDTABLE L   R8,=A($CHARS)
         B     $EMITCCW
$KINDACK LH    R8,$ISNDPT
         LA    R8,DCBBSAK0-IHADCB(,R8)
$KINDDCB AR    R8,R4
         B     $EMITCCW
$KINDCCW LA    R8,$ICPA
         B     $EMITCCW
$KINDRESPN LA  R8,DECRESPN
         B     $EMITCCW
$KINDEITHER ICM R0,15,DECWAREA
         BNZ   $KINDWAREA
         L     R7,=A($OUTCC)       one area serves both ways
         B     $KINDAREA
$KINDWAREA L   R8,DECWAREA
         LH    R9,DECWLNG
         B     $EMITCCW
$KINDAREA TM   DECTYPE,DECLENS
         BZ    *+8
         LH    R9,DCBBUFL
         L     R8,DECAREA
         TM    $IFLAGS,$IDYNAMIC
         BZ    $EMITCCW
         B     $KINDBUFFER
$KINDENTRY BAL R14,$LISTSTART
         LTR   R8,R8
         BZ    $ALLSKIPPED
         B     $EMITCCW
$KINDFIRST L   R8,$ILIST
         LA    R8,3(,R8)
         B     *+8
$KINDPOLL L    R8,$IENTRY
         L     R1,$ILIST
         BAL   R14,$ACTIVEEND
         SR    R9,R8
         BNP   $ALLSKIPPED
         B     $EMITCCW
