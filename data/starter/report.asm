         TITLE 'The sample job: a sales report'
* Reads cards in order of region, and prints a page for each region and
* a summary. The carriage tape places the parts of a page: the heading
* at channel 1, the body at channel 2 and the total at channel 11.
* Channel 12 signals a full page.
REPORT   MODULE
REPAREA  EQU   REPCARD,12          The columns of a card
REPBUYER EQU   REPCARD+12,24
REPITEM  EQU   REPCARD+36,24
REPUNITS EQU   REPCARD+60,4
REPPRICE EQU   REPCARD+64,7        In cents
REPMOST  EQU   20                  Regions in the summary
*
* If the sample cards have been read already, their copy on disk is
* used instead.
         ENTER
         OPERAND R2,SAMPLRDR
         STH   R2,CARDUNIT
         MVI   REPID+4,0
         MVI   REPDISK,0
         TM    JOBFLAGS,JOBREMOT
         BZ    REPLOCAL
         L     R3,=A(SPLIN+SPLCOUNT-SPLFILE)
         ICM   R3,15,0(R3)         Did it come with cards?
         BNZ   REPSTART
         B     REPSPENT
REPLOCAL CH    R2,=Y(SAMPLRDR)
         BNE   REPSTART
         DOIO  (R2),REPNOP,ERROR=REPSPENT
         B     REPSTART
REPSPENT MVI   REPDISK,1
         XC    REPLEFT,REPLEFT
         WTO   'NO CARDS IN ',(R2,X,3),': USING THEIR COPY ON DISK'
REPSTART SR    R5,R5               Pages
         SR    R6,R6               Sales in this region,
         SR    R7,R7               and their amount
         LA    R8,REPTABLE         The next row of the summary
         SR    R9,R9               Cards in error
         XC    REPSUMS,REPSUMS
         XC    REPTHIS,REPTHIS
*
REPNEXT  BAL   R14,REPGET
         B     REPEND
         LA    R2,L'REPUNITS+L'REPPRICE
REPDIGIT LA    R3,REPUNITS-1(R2)
         CLI   0(R3),C'0'
         BL    REPBAD
         CLI   0(R3),C'9'
         BH    REPBAD
         BCT   R2,REPDIGIT
         PACK  FRMDWORD,REPUNITS
         CVB   R4,FRMDWORD
         PACK  FRMDWORD,REPPRICE
         CVB   R10,FRMDWORD
         LR    R3,R10
         MR    R2,R4
         LTR   R2,R2               The grand total must fit in a word
         BNZ   REPBAD
         LTR   R0,R3
         BM    REPBAD
         A     R0,REPSUMS+4
         BO    REPBAD
         ST    R0,REPSUMS+4
         CLC   REPAREA,REPTHIS
         BE    REPLINE
         BAL   R14,REPTOTAL
         MVC   REPTHIS,REPAREA
         BAL   R14,REPPAGE
REPLINE  LA    R6,1(,R6)
         AR    R7,R3
         PUTLINE '    ',REPBUYER,'  ',REPITEM,(R4,D,8),(R10,M,14),     X
               (R3,M,16)
         LTR   R15,R15
         BZ    REPNEXT
         BAL   R14,REPPAGE
         B     REPNEXT
REPBAD   LA    R9,1(,R9)
         B     REPNEXT
*
REPEND   BAL   R14,REPTOTAL
         MVC   REPTHIS,=CL12'ALL REGIONS'
         BAL   R2,REPHEAD
         PUTLINE '    REGION         SALES          AMOUNT',SPACE=2
         LA    R2,REPTABLE
REPSUM   CR    R2,R8
         BNL   REPGRAND
         LM    R6,R7,L'REPAREA(R2)
         PUTLINE '    ',(0(R2),C,L'REPAREA),(R6,D,8),(R7,M,16)
         LA    R2,REPROW(,R2)
         B     REPSUM
REPGRAND LM    R6,R7,REPSUMS
         SKIP  11
         PUTLINE '    GRAND TOTAL ',(R6,D,8),(R7,M,16)
         WTO   'REPORT PRINTED: ',(R6,D),' SALES ON ',(R5,D),' PAGES'
         LTR   R9,R9
         BZ    REPEXIT
         WTO   'CARDS LEFT OUT FOR BAD FIGURES: ',(R9,D)
REPEXIT  EXIT
*
* Ends a region, if one has begun.
REPTOTAL LTR   R6,R6
         BZR   R14
         SKIP  11
         PUTLINE '    TOTAL FOR ',REPTHIS,(BLANKS,C,50),(R7,M,16)
         C     R8,=A(REPTABLE+REPMOST*REPROW)
         BNL   REPADD
         MVC   0(L'REPAREA,R8),REPTHIS
         STM   R6,R7,L'REPAREA(R8)
         LA    R8,REPROW(,R8)
REPADD   A     R6,REPSUMS
         ST    R6,REPSUMS
         SR    R6,R6
         SR    R7,R7
         BR    R14
*
REPPAGE  BAL   R2,REPHEAD
         PUTLINE '    CUSTOMER',(BLANKS,C,18),'ITEM',(BLANKS,C,20),    X
               'QUANTITY         PRICE          AMOUNT',SPACE=2
         BR    R14
*
* The title is underlined by printing over it. Returns by R2.
REPHEAD  TM    JOBFLAGS,JOBPAGE
         BZ    REPTITLE
         SKIP  1
REPTITLE LA    R5,1(,R5)
         PUTLINE '    SALES BY REGION',(BLANKS,C,65),'PAGE',(R5,D,4),  X
               SPACE=0
         PUTLINE '    _______________',SPACE=2
         PUTLINE '    ',REPTHIS,SKIP=2
         BR    R2
*
* Puts the next card in REPCARD and returns to 4(R14); or to 0(R14) if
* there is none.
REPGET   CLI   REPDISK,0
         BNE   REPCOPY
         GETCARD REPCARD,EOF=0(R14)
         B     4(,R14)
REPCOPY  LM    R2,R3,REPLEFT
         LTR   R3,R3
         BP    REPTAKE
         IC    R2,REPID+4
         LA    R2,1(,R2)
         STC   R2,REPID+4
         LH    R2,SYSDISK
         DOIO  (R2),REPREAD,EOF=0(R14)
         LA    R2,REPBLOCK
         LA    R3,CARDBLK
         SR    R3,R0
REPTAKE  MVC   REPCARD,0(R2)
         LA    R2,L'REPCARD(,R2)
         SH    R3,=Y(L'REPCARD)
         STM   R2,R3,REPLEFT
         B     4(,R14)
*
REPNOP   CCW   CMDNOP,0,SLI,1
REPREAD  CCW   CMDSEEK,REPSEEK,CC,6
         CCW   CMDSRCH,REPID,CC,5
         CCW   CMDTIC,*-8,0,1
         CCW   CMDRDATA,REPBLOCK,SLI,CARDBLK
REPLEFT  DC    D'0'                The address and length not yet taken
REPSUMS  DC    D'0'                Sales in all, and their amount
REPSEEK  DC    H'0'
REPID    DC    Y(CARDSCYL,0),X'00'
REPDISK  DC    X'00'
REPTHIS  DC    CL12' '
REPCARD  DC    CL80' '
         LTORG
REPROW   EQU   L'REPTHIS+8         A region, its sales and amount
REPTABLE DS    (REPMOST)XL(REPROW)
REPBLOCK DS    XL(CARDBLK)
