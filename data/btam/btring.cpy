* Dynamic buffering. Text goes through a loop of slots, each a text CCW
* and a guard. The text CCW causes a program-controlled interruption,
* at which the slots that the channel has left get further buffers. A
* guard becomes a TIC to the next slot once that has its buffer. Until
* then a read's skips the rest of the message, and a write's causes a
* program check. With BUFCT=1 this is IBM's loop of four CCWs.
*
$LINKSIZE EQU  4                   the start of a buffer
$PROGCHECK EQU X'20'               channel status
         USING IECTRING,R7
*
* For BTBUILD. The area is a buffer, after its link. A write's length
* is that of the data in its last buffer.
$KINDBUFFER CLI 0(R5),$WRITE
         BNE   $KINDFIRSTBUF
         TM    DECTYPE,DECLENS
         BZ    $KINDDATA
         SH    R9,=Y($LINKSIZE)
         B     $KINDDATA
$KINDFIRSTBUF LH R9,DCBBUFL
         SH    R9,=Y($LINKSIZE)
         TM    DECTYPE,DECAREAS
         BZ    $KINDDATA
         BAL   R14,$GETBUF
         B     $NOBUFFER
         ST    R1,DECAREA
         NI    DECTYPE,255-DECAREAS
$KINDDATA L    R8,DECAREA
         LA    R8,$LINKSIZE(,R8)
         B     $EMITCCW
*
* Makes a loop of the text CCW at R5. A read that follows a write goes
* into the write's buffers.
$EMITRING LA   R7,$IOUTRING
         LA    R9,$MOSTSLOTS
         CLI   0(R5),$WRITE
         BE    $EMITSLOTS
         ICM   R0,15,$RCCWS
         LA    R7,$IINRING
         BNZ   $EMITDEPTH
         L     R8,DECAREA
         XC    0($LINKSIZE,R8),0(R8)
$EMITDEPTH CLM R9,1,DCBBUFCT
         BNH   $EMITSLOTS
         IC    R9,DCBBUFCT
$EMITSLOTS CLI DCBBUFCT,2
         BH    *+8
         LA    R9,2
         ST    R9,$RSLOTS
         ST    R5,$RCCWS
         OI    5(R5),$DYNAMIC
         MVC   $RMODEL,0(R5)
$EMITSLOT MVC  0(8,R5),$RMODEL
         MVC   8(8,R5),$GUARD
         LA    R5,16(,R5)
         BCT   R9,$EMITSLOT
         ST    R5,$RAFTER
         SH    R5,=H'8'
         B     $EMITTED
$GUARD   DC    AL1($READ,0,0,0,$SLI+$SKIP,$DYNAMIC+$TPGUARD),X'7FFF'
$BADTIC  DC    AL1($TIC,0,0,1)
*
* Sets each loop that the program from R5 on can reach to its first
* buffer.
$REWIND  TM    $IFLAGS,$IDYNAMIC
         BZR   R14
         STM   R7,R14,$RINGSAVE
         LA    R7,$IINRING
         BAL   R11,$REWINDONE
         LA    R7,$IOUTRING
         BAL   R11,$REWINDONE
         LM    R7,R14,$RINGSAVE
         BR    R14
$REWINDONE C   R5,$RCCWS
         BHR   R11
         MVC   $RHEAD,DECAREA
* Fills the loop, from the buffer $RHEAD. Returns by R11.
$PRIME   XC    $RTAIL(12),$RTAIL   with $RGIVEN and $RDONE
         BAL   R14,$GIVE
         NOP   0
         CLI   DCBBUFCT,1
         BNHR  R11
$FILL    L     R0,$RDONE
         A     R0,$RSLOTS
         C     R0,$RGIVEN
         BNHR  R11
         BAL   R14,$GIVE
         B     0(,R11)
         B     $FILL
*
* Gives the loop one more buffer, and returns to 4(R14); or to 0(R14).
$GIVE    ST    R14,$GIVELINK
         L     R1,$RHEAD
         ICM   R8,15,$RTAIL
         BZ    $GIVEIT
         SR    R1,R1
         ICM   R1,7,1(R8)
         BNZ   $GIVEIT
         CLI   $RMODEL,$WRITE
         BER   R14
         BAL   R14,$GETBUF
         B     $GIVENONE
         ST    R1,0(,R8)
$GIVEIT  ST    R1,$RTAIL
         L     R15,$RGIVEN
         BAL   R8,$SLOT
         MVC   0(8,R9),$RMODEL
         MVC   8(4,R9),$GUARD
         CLI   $RMODEL,$WRITE
         BE    $GIVEOUT
         ICM   R0,15,$RGIVEN
         BZ    $GIVEMORE           the first may have had a response
         B     $GIVEWHOLE
