* The Basic Telecommunications Access Method. Copy this in after the
* PROGRAM statement. docs/teleprocessing.md describes its macros.
*
* It runs as part of the program, on the starter system's EXCP. What
* IBM's did at channel end is done while the program is in WAIT or
* TWAIT.
*
* Registers:  R2 DECB   R3 IOB   R4 DCB   R5 CCW   R6 device I/O module
*             R11, R14 links     R12, R10 bases
         GBLB  &BTAM
         GBLC  &BTSECT
&BTAM    SETB  1
         BTMARK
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
         STM   R14,R12,12(R13)
         LR    R12,R15
         LA    R10,4095(,R12)
         LA    R1,0(,R1)
         L     R15,4(,R14)
         BR    R15
$RETURN0 SR    R15,R15
$RETURN  L     R14,12(,R13)
         LM    R2,R12,28(R13)
         B     14(,R14)
*
         COPY  BTOPEN
         COPY  BTBUILD
         COPY  BTEND
         COPY  BTERROR
         COPY  BTLISTS
         COPY  BTBUFFER
         LTORG
         COPY  BTMODELS
         COPY  BTDEVS
         POP   USING,PRINT
&BTSECT  CSECT
