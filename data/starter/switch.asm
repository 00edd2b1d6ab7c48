         TITLE 'Message switching'
* Any terminal can send a line to any other, by the name that it has in
* the machine. A message is kept until its terminal has taken it, and
* then for as long as there is room. In each service R1 addresses the
* block of a line, whose TRMDEV says which terminal is meant.
SWITCH   MODULE
SWTKNOWN EQU   64                  Terminals
SWTSLOTS EQU   16                  Messages, in order of their age,
SWTKEPT  EQU   4                   and at most so many for one terminal
SWTSHOWN EQU   14                  Names in the list of terminals
*
SWTENTRY DSECT
SWTDEV   DS    0X
SWTBLOCK DS    A
SWTNAME  DS    CL8,C
SWTNAMEZ DS    X                   Its length
         DS    0F
SWTENTZ  EQU   *-SWTENTRY
SWTSLOT  DSECT
SWTTO    DS    A                   An entry
SWTSTATE DS    X
SWTSEEN  EQU   X'01'
SWTWAITS EQU   X'02'
SWTTRIED EQU   X'04'               It waits until the terminal is heard
SWTNEW   EQU   SWTWAITS+SWTTRIED
SWTALL   EQU   SWTSEEN+SWTNEW
SWTSIZE  DS    X
SWTTEXT  DS    CL78
SWTSLOTZ EQU   *-SWTSLOT
SWITCH   CSECT
         USING TERMINAL,R9
         USING SWTENTRY,R6
         USING SWTSLOT,R7
*
* Starts a service. Gives the terminal's entry in R6, and makes one if
* there is none. Keeps the caller's R0 in R8.
SWTENTER LR    R9,R1
         LR    R8,R0
         TAKE  SWTLOCK
         LR    R2,R9
         ICM   R2,8,TRMDEV
         LA    R6,SWTNAMES-SWTENTZ
