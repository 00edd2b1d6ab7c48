         TITLE 'Remote 3277s, on a 3271 and a BSC line'
* The cluster is unit 0. A message that is not acknowledged is sent
* again at the next poll, so most errors need only a new poll.
REMOTE   MODULE
CMDENABL EQU   X'27'
POLLWAIT EQU   30                  Hundredths of a second between polls
REMCOUNT EQU   2                   Displays greeted at the start
REMSOH   EQU   X'01'
REMSTX   EQU   X'02'
REMETX   EQU   X'03'
REMENQ   EQU   X'2D'
REMEOT   EQU   X'37'
REMREADY EQU   X'02'               Device end, in a status message
         USING TERMINAL,R9
*
REMTASK  ENTER
         LR    R2,R1
         LA    R9,REMBLOCK
REMOPEN  DOIO  (R2),REMENABL,ERROR=REMSHUT
         L     R7,=A(SIXBITS)
         LA    R8,REMCOUNT
REMGREET MVC   REMDEV(1),0(R7)
         SR    R0,R0
         BAL   R14,REMSEND
         LA    R7,1(,R7)
         BCT   R8,REMGREET
*
REMPAUSE STIMER POLLWAIT,REMTIME
         WAIT  ECB=REMTIME
REMPOLL  DOIO  (R2),REMPOLLS,EOF=REMPAUSE,ERROR=REMFAULT
         LA    R8,L'REMINPUT-4     Without STX, the addresses and ETX
         SR    R8,R0
         DOIO  (R2),REMACK,EOF=REMTAKEN,ERROR=REMFAULT
         B     REMPAUSE
REMTAKEN CLI   REMINPUT,REMSTX
         BE    REMKEYED
         CLC   REMINPUT(4),REMSTATS
         BNE   REMPOLL
         TM    REMINPUT+6,REMREADY
         BZ    REMPOLL
         MVC   REMDEV(1),REMINPUT+5     It has been switched on
         SR    R0,R0
         BAL   R14,REMSEND
         B     REMPOLL
REMKEYED MVC   REMDEV(1),REMINPUT+2
         LR    R0,R8
         BAL   R14,REMSEND
         B     REMPOLL
*
* A line that has dropped is enabled again.
REMFAULT TM    TCBIOB+IOBSENSE-IOBLOCK,REJECTED+NOTREADY
         BZ    REMPAUSE
REMSHUT  CH    R15,=H'12'
         BE    REMEXIT
         STIMER 10*POLLWAIT,REMTIME
         WAIT  ECB=REMTIME
         B     REMOPEN
REMEXIT  EXIT
*
* Answers R0 bytes of input from the display REMDEV. One that refuses
* selection has status for the next poll to collect.
REMSEND  LA    R15,REMINPUT+3
         SUPCALL PAGE3270,(R9)
         LR    R3,R0
         LA    R4,TRMDATA(R3)
         MVI   0(R4),REMETX
         MVC   TRMDATA-L'REMHEAD(L'REMHEAD),REMHEAD
         LA    R3,L'REMHEAD+1(,R3)
         STH   R3,REMTEXT+6
         MVC   REMDEV+1(1),REMDEV
         LA    R5,5
REMAGAIN DOIO  (R2),REMSELCT,ERROR=REMRETRY
         CLC   REMREPLY(2),REMACK0
         BNE   REMOVER
         DOIO  (R2),REMTEXT,EOF=REMOVER,ERROR=REMRETRY
         CLC   REMREPLY(2),REMACK1
         BE    REMOVER
REMRETRY BCT   R5,REMAGAIN
REMOVER  DOIO  (R2),REMRESET,ERROR=0(R14)
         BR    R14
*
REMENABL CCW   CMDENABL,0,SLI,1
REMPOLLS CCW   CMDWRITE,REMEND,CC+SLI,1
         CCW   CMDWRITE,REMALL,CC+SLI,5
         CCW   CMDREAD,REMINPUT,SLI,L'REMINPUT
REMACK   CCW   CMDWRITE,REMRVI,CC+SLI,2      Accepts it, and ends there
         CCW   CMDREAD,REMREPLY,SLI,L'REMREPLY
REMSELCT CCW   CMDWRITE,REMEND,CC+SLI,1
         CCW   CMDWRITE,REMONE,CC+SLI,5
         CCW   CMDREAD,REMREPLY,SLI,L'REMREPLY
REMTEXT  CCW   CMDWRITE,REMBLOCK+TRMDATA-TERMINAL-L'REMHEAD,CC+SLI,0
         CCW   CMDREAD,REMREPLY,SLI,L'REMREPLY
REMRESET CCW   CMDWRITE,REMEND,SLI,1
REMTIME  DC    F'0'
REMEND   DC    AL1(REMEOT)
REMALL   DC    X'40407F7F',AL1(REMENQ)       General poll
REMONE   DC    X'6060'                       Selection
REMDEV   DC    X'4040',AL1(REMENQ)
REMHEAD  DC    X'0227F5'           STX, escape, erase/write
REMSTATS DC    AL1(REMSOH),C'%R',AL1(REMSTX)
REMACK0  DC    X'1070'
REMACK1  DC    X'1061'
REMRVI   DC    X'107C'
REMREPLY DC    XL4'00'
         LTORG
REMBLOCK DS    XL(TRMLEN)
REMINPUT DS    XL264
