         TITLE 'The spool of a remote job'
* Two files in a work area of the system disk. A record is a printer's
* command, the length of the text, and the text padded with blanks.
SPOOL    MODULE
CMDWCKD  EQU   X'1D'               Write count, key and data
SPLHEADS EQU   12
SPLTRACK EQU   25                  Records to a track
SPLMOST  EQU   SPOOLLEN*SPLHEADS*SPLTRACK
SPLSPARE EQU   20                  Left for a job's last messages
*
SPLFILE  DSECT
SPLCCWS  DS    3D
SPLMOVE  DS    D
SPLCOUNT DS    F                   Records written,
SPLTAKEN DS    F                   and read
SPLFIRST DS    H                   Its first cylinder
SPLSEEK  DS    H
SPLPRIOR DS    XL5                 The record before the one wanted
SPLID    DS    XL5
         DS    XL3
SPLCMD   DS    X
SPLSIZE  DS    X
SPLTEXT  DS    CL(L'FRMLINE)
SPLDATAZ EQU   *-SPLCMD
SPLRECZ  EQU   *-SPLID
         DS    0D
SPLLEN   EQU   *-SPLFILE
SPOOL    CSECT
         USING SPLFILE,R9
*
* SPOOLPUT: adds the R0 bytes at R1. The caller's R15 has the file's
* number and the command, in its last two bytes.
SPLPUT   ENTER
         LR    R4,R1
         LR    R5,R0
         SR    R0,R0
         IC    R0,FRMR15+2-FRAME(,R10)
         BAL   R14,SPLFIND
         L     R3,SPLCOUNT
         CH    R3,=Y(SPLMOST)
         BNL   SPLRC4
         MVC   SPLCMD,FRMR15+3-FRAME(R10)
         STC   R5,SPLSIZE
         LA    R6,SPLTEXT
         LA    R7,L'SPLTEXT
         ICM   R5,8,BLANKS
         MVCL  R6,R4
         MVI   SPLMOVE,CMDWCKD
         BAL   R14,SPLDISK
         ST    R6,SPLCOUNT
         CH    R6,=Y(SPLMOST-SPLSPARE)
         BH    SPLRC4
         RESUME
SPLRC4   RESUME RC=4
SPLRC8   RESUME RC=8
*
* SPOOLGET: reads the next record of the file R0 into the line at R1,
* and gives its length in R0 and its command in R1. R15 is 0, or 4 at
* the end, or 8.
SPLGET   ENTER
         LR    R8,R1
         BAL   R14,SPLFIND
         L     R3,SPLTAKEN
         C     R3,SPLCOUNT
         BNL   SPLRC4
         MVI   SPLMOVE,CMDRCKD
         BAL   R14,SPLDISK
         ST    R6,SPLTAKEN
         MVC   0(L'SPLTEXT,R8),SPLTEXT
         SR    R0,R0
         IC    R0,SPLSIZE
         SR    R1,R1
         IC    R1,SPLCMD
         RESUME
*
SPLFIND  LR    R9,R0
         MH    R9,=Y(SPLLEN)
         LA    R9,SPLIN(R9)
         BR    R14
*
* Moves the record numbered R3, and leaves the next number in R6.
SPLDISK  LA    R6,1(,R3)
         SR    R2,R2
         D     R2,=A(SPLTRACK)
         STC   R2,SPLPRIOR+4
         LA    R4,1(,R2)
         SR    R2,R2
         D     R2,=A(SPLHEADS)
         AH    R3,SPLFIRST
         STH   R3,SPLPRIOR
         STH   R2,SPLPRIOR+2
         MVC   SPLID(4),SPLPRIOR
         STC   R4,SPLID+4
         LH    R2,SYSDISK
         DOIO  (R2),SPLCCWS,ERROR=SPLRC8
         BR    R14
         LTORG
*
         MACRO
&NAME    SPOOLED &CYL
&NAME    CCW   CMDSEEK,&NAME+SPLSEEK-SPLFILE,CC,6
         CCW   CMDSRCH,&NAME+SPLPRIOR-SPLFILE,CC,L'SPLPRIOR
         CCW   CMDTIC,*-8,0,1
         CCW   CMDRCKD,&NAME+SPLID-SPLFILE,0,SPLRECZ
         DC    2F'0',Y(&CYL,0),XL11'00',AL2(SPLDATAZ)
         ORG   &NAME+SPLLEN
         MEND
SPLIN    SPOOLED SPOOLCYL
SPLOUT   SPOOLED SPOOLCYL+SPOOLLEN
