* OPEN, LOPEN, CLOSE, and the waiting that keeps the lines going.
*
$DOOPEN  LR    R4,R1
         TM    DCBOFLGS,DCBOFOPN
         BO    $RETURN0
         OI    DCBOFLGS,DCBOFOPN
         MVC   DCBNEXT,$GROUPS
         ST    R4,$GROUPS
         BAL   R14,$MAKEPOOL
         L     R3,DCBIOBAD
         SR    R7,R7
$OPENLINE LA   R3,$ISIZE(,R3)
         LA    R7,1(,R7)
         STC   R7,$ILINE
         MVI   $IFLAGS,0
         L     R6,DCBMODUL
         TM    0(R6),$LOCAL
         BZ    $OPENIT
         LH    R8,$IUNIT
         ATTN  (R8),$IATTN
$OPENIT  BAL   R11,$ENABLELINE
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
         BAL   R11,$ENABLELINE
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
         SUPCALL WAIT,$IECB,0
         L     R2,$IDECB
         LA    R7,DECHALT
         BAL   R14,$POSTCODE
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
         B     $RETURN0
*
* Runs the operation in R7 with the IOB's own DECB. Returns by R11.
$ENABLELINE LA R7,$OPEN
$OWNOP   STM   R3,R11,$OWNSAVE
         LA    R2,$IOWN
         XC    IECTDECB(DECSIZE),IECTDECB
         STC   R7,DECTYPE+1
         BAL   R11,$BUILD
         ST    R2,$ONEECB
         OI    $ONEECB,X'80'
         LA    R1,$ONEECB
         BAL   R11,$AWAIT
         LM    R3,R11,$OWNSAVE
         NI    $IFLAGS,255-$IFAILED
         CLI   $IOWN,DECNORM
         BER   R11
         OI    $IFLAGS,$IFAILED
         BR    R11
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
* R1 addresses an ECB, or with R0 = 1 a list of them.
$DOWAIT  LTR   R0,R0
         BNZ   $WAITLIST
         ST    R1,$ONEECB
         OI    $ONEECB,X'80'
         LA    R1,$ONEECB
$WAITLIST BAL  R11,$AWAIT
         B     $RETURN
*
* Serves every line until an ECB in the list at R1 is posted. Gives its
* address in R1 and its offset in R15.
$AWAIT   ST    R1,$WANTED
         ST    R11,$AWAITED
$AWAITALL LA   R7,$ECBS
         ST    R7,$ECBEND
         LA    R4,$GROUPS-(DCBNEXT-IHADCB)
$AWAITDCB ICM  R4,15,DCBNEXT
         BZ    $AWAITUSER
         L     R3,DCBIOBAD
$AWAITIOB LA   R3,$ISIZE(,R3)
         L     R6,DCBMODUL
         TM    $IFLAGS,$IBUSY
         BZ    $AWAITKEY
         LA    R1,$IECB
         TM    $IECB,X'40'
         BZ    $AWAITADD
         B     $CEND               which goes on at $AWAITALL
$AWAITKEY ICM  R2,15,DCBWAITS
         BZ    $AWAITNEXT
         TM    $IFLAGS,$ISKIP
         BO    $AWAITNEXT
         TM    $IATTN+3,X'80'
         BO    $ATTENTION
         XC    $IATTN,$IATTN
         LA    R1,$IATTN
$AWAITADD BAL  R14,$ADDECB
$AWAITNEXT CLI $ILINE,0            OPEN has not reached this one
         BE    $AWAITDCB
         CLC   $ILINE,DCBLINES+3
         BL    $AWAITIOB
         B     $AWAITDCB
$AWAITUSER L   R8,$WANTED
         SR    R15,R15
$AWAITECB L    R1,0(R15,R8)
         LTR   R9,R1
         LA    R1,0(,R1)
         L     R11,$AWAITED
         TM    0(R1),X'40'
         BOR   R11
         BAL   R14,$ADDECB
         LA    R15,4(,R15)
         LTR   R9,R9
         BNM   $AWAITECB
         OI    0(R7),X'80'
         SUPCALL WAIT,$ECBS,1
         B     $AWAITALL
$ADDECB  L     R7,$ECBEND
         ST    R1,0(,R7)
         LA    R1,4(,R7)
         C     R1,=A($ECBS+4*$MOSTECB)
         BHR   R14                 the monitor refuses so long a list
         ST    R1,$ECBEND
         BR    R14
*
* A local 3270 has input for the group's READ TI.
$ATTENTION XC  DCBWAITS,DCBWAITS
         XC    DECPOLPT,DECPOLPT
         MVC   DECPOLPT(1),$ILINE
         BAL   R11,$BUILD
         B     $AWAITALL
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
         OI    $IFLAGS,$IRESET
         CLI   $ICPA+16,$TIC       a wraparound Auto Poll
         BNE   $RESETHALT
         MVI   $ICPA+16,$NOP
         MVI   $ICPA+40,$NOP
$RESETHALT TM  0(R6),$LOCAL
         BO    $RETURN0
         L     R5,$ICCW
$RESETNEXT CLI 0(R5),$PREPARE
         BE    $RESETNOW
         CLI   0(R5),$ENABLE
         BE    $RESETNOW
         CLI   0(R5),$INHIBIT
         BE    $RESETNOW
         TM    4(R5),$CD+$CC
         LA    R5,8(,R5)
         BNZ   $RESETNEXT
         B     $RETURN0
$RESETNOW HALTIO $IECB
         B     $RETURN0
*
$MOSTECB EQU   64
$GROUPS  DC    A(0)                the DCBs that are open
$ONEECB  DC    A(0)
$WANTED  DC    A(0)
$AWAITED DC    A(0)
$ECBEND  DC    A(0)
$OWNSAVE DS    9F
$ECBS    DS    ($MOSTECB+1)F