SWTWHO   LA    R6,SWTENTZ(,R6)
         C     R2,SWTBLOCK
         BER   R14
         C     R6,SWTEND
         BL    SWTWHO
         ST    R2,SWTBLOCK
         MVC   SWTNAME(L'SWTNAME+1),BLANKS
         LH    R2,TRMUNIT
         SR    R3,R3
         IC    R3,TRMDEV
         FORMAT SWTNAME,(R2,X,3)
         CLI   TRMDEV,ONLYONE
         BE    SWTNAMED
         FORMAT SWTNAME,(R2,X,3),'.0.',(R3,D)
SWTNAMED STC   R0,SWTNAMEZ
         LA    R2,SWTENTZ(,R6)
         C     R2,=A(SWTNAMES+SWTKNOWN*SWTENTZ)
         BNLR  R14                 The last entry is only lent
         ST    R2,SWTEND
         BR    R14
*
* Steps R7 to the terminal's next message, and returns to 4(R14); or to
* 0(R14). SWTFIRST starts with the oldest.
SWTFIRST LA    R7,SWTQUEUE-SWTSLOTZ
SWTNEXT  LA    R7,SWTSLOTZ(,R7)
         C     R7,=A(SWTLAST)
         BHR   R14
         C     R6,SWTTO
         BNE   SWTNEXT
         B     4(,R14)
*
* ENROL: the terminal has been heard, so what it missed goes again.
SWTENROL ENTER
         BAL   R14,SWTENTER
         LA    R2,SWTWAITS
         B     SWTMARK
* GOTMSG: it has taken the messages that GETMSG gave.
SWTGOT   ENTER
         BAL   R14,SWTENTER
         LA    R2,SWTSEEN
SWTMARK  BAL   R14,SWTFIRST
         B     SWTLEAVE
SWTMARK1 CLI   SWTSTATE,SWTTRIED
         BNE   SWTMARK2
         STC   R2,SWTSTATE
         OI    TRMMAIL,POSTED
SWTMARK2 BAL   R14,SWTNEXT
         B     SWTLEAVE
         B     SWTMARK1
SWTLEAVE SR    R3,R3
SWTEXIT  POST  SWTLOCK
         LR    R0,R8
         LR    R15,R3
         SUPCALL RESUME
*
* GETMSG: finds a terminal of the line for which a message waits, and
* puts it in TRMDEV. Makes TRMPAGE of its messages whose states are in
* R0. R15 is 4 if there is none.
SWTGET   ENTER
         LR    R9,R1
         LR    R4,R0
         TAKE  SWTLOCK
         LA    R7,SWTQUEUE
SWTSEEK  L     R6,SWTTO
         CLI   SWTSTATE,SWTWAITS
         BNE   SWTSKIP
         CLM   R9,7,SWTBLOCK+1
         BE    SWTFOUND
SWTSKIP  LA    R7,SWTSLOTZ(,R7)
         C     R7,=A(SWTLAST)
         BNH   SWTSEEK
         MVI   TRMMAIL,0
         LA    R3,4
         B     SWTEXIT
SWTFOUND MVC   TRMDEV,SWTDEV
         LA    R8,TRMPAGE
         LA    R2,SWTTRIED
         BAL   R5,SWTLINES
         LA    R2,TRMPAGE
         SR    R8,R2
         ST    R8,TRMSIZE
         B     SWTLEAVE
*
* Adds at R8 the terminal's messages whose states are in R4. Those that
* have not been seen get the state in R2. Returns by R5.
SWTLINES BAL   R14,SWTFIRST
         B     0(,R5)
SWTLINE  EX    R4,SWTWHICH
         BZ    SWTLINE2
         MVC   0(L'SWTTEXT,R8),SWTTEXT
         SR    R0,R0
         IC    R0,SWTSIZE
         BAL   R14,SWTADDED
         CLI   SWTSTATE,SWTSEEN
         BE    SWTLINE2
         STC   R2,SWTSTATE
SWTLINE2 BAL   R14,SWTNEXT
         B     0(,R5)
         B     SWTLINE
SWTWHICH TM    SWTSTATE,0
*
* Ends a line of R0 characters at R8, which then points past it.
SWTADDED AR    R8,R0
         MVI   0(R8),NL
         LA    R8,1(,R8)
         BR    R14
*
* SENDMSG: obeys MSG NAME TEXT in TRMINPUT. The lines of its answer go
* at R0, which then points past them.
SWTSEND  ENTER
         BAL   R14,SWTENTER
         LR    R10,R6              The sender
         MVC   FRMLINE,BLANKS
         MVC   FRMLINE(L'TRMINPUT),TRMINPUT
         LA    R4,FRMLINE
         BAL   R14,SWTWORD
         LA    R4,3(,R4)           Past MSG
         BAL   R14,SWTWORD
         BE    SWTLIST
         MVC   FRMWORK,0(R4)
         OC    FRMWORK,BLANKS      In capitals
         LA    R6,SWTNAMES
         SR    R2,R2
SWTMATCH IC    R2,SWTNAMEZ
         EX    R2,SWTSAME          With the blank after it
         BE    SWTTOHIM
         LA    R6,SWTENTZ(,R6)
         C     R6,SWTEND
         BL    SWTMATCH
         FORMAT (R8),'THERE IS NO SUCH TERMINAL'
         BAL   R14,SWTADDED
         B     SWTLIST
SWTSAME  CLC   SWTNAME(0),FRMWORK
*
SWTTOHIM AR    R4,R2
         BAL   R14,SWTWORD
         BE    SWTLIST
         LA    R5,FRMLINE+L'TRMINPUT
SWTTRIM  BCTR  R5,0
         CLI   0(R5),C' '
         BE    SWTTRIM
         LA    R5,1(,R5)
         SR    R5,R4               The length of the text
*
* It takes the place of the terminal's oldest message if that has its
* share, and otherwise of the oldest that has been seen.
         LA    R3,SWTKEPT
         BAL   R14,SWTFIRST
         B     SWTANY
         LR    R1,R7
SWTCOUNT BCT   R3,SWTMORE
         LR    R7,R1
         CLI   SWTSTATE,SWTSEEN
         BE    SWTAGE
SWTFULL  FORMAT (R8),'NOT SENT: TOO MANY MESSAGES ARE WAITING'
         B     SWTSAID
SWTMORE  BAL   R14,SWTNEXT
         B     SWTANY
         B     SWTCOUNT
SWTANY   LA    R7,SWTQUEUE
SWTOLD   TM    SWTSTATE,SWTNEW
         BZ    SWTAGE
         LA    R7,SWTSLOTZ(,R7)
         C     R7,=A(SWTLAST)
         BNH   SWTOLD
         B     SWTFULL
SWTAGE   C     R7,=A(SWTLAST)
         BE    SWTFILE
         MVC   SWTSLOT(SWTSLOTZ),SWTSLOTZ(R7)
         LA    R7,SWTSLOTZ(,R7)
         B     SWTAGE
SWTFILE  ST    R6,SWTTO
         MVI   SWTSTATE,SWTWAITS
         IC    R3,SWTNAMEZ-SWTENTRY(,R10)
         N     R3,=F'255'
         FORMAT (R8),'FROM ',(SWTNAME-SWTENTRY(R10),C,(R3)),': ',      X
               (0(R4),C,(R5))
         MVC   SWTTEXT,0(R8)
         STC   R0,SWTSIZE
         CLI   SWTSIZE,L'SWTTEXT
         BNH   *+8
         MVI   SWTSIZE,L'SWTTEXT
         L     R3,SWTBLOCK
         OI    TRMMAIL-TERMINAL(R3),POSTED
         FORMAT (R8),'MESSAGE ACCEPTED FOR ',(SWTNAME,C,(R2))
SWTSAID  BAL   R14,SWTADDED
         B     SWTLEAVE
*
* Without a name and a text: who there is, and the sender's messages.
SWTLIST  LR    R6,R10
         FORMAT (R8),'ENTER MSG, A TERMINAL AND THE TEXT. THIS IS ',   X
               SWTNAME
         BAL   R14,SWTADDED
         LA    R6,SWTNAMES
         LA    R3,SWTSHOWN
SWTNAME1 MVC   0(L'SWTNAME+1,R8),SWTNAME
         LA    R8,L'SWTNAME+1(,R8)
         LA    R6,SWTENTZ(,R6)
         C     R6,SWTEND
         BNL   SWTNAME2
         CH    R3,=Y(SWTSHOWN/2+1)
         BNE   *+10
         SR    R0,R0
         BAL   R14,SWTADDED
         BCT   R3,SWTNAME1
SWTNAME2 SR    R0,R0
         BAL   R14,SWTADDED
         LR    R6,R10
         LA    R4,SWTSEEN
         BAL   R5,SWTLINES
         B     SWTLEAVE
*
* Passes over blanks at R4. The condition code is 0 at the line's end.
SWTWORD  LA    R0,FRMLINE+L'TRMINPUT
         CR    R4,R0
         BER   R14
         CLI   0(R4),C' '
         BNER  R14
         LA    R4,1(,R4)
         B     SWTWORD
*
SWTLOCK  DC    0F'0',AL1(POSTED,0,0,0)
SWTEND   DC    A(SWTNAMES)
         LTORG
SWTQUEUE DC    (SWTSLOTS)XL(SWTSLOTZ)'00'
SWTLAST  EQU   *-SWTSLOTZ
SWTNAMES DC    (SWTKNOWN)XL(SWTENTZ)'00'
