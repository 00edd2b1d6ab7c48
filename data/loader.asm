* The cards in front of a self-loading deck. Program load reads them
* from a card reader or a tape; they load the object deck that follows
* from the same unit, and start it.
*
* Three symbols are defined ahead of this source:
*   ORIGIN   where the loader is to run, clear of the program
*   ENTRY    the program's entry point
*   OWNPSW   1 if it starts with the PSW that it has at location 0
*
* A load that fails ends in a wait with address X'EEE'. Unless the
* program sets new PSWs of its own, a supervisor call ends in a wait
* with address X'060', and a program check in one with X'068'.
*
* The assembled text is the cards themselves, end to end.
CARDS    START 0
         REGS
CSW      EQU   X'40'
CAW      EQU   X'48'
SVCNEW   EQU   X'60'
ECUNIT   EQU   X'BA'               The load unit's address in EC mode
ECMODE   EQU   X'08'
READ     EQU   X'02'
TIC      EQU   X'08'
CC       EQU   X'40'
SLI      EQU   X'20'
DEVEND   EQU   X'04'
UNITCHK  EQU   X'02'
WIDTH    EQU   80
*
* The first card, of which program load reads 24 bytes.
         DC    A(0,ORIGIN+WIDTH)
         CCW   READ,ORIGIN,CC+SLI,WIDTH
         CCW   TIC,ORIGIN,0,1
         DC    CL56'LOADER'
*
* The second card reads the three that hold the loader proper.
         CCW   READ,ORIGIN+WIDTH,CC+SLI,WIDTH
         CCW   READ,ORIGIN+2*WIDTH,CC+SLI,WIDTH
         CCW   READ,ORIGIN+3*WIDTH,SLI,WIDTH
         DC    CL56'LOADER'
*
LOADER   BALR  R12,0
         USING *,R12
         LH    R2,2                The load unit
         MVC   SVCNEW(L'TRAPS),TRAPS
         MVC   SAVED,CSW           The program may load over these
NEXT     MVC   CAW(4),CCWADDR
START    SIO   0(R2)
         BC    6,START             Busy, or old status now cleared
         BC    1,FAILED
TEST     TIO   0(R2)
         BC    10,TEST             Working, or device end yet to come
         BC    1,FAILED
         TM    CSW+4,UNITCHK
         BNZ   FAILED
         TM    CSW+4,DEVEND
         BZ    TEST
         MVC   CSW(L'SAVED),SAVED
         CLC   CARD(4),ENDCARD
         BE    LOADED
         CLC   CARD(4),TEXTCARD
         BNE   NEXT
         L     R3,CARD+4           The address of the text
         LH    R4,CARD+10          and its length
         BCTR  R4,0
         EX    R4,MOVE
         MVC   SAVED,CSW
         B     NEXT
MOVE     MVC   0(0,R3),CARD+16
*
LOADED   EQU   *
         AIF   (OWNPSW).OWNPSW
         L     R15,ENTRYPT
         LA    R14,ENDED
         BR    R15
ENDED    LPSW  DONE-ENDED(R14)     A program that returns ends here
         AGO   .FAILED
.OWNPSW  LA    R3,2                Leave the unit's address where
         TM    1,ECMODE            program load would have put it
         BZ    *+8
         LA    R3,ECUNIT
         STH   R2,0(,R3)
         LPSW  0
.FAILED  ANOP
FAILED   LPSW  FAILURE
*
ENTRYPT  DC    A(ENTRY)
CCWADDR  DC    A(ORIGIN+WIDTH+READCCW-LOADER)
ENDCARD  DC    X'02',C'END'
TEXTCARD DC    X'02',C'TXT'
READCCW  CCW   READ,ORIGIN+WIDTH+CARD-LOADER,SLI,WIDTH
DONE     DC    X'00020000',A(0)
FAILURE  DC    X'00020000',A(X'EEE')
TRAPS    DC    0CL16' ',X'00020000',A(SVCNEW),X'00020000',A(SVCNEW+8)
         DC    (LOADER+3*WIDTH-*)X'00'
SAVED    EQU   *,12
CARD     EQU   *+16
         END
