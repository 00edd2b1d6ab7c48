* OPEN, LOPEN, CLOSE and RESETPL.
*
$DOOPEN  LR    R4,R1
         TM    DCBOFLGS,DCBOFOPN
         BO    $RETURN0
         OI    DCBOFLGS,DCBOFOPN
         MVC   DCBNEXT,$GROUPS
         ST    R4,$GROUPS
         TS    $SERVING
         BNZ   $OPENPOOL
         SUBTASK $SERVER,(R12)
$OPENPOOL BAL  R14,$MAKEPOOL
         L     R3,DCBIOBAD
         SR    R7,R7
$OPENLINE LA   R3,$ISIZE(,R3)
         LA    R7,1(,R7)
         STC   R7,$ILINE
         MVI   $IFLAGS,0
         L     R6,DCBMODUL
         LH    R8,$IUNIT
         LA    R9,$IATTN
         TM    0(R6),$LOCAL
         BO    $OPENATTN
         LA    R9,$WORK            for program-controlled interruptions
         TM    DCBBFTEK,DCBBFTD
         BZ    $OPENIT
$OPENATTN ATTN (R8),(R9)
$OPENIT  LA    R7,$OPEN
         BAL   R11,$OWNOP
         SR    R7,R7
         IC    R7,$ILINE
         C     R7,DCBLINES
         BL    $OPENLINE
         B     $RETURN0
*
$DOLOPEN LR    R2,R1
         BAL   R14,$FINDLINE
         B     $LOPENNO
         LA    R15,8
         TM    $IFLAGS,$IBUSY
         BO    $RETURN
         LA    R7,$LOPEN
         BAL   R11,$OWNOP
         LA    R15,4
         TM    $IFLAGS,$IFAILED
         BO    $RETURN
         B     $RETURN0
$LOPENNO LA    R15,12
         TM    DCBOFLGS,DCBOFOPN
         BO    $RETURN
         LA    R15,16
         B     $RETURN
*
$DOCLOSE LR    R4,R1
         TM    DCBOFLGS,DCBOFOPN
         BZ    $RETURN0
         BAL   R14,$FORGETREAD
         L     R3,DCBIOBAD
$CLOSELINE LA  R3,$ISIZE(,R3)
         TM    $IFLAGS,$IBUSY
         BZ    $CLOSEIT
         HALTIO $IECB
         WAIT  ECB=$IECB
         L     R2,$IDECB
         BAL   R11,$FINISH
         ICM   R0,15,$ITEST
         BZ    *+8
         L     R2,$IUSER
         XC    $ITEST,$ITEST
         MVI   DECSDECB,DECHALT
$CLOSEIT LA    R7,$CLOSE
         BAL   R11,$OWNOP
         CLC   $ILINE,DCBLINES+3
         BL    $CLOSELINE
         NI    DCBOFLGS,255-DCBOFOPN
         LA    R7,$GROUPS-(DCBNEXT-IHADCB)
$UNCHAIN LR    R8,R7
         L     R7,DCBNEXT-IHADCB(,R8)
         CR    R7,R4
         BNE   $UNCHAIN
         MVC   DCBNEXT-IHADCB(4,R8),DCBNEXT
         OI    $WORK,$POSTED
         B     $RETURN0
*
* Runs the operation in R7 with the IOB's own DECB. Returns by R11.
$OWNOP   ST    R11,$ILINK
         BAL   R14,$OWNDECB
         BAL   R11,$BUILD
         OI    $WORK,$POSTED
         POST  $LOCK
         WAIT  ECB=$IOWN
         TAKE  $LOCK
         L     R11,$ILINK
         NI    $IFLAGS,255-$IFAILED
         CLI   $IOWN,DECNORM
         BER   R11
         OI    $IFLAGS,$IFAILED
         BR    R11
*
* Makes the IOB's own DECB ready for the operation in R7.
$OWNDECB LA    R2,$IOWN
         XC    IECTDECB(DECSIZE),IECTDECB
         STC   R7,DECTYPE+1
         BR    R14
*
* Finds the DCB and IOB of the DECB, and returns to 4(R14); or to
* 0(R14).
$FINDLINE L    R4,DECDCBAD
         TM    DCBOFLGS,DCBOFOPN
         BZR   R14
         L     R6,DCBMODUL
         SR    R3,R3
         ICM   R3,1,DECRLN
         BNZ   *+8
         LA    R3,1
         C     R3,DCBLINES
         BHR   R14
         MH    R3,=Y($ISIZE)
         A     R3,DCBIOBAD
         B     4(,R14)
*
* Ends a local 3270's READ TI that still waits for attention.
$FORGETREAD ICM R7,15,DCBWAITS
         BZR   R14
         MVI   0(R7),DECHALT
         XC    DCBWAITS,DCBWAITS
         BR    R14
*
$DORESETPL LR  R2,R1
         BAL   R14,$FINDLINE
         B     $LOPENNO
         BAL   R14,$FORGETREAD
         TM    $IFLAGS,$IBUSY
         BZ    $RETURN0
         OI    $ITFLAGS,$ITSTOP
         ICM   R0,15,$ITEST
         BNZ   $RETURN0
         OI    $IFLAGS,$IRESET
         TM    0(R6),$LOCAL
         BO    $RETURN0
         CLI   $ICPA+16+5,$TPPOLLEND
         BNE   $RESETHALT
         CLI   $ICPA+16,$TIC       a wraparound Auto Poll
         BNE   $RESETHALT
         MVI   $ICPA+16,$NOP
         MVI   $ICPA+40,$NOP
$RESETHALT L   R5,$ICCW
$RESETNEXT CLI 0(R5),$PREPARE
         BE    $RESETNOW
         CLI   0(R5),$ENABLE
         BE    $RESETNOW
         CLI   0(R5),$INHIBIT
         BE    $RESETNOW
         CLI   5(R5),$LASTCCW+$TPPOLLEND
         BE    $RESETNOW           READ TC has gone back to its enable
         TM    4(R5),$CD+$CC
         LA    R5,8(,R5)
         BNZ   $RESETNEXT
         B     $RETURN0
$RESETNOW HALTIO $IECB
         B     $RETURN0
*
$GROUPS  DC    A(0)                the DCBs that are open
$SERVING DC    X'00'               the subtask has been started
