         TITLE 'Remote 3277s, on a 3271 and a BSC line'
* The cluster is unit 0. A message that is not acknowledged is sent
* again at the next poll. LINES calls these routines.
REMOTE   MODULE
REMREADY EQU   X'02'               Device end, in a status message
REMWRITE EQU   X'F1'               Commands
REMERASE EQU   X'F5'
REMDEVS  EQU   32
         USING TERMINAL,R9
*
REMPOLL  ENTER
         READ  (R9),TI,,REMINPUT,L'REMINPUT,REMALL,MF=E
         LINEWAIT
         BNZR  R10
         LA    R7,REMINPUT+L'REMINPUT-(REMKEYS+1)     Without ETX
         SH    R7,TRMDECB+DECCOUNT-IECTDECB
         IC    R6,TRMDECB+DECFLAGS-IECTDECB
         READ  (R9),TRV,,REMREPLY,L'REMREPLY,MF=E     And no more
         LINEWAIT
         BNZR  R10
         CLI   REMINPUT+1,STX
         BE    REMKEYED
         N     R6,=A(DECRVI)       Is it a status message?
         BZR   R10
         TM    REMSTATE,REMREADY
         BZR   R10
         MVC   TRMDEV,REMWHOSE     It has been switched on
         NI    TRMDEV,REMDEVS-1
REMGREET ENTER
         SR    R0,R0
         B     REMPAGE
REMKEYED MVC   TRMDEV,REMFROM
         NI    TRMDEV,REMDEVS-1
         LR    R0,R7
REMPAGE  LA    R15,REMKEYS
         SUPCALL PAGE3270,(R9)
         MVI   TRMHEAD+2,REMERASE
         B     REMSEND
*
REMNOTE  ENTER
         SUPCALL NOTE3270,(R9)
         MVI   TRMHEAD+2,REMWRITE
*
* Sends R0 bytes of TRMDATA. A display that refuses selection has status
* for the next poll to collect.
REMSEND  LR    R3,R0
         LA    R4,TRMDATA(R3)
         MVI   0(R4),ETX
         MVC   TRMHEAD(2),=AL1(STX,ESC)
         LA    R3,L'TRMHEAD+1(,R3)
         MVC   REMTO(1),TRMDEV
         L     R4,=A(SIXBITS)
         TR    REMTO(1),0(R4)
         MVC   REMTO+1(1),REMTO
         WRITE (R9),TIR,,TRMHEAD,(R3),REMONE,MF=E
         LINEWAIT
         BR    R10
*
REMALL   DFTRMLST AUTOLST,(40407F7F2D)  General poll
REMONE   DFTRMLST OPENLST,(606040402D)  Selection
REMTO    EQU   REMONE+2,2
REMREPLY DS    XL4
         LTORG
* After the list's index comes STX and the cluster, or SOH % R STX and
* the cluster.
REMINPUT DS    XL265
REMFROM  EQU   REMINPUT+3,1
REMKEYS  EQU   REMINPUT+4
REMWHOSE EQU   REMINPUT+6,1
REMSTATE EQU   REMINPUT+7,1
REMBLOCK TERMBLK REMLINE,REMPOLL,REMGREET,REMNOTE
