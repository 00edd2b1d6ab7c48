         TITLE 'The parts inquiry and update application'
* INQUIRE takes what was keyed at any terminal, and makes the page that
* answers it. R1 addresses the terminal's block. One message is handled
* at a time, so that no update of a record can be lost to another.
INQUIRY  MODULE
CMDSKEY  EQU   X'29'               Search key equal
CMDSKEYH EQU   X'69'               Search key equal or high
CMDWDATA EQU   X'05'
INQROWS  EQU   6                   Parts on a page of the list
INQLIMIT EQU   9999999
         USING TERMINAL,R9
         USING PART,R7
*
INQUIRE  ENTER
         LR    R9,R1
         SUPCALL ENROL,(R9)
         TAKE  INQLOCK
         LA    R7,INQPART
         LA    R8,TRMPAGE
         FORMAT (R8),'MODEL 115 PARTS INQUIRY'
         BAL   R14,INQADDED
         SR    R0,R0
         BAL   R14,INQADDED
         MVC   INQLINE,TRMINPUT
         OC    INQLINE,BLANKS      In capitals
         LA    R6,INQLINE
         BAL   R14,INQSKIP
         BE    INQHELP
         CLC   =C'HELP ',0(R6)
         BE    INQHELP
         CLC   =C'LIST ',0(R6)
         BE    INQLIST
         CLC   =C'MSG ',0(R6)
         BE    INQMSG
         BAL   R14,INQKEYED
         BAL   R14,INQSKIP
         MVI   INQSRCH,CMDSKEY
         BE    INQSHOW
         CLC   =C'PRICE ',0(R6)
         BE    INQPRICE
*
* A signed number is received into stock, or issued from it.
         MVC   INQSIGN,0(R6)
         CLI   INQSIGN,C'+'
         BE    *+12
         CLI   INQSIGN,C'-'
         BNE   INQWHAT
         LA    R6,1(,R6)
         BAL   R14,INQSKIP
         BAL   R14,INQDIGIT
         BAL   R14,INQSKIP
         BNE   INQWHAT
         CLI   INQSIGN,C'+'
         BE    *+6
         LCR   R5,R5
         BAL   R14,INQREAD
         B     INQNONE
         A     R5,PARTHELD
         BM    INQSHORT
         C     R5,=A(INQLIMIT)
         BH    INQLARGE
         ST    R5,PARTHELD
         B     INQWRITE
*
INQPRICE LA    R6,6(,R6)
         BAL   R14,INQSKIP
         BAL   R14,INQDIGIT
         MH    R5,=H'100'
         CLI   0(R6),C'.'
         BNE   INQCENTS
         LR    R10,R5
         LA    R6,1(,R6)
         BAL   R14,INQDIGIT
         CH    R4,=H'2'
         BNE   INQWHAT
         AR    R5,R10
INQCENTS BAL   R14,INQSKIP
         BNE   INQWHAT
         C     R5,=A(INQLIMIT)
         BH    INQLARGE
         BAL   R14,INQREAD
         B     INQNONE
         ST    R5,PARTCOST
INQWRITE MVI   INQMOVE,CMDWDATA
         BAL   R14,INQDISK
         B     INQNONE
         FORMAT (R8),'UPDATED'
         BAL   R14,INQADDED
INQSHOW  BAL   R14,INQREAD
         B     INQNONE
         BAL   R5,INQHEAD
         BAL   R5,INQROW
         B     INQDONE
*
INQLIST  LA    R6,4(,R6)
         MVC   INQKEY,=C'0000'
         BAL   R14,INQSKIP
         BE    *+8
         BAL   R14,INQKEYED
         MVI   INQSRCH,CMDSKEYH
         BAL   R5,INQHEAD
         LA    R10,INQROWS+1
INQLNEXT BAL   R14,INQREAD
         B     INQDONE
         BCT   R10,INQLROW
         FORMAT (R8),'FOR MORE: LIST ',PARTNUM
         BAL   R14,INQADDED
         B     INQDONE
INQLROW  BAL   R5,INQROW
         L     R2,PARTNUM          The least key above this one
         AL    R2,=F'1'
         ST    R2,INQKEY
         B     INQLNEXT
*
INQMSG   SUPCALL SENDMSG,(R9),(R8)
         LR    R8,R0
         B     INQDONE
*
INQNONE  FORMAT (R8),'THERE IS NO PART ',INQKEY,'. TRY LIST'
         B     INQLAST
