         TITLE 'I/O supervisor'
* This goes on in the nucleus. A unit has one request at a time, and a
* UCB only while it needs one, so any address may be used.
         USING IOBLOCK,R8
         USING UCB,R9
*
EXCPSVC  LR    R8,R1
         LH    R2,IOBUNIT
         BAL   R14,GETUCB
         LA    R1,UCBFREE
         TM    UCBFREE,POSTED
         BZ    RETRY
         MVI   UCBFREE,0
         ST    R8,UCBIOB
         ST    R11,UCBTASK
         MVC   UCBCAW,IOBCCW
         TM    FRMPSW+1,PROBLEM    A program's I/O has its own key
         BZ    *+10
         MVZ   UCBCAW(1),FRMPSW+1
         XC    IOBECB,IOBECB
         XC    IOBSENSE,IOBSENSE
         XC    IOBLAST(8),IOBLAST
         BAL   R14,STARTIO
         B     DISPATCH
*
ATTNSVC  LR    R2,R0
         BAL   R14,GETUCB
         ST    R1,UCBATTN
         ST    R11,UCBATASK
         B     DSPFRAME
*
HALTSVC  LR    R8,R1
         LH    R2,IOBUNIT
         BAL   R7,FINDUCB
         B     DSPFRAME
         C     R8,UCBIOB
         BNE   DSPFRAME
         LA    R14,DISPATCH
HALT     TM    UCBSTATE,SENSING    It is all but over
         BOR   R14
         OI    UCBSTATE,HALTING
         TM    UCBSTATE,STARTED
         BZ    FINISH
         LH    R2,UCBUNIT
         HDV   0(R2)
         BR    R14
*
* Cuts the task at R11 off from every unit. Returns by R6.
PURGE    L     R9,=A(UCBS)
PRGNEXT  C     R11,UCBATASK
         BNE   *+10
         XC    UCBATTN(8),UCBATTN
         C     R11,UCBTASK
         BNE   PRGSTEP
         LA    R8,ORPHAN           Its own IOB may soon be overlaid
         L     R2,UCBIOB
         MVC   ORPHAN,0(R2)
         ST    R8,UCBIOB
         BAL   R14,HALT
PRGSTEP  LA    R9,UCBLEN(,R9)
         C     R9,=A(UCBSEND)
         BL    PRGNEXT
         BR    R6
*
* Puts the UCB of the unit in R2 in R9, and returns to 4(R7); or to
* 0(R7) if it has none.
FINDUCB  L     R9,=A(UCBS)
         LA    R4,UCBLEN
         L     R5,=A(UCBSEND-1)
FINDNEXT CH    R2,UCBUNIT
         BE    4(,R7)
         BXLE  R9,R4,FINDNEXT
         BR    R7
*
* The same, taking an unused UCB if need be. They are taken in turn,
* so that units in steady use keep theirs.
GETUCB   BAL   R7,FINDUCB
         B     *+6
         BR    R14
         L     R9,LASTUCB
         LA    R3,UCBCOUNT
GETNEXT  BXLE  R9,R4,*+8
         L     R9,=A(UCBS)
         CLC   UCBTASK(8),=XL8'00' Neither a request nor attention
         BE    GETFOUND
         BCT   R3,GETNEXT
         B     BADARG
GETFOUND ST    R9,LASTUCB
         STH   R2,UCBUNIT
         BR    R14
*
IOINT    SUSPEND IOOLD
         LH    R2,IOOLD+2
         BAL   R7,FINDUCB
         B     IOSTRAY
         BAL   R14,STATUS
         B     IOQUEUE
IOSTRAY  TM    CSW+4,STATTN
         BZ    IOQUEUE
         STH   R2,STRAY+2
         OI    STRAY,POSTED
IOQUEUE  CLI   ANYQUEUE,0          Any interruption may free a path
         BE    DISPATCH
         MVI   ANYQUEUE,0
         L     R9,=A(UCBS)
