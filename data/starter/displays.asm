         TITLE 'Remote 2260s, on a 2848 and a start/stop line'
* The line's code is ASCII as the System/360 stores it, with bit 7 in
* two places. A message is what lies between the start symbol and the
* cursor, so each page ends with that symbol.
DISPLAYS MODULE
DISCOUNT EQU   2                   Displays greeted at the start
DISUNIT  EQU   X'A0'               The 2848, and its first display
DISSTX   EQU   X'02'
DISETX   EQU   X'03'
DISEOT   EQU   X'04'
DISACK   EQU   X'06'
DISNL    EQU   X'0A'
DISSTART EQU   X'BD'
         USING TERMINAL,R9
*
DISTASK  ENTER
         LR    R2,R1
         LA    R9,DISBLOCK
         LA    R3,255              Makes one table from the other
         SR    R4,R4
DISTURN  IC    R4,DISIN(R3)
         STC   R3,DISOUT(R4)
         BCT   R3,DISTURN
         MVI   DISOUT+C' ',X'40'
DISOPEN  DOIO  (R2),DISENABL,ERROR=DISSHUT
         LA    R7,DISUNIT
         LA    R8,DISCOUNT
DISGREET STC   R7,DISDEV
         MVC   TRMINPUT,BLANKS
         BAL   R14,DISSEND
         LA    R7,1(,R7)
         BCT   R8,DISGREET
*
DISPAUSE STIMER POLLWAIT,DISTIME
         WAIT  ECB=DISTIME
DISPOLL  DOIO  (R2),DISPOLLS,EOF=DISPAUSE,ERROR=DISFAULT
         LA    R5,L'DISINPUT-3     Without STX, the address and ETX
         SR    R5,R0
         BM    DISPAUSE
         DOIO  (R2),DISTAKEN,ERROR=DISFAULT
         MVC   DISDEV,DISINPUT+1
         TR    DISINPUT+2(L'TRMINPUT),DISIN
         LA    R4,DISINPUT+2
         ICM   R5,8,BLANKS
         LA    R6,TRMINPUT
         LA    R7,L'TRMINPUT
         MVCL  R6,R4
         BAL   R14,DISSEND
         B     DISPOLL
*
* A line that has dropped is enabled again.
DISFAULT TM    TCBIOB+IOBSENSE-IOBLOCK,REJECTED+NOTREADY
         BZ    DISPAUSE
DISSHUT  CH    R15,=H'12'
         BE    DISEXIT
         STIMER 10*POLLWAIT,DISTIME
         WAIT  ECB=DISTIME
         B     DISOPEN
DISEXIT  EXIT
*
* Answers TRMINPUT on the display DISDEV.
DISSEND  SUPCALL INQUIRE,(R9)
         MVI   TRMDATA,DISSTX
         LA    R4,TRMPAGE
         L     R5,TRMSIZE
         LA    R6,TRMDATA+1
         SR    R3,R3
DISCHAR  IC    R3,0(,R4)
         IC    R3,DISOUT(R3)
         STC   R3,0(,R6)
         LA    R4,1(,R4)
         LA    R6,1(,R6)
         BCT   R5,DISCHAR
         MVC   0(3,R6),=AL1(DISNL,DISSTART,DISETX)
         L     R5,TRMSIZE
         LA    R5,4(,R5)
         STH   R5,DISTEXT+6
         LA    R5,5
DISAGAIN DOIO  (R2),DISCALL,EOF=DISRETRY,ERROR=DISRETRY
         DOIO  (R2),DISTEXT,ERROR=DISRETRY
         CLI   DISREPLY,DISACK
         BE    DISOVER
DISRETRY BCT   R5,DISAGAIN
DISOVER  DOIO  (R2),DISRESET,ERROR=0(R14)
         BR    R14
*
DISENABL CCW   CMDENABL,0,SLI,1
DISPOLLS CCW   CMDWRITE,DISALL,CC+SLI,4
         CCW   CMDREAD,DISINPUT,SLI,L'DISINPUT
DISTAKEN CCW   CMDWRITE,DISYES,SLI,2
DISCALL  CCW   CMDWRITE,DISONE,CC+SLI,4
         CCW   CMDREAD,DISREPLY,SLI,L'DISREPLY
DISTEXT  CCW   CMDWRITE,DISBLOCK+TRMDATA-TERMINAL,CC+SLI,0
         CCW   CMDREAD,DISREPLY,SLI,L'DISREPLY
DISRESET CCW   CMDWRITE,DISALL,SLI,1
DISTIME  DC    F'0'
DISALL   DC    AL1(DISEOT,DISUNIT),X'FF40'   General poll
DISONE   DC    AL1(DISEOT,DISUNIT)
DISDEV   DC    AL1(DISUNIT),X'E0'            Erase/write
DISYES   DC    AL1(DISSTX,DISEOT)  Accepts a message, and ends there
DISREPLY DC    XL2'00'
*
DISIN    DC    256C' '             To EBCDIC
         ORG   DISIN+DISNL
         DC    AL1(NL)
         ORG   DISIN+X'43'
         DC    C'#$%&&''()*+,-./0123456789:;<=>?'
         ORG   DISIN+X'A0'
         DC    C'@ABCDEFGHIJKLMNOPQRSTUVWXYZ'
         ORG
DISOUT   DC    256X'40'            From EBCDIC
         LTORG
DISBLOCK DS    XL(TRMLEN)
DISINPUT DS    XL1000              A whole screen, if need be
