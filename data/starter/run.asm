         TITLE 'The loader'
* Loads one object module and runs it in the problem state, with the
* key of the programs' area. It stays at the addresses that it was
* assembled for if those are in that area, and is otherwise moved to
* the start of it. Other cards, such as a loader's, are passed over.
RUN      MODULE
RUNADDR  EQU   FRMLINE+5,3         The fields of a card
RUNCOUNT EQU   FRMLINE+10,2
RUNID    EQU   FRMLINE+14,2
RUNDATA  EQU   FRMLINE+16
RUNSAVE  EQU   72                  At the top of storage
RUNMOST  EQU   64                  External symbols
*
RUNESD   DSECT ,                   An item of an ESD card
RUNNAME  DS    CL8
RUNKIND  DS    X
RUNLD    EQU   X'01'
RUNPC    EQU   X'04'
RUNWX    EQU   X'0A'
RUNPLACE DS    AL3
RUNFLAG  DS    X                   In RUNITEMS, its number
RUNSIZE  DS    AL3
RUNESDZ  EQU   *-RUNESD
RUN      CSECT
*
         ENTER
         OPERAND R2,READER
         STH   R2,CARDUNIT
         L     R2,USERLOW
         L     R3,USERHIGH
         SR    R3,R2
         BNP   RUNBIG
         SR    R5,R5
         BCTR  R3,0                Its length field has only 24 bits
         MVCL  R2,R4               Nothing is left of the last program
         LA    R8,RUNITEMS         The end of the symbols so far
         SR    R9,R9               The entry point, once it is known
RUNCARD  GETCARD FRMLINE,EOF=RUNNOEND
         CLI   FRMLINE,X'02'
         BNE   RUNCARD
         CLC   =C'END',FRMLINE+1
         BE    RUNEND
         LA    R6,RUNDATA
         LH    R7,RUNCOUNT
         CLC   =C'ESD',FRMLINE+1
         BE    RUNSYMS
         CLC   =C'TXT',FRMLINE+1
         BE    RUNTEXT
         CLC   =C'RLD',FRMLINE+1
         BNE   RUNCARD
*
* An item is a flag byte and an address, after the numbers of two
* symbols unless the item before had its last flag bit on.
         BAL   R14,RUNCHECK
         AR    R7,R6
RUNPAIR  LH    R5,0(,R6)
         LA    R6,4(,R6)
         BAL   R14,RUNVALUE
RUNFIX   TM    0(R6),X'E0'
         BNZ   RUNKINDS
         IC    R3,0(,R6)
         SRL   R3,2
         N     R3,=F'3'            Its length, less one
         LA    R4,1(,R3)
         ICM   R2,7,1(R6)
         BAL   R14,RUNWHERE
         IC    R3,RUNMASKS(R3)
         EX    R3,RUNFETCH
         TM    0(R6),X'02'
         BO    *+10
         ALR   R1,R5
         B     *+6
         SLR   R1,R5
         EX    R3,RUNSTORE
         TM    0(R6),X'01'
         LA    R6,4(,R6)
         BZ    RUNFIXED
         CR    R6,R7
         BL    RUNFIX
RUNFIXED CR    R6,R7
         BL    RUNPAIR
         B     RUNCARD
RUNFETCH ICM   R1,0,0(R2)
RUNSTORE STCM  R1,0,0(R2)
*
RUNTEXT  BAL   R14,RUNCHECK
         ICM   R2,7,RUNADDR
         LR    R4,R7
         BAL   R14,RUNWHERE
         BCTR  R4,0
         EX    R4,RUNMOVE
         B     RUNCARD
RUNMOVE  MVC   0(0,R2),RUNDATA
*
         USING RUNESD,R8
RUNSYMS  BAL   R14,RUNCHECK
         LH    R5,RUNID