IOQNEXT  TM    UCBSTATE,QUEUED
         BZ    *+8
         BAL   R14,STARTIO
         LA    R9,UCBLEN(,R9)
         C     R9,=A(UCBSEND)
         BL    IOQNEXT
         B     DISPATCH
*
* The routines below work on the UCB at R9, and return by R14.
STARTIO  L     R8,UCBIOB
         LH    R2,UCBUNIT
         NI    UCBSTATE,255-QUEUED-STARTED
         MVC   CAW,UCBCAW
         XC    CSW,CSW
         SIO   0(R2)
         BC    4,SIOSTORE
         BC    2,SIOQUEUE
         BC    1,SIONONE
         OI    UCBSTATE,STARTED
         BR    R14
SIOSTORE TM    CSW+4,STBUSY
         BO    SIOBUSY
         CLC   CSW+4(2),=AL1(STATTN,0)
         BE    SIOBUSY
         OI    UCBSTATE,STARTED    An immediate command, or an error
         B     STATUS
SIOBUSY  BAL   R7,NOTIFY
         TM    CSW+4,STATTN+STCUE+STCE+STDE
         BNZ   STARTIO             Old status, which is now cleared
SIOQUEUE OI    UCBSTATE,QUEUED
         MVI   ANYQUEUE,1
         BR    R14
SIONONE  MVI   IOBECB,IONOUNIT
         B     RELEASE
*
* Takes the status in the CSW.
STATUS   TM    UCBSTATE,STARTED
         LR    R7,R14
         BZ    NOTIFY
         TM    CSW+5,CHPCI
         BZ    *+8
         BAL   R7,NOTIFYIT
         TM    CSW+4,STATTN
         BZ    *+8
         BAL   R7,NOTIFY
         L     R8,UCBIOB
         TM    UCBSTATE,SENSING
         BO    SENSED
         TM    IOBSTAT,STCE
         BO    *+16
         MVC   IOBLAST,CSW
         MVC   IOBCOUNT,CSW+6
         OC    IOBSTAT(2),CSW+4
         TM    IOBSTAT,STDE
         BO    OVER
         TM    IOBSTAT,STCE
         BOR   R14                 Device end is yet to come
         TM    IOBSTAT,STUC+STUE
         BNZ   OVER
         TM    IOBCHAN,CHERRORS
         BZR   R14
OVER     TM    IOBSTAT,STUC
         BZ    FINISH
         OI    UCBSTATE,SENSING
         XC    UCBDATA,UCBDATA
         LA    R2,UCBSENSE
         ST    R2,UCBCAW
         B     STARTIO
SENSED   TM    CSW+4,STDE+STUC
         BZR   R14
         MVC   IOBSENSE,UCBDATA
*
FINISH   MVI   IOBECB,IOHALTED
         TM    UCBSTATE,HALTING
         BO    RELEASE
         MVI   IOBECB,IOFAILED
         TM    IOBSTAT,STUC
         BO    RELEASE
         TM    IOBCHAN,CHERRORS
         BNZ   RELEASE
         MVI   IOBECB,IODONE
RELEASE  MVI   UCBSTATE,0
         XC    UCBIOB(12),UCBIOB   With UCBCAW and UCBTASK
         OI    UCBFREE,POSTED
         BR    R14
*
* Passes on attention or device end that no request caused. Returns
* by R7.
NOTIFY   TM    CSW+4,STATTN+STDE
         BZR   R7
NOTIFYIT ICM   R2,15,UCBATTN
         BZR   R7
         OI    0(R2),POSTED
         OC    3(1,R2),CSW+4
         BR    R7
*
STRAY    DC    F'0'                ECB: attention from an unknown unit
LASTUCB  DC    A(UCBSEND)
ORPHAN   DC    XL(IOBLEN)'00'
ANYQUEUE DC    X'00'
         LTORG
*
UCBCOUNT EQU   48
UCBS     CSECT
         DC    (UCBCOUNT)XL(UCBLEN)'00'
UCBSEND  EQU   *
