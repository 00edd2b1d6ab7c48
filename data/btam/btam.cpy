* The Basic Telecommunications Access Method. Copy this in after the
* PROGRAM statement. docs/teleprocessing.md describes its macros.
*
* It is part of the program, and uses the starter system's EXCP. What
* IBM's did in appendages is done by a subtask, which the first OPEN
* starts. One task at a time is inside BTAM, and holds $LOCK.
*
* Registers:  R2 DECB   R3 IOB   R4 DCB   R5 CCW   R6 device I/O module
*             R11, R14 links     R12, R10 bases
         GBLC  &BTSECT,&BTSAVE
         GBLB  &BTSMALL
         AIF   ('&BTSAVE' NE '').BTSAVED
&BTSAVE  SETC  '12'                where, from R13, registers are saved
.BTSAVED BTMARK
         PUSH  USING,PRINT
         PRINT OFF
         DROP
         DCBD
$BTAM    CSECT
         USING $BTAM,R12
         USING $BTAM+4095,R10
         USING IECTDECB,R2
         USING IECTIOB,R3
         USING IHADCB,R4
         STM   R14,R12,&BTSAVE.(R13)
         LR    R12,R15
         LA    R10,4095(,R12)
         LR    R2,R0
         LA    R3,0(,R1)
         TAKE  $LOCK
         LR    R0,R2
         LR    R1,R3
         L     R15,4(,R14)
         BR    R15
$RETURN0 SR    R15,R15
$RETURN  LR    R2,R1
         POST  $LOCK
         LR    R1,R2
         L     R14,&BTSAVE.(,R13)
         LM    R2,R12,&BTSAVE+16(R13)
         B     14(,R14)
$LOCK    DC    0F'0',AL1($POSTED,0,0,0)
*
         COPY  BTOPEN
         COPY  BTSERVE
         COPY  BTBUILD
         COPY  BTEND
         COPY  BTERROR
         COPY  BTLISTS
         COPY  BTIDENT
         COPY  BTBUFFER
         COPY  BTRING
         LTORG
         AIF   (&BTSMALL).BTSMALL
         COPY  BTTEST
         AGO   .BTDEVS
.BTSMALL ANOP
$TESTS   EQU   $POSTNOW
.BTDEVS  ANOP
         COPY  BTMODELS
         COPY  BTDEVS
         POP   USING,PRINT
&BTSECT  CSECT
