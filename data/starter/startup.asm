         TITLE 'Start-up'
STARTUP  MODULE
         ENTER
         MVC   SYSDISK,IPLUNIT
         LCTL  0,0,STRCR0
*
* Gives programs' storage their key, until there is no more of it.
         MVC   PGMNEW+4(4),=A(STRSIZED)
         L     R2,USERLOW
         LA    R3,USERKEY
STRBLOCK SSK   R3,R2
         A     R2,=F'2048'
         C     R2,=A(X'1000000')
         BL    STRBLOCK
STRSIZED ST    R2,USERHIGH
         MVC   PGMNEW+4(4),=A(PGMINT)
*
         USING UCB,R9
         L     R9,=A(UCBS)
STRUCB   MVC   UCBSENSE,STRSENSE
         LA    R2,UCBDATA
         STCM  R2,7,UCBSENSE+1
         MVC   UCBUNIT,=H'-1'
         OI    UCBFREE,POSTED
         LA    R9,UCBLEN(,R9)
         C     R9,=A(UCBSEND)
         BL    STRUCB
*
         L     R1,=A(JOBTASK)
         BAL   R14,NEWTASK
         ST    R11,JOBTCB
         L     R4,=A(TASKLIST)
STRTASK  ICM   R1,15,0(R4)
         BZ    CLOCK               Which goes on to the dispatcher
         L     R0,4(,R4)
         BAL   R14,NEWTASK
         LA    R4,8(,R4)
         B     STRTASK
*
USERKEY  EQU   X'10'
STRCR0   DC    A(X'0840')          Clock comparator and INTRPT key
STRSENSE CCW   CMDSENSE,0,SLI,L'UCBDATA
         LTORG
