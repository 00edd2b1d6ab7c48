         TITLE 'Disk utilities'
DISKS    MODULE
CMDRKD   EQU   X'0E'               Read key and data
CMDRR0   EQU   X'16'               Read record zero
*
* The fields of the volume label and of the DSCBs, key included.
VOLSER   EQU   8
VOLVTOC  EQU   15
DSFORMAT EQU   44
DSEXTNO  EQU   59
DSHEADS  EQU   64
DSBLOCK  EQU   86
DSFIRST  EQU   107                 The first extent, as two CCHHs
DSLAST   EQU   111
*
DSKVTOC  ENTER
         LH    R2,SYSDISK
         OPERAND R2,(R2)
         MVC   DSKID,=AL1(0,0,0,0,3)
         DOIO  (R2),DSKFIND,ERROR=DSKNOVOL
         CLC   =C'VOL1',DSKDSCB
         BNE   DSKBLANK
         WTO   'VOLUME ',(DSKDSCB+VOLSER,C,6),' ON ',(R2,X,3)
         MVC   DSKID,DSKDSCB+VOLVTOC
         DOIO  (R2),DSKFIND,ERROR=DSKNOVOL
         CLI   DSKDSCB+DSFORMAT,C'4'
         BNE   DSKBLANK
         MVC   DSKEND,DSKDSCB+DSLAST
         LH    R8,DSKDSCB+DSHEADS
         SR    R7,R7
         WTO   'NAME',(BLANKS,C,24),'FROM      TO  BLOCK EXTENTS'
DSKNEXT  IC    R3,DSKID+4
         LA    R3,1(,R3)
         STC   R3,DSKID+4
         CLI   DSKID+4,0
         BE    DSKSTEP
         DOIO  (R2),DSKFIND,ERROR=DSKMISS
         CLI   DSKDSCB+DSFORMAT,C'1'
         BNE   DSKNEXT
         LA    R7,1(,R7)
         CLC   DSKDSCB+24(20),BLANKS
         BE    DSKSHOW
         WTO   (DSKDSCB,C,44)      A long name has a line to itself
         MVC   DSKDSCB(24),BLANKS
DSKSHOW  LH    R3,DSKDSCB+DSFIRST
         LH    R4,DSKDSCB+DSFIRST+2
         LH    R5,DSKDSCB+DSLAST
         LH    R6,DSKDSCB+DSLAST+2
         LH    R9,DSKDSCB+DSBLOCK
         SR    R10,R10
         IC    R10,DSKDSCB+DSEXTNO
         WTO   (DSKDSCB,C,24),(R3,D,5),(R4,D,3),(R5,D,5),(R6,D,3),     X
               (R9,D,7),(R10,D,8)
         B     DSKNEXT
DSKMISS  CLM   R1,3,=AL1(0,NORECORD)
         BNE   DSKERROR
DSKSTEP  CLC   DSKID(4),DSKEND
         BNL   DSKTOTAL
         LH    R3,DSKID
         LH    R4,DSKID+2
         LA    R4,1(,R4)
         CR    R4,R8
         BL    *+10
         SR    R4,R4
         LA    R3,1(,R3)
         STH   R3,DSKID
         STH   R4,DSKID+2
         MVI   DSKID+4,0
         B     DSKNEXT
DSKTOTAL WTO   'FILES ON ',(R2,X,3),': ',(R7,D)
         EXIT
DSKNOVOL CLM   R1,3,=AL1(0,NORECORD)
         BNE   DSKERROR
DSKBLANK WTO   'THE DISK ON ',(R2,X,3),' HAS NO LABEL OR NO VTOC'
         GIVEUP
DSKERROR SUPCALL IOFAIL
*
* Each record is found from the one before it, until the first comes
* round again.
DSKTRACK ENTER
         OPERAND R3,0,RADIX=10,LIMIT=4095
         OPERAND R4,0,RADIX=10,LIMIT=255
         LH    R2,SYSDISK
         OPERAND R2,(R2)
         CLC   USERHIGH,=A(USERAREA+DSKROOM)
         BL    DSKSMALL
         STH   R3,DSKID
         STH   R4,DSKID+2
         DOIO  (R2),DSKZERO,ERROR=DSKWHERE
         PUTLINE 'UNIT ',(R2,X,3),', CYLINDER ',(R3,D),', HEAD ',      X
               (R4,D),SPACE=2
         L     R9,USERLOW
         SR    R7,R7
DSKPRINT SR    R5,R5
         IC    R5,5(,R9)
         SR    R6,R6
         ICM   R6,3,6(R9)
         PUTLINE 'RECORD ',(0(R9),H,5),', KEY LENGTH ',(R5,D),         X
               ', DATA LENGTH ',(R6,D)
         AR    R6,R5
         CH    R6,=Y(DSKROOM-8)
         BNH   *+8
         LH    R6,=Y(DSKROOM-8)
         SNAP  8(R9),(R6)
         MVC   DSKPRIOR,0(R9)
         DOIO  (R2),DSKAFTER,ERROR=DSKALONE
         LTR   R7,R7
         BNZ   *+14
         MVC   DSKEND(5),0(R9)
         B     *+14
         CLC   DSKEND(5),0(R9)
         BE    DSKDUMPD
         LA    R7,1(,R7)
         CH    R7,=H'255'          Identifiers need not be unique
         BNH   DSKPRINT
         B     DSKDUMPD
DSKALONE CLM   R1,3,=AL1(0,NORECORD)
         BNE   DSKERROR
DSKDUMPD WTO   'RECORDS PRINTED AFTER RECORD ZERO: ',(R7,D)
         EXIT
DSKWHERE TM    TCBIOB+IOBSENSE-IOBLOCK,REJECTED
         BZ    DSKERROR
         WTO   (R2,X,3),' IS NOT A DISK WITH THAT CYLINDER AND HEAD'
         GIVEUP
DSKSMALL WTO   'THAT NEEDS 96K OF STORAGE'
         GIVEUP
*
DSKROOM  EQU   20480
DSKFIND  CCW   CMDSEEK,DSKSEEK,CC,6
         CCW   CMDSRCH,DSKID,CC,L'DSKID
         CCW   CMDTIC,*-8,0,1
         CCW   CMDRKD,DSKDSCB,SLI,L'DSKDSCB
DSKZERO  CCW   CMDSEEK,DSKSEEK,CC,6
         CCW   CMDRR0,USERAREA,SLI,DSKROOM
DSKAFTER CCW   CMDSEEK,DSKSEEK,CC,6
         CCW   CMDSRCH,DSKPRIOR,CC,L'DSKPRIOR
         CCW   CMDTIC,*-8,0,1
         CCW   CMDRCKD,USERAREA,SLI,DSKROOM
DSKSEEK  DC    H'0'
DSKID    DC    XL5'00'             CCHHR
DSKPRIOR DC    XL5'00'
DSKEND   DC    XL4'00',X'00'
DSKDSCB  DC    XL140'00'
         LTORG
