* SCAN keeps the image of a 2260's screen in the top left corner of a
* 3270's. Copy it in after the PROGRAM statement, and call it with
* SCANREQ. It is reentrant. Data is in EBCDIC. A remote stream is one
* that has ETX at its end when written, or STX at its start when read.
*
* The start symbol becomes the attribute of the screen's one input
* field, and the new-line symbol a field mark.
*
* Registers:  R2 DACA   R3, R4 source and its end   R5, R6 sink likewise
*   R7 a position in the 2260's image   R8, R9 its width and size
*   R10 the start symbol's 3270 address, or -1   R11, R14 links
         GBLC  &BTSECT
         BTMARK
         PUSH  USING
         DROP
DACAD    DSECT
DACCRS   DS    H                   the cursor's 3270 address
DACSOMAD DS    H
DACSRCAD DS    A
DACSINAD DS    A
DACSRCLN DS    H
DACSINLN DS    H
DSLIN    DS    X
DSWID    DS    X
ANLINE   DS    X
ANWID    DS    X
DACDSAD  DS    X
DACOPTYP DS    X
DACRVOID EQU   X'80'               an erased screen has nulls
DACPROT  EQU   X'40'               only the input field takes keys
DACWRITE EQU   X'20'
DACLINE  EQU   X'10'
DACERASE EQU   X'08'
DACREAD  EQU   X'04'
DACSHORT EQU   X'02'
DACBUFFER EQU  X'01'
DACFLG   DS    X
DACSPENT EQU   X'08'               a read has taken the start symbol
DACREMOT EQU   X'01'
DACIND   DS    X
*
$SCAID   EQU   X'04'               return codes
$SCFULL  EQU   X'08'
$SCNOSOM EQU   X'0C'
$SCHEAD  EQU   X'10'
$SCAWAY  EQU   X'14'
$SCSOH   EQU   X'01'               characters and orders
$SCSTX   EQU   X'02'
$SCETX   EQU   X'03'
$SCSBA   EQU   X'11'
$SCIC    EQU   X'13'
$SCNL    EQU   X'15'
$SCSF    EQU   X'1D'
$SCFM    EQU   X'1E'
$SCESC   EQU   X'27'
$SCRA    EQU   X'3C'
$SCSOM   EQU   X'4A'
$SCCLEAR EQU   X'6D'
$SCWRITE EQU   X'F1'
$SCERASE EQU   X'F5'
$SCWCC   EQU   X'C2'               frees the keyboard
$SCINPUT EQU   X'C1'               unprotected, and always read
$SCSHUT  EQU   X'60'               protected
*
         MACRO
&NAME    SCANPUT
.* Adds each operand to the sink.
         LCLA  &I