INQSHORT L     R2,PARTHELD
         FORMAT (R8),'NOT ISSUED: THERE ARE ONLY ',(R2,D),' IN STOCK'
         B     INQLAST
INQLARGE FORMAT (R8),'THAT FIGURE IS TOO LARGE'
         B     INQLAST
INQFAULT FORMAT (R8),'THE PARTS FILE CANNOT BE USED JUST NOW'
         B     INQLAST
INQWHAT  FORMAT (R8),'THAT IS NOT UNDERSTOOD'
         BAL   R14,INQADDED
INQHELP  FORMAT (R8),'LIST              THE PARTS ON FILE'
         BAL   R14,INQADDED
         FORMAT (R8),'1001              ONE PART'
         BAL   R14,INQADDED
         FORMAT (R8),'1001 +25          RECEIVE 25 INTO STOCK'
         BAL   R14,INQADDED
         FORMAT (R8),'1001 -3           ISSUE 3'
         BAL   R14,INQADDED
         FORMAT (R8),'1001 PRICE 4.75   SET ITS PRICE'
         BAL   R14,INQADDED
         FORMAT (R8),'MSG 0C0 HELLO     SEND A TERMINAL A MESSAGE'
INQLAST  BAL   R14,INQADDED
INQDONE  LA    R2,TRMPAGE
         SR    R8,R2
         ST    R8,TRMSIZE
         POST  INQLOCK
         RESUME
*
* Ends a line of R0 characters at R8, which then points past it.
INQADDED AR    R8,R0
         MVI   0(R8),NL
         LA    R8,1(,R8)
         BR    R14
*
* These two return by R5.
INQHEAD  FORMAT (R8),'PART  DESCRIPTION',(BLANKS,C,18),                X
               'PRICE  IN STOCK'
         BAL   R14,INQADDED
         BR    R5
INQROW   LM    R2,R3,PARTCOST
         FORMAT (R8),PARTNUM,'  ',PARTNAME,(R2,M,10),(R3,D,10)
         BAL   R14,INQADDED
         BR    R5
*
* Passes over blanks at R6. The condition code is 0 at the line's end.
INQSKIP  C     R6,=A(INQLINE+L'INQLINE)
         BER   R14
         CLI   0(R6),C' '
         BNER  R14
         LA    R6,1(,R6)
         B     INQSKIP
*
* Takes a number at R6: its value in R5, and its digits counted in R4.
INQDIGIT SR    R4,R4
         SR    R5,R5
INQDNEXT CLI   0(R6),C'0'
         BL    INQDEND
         CLI   0(R6),C'9'
         BH    INQDEND
         CH    R4,=H'7'
         BE    INQLARGE
         IC    R0,0(,R6)
         N     R0,=F'15'
         MH    R5,=H'10'
         AR    R5,R0
         LA    R4,1(,R4)
         LA    R6,1(,R6)
         B     INQDNEXT
INQDEND  LTR   R4,R4
         BNZR  R14
         B     INQWHAT
*
* Takes a part number at R6 into INQKEY.
INQKEYED LR    R3,R14
         MVC   INQKEY,0(R6)
         BAL   R14,INQDIGIT
         CH    R4,=Y(L'INQKEY)
         BER   R3
         B     INQWHAT
*
* Reads the part with INQKEY, or rewrites it, and returns to 4(R14); or
* to 0(R14) if there is none.
INQREAD  MVI   INQMOVE,CMDRDATA
INQDISK  LH    R2,SYSDISK
         DOIO  (R2),INQCCWS,ERROR=INQMISS
         B     4(,R14)
INQMISS  CLM   R1,3,=AL1(0,NORECORD)
         BER   R14
         B     INQFAULT
*
* The search starts from record zero, so that it meets keys in order.
INQCCWS  CCW   CMDSEEK,INQSEEK,CC,6
         CCW   CMDSRCH,INQSEEK+2,CC,5
         CCW   CMDTIC,*-8,0,1
INQSRCH  CCW   CMDSKEY,INQKEY,CC,L'INQKEY
         CCW   CMDTIC,*-8,0,1
INQMOVE  CCW   CMDRDATA,INQPART,0,PARTLEN
INQLOCK  DC    AL1(POSTED,0,0,0)
INQKEY   DC    CL4' '
INQPART  DC    XL(PARTLEN)'00'
INQSEEK  DC    Y(0,PARTSCYL,0),X'00'
INQSIGN  DC    C' '
INQLINE  DC    CL(L'TRMINPUT)' ',CL6' '
         LTORG
