* The 1401's processing instructions.
*
* R1 becomes the value of the digit at an address.
         MACRO
&NAME    VALUE &AT
&NAME    IC    R1,&AT
         N     R1,=A(NUMERIC)
         IC    R1,VALUES(R1)
         MEND
*
* Stores the value in R1 as a digit at R, keeping the bits named.
         MACRO
&NAME    SETDIGIT &R,&KEEP
&NAME    LA    R1,DIGITS(R1)
         NI    0(&R),&KEEP
         OC    0(1,&R),0(R1)
         MEND
*
VALUES   DC    AL1(0,1,2,3,4,5,6,7,8,9,0,3,4,5,6,7)
DIGITS   DC    AL1(ZERO,1,2,3,4,5,6,7,8,9)
SIGN     DS    X                  of the product or the quotient
*
* Control bytes of ANUM and MCPU (Figure 54).
CADD     DC    X'01'
CSUB     DC    X'03'
CZADD    DC    X'05'
CZSUB    DC    X'07'
CMODIFY  DC    X'09'
CNUMERIC DC    X'11'
CZONE    DC    X'21'
CCHAR    DC    X'3D'
CRECORD  DC    X'BD'
CLOAD    DC    X'75'
CSCAN    DC    X'09'
         DS    0H
*
* These two go on in line after an instruction that they have run.
BRANCH   BDIL  OPTABLE,REGION
NEXT     DIL   OPTABLE,REGION
         B     NEXT
*
* The feature comes here with its CAUSE.
ERROR    SR    R2,R2
         IC    R2,CAUSE
         SLL   R2,2
         B     *(R2)
         B     NOMARK
         B     BADOP
         B     BADLEN
         B     BADADDR
         B     WRAPPED
         TEXT  'STOPPED AT '
         BAL   R14,PLACE
         BAL   R14,SEND
         BAL   R14,SETTLE
         B     IDLE
NOMARK   FAULT 'NO WORD MARK UNDER THE OPERATION CODE'
BADOP    FAULT 'INVALID OPERATION CODE'
BADLEN   FAULT 'INVALID INSTRUCTION LENGTH'
BADADDR  FAULT 'INVALID ADDRESS'
WRAPPED  FAULT 'A FIELD RUNS OFF THE END OF STORAGE'
BADDCHAR FAULT 'INVALID D-CHARACTER'
PROGCHK  FAULT 'PROGRAM CHECK IN THE CONTROL PROGRAM'
*
ADD      ANUM  BAR,AAR,CADD
         B     NEXT
SUBTRACT ANUM  BAR,AAR,CSUB
         B     NEXT
ZEROADD  ANUM  BAR,AAR,CZADD
         B     NEXT
ZEROSUB  ANUM  BAR,AAR,CZSUB
         B     NEXT
MODIFY   ANUM  BAR,AAR,CMODIFY
         B     NEXT
COMPARE  COMP  BAR,AAR,PUNCHED
         B     NEXT
MOVENUM  MCPU  BAR,AAR,CNUMERIC
         B     NEXT
MOVEZONE MCPU  BAR,AAR,CZONE
         B     NEXT
MOVEREC  MCPU  BAR,AAR,CRECORD
         B     NEXT
MOVECHAR CLI   LENGTH,8
         BE    MOVEUNIT
MOVEIT   MCPU  BAR,AAR,CCHAR
         B     NEXT
LOADCHAR CLI   LENGTH,8
         BE    LOADUNIT
LOADIT   MCPU  BAR,AAR,CLOAD
         B     NEXT
*
SETWM    BIFLAG BAR,AAR,REGION
         OI    0(AAR),WM
         OI    0(BAR),WM
         B     STEPBOTH
CLEARWM  BIFLAG BAR,AAR,REGION
         NI    0(AAR),CHAR
         NI    0(BAR),CHAR
STEPBOTH BCTR  AAR,0
         BCTR  BAR,0
         B     NEXT
*
* Clears down to a multiple of 100. Below 0 comes the highest address.
CLEAR    BIFLAG BAR,BAR,REGION
         LR    R3,BAR
         S     R3,ORIGIN
         SR    R2,R2
         D     R2,=F'100'
         SR    BAR,R2
         EX    R2,CLEARXC
         LTR   R3,R3
         BNZ   *+8
         A     BAR,SIZE
         BCTR  BAR,0
         CLI   LENGTH,7
         BE    BRANCH
         B     NEXT
CLEARXC  XC    0(0,BAR),0(BAR)
*
* Switch A does not branch by itself: it lets the last card do so.
BRANCHIF SR    R2,R2
         IC    R2,DCHAR
         LA    R2,INDICATE(R2)
         TM    0(R2),ON
         BZ    NEXT
         CLI   DCHAR,BCDA
         BE    LASTCARD
         TM    0(R2),ONCE
         BZ    BRANCH
         NI    0(R2),255-ON
         B     BRANCH
