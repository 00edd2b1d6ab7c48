* Conversions between System/370 arrays and an 1130's. An 1130 keeps
* the last element first, so each also reverses the order.
*
*        CALL  GDCxx,(USERARRAY,TEMPARRAY,COUNT,SIZE)
*
* GDCFI, GDCFF and GDCFE convert from the user's array to the 1130's,
* and GDCTI, GDCTF and GDCTE back. COUNT and SIZE are words. Only the
* integer routines have SIZE: 2 or 4, for the user's elements. The two
* arrays must not overlap. Register 15 is 0, or 4 if some value was out
* of the 1130's range and the nearest has been put in its place.
*
         GBLC  &BTSECT
         BTMARK
         PUSH  USING
         DROP
GDC      CSECT
         ENTRY GDCFI,GDCTI,GDCFF,GDCTF,GDCFE,GDCTE
         MACRO
&NAME    GDCENTRY &USER,&TEMP,&ROUTINE
&NAME    STM   R14,R12,12(R13)
         BAL   R8,$GDCALL-&NAME.(,R15)
         DC    H'&USER,&TEMP',Y(&ROUTINE-$GDCBASE)
         MEND
GDCFI    GDCENTRY 0,2,$GDCFI
GDCTI    GDCENTRY 0,2,$GDCTI
GDCFF    GDCENTRY 4,4,$GDCFF
GDCTF    GDCENTRY 4,4,$GDCTF
GDCFE    GDCENTRY 8,6,$GDCFE
GDCTE    GDCENTRY 8,6,$GDCTE
*
* Each routine gets the user's element in R2, of length R5, and the
* 1130's in R3.
$GDCALL  BALR  R12,0
         USING *,R12
$GDCBASE LM    R2,R4,0(R1)
         L     R4,0(,R4)
         LH    R5,0(,R8)
         LTR   R5,R5
         BNZ   $GDCSIZED
         L     R5,12(,R1)
         L     R5,0(,R5)
$GDCSIZED SR   R15,R15
         LTR   R7,R4
         BNP   $GDCOUT
         MH    R7,2(,R8)
         AR    R3,R7
$GDCNEXT SH    R3,2(,R8)
         LH    R6,4(,R8)
         BAL   R14,0(R6,R12)
         AR    R2,R5
         BCT   R4,$GDCNEXT
$GDCOUT  L     R14,12(,R13)
         LM    R0,R12,20(R13)
         BR    R14
*
$GDCFI   LH    R0,0(,R2)
         C     R5,=F'2'
         BE    $GDCPUT
         L     R0,0(,R2)
         L     R1,=F'32767'
         CR    R0,R1
         BH    $GDCLIMIT
         L     R1,=F'-32768'
         CR    R0,R1
         BNL   $GDCPUT
$GDCLIMIT LR   R0,R1
         LA    R15,4
$GDCPUT  STH   R0,0(,R3)
         BR    R14
$GDCTI   LH    R0,0(,R3)
         STH   R0,0(,R2)
         C     R5,=F'2'
         BER   R14
         ST    R0,0(,R2)
         BR    R14
*
* A standard real is 24 bits of two's complement fraction and a byte of
* binary exponent, plus 128. An extended one is an unused byte, the
* exponent, and 32 bits of fraction.
$GDCFF   L     R6,0(,R2)
         SR    R7,R7
         BAL   R11,$GDCFROM
         N     R6,=X'7FFFFF00'
         BAL   R11,$GDCSIGN
         OR    R6,R9
         STCM  R6,15,0(R3)
         BR    R14
$GDCFE   LM    R6,R7,0(R2)
         BAL   R11,$GDCFROM
         BAL   R11,$GDCSIGN
         STH   R9,0(,R3)
         STCM  R6,15,2(R3)
         BR    R14
$GDCSIGN TM    0(R2),X'80'
         BZR   R11
         LCR   R6,R6
         BR    R11
* From a long real in R6 and R7 to 31 bits in R6 and the exponent in
* R9.
$GDCFROM LR    R9,R6
         N     R9,=X'7F000000'
         SRL   R9,22               four times the characteristic
         S     R9,=F'128'
         SLDL  R6,8
         SRDL  R6,1
         LR    R0,R6
         OR    R0,R7
         BZ    $GDCZERO
$GDCNORM C     R6,=X'40000000'
         BNL   $GDCRANGE
         SLDL  R6,1
         BCTR  R9,0
         B     $GDCNORM
$GDCRANGE CL   R9,=F'255'
         BNHR  R11
         LA    R15,4
         LTR   R9,R9
         LA    R9,255
         L     R6,=X'7FFFFFFF'
         BPR   R11
$GDCZERO SR    R6,R6
         SR    R9,R9
         BR    R11
*
$GDCTF   ICM   R6,15,0(R3)
         N     R6,=X'FFFFFF00'
         IC    R9,3(,R3)
         BAL   R11,$GDCTO
         ST    R6,0(,R2)
         BR    R14
$GDCTE   ICM   R6,15,2(R3)
         IC    R9,1(,R3)
         BAL   R11,$GDCTO
         STM   R6,R7,0(R2)
         BR    R14
* From the fraction in R6 and the exponent in R9 to a long real.
$GDCTO   SR    R7,R7
         N     R9,=F'255'
         LA    R9,129(,R9)         as a fraction of 32 bits; plus 256
         LTR   R0,R6
         BZR   R11
         BP    $GDCUP
         X     R6,=F'-1'
         AL    R6,=F'1'
$GDCUP   LTR   R6,R6
         BM    $GDCDIGIT
         SLL   R6,1
         BCT   R9,$GDCUP
$GDCDIGIT LCR  R1,R9
         N     R1,=F'3'            bits to the next whole digit
         AR    R9,R1
         SRDL  R6,8(R1)
         SLL   R9,22
         OR    R6,R9
         N     R0,=X'80000000'
         OR    R6,R0
         BR    R11
         LTORG
         POP   USING
&BTSECT  CSECT