RUNITEM  C     R8,=A(RUNITEMS+RUNMOST*RUNESDZ)
         BNL   RUNMANY
         MVC   RUNESD(RUNESDZ),0(R6)
         MVI   RUNFLAG,0
         CLI   RUNKIND,RUNLD
         BE    RUNKEPT
         STC   R5,RUNFLAG
         LA    R5,1(,R5)
         TM    RUNKIND,255-RUNPC
         BNZ   RUNKEPT
         SR    R2,R2
         ICM   R2,7,RUNPLACE
         LTR   R9,R9
         BNZ   RUNFITS
         XC    LOADBIAS,LOADBIAS   The first section decides the place
         LR    R9,R2
         C     R2,USERLOW
         BNL   RUNFITS
         L     R9,USERLOW
         LR    R4,R9
         SR    R4,R2
         ST    R4,LOADBIAS
RUNFITS  SR    R4,R4
         ICM   R4,7,RUNSIZE
         BAL   R14,RUNWHERE
RUNKEPT  LA    R8,RUNESDZ(,R8)
         LA    R6,RUNESDZ(,R6)
         SH    R7,=Y(RUNESDZ)
         BP    RUNITEM
         B     RUNCARD
         DROP  R8
*
RUNEND   LTR   R9,R9
         BZ    RUNWRONG
         CLC   RUNADDR,BLANKS
         BE    RUNGO
         ICM   R2,7,RUNADDR
         SR    R4,R4
         BAL   R14,RUNWHERE
         LR    R9,R2
RUNGO    ST    R9,RUNPSW2+4
         LR    R15,R9
         L     R13,USERHIGH
         SH    R13,=Y(RUNSAVE)
         LA    R14,RUNBACK
         SR    R1,R1
         LPSW  RUNPSW2
RUNBACK  LR    R0,R15              A return by R14 has its code in R15
         SUPCALL EXIT
*
* Turns an assembled address in R2 into a real one, with R4 bytes free.
RUNWHERE LA    R2,0(,R2)
         A     R2,LOADBIAS
         C     R2,USERLOW
         BL    RUNBIG
         LA    R0,RUNSAVE
         AR    R0,R2
         AR    R0,R4
         C     R0,USERHIGH
         BNHR  R14
RUNBIG   WTO   'THE PROGRAM DOES NOT FIT IN STORAGE'
         GIVEUP
*
* Checks a card's count in R7, and that a section has been defined.
RUNCHECK LTR   R7,R7
         BNP   RUNWRONG
         CH    R7,=H'56'
         BH    RUNWRONG
         LTR   R9,R9
         BNZR  R14
         CLC   =C'ESD',FRMLINE+1
         BER   R14
RUNWRONG WTO   'THE OBJECT DECK IS DAMAGED OR OUT OF ORDER'
         GIVEUP
*
* Replaces a symbol's number in R5 by what is to be added for it.
         USING RUNESD,R2
RUNVALUE LA    R2,RUNITEMS
RUNBYNUM CR    R2,R8
         BNL   RUNWRONG
         CLM   R5,1,RUNFLAG
         BE    RUNKNOWN
         LA    R2,RUNESDZ(,R2)
         B     RUNBYNUM
RUNKNOWN L     R5,LOADBIAS
         TM    RUNKIND,255-RUNPC
         BZR   R14
         LR    R3,R2
         LA    R2,RUNITEMS
RUNBYNAM CLC   RUNNAME,0(R3)
         BNE   RUNOTHER
         CLI   RUNKIND,RUNLD
         BH    RUNOTHER
         A     R5,RUNKIND          Only its low three bytes count
         LA    R5,0(,R5)
         BR    R14
RUNOTHER LA    R2,RUNESDZ(,R2)
         CR    R2,R8
         BL    RUNBYNAM
         SR    R5,R5
         CLI   RUNKIND-RUNESD(R3),RUNWX
         BER   R14
         WTO   'THE DECK DOES NOT DEFINE ',(0(R3),C,8)
         GIVEUP
*
RUNKINDS WTO   'THE DECK NEEDS A LINKAGE EDITOR'
         GIVEUP
RUNMANY  WTO   'THE DECK HAS TOO MANY EXTERNAL SYMBOLS'
         GIVEUP
RUNNOEND WTO   'THESE CARDS ARE NOT A WHOLE OBJECT DECK'
         GIVEUP
*
RUNMASKS DC    B'0001,0011,0111,1111'
         DS    0D
RUNPSW2  DC    X'FF',AL1(USERKEY+PROBLEM,0,0),A(0)
         LTORG
RUNITEMS DS    (RUNMOST)XL(RUNESDZ)