&NAME    DS    0H
.NEXT    ANOP
&I       SETA  &I+1
         LA    R0,&SYSLIST(&I)
         BAL   R14,$SCPUT
         AIF   (&I LT N'&SYSLIST).NEXT
         MEND
*
IECTSCAN CSECT
         USING IECTSCAN,R12
         USING DACAD,R2
         STM   R14,R12,12(R13)
         LR    R12,R15
         LR    R2,R1
         L     R3,DACSRCAD
         LA    R3,0(,R3)
         LR    R4,R3
         AH    R4,DACSRCLN
         L     R5,DACSINAD
         LR    R6,R5
         AH    R6,DACSINLN
         SR    R8,R8
         IC    R8,DSWID
         SR    R1,R1
         IC    R1,DSLIN
         MR    R0,R8
         LR    R9,R1
         LH    R10,DACSOMAD
         NI    DACFLG,255-DACREMOT
         TM    DACOPTYP,DACREAD+DACSHORT+DACBUFFER
         BNZ   $SCREAD
*
* Output. The DACA changes only once all of it has fitted.
         BAL   R14,$SCNOETX
         CR    R3,R4
         BNL   $SCSTART
         CLI   0(R3),$SCSTX
         BNE   $SCSTART
         LA    R3,1(,R3)
$SCSTART TM    DACFLG,DACREMOT
         BZ    $SCLOCAL
         SCANPUT $SCSTX,$SCESC
         LA    R0,$SCWRITE
         TM    DACOPTYP,DACERASE
         BZ    *+8
         LA    R0,$SCERASE
         BAL   R14,$SCPUT
$SCLOCAL SCANPUT $SCWCC
         TM    DACOPTYP,DACERASE
         BO    $SCBLANK
         TM    DACFLG,DACSPENT
         BZ    *+8
         BAL   R11,$SCUNSOM
         LH    R1,DACCRS
         BAL   R14,$SCIMAGE
         LA    R7,0
         TM    DACOPTYP,DACLINE
         BZ    $SCPLACE
         CR    R3,R4
         BNL   $SCBADLINE
         SR    R1,R1
         IC    R1,0(,R3)
         SH    R1,=Y(C'0')
         BM    $SCBADLINE
         MR    R0,R8
         LR    R7,R1
         LA    R3,1(,R3)
         CR    R7,R9
         BL    $SCPLACE
$SCBADLINE LA  R15,$SCHEAD
         B     $SCLEAVE
*
* Blanks fill the image, so that a read gives every position of it.
$SCBLANK LH    R10,=H'-1'
         SR    R7,R7
         TM    DACOPTYP,DACRVOID
         BO    $SCPLACE
$SCROW   BAL   R11,$SCGOTO
         SCANPUT $SCRA
         BAL   R14,$SCADDRESS
         AR    R1,R8
         BAL   R11,$SCWHERE
         SCANPUT C' '
         AR    R7,R8
         CR    R7,R9
         BL    $SCROW
$SCHOME  SR    R7,R7
$SCPLACE BAL   R11,$SCGOTO
$SCNEXT  CR    R3,R4
         BNL   $SCWRITTEN
         CLI   0(R3),$SCSOM
         BE    $SCSYMBOL
         BAL   R14,$SCADDRESS
         CR    R1,R10
         BNE   *+8
         LH    R10,=H'-1'          the start symbol is overwritten
         CLI   0(R3),$SCNL
         BE    $SCNEWLINE
         IC    R0,0(,R3)
         CLI   0(R3),C' '
         BNL   *+8
         LA    R0,C' '
         BAL   R14,$SCPUT
$SCSTEP  LA    R3,1(,R3)
         LA    R7,1(,R7)
         BAL   R14,$SCCOLUMN
         BNZ   $SCNEXT
$SCWRAP  CR    R7,R9
         BL    $SCPLACE
         B     $SCHOME
$SCNEWLINE SCANPUT $SCFM
         LA    R3,1(,R3)
         BAL   R14,$SCCOLUMN
         SR    R7,R0
         AR    R7,R8
         B     $SCWRAP
$SCSYMBOL BAL  R11,$SCUNSOM
         BAL   R11,$SCGOTO
         SCANPUT $SCSF,$SCINPUT
         BAL   R14,$SCADDRESS
         LR    R10,R1
         B     $SCSTEP
*
* With PROT a second attribute, after the image, ends the input field.
$SCWRITTEN SCANPUT $SCIC
         TM    DACOPTYP,DACPROT
         BZ    $SCKEEP
         CLC   DSLIN,ANLINE
         BNL   $SCKEEP
         LR    R3,R7
         LR    R7,R9
         BAL   R11,$SCGOTO
         LR    R7,R3
         LTR   R10,R10
         BM    $SCOPEN
         SCANPUT $SCSF,$SCSHUT
         B     $SCKEEP
$SCOPEN  SCANPUT 0
$SCKEEP  BAL   R11,$SCENDING
         BAL   R14,$SCADDRESS
         STH   R1,DACCRS
         STH   R10,DACSOMAD
         NI    DACFLG,255-DACSPENT
         SR    R15,R15
$SCLEAVE LR    R0,R5
         S     R0,DACSINAD
         L     R14,12(,R13)
         LM    R1,R12,24(R13)
         BR    R14
*
* Blanks out the start symbol, if there is one. Returns by R11.
$SCUNSOM LTR   R10,R10
         BMR   R11
         ST    R11,8(,R13)
         SCANPUT $SCSBA
         LR    R1,R10
         BAL   R11,$SCWHERE
         SCANPUT C' '
         LH    R10,=H'-1'
         L     R11,8(,R13)
         BR    R11
*
* Input: an attention identifier, the cursor's address, and the data.
$SCREAD  LA    R15,$SCHEAD
         CR    R3,R4
         BNL   $SCLEAVE
         CLI   0(R3),$SCSOH
         BE    $SCLEAVE
         CLI   0(R3),$SCSTX
         BNE   $SCKEY
         BAL   R14,$SCNOETX
         OI    DACFLG,DACREMOT
         LA    R3,3(,R3)           with the 3271's and the display's
         SCANPUT $SCSTX
         IC    R0,DACDSAD
         BAL   R14,$SCPUT
$SCKEY   LA    R1,3(,R3)
         CR    R1,R4
         BNH   $SCDATA
         IC    R0,0(,R3)
         BAL   R14,$SCPUT
         BAL   R11,$SCENDING
         LA    R15,$SCAID
         CLI   0(R3),$SCCLEAR
         BNE   $SCLEAVE
         MVC   DACCRS(4),=H'0,-1'  with DACSOMAD
         B     $SCLEAVE
$SCDATA  BAL   R14,$SCTAKEAT
         TM    DACOPTYP,DACBUFFER
         BO    $SCBUFFER
         LR    R11,R1
         BAL   R14,$SCIMAGE
         B     $SCOUTSIDE
         STH   R11,DACCRS
         LR    R10,R7              the message ends there
         CR    R3,R4
         BNL   $SCNOSTART
         CLI   0(R3),$SCSBA
         BNE   $SCTYPED
         BAL   R14,$SCTAKEAT
         BAL   R14,$SCIMAGE
         B     $SCLINEEND
         B     $SCMESSAGE
$SCLINEEND LH  R1,DACSOMAD         the symbol is in the last column
         BAL   R14,$SCIMAGE
         B     $SCNOSTART
         B     $SCAFTER
$SCOUTSIDE LA  R15,$SCAWAY
         B     $SCLEAVE
*
* With no field on the screen, a cent sign stands for the start symbol.
$SCTYPED SR    R7,R7
$SCSEEK  CLI   0(R3),$SCSOM
         LA    R3,1(,R3)
         BE    $SCFOUND
         LA    R7,1(,R7)
         CR    R3,R4
         BL    $SCSEEK
$SCNOSTART BAL R11,$SCENDING
         LA    R15,$SCNOSOM
         B     $SCLEAVE
$SCFOUND BAL   R14,$SCADDRESS
         TM    DACOPTYP,DACRVOID   then nothing tells where it is
         BO    $SCAFTER
         STH   R1,DACSOMAD
$SCAFTER LA    R7,1(,R7)
$SCMESSAGE SR  R10,R7              positions up to the cursor
         BNM   $SCCOPY
         AR    R10,R9
$SCCOPY  LTR   R10,R10
         BNP   $SCTAKEN
         CR    R3,R4
         BNL   $SCTAKEN
         LA    R11,1
         CLI   0(R3),$SCFM
         BNE   $SCCOPYIT
         BAL   R14,$SCCOLUMN       the rest of its line is passed over
         LR    R11,R8
         SR    R11,R0
$SCCOPYIT BAL  R14,$SCGIVE
         AR    R7,R11
         SR    R10,R11
         TM    DACOPTYP,DACRVOID
         BZ    *+8
         LA    R11,1
         AR    R3,R11
         B     $SCCOPY
$SCTAKEN BAL   R11,$SCENDING
         SR    R15,R15
         TM    DACOPTYP,DACREAD
         BZ    $SCLEAVE
         OI    DACFLG,DACSPENT
         B     $SCLEAVE
*
* The whole buffer, of which R11 counts the positions.
$SCBUFFER SR   R11,R11
$SCCELL  CR    R3,R4
         BNL   $SCTAKEN
         LR    R1,R11
         BAL   R14,$SCIMAGE
         B     $SCPASS
         CLI   0(R3),$SCSF
         BNE   $SCCELLIS
         SCANPUT $SCSOM
         B     $SCPASS
$SCCELLIS BAL  R14,$SCGIVE
$SCPASS  CLI   0(R3),$SCSF
         LA    R3,1(,R3)
         BNE   *+8
         LA    R3,1(,R3)
         LA    R11,1(,R11)
         B     $SCCELL
*
* Adds the 2260's form of the character at R3 to the sink.
$SCGIVE  IC    R0,0(,R3)
         CLI   0(R3),C' '
         BNL   $SCPUT
         LA    R0,C' '
         CLI   0(R3),$SCFM
         BNE   $SCPUT
         LA    R0,$SCNL
* Adds the last byte of R0.
$SCPUT   LA    R15,$SCFULL
         CR    R5,R6
         BNL   $SCLEAVE
         STC   R0,0(,R5)
         LA    R5,1(,R5)
         BR    R14
* Ends a remote stream. Returns by R11.
$SCENDING TM   DACFLG,DACREMOT
         BZR   R11
         SCANPUT $SCETX
         BR    R11
* Drops the source's ETX, and notes that it had one.
$SCNOETX CR    R3,R4
         BNLR  R14
         LR    R1,R4
         BCTR  R1,0
         CLI   0(R1),$SCETX
         BNER  R14
         LR    R4,R1
         OI    DACFLG,DACREMOT
         BR    R14
*
* Sets the 3270's buffer address to the position R7. Returns by R11.
$SCGOTO  SCANPUT $SCSBA
         BAL   R14,$SCADDRESS
* Adds the address in R1, as two characters. Returns by R11.
$SCWHERE SR    R15,R15
         IC    R15,ANLINE
         SR    R0,R0
         IC    R0,ANWID
         MR    R14,R0
         SR    R0,R0
         DR    R0,R15              the end of the buffer is its start
         SRDL  R0,6
         SRL   R1,26
         LR    R15,R0
         IC    R0,$SCSIXES(R15)
         BAL   R14,$SCPUT
         IC    R0,$SCSIXES(R1)
         BAL   R14,$SCPUT
         BR    R11
* Takes the address that follows the byte at R3 into R1.
$SCTAKEAT SR   R0,R0
         ICM   R0,3,1(R3)
         LA    R3,3(,R3)
         LR    R1,R0
         N     R0,=F'63'
         N     R1,=A(63*256)
         SRL   R1,2
         OR    R1,R0
         BR    R14
* The column of the position R7, to R0 and the condition code, and its
* line to R1.
$SCCOLUMN SR   R0,R0
         LR    R1,R7
         DR    R0,R8
         LTR   R0,R0
         BR    R14
* Its 3270 address, to R1.
$SCADDRESS SR  R0,R0
         LR    R1,R7
         DR    R0,R8
         LR    R15,R0
         SR    R0,R0
         IC    R0,ANWID
         MR    R0,R0
         AR    R1,R15
         BR    R14
* The position at the 3270 address R1, to R7. Returns to 4(R14); or to
* 0(R14) if that is outside the image.
$SCIMAGE LTR   R1,R1
         BMR   R14
         SR    R15,R15
         IC    R15,ANWID
         SR    R0,R0
         DR    R0,R15
         CR    R0,R8
         BNLR  R14
         LR    R7,R0
         MR    R0,R8
         AR    R7,R1
         CR    R7,R9
         BNLR  R14
         B     4(,R14)
*
$SCSIXES SIXBITS
         LTORG
         POP   USING
&BTSECT  CSECT