$GIVEOUT MVC   8(4,R9),$BADTIC
         CLC   1(3,R1),=AL3(0)
         BNE   $GIVEWHOLE
         LA    R0,$LINKSIZE(,R1)
         STCM  R0,7,1(R9)
         MVC   8+1(3,R9),$RAFTER+1
         B     $GIVEJOIN
$GIVEWHOLE BAL R8,$WHOLE
$GIVEMORE MVI  4(R9),$CD+$PCI
$GIVEJOIN LR   R0,R9
         ICM   R0,8,$BADTIC
         L     R15,$RGIVEN
         LA    R1,1(,R15)
         ST    R1,$RGIVEN
         SH    R15,=H'1'
         BM    $GIVEN
         BAL   R8,$SLOT
         ST    R0,8(,R9)
$GIVEN   L     R14,$GIVELINK
         B     4(,R14)
$GIVENONE L    R14,$GIVELINK
         BR    R14
* Makes the CCW at R9 cover the buffer at R1. Returns by R8.
$WHOLE   LA    R0,$LINKSIZE(,R1)
         STCM  R0,7,1(R9)
         LH    R0,DCBBUFL
         SH    R0,=Y($LINKSIZE)
         STH   R0,6(,R9)
         BR    R8
* The slot of the buffer numbered R15, to R9. Returns by R8.
$SLOT    SR    R14,R14
         D     R14,$RSLOTS
         SLL   R14,4
         L     R9,$RCCWS
         AR    R9,R14
         BR    R8
*
* Finds the loop in which the channel was last seen, and brings its
* $RDONE up to date. Returns to 4(R14) with that CCW in R1; or to
* 0(R14).
$FOLLOW  SR    R1,R1
         ICM   R1,7,$ILAST+1
         SH    R1,=H'8'
         LA    R7,$IOUTRING
         C     R1,$RAFTER
         BL    *+8
         LA    R7,$IINRING
         C     R1,$RCCWS
         BLR   R14
         C     R1,$RAFTER
         BNLR  R14
         ST    R14,$GIVELINK
$FOLLOWON L    R15,$RDONE
         BAL   R8,$SLOT
         LCR   R9,R9
         AR    R9,R1
         CL    R9,=F'8'
         BNH   $GIVEN
         L     R15,$RDONE
         LA    R15,1(,R15)
         ST    R15,$RDONE
         B     $FOLLOWON
*
* The work of the PCI appendage. Returns by R11.
$REFILL  BAL   R14,$FOLLOW
         B     0(,R11)
         B     $FILL
*
* At channel end within a loop, makes its first CCW stand for the one
* that ended, and puts that in R5. Returns by R11.
$RINGEND BAL   R14,$FOLLOW
         B     0(,R11)
         L     R5,$RCCWS
         CLI   $RMODEL,$WRITE
         BE    $WRITEEND
         CLC   $ICOUNT,6(R1)
         BE    $READEXACT
         CLI   5(R1),$DYNAMIC+$TPTEXT
         MVC   0(8,R5),$RMODEL
         BE    $READLAST
         OI    4(R5),$SKIP
         B     $READFULL
$READEXACT CLI 5(R1),$DYNAMIC+$TPTEXT   nothing went through this CCW
         MVC   0(8,R5),$RMODEL
         BNE   $READFULL
         ICM   R0,15,$RDONE
         BZR   R11
         BCTR  R0,0
         ST    R0,$RDONE
$READFULL XC   $ICOUNT,$ICOUNT
$READLAST ICM  R0,15,$RDONE
         BZR   R11
         BAL   R14,$NTH
         LR    R9,R5
         LR    R8,R11
         B     $WHOLE
*
* A write that has overtaken BTAM goes on with its next buffer.
$WRITEEND MVC  0(8,R5),$RMODEL
         TM    $ICHAN,$PROGCHECK
         BZR   R11
         TM    5(R1),$TPGUARD
         BNOR  R11
         L     R0,$RDONE
         AH    R0,=H'1'
         BAL   R14,$NTH
         ST    R1,$RHEAD
         BAL   R11,$PRIME
         ST    R5,$ICCW
         B     $RESUME
*
* The buffer R0 places after $RHEAD, to R1. R0 is not 0.
$NTH     L     R1,$RHEAD
$NTHNEXT L     R1,0(,R1)
         LA    R1,0(,R1)
         BCT   R0,$NTHNEXT
         BR    R14
         DROP  R7
*
* Posts the buffers that a read has used, and gives back the rest.
$TRIM    L     R8,DECAREA
         L     R15,$IKEPT
$TRIMNEXT MVI  0(R8),DECNORM
         SR    R1,R1
         ICM   R1,7,1(R8)
         BZR   R14
         SH    R15,=H'1'
         BM    $TRIMREST
         LR    R8,R1
         B     $TRIMNEXT
$TRIMREST XC   1(3,R8),1(R8)
         B     $FREEBUFS
*
$RINGSAVE DS   8F
$GIVELINK DS   F
