         TITLE 'The 3270: its screens, and a local 3277'
LOCAL    MODULE
LOCWIDTH EQU   80
LOCENTRY EQU   13*LOCWIDTH         The line for input
         USING TERMINAL,R9
*
LOCTASK  ENTER
         LR    R2,R1
         LA    R9,LOCBLOCK
         ATTN  (R2),LOCATTN
LOCFRESH SR    R0,R0
LOCSHOW  LA    R15,TRMDATA
         SUPCALL PAGE3270,(R9)
         STH   R0,LOCWRITE+6
         DOIO  (R2),LOCWRITE,ERROR=LOCERROR
LOCWAIT  TAKE  LOCATTN
         LA    R3,STATTN
         NR    R3,R0
         BZ    LOCFRESH            It has been switched on
         DOIO  (R2),LOCREAD,ERROR=LOCFRESH
         LCR   R0,R0
         AH    R0,LOCREAD+6
         B     LOCSHOW
LOCERROR CH    R15,=H'12'
         BNE   LOCWAIT
         EXIT
*
* PAGE3270: for the block at R1, passes the application what a read
* modified has given (R0 bytes, at the caller's R15), and makes its
* answer into an erase/write in TRMDATA, of R0 bytes. Any key but ENTER
* counts as an empty entry.
LOCPAGE  ENTER
         LR    R9,R1
         L     R4,FRMR15-FRAME(,R10)
         LR    R5,R0
         SH    R5,=H'6'            The heading and the field's address
         BNP   LOCEMPTY
         CLI   0(R4),AIDENTER
         BE    LOCKEYED
LOCEMPTY SR    R5,R5
LOCKEYED LA    R4,6(,R4)
         ICM   R5,8,BLANKS
         LA    R6,TRMINPUT
         LA    R7,L'TRMINPUT
         MVCL  R6,R4
         SUPCALL INQUIRE,(R9)
*
         MVC   TRMDATA(LOCTOPZ),LOCTOP
         LA    R6,TRMDATA+LOCTOPZ
         LA    R4,TRMPAGE
         L     R5,TRMSIZE
         SR    R3,R3               The address of the line
LOCCHAR  MVC   0(1,R6),0(R4)
         CLI   0(R4),NL
         BNE   LOCSTEP
         LA    R3,LOCWIDTH(,R3)
         BAL   R14,LOCPLACE
         MVC   3(2,R6),=AL1(SF,PROTECT)
         LA    R6,4(,R6)
LOCSTEP  LA    R4,1(,R4)
         LA    R6,1(,R6)
         BCT   R5,LOCCHAR
         LA    R3,LOCENTRY
         BAL   R14,LOCPLACE
         MVC   3(LOCASKZ,R6),LOCASK
         LA    R6,3+LOCASKZ(,R6)
         LA    R3,LOCENTRY+5+L'TRMINPUT
         BAL   R14,LOCPLACE
         MVC   3(2,R6),=AL1(SF,PROTECT)
         LA    R0,5(,R6)
         LA    R6,TRMDATA
         SR    R0,R6
         RESUME
*
* Puts an order at R6 that sets the buffer address to R3.
LOCPLACE MVI   0(R6),SBA
         LR    R0,R3
         SRDL  R0,6
         SRL   R1,26
         STC   R0,1(,R6)
         STC   R1,2(,R6)
         TR    1(2,R6),SIXBITS
         BR    R14
*
LOCWRITE CCW   CMDERASE,LOCBLOCK+TRMDATA-TERMINAL,SLI,0
LOCREAD  CCW   CMDRMOD,LOCBLOCK+TRMDATA-TERMINAL,SLI,L'TRMDATA
LOCATTN  DC    F'0'
LOCTOP   DC    X'C3',AL1(SF),X'E8' Free the keyboard; a bright title
LOCTOPZ  EQU   *-LOCTOP
LOCASK   DC    AL1(SF,PROTECT),C'==>',AL1(SF),X'C8',AL1(IC)
LOCASKZ  EQU   *-LOCASK
*
* The graphic that stands for each value of six bits.
SIXBITS  DC    X'40C1C2C3C4C5C6C7C8C94A4B4C4D4E4F'
         DC    X'50D1D2D3D4D5D6D7D8D95A5B5C5D5E5F'
         DC    X'6061E2E3E4E5E6E7E8E96A6B6C6D6E6F'
         DC    X'F0F1F2F3F4F5F6F7F8F97A7B7C7D7E7F'
         LTORG
LOCBLOCK DS    XL(TRMLEN)
