         TITLE 'Lines made of items'
FORMATS  MODULE
*
* FORMAT: R0 addresses the items, and R1 the area for the line.
FMTSTORE ENTER
         LR    R9,R1
         LR    R1,R0
         BAL   R14,FMTLINE
         LTR   R0,R2
         BZ    FMTEMPTY
         BCTR  R2,0
         EX    R2,FMTGIVE
FMTEMPTY RESUME
FMTGIVE  MVC   0(0,R9),FRMLINE
*
* For any service: makes FRMLINE from its caller's items at R1, as the
* macro ITEM lays them out, and gives its length in R2. Returns by R14,
* and keeps R9 to R13.
FMTLINE  LR    R8,R12
         ENTER
         LA    R1,0(,R1)
         SR    R2,R2
FMTNEXT  CLI   0(R1),FMTKINDS
         BL    FMTITEM
         LR    R4,R1
FMTTEXT  LA    R1,1(,R1)
         CLI   0(R1),FMTKINDS
         BNL   FMTTEXT
         LR    R5,R1
         SR    R5,R4
         BAL   R7,FMTADD
         B     FMTNEXT
FMTITEM  SR    R3,R3
         ICM   R3,1,0(R1)
         BZ    FMTEND
         SLL   R3,2
         SR    R5,R5
         IC    R5,1(,R1)           The width or length
         IC    R4,2(,R1)           The register, or the base
         B     *(R3)
         B     FMTDEC
         B     FMTMONEY
         B     FMTHEX
         B     FMTBYTES
         B     FMTCHARS
         LR    R4,R5               Its length is in a register
         BAL   R7,FMTREG
         LR    R5,R4
FMTCHARS BAL   R6,FMTWHERE
         LA    R6,FRMLINE(R2)
         BAL   R7,FMTADD
         LTR   R5,R5
         BM    FMTSTEP
         EX    R5,FMTCLEAN
FMTSTEP  LA    R1,4(,R1)
         B     FMTNEXT
FMTEND   LR    R12,R8
         BR    R14
FMTKINDS EQU   7
*
FMTBYTES BAL   R6,FMTWHERE
         LTR   R3,R5
         BZ    FMTSTEP
         LR    R6,R4
FMTBYTE  MVC   FRMDWORD(1),0(R6)
         UNPK  FRMWORK(3),FRMDWORD(2)
         TR    FRMWORK(2),FMTDIGIT-C'0'
         LA    R4,FRMWORK
         LA    R5,2
         BAL   R7,FMTADD
         LA    R6,1(,R6)
         BCT   R3,FMTBYTE
         B     FMTSTEP
*
FMTHEX   BAL   R7,FMTREG
         ST    R4,FRMDWORD
         UNPK  FRMWORK(9),FRMDWORD(5)
         TR    FRMWORK(8),FMTDIGIT-C'0'
         MVC   FRMWORK+L'FRMWORK-8(8),FRMWORK
         MVC   FRMWORK(L'FRMWORK-8),BLANKS
         LA    R3,8
         LTR   R5,R5
         BZ    FMTWIDER
         B     FMTRIGHT
*
FMTMONEY MVC   FRMWORK,FMTCENTS
         LA    R3,FRMWORK+L'FRMWORK-15
         B     FMTEDIT
FMTDEC   MVC   FRMWORK,FMTWHOLE
         LA    R3,FRMWORK+L'FRMWORK-12
FMTEDIT  BAL   R7,FMTREG
         CVD   R4,FRMDWORD
         LA    R6,FRMWORK+L'FRMWORK-1
         SR    R6,R3
         EX    R6,FMTED
FMTLEAD  LA    R3,1(,R3)
         CLI   0(R3),C' '
         BE    FMTLEAD
         LTR   R4,R4
         BNM   *+10
         BCTR  R3,0
         MVI   0(R3),C'-'
         LCR   R3,R3
         LA    R6,FRMWORK+L'FRMWORK
         AR    R3,R6               The columns that it needs
         CR    R5,R3
         BNL   FMTRIGHT
FMTWIDER LR    R5,R3
FMTRIGHT CH    R5,=Y(L'FRMWORK)
         BNH   *+8
         LA    R5,L'FRMWORK
         LA    R4,FRMWORK+L'FRMWORK
         SR    R4,R5
         BAL   R7,FMTADD
         B     FMTSTEP
*
* Puts the address that the item's base and displacement give in R4.
* Returns by R6.
FMTWHERE SR    R4,R4
         IC    R4,2(,R1)
         SRA   R4,4
         BZ    *+8
         BAL   R7,FMTREG
         ICM   R0,3,2(R1)
         N     R0,=F'4095'
         ALR   R4,R0
         BR    R6
*
* Replaces a register's number in R4 by what the caller has in it.
FMTREG   N     R4,=F'15'
         SLL   R4,2
         L     R4,FRMREGS-FRAME(R4,R10)
         BR    R7
*
* Adds R5 bytes at R4 to the line, or as many as fit. Leaves one less
* than that in R5.
FMTADD   LA    R15,L'FRMLINE
         SR    R15,R2
         CLR   R5,R15
         BNH   *+6
         LR    R5,R15
         LA    R15,FRMLINE(R2)
         AR    R2,R5
         SH    R5,=H'1'
         BMR   R7
         EX    R5,FMTMOVE
         BR    R7
*
FMTMOVE  MVC   0(0,R15),0(R4)
FMTCLEAN TR    0(0,R6),GRAPHICS
FMTED    ED    0(0,R3),FRMDWORD+2
FMTWHOLE DC    CL13' ',9X'20',X'2120'
FMTCENTS DC    CL10' ',X'2020206B2020206B2020214B2020'
*
* Each code that a print train is likely to have, or else a full stop.
GRAPHICS DC    64C'.',C' ',9C'.',7AL1(*-GRAPHICS),9C'.'
         DC    8AL1(*-GRAPHICS),9C'.',5AL1(*-GRAPHICS),10C'.'
         DC    6AL1(*-GRAPHICS),C'.abcdefghi.......jklmnopqr......'
         DC    C'..stuvwxyz......',16C'.'
         DC    C'.ABCDEFGHI.......JKLMNOPQR........STUVWXYZ......'
         DC    C'0123456789......'
FMTDIGIT DC    C'0123456789ABCDEF'
         LTORG
