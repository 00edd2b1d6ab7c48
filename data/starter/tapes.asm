         TITLE 'Tape utilities'
* Each starts at the load point, and stops at two tape marks in a row
* or where nothing more is recorded after a tape mark.
TAPES    MODULE
CMDREW   EQU   X'07'
CMDWTM   EQU   X'1F'
*
TAPCARDS ENTER
         OPERAND R3,TAPE1
         OPERAND R2,READER
         STH   R2,CARDUNIT
         DOIO  (R3),TAPREW
         SR    R7,R7
TAPCARD  GETCARD TAPIMAGE,EOF=TAPCLOSE
         DOIO  (R3),TAPPUNCH,EOF=TAPFULL
         LA    R7,1(,R7)
         B     TAPCARD
TAPCLOSE DOIO  (R3),TAPMARK
         DOIO  (R3),TAPMARK
         DOIO  (R3),TAPREW
         WTO   'CARDS WRITTEN ON ',(R3,X,3),': ',(R7,D)
         EXIT
TAPFULL  WTO   'THE TAPE ON ',(R3,X,3),' IS FULL'
         GIVEUP
*
TAPCOPY  ENTER
         OPERAND R2,TAPE1
         OPERAND R3,TAPE2
         CR    R2,R3
         BE    TAPSAME
         DOIO  (R3),TAPREW
         BAL   R14,TAPOPEN
         SR    R9,R9
TAPCNEXT BAL   R14,TAPREAD
         B     TAPCEND
         B     TAPCMARK
         STH   R5,TAPWRITE+6
         DOIO  (R3),TAPWRITE,EOF=TAPFULL
         LA    R9,1(,R9)
         B     TAPCNEXT
TAPCMARK DOIO  (R3),TAPMARK
         B     TAPCNEXT
TAPCEND  DOIO  (R3),TAPMARK
         DOIO  (R3),TAPREW
         WTO   'FILES COPIED: ',(R6,D),', BLOCKS: ',(R9,D)
         EXIT
TAPSAME  WTO   'A TAPE CANNOT BE COPIED OVER ITSELF'
         GIVEUP
*
TAPMAP   ENTER
         OPERAND R2,TAPE1
         BAL   R14,TAPOPEN
TAPMFILE SR    R3,R3               Blocks,
         SR    R8,R8               the shortest
         SR    R9,R9               and the longest
TAPMNEXT BAL   R14,TAPREAD
         B     TAPTOTAL
         B     TAPMMARK
         LA    R3,1(,R3)
         CR    R5,R9
         BNH   *+6
         LR    R9,R5
         LTR   R8,R8
         BZ    *+10
         CR    R5,R8
         BNL   *+6
         LR    R8,R5
         CH    R5,=H'80'
         BNE   TAPMNEXT
         CLC   =C'VOL1',0(R4)
         BE    TAPMVOL
         CLC   =C'HDR1',0(R4)
         BNE   TAPMNEXT
         WTO   'HEADER LABEL ',(4(R4),C,17)
         B     TAPMNEXT
TAPMVOL  WTO   'VOLUME LABEL ',(4(R4),C,6)
         B     TAPMNEXT
TAPMMARK WTO   'FILE ',(R6,D),': ',(R3,D),' BLOCKS OF ',(R8,D),' TO ', X
               (R9,D),' BYTES'
         B     TAPMFILE
TAPTOTAL WTO   'FILES ON ',(R2,X,3),': ',(R6,D)
         EXIT
*
* A block of text is printed 100 characters to a line, and any other
* in hexadecimal.
TAPPRINT ENTER
         OPERAND R2,TAPE1
         BAL   R14,TAPOPEN
TAPPNEXT BAL   R14,TAPREAD
         B     TAPTOTAL
         B     TAPPMARK
         LR    R8,R5
         L     R15,=A(GRAPHICS)
         SR    R1,R1
TAPPTEST LA    R9,0(R4,R8)
         BCTR  R9,0
         IC    R1,0(,R9)
         LA    R3,0(R1,R15)
         CLC   0(1,R9),0(R3)
         BNE   TAPPHEX
         BCT   R8,TAPPTEST
         FORMAT FRMLINE,'BLOCK ',(R7,D,6),', ',(R5,D,5),' BYTES  '
TAPPLINE LR    R8,R5
         CH    R8,=H'100'
         BNH   *+8
         LA    R8,100
         PUTLINE (FRMLINE,C,27),(0(R4),C,(R8))
         LTR   R15,R15
         BZ    TAPPMORE
         SKIP  1
TAPPMORE MVC   FRMLINE,BLANKS
         AR    R4,R8
         SR    R5,R8
         BP    TAPPLINE
         B     TAPPNEXT
TAPPHEX  PUTLINE 'BLOCK ',(R7,D,6),', ',(R5,D,5),' BYTES'
         SNAP  (R4),(R5)
         B     TAPPNEXT
TAPPMARK PUTLINE 'TAPE MARK: THE END OF FILE ',(R6,D),SPACE=2
         B     TAPPNEXT
*
* Rewinds the tape in R2, and gives it the programs' area as a buffer.
TAPOPEN  L     R5,USERHIGH
         S     R5,USERLOW
         BNP   TAPSMALL
         C     R5,=F'65535'
         BNH   *+8
         L     R5,=F'65535'
         STH   R5,TAPFETCH+6
         DOIO  (R2),TAPREW
         SR    R6,R6
         SR    R7,R7
         MVI   TAPMARKS,0
         BR    R14
TAPSMALL WTO   'THAT NEEDS MORE THAN 64K OF STORAGE'
         GIVEUP
*
* Reads the tape in R2. Returns to 0(R14) at its end, rewound; to
* 4(R14) at a tape mark, counted in R6; or to 8(R14) with R5 bytes at
* R4, which are block R7 of their file.
TAPREAD  L     R4,USERLOW
         DOIO  (R2),TAPFETCH,EOF=TAPRMARK,ERROR=TAPRFAIL
         LTR   R0,R0
         BZ    TAPLONG
         SR    R5,R5
         ICM   R5,3,TAPFETCH+6
         SR    R5,R0
         BZ    TAPREAD
         LA    R7,1(,R7)
         MVI   TAPMARKS,0
         B     8(,R14)
TAPRMARK CLI   TAPMARKS,0
         BNE   TAPREND
         MVI   TAPMARKS,1
         LA    R6,1(,R6)
         SR    R7,R7
         B     4(,R14)
TAPRFAIL LTR   R7,R7               Within a file it is a real error
         BNZ   TAPERROR
         CLM   R0,3,TAPFETCH+6     and so it is if anything was read
         BNE   TAPERROR
TAPREND  DOIO  (R2),TAPREW,ERROR=0(R14)
         BR    R14
TAPERROR SUPCALL IOFAIL
TAPLONG  WTO   'A BLOCK ON ',(R2,X,3),' IS TOO LONG FOR THE BUFFER'
         GIVEUP
*
TAPREW   CCW   CMDREW,0,CC+SLI,1
         CCW   CMDNOP,0,SLI,1      Which waits for the load point
TAPMARK  CCW   CMDWTM,0,SLI,1
TAPFETCH CCW   CMDREAD,USERAREA,SLI,0
TAPWRITE CCW   CMDWRITE,USERAREA,SLI,0
TAPPUNCH CCW   CMDWRITE,TAPIMAGE,SLI,L'TAPIMAGE
TAPIMAGE DC    CL80' '
TAPMARKS DC    X'00'               The last thing read was a tape mark
         LTORG