*
HALT     TEXT  'HALT AT '
         BAL   R14,PLACE
         BAL   R14,PUTREGS
         MVI   RESUMING,0
         CLI   LENGTH,4
         BNE   STOPPED
         MVI   RESUMING,ON
         B     STOPPED
*
* Gives the length of the A-field in R7.
MEASURE  BIFLAG BAR,AAR,REGION
         LR    R0,AAR
         LR    R1,AAR
         MCPU  R0,R1,CSCAN
         LR    R7,AAR
         SR    R7,R0
         BR    R14
*
* SIGN becomes that of the product of the A-field and the digit at R1.
SIGNS    MVI   SIGN,ZONE
         IC    R0,0(,AAR)
         N     R0,=A(ZONE)
         CH    R0,=Y(BBIT)
         BNE   *+8
         XI    SIGN,ZONE-BBIT
         IC    R0,0(,R1)
         N     R0,=A(ZONE)
         CH    R0,=Y(BBIT)
         BNER  R14
         XI    SIGN,ZONE-BBIT
         BR    R14
*
* The multiplier is at the left of the B-field. Each of its digits, at
* R6, gives way to the product, which grows from the right.
MULTIPLY BAL   R14,MEASURE
         LR    R6,BAR
         LA    R3,1(,R7)
MULCLEAR NI    0(R6),WM
         OI    0(R6),ZERO
         BCTR  R6,0
         BIFLAG R6,R6,REGION
         BCT   R3,MULCLEAR
         LR    R1,R6
         BAL   R14,SIGNS
MULDIGIT BIFLAG R6,R6,REGION
         VALUE 0(,R6)
         STH   R1,FACTOR
         NI    0(R6),WM
         OI    0(R6),ZERO
         LR    R2,AAR
         LA    R3,1(R7,R6)
         LR    R4,R7
         SR    R5,R5              the carry
MULADD   VALUE 0(,R2)
         MH    R1,FACTOR
         AR    R5,R1
         VALUE 0(,R3)
         AR    R1,R5
         SR    R0,R0
         D     R0,=F'10'
         LR    R5,R1
         LR    R1,R0
         SETDIGIT R3,WM
         BCTR  R2,0
         BCTR  R3,0
         BCT   R4,MULADD
         LR    R1,R5
         SETDIGIT R3,WM
         TM    0(R6),WM
         BCTR  R6,0
         BZ    MULDIGIT
         OC    0(1,BAR),SIGN
         SR    AAR,R7
         LR    BAR,R6
         B     NEXT
FACTOR   DS    H
*
* The B-address is the dividend's first digit, and a B-bit marks its
* last. Each digit, at BAR, gives one of the quotient, at R6.
DIVIDE   BAL   R14,MEASURE
         LR    R6,BAR
         SR    R6,R7
         BCTR  R6,0
DIVDIGIT BIFLAG BAR,R6,REGION
DIVTRY   LA    R0,0
         BAL   R14,REDUCE
         BNZ   DIVNEXT
         LA    R0,1
         BAL   R14,REDUCE
         VALUE 0(,R6)
         LA    R1,1(,R1)
         CH    R1,=H'10'
         BE    DIVOVER
         SETDIGIT R6,WM
         B     DIVTRY
DIVNEXT  TM    0(BAR),BBIT
         BO    DIVSIGN
         LA    R6,1(,R6)
         LA    BAR,1(,BAR)
         B     DIVDIGIT
DIVOVER  OI    OVERFLOW,ON
         NI    0(R6),WM
         OI    0(R6),ZERO
         TM    0(BAR),BBIT
         BZ    DIVEND
DIVSIGN  LR    R1,BAR
         BAL   R14,SIGNS
         NI    0(R6),WM+NUMERIC
         OC    0(1,R6),SIGN
DIVEND   SR    AAR,R7
         LR    BAR,R6
         BCTR  BAR,0
         B     NEXT
*
* Takes the divisor from the R7+1 digits that end at BAR, storing the
* result unless R0 is zero. Condition code 0 means that it goes. The
* 1401 compares first, so a blank survives if nothing is subtracted.
REDUCE   LR    R2,AAR
         LR    R3,BAR
         LA    R4,1(,R7)
         SR    R5,R5              the borrow
REDDIGIT CH    R4,=H'1'
         BE    REDTOP
         VALUE 0(,R2)
         AR    R5,R1
REDTOP   VALUE 0(,R3)
         SR    R1,R5
         LA    R5,0
         BNM   REDSTORE
         AH    R1,=H'10'
         LA    R5,1
REDSTORE LTR   R0,R0
         BZ    REDNEXT
         SETDIGIT R3,WM+ZONE
REDNEXT  BCTR  R2,0
         BCTR  R3,0
         BCT   R4,REDDIGIT
         LTR   R5,R5
         BR    R14
