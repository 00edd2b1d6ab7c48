         TITLE 'Card utilities'
CARDS    MODULE
*
CRDLIST  ENTER
         OPERAND R2,READER
         STH   R2,CARDUNIT
         SR    R3,R3
CRDNEXT  GETCARD FRMLINE,EOF=CRDDONE
         LA    R3,1(,R3)
         PUTLINE (R3,D,6),'  ',(FRMLINE,C,80)
         LTR   R15,R15
         BZ    CRDNEXT
         SKIP  1
         B     CRDNEXT
CRDDONE  WTO   'CARDS LISTED: ',(R3,D)
         EXIT
*
* Merges the two hoppers of a 2560 or 5425 into stacker 2. A card that
* has been read waits in its own path, and moves on when the next one
* is read behind it; so reading from the side with the lower key puts
* the cards in order. Of equal keys the primary goes first. A card out
* of order goes to stacker 3. A file ends at a /* card or its last.
CRDSIDE  DSECT
CRDREAD  DS    D                   CCWs
CRDPICK  DS    D
CRDFEED  DS    D                   For a 5425 only
CRDCARD  DS    CL96
CRDSTATE DS    X
CRDHOLDS EQU   X'80'               A card waits to be merged
CRDFINAL EQU   X'40'               There is none behind it
CRDPATH  DS    X                   X'80' in the secondary's commands
CARDS    CSECT
         USING CRDSIDE,R9
CRDGOOD  EQU   X'23'               Select stacker 2
CRDBAD   EQU   X'33'               Select stacker 3
*
CRDMERGE ENTER
         OPERAND R2,MFCM
         OPERAND R3,1,RADIX=10,LIMIT=96
         OPERAND R4,4(R3),RADIX=10,LIMIT=96
         SR    R4,R3               The key's length, less one
         BM    CRDCOLS
         SH    R3,=H'1'            and its offset
         BM    CRDCOLS
         LA    R5,0(R3,R4)
         CH    R5,=H'96'
         BNL   CRDCOLS
         DOIO  (R2),CRDPROBE,ERROR=CRDWRONG  Other units reject this
         XC    CRDPRIOR,CRDPRIOR
         SR    R7,R7               Cards merged
         SR    R8,R8               Cards out of order
         LA    R9,CRDTWO           A 5425 must go on with that side
         MVI   CRDSTATE,0
         BAL   R14,CRDGET
         LA    R9,CRDONE
         MVI   CRDSTATE,0
         BAL   R14,CRDGET
*
CRDLOOP  LA    R9,CRDONE
         LA    R5,CRDCARD(R3)
         LA    R6,CRDTWO+CRDCARD-CRDSIDE(R3)
         TM    CRDTWO+CRDSTATE-CRDSIDE,CRDHOLDS
         BZ    CRDTAKE
         TM    CRDSTATE,CRDHOLDS
         BZ    CRDOTHER
         EX    R4,CRDCLC
         BNH   CRDTAKE
CRDOTHER LA    R9,CRDTWO
         LR    R5,R6
CRDTAKE  TM    CRDSTATE,CRDHOLDS
         BZ    CRDOVER
         LA    R6,CRDPRIOR
         EX    R4,CRDCLC
         BL    CRDORDER
         EX    R4,CRDKEEP
         MVI   CRDPICK,CRDGOOD
         LA    R7,1(,R7)
         B     CRDSEND
CRDORDER MVI   CRDPICK,CRDBAD
         LA    R8,1(,R8)
CRDSEND  OC    CRDPICK(1),CRDPATH
         DOIO  (R2),CRDPICK
         BAL   R14,CRDGET
         B     CRDLOOP
CRDCLC   CLC   0(0,R5),0(R6)
CRDKEEP  MVC   0(0,R6),0(R5)
*
* More cycles bring the last cards through a 2560's long path.
CRDOVER  LA    R5,4
         TM    CRDONE+CRDSTATE-CRDSIDE,CRDFINAL
         BZ    CRDTOTAL
CRDFLUSH DOIO  (R2),CRDONE,ERROR=CRDTOTAL
         BCT   R5,CRDFLUSH
CRDTOTAL WTO   'CARDS MERGED: ',(R7,D),', OUT OF ORDER: ',(R8,D)
         EXIT
CRDCOLS  WTO   'THE KEY IS A FIRST AND A LAST COLUMN, FROM 1 TO 96'
         GIVEUP
*
* Reads the next card of the side at R9, which moves the last one on.
CRDGET   MVC   CRDCARD,BLANKS
         NI    CRDSTATE,255-CRDHOLDS
         DOIO  (R2),CRDREAD,ERROR=CRDFAULT
         TM    CRDSTATE,CRDFINAL
         BOR   R14
         CH    R0,=Y(L'CRDCARD)
         BER   R14
         LTR   R15,R15
         BZ    *+8
         OI    CRDSTATE,CRDFINAL
         CLC   =C'/* ',CRDCARD
         BER   R14
         OI    CRDSTATE,CRDHOLDS
         BR    R14
CRDWRONG TM    TCBIOB+IOBSENSE-IOBLOCK,NOTREADY
         BO    CRDEMPTY
         SUPCALL IOFAIL
CRDFAULT TM    CRDSTATE,CRDFINAL
         BOR   R14
         TM    TCBIOB+IOBSENSE-IOBLOCK,NOTREADY
         BO    CRDLAST
         SUPCALL IOFAIL
CRDLAST  DOIO  (R2),CRDFEED,ERROR=CRDEMPTY   A 5425's last card
         BR    R14
CRDEMPTY WTO   'BOTH HOPPERS OF ',(R2,X,3),' NEED CARDS'
         GIVEUP
*
CRDPROBE CCW   X'93',0,SLI,1       Secondary stacker select
         MACRO
&NAME    SIDE  &PATH
&NAME    CCW   &PATH+CMDREAD,&NAME+CRDCARD-CRDSIDE,SLI,L'CRDCARD
         CCW   CMDNOP,0,SLI,1
         CCW   &PATH+X'07',0,SLI,1
         DC    CL96' ',AL1(0,&PATH)
         MEND
CRDONE   SIDE  0
CRDTWO   SIDE  X'80'
CRDPRIOR DC    XL96'00'            The key of the last card merged
         LTORG
