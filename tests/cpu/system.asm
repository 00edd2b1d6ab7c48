* Privileged instructions, protection, translation and program events.
* Each case ends in an interruption, and punches a card: the old PSW,
* the code, the code that the architecture calls for, locations 144 to
* 159, registers 1 to 6, and 16 bytes of the work area.
         MACRO
         CASE  &CODE
         SVC   0                   Ends the case before
         DC    AL2(X'&CODE')       The handler goes on after this
         MEND
SYSTEM   START 0
         USING SYSTEM,0
WORK     EQU   X'5FF0'             16 bytes before the absent page
         DC    X'00080000',A(BEGIN)
         ORG   SYSTEM+96
         DC    X'00080000',A(CALLED),X'00080000',A(CHECKED)
         ORG   SYSTEM+512
BEGIN    L     10,=A(X'8000')      The next card
         L     9,=A(WORK)
         LA    11,FIRST
         B     NEXT
CALLED   MVC   0(8,10),32
         MVC   8(4,10),136
         B     RECORD
CHECKED  MVC   0(8,10),40
         MVC   8(4,10),140
RECORD   MVC   12(2,10),0(11)
         MVC   16(16,10),144
         NC    17(3,10),=X'FFF800' The byte index is unpredictable
         STM   1,6,32(10)
         MVC   56(16,10),0(9)
         LA    10,80(10)
FIND     LA    11,2(11)            Look for the next case's SVC
         CLC   0(2,11),=X'0A00'
         BNE   FIND
         LA    11,2(11)
NEXT     XC    136(24),136
         MVC   0(16,9),=CL16'0123456789ABCDEF'
         LM    1,6,=F'1,2,3,4,5,6'
         LCTL  8,11,=4F'0'
         LCTL  0,1,SMALL
         SR    7,7
         SPM   7
         B     2(11)
FIRST    DC    H'2'
         LPSW  PROBLEM
INPROB   SSM   0
         CASE  06
         LPSW  4
         CASE  06
         LPSW  UNASSIGN
         CASE  06
         STOSM 0(9),X'80'
         CASE  13
         LCTL  0,0,=X'40000000'
         SSM   =X'00'
         CASE  00
         STOSM 0(9),X'04'
         STNSM 1(9),X'FB'
         STCTL 0,1,8(9)
         CASE  05
         L     2,=A(X'F00000')
         SSK   1,2
         CASE  00                  Reference and change
         L     2,=A(X'7000')
         LA    1,X'30'
         SSK   1,2
         L     7,0(2)
         ISK   3,2
         ST    7,0(2)
         ISK   4,2
         RRB   0(2)
         ISK   5,2
         CASE  04                  A store that runs into another key
         L     2,=A(X'7000')
         SPKA  X'30'
         MVC   2040(16,2),0(9)
         CASE  04                  Fetch protection
         L     2,=A(X'7000')
         LA    1,X'38'
         SSK   1,2
         SPKA  X'20'
         IPK
         L     3,=A(X'7000')
         L     4,0(3)
         CASE  40
         LCTL  8,8,=X'00000400'
         MC    1,4
         MC    X'123'(9),5
         CASE  00                  Each page and segment size
         LRA   1,X'123'(9)
         LCTL  0,1,LARGE
         LRA   2,5(9)
         LCTL  0,1,BIGSEG
         LRA   3,5(9)
         LCTL  0,1,BIGBOTH
         LRA   4,5(9)
         CASE  00
         L     2,=A(X'10000')
         LRA   1,0(2)
         CASE  00
         L     2,=A(X'24000')
         LRA   1,0(2)
         CASE  00
         L     2,=A(X'100000')
         LRA   1,0(2)
         CASE  12
         LCTL  0,0,=X'00C00000'
         LRA   1,0
         CASE  12
         L     2,=A(X'30000')
         STOSM 0(9),X'04'
         L     1,0(2)
         CASE  10
         L     2,=A(X'10000')
         STOSM 0(9),X'04'
         L     1,0(2)
         CASE  11                  Operands that cross into the page
         STOSM 0(9),X'04'
         LM    1,6,0(9)
         CASE  11
         STOSM 0(9),X'04'
         ST    1,14(9)
         CASE  11
         LCTL  0,1,LARGE
         STOSM 0(9),X'04'
         MVC   4(20,9),0
         CASE  11
         STOSM 0(9),X'04'
         EX    0,CROSS
         CASE  11                  An instruction that does
         MVC   14(2,9),=X'4110'
         STOSM 0(9),X'04'
         B     14(9)
         CASE  00                  Only the bytes used need be there
         MVC   0(4,9),=X'04050607'
         STOSM 15(9),X'04'
         TR    0(4,9),4(9)
         CASE  11                  Moved as far as the page
         LA    2,8(9)
         LA    3,100
         LA    4,BEGIN
         LA    5,100
         STOSM 0(9),X'04'
         MVCL  2,4
         CASE  80                  The four program events
         LCTL  9,9,=X'80000000'
         STOSM 0(9),X'40'
         BZ    *+4
         CASE  80
         LCTL  9,11,=A(X'40000000',FETCHED,FETCHED)
         STOSM 0(9),X'40'
         LR    1,2
FETCHED  LA    2,9
         CASE  80
         LCTL  9,11,=A(X'20000000',WORK+7,WORK+7)
         STOSM 0(9),X'40'
         ST    1,0(9)
         ST    2,4(9)
         CASE  80
         LCTL  9,9,=X'10000800'
         STOSM 0(9),X'40'
         LR    3,1
         LR    4,1
         CASE  00
         MVCIN 0(4,9),15(9)
         STAP  4(9)
         STPX  8(9)
         BASR  1,0
         CASE  00
         L     2,=A(X'8000')
PUNCH    STCM  2,7,CCW+1
         MVC   72(4),=A(CCW)
         SIO   X'00D'
         BNZ   *-4
         TIO   X'00D'
         BNZ   *-4
         LA    2,80(2)
         CR    2,10
         BL    PUNCH
         LPSW  DONE
CROSS    XC    12(8,9),0(9)
CCW      CCW   X'01',0,X'20',80
DONE     DC    X'000A000000000000'
PROBLEM  DC    X'00090000',A(INPROB)
UNASSIGN DC    X'0008000080000ABC'
SMALL    DC    X'00400000',A(SEGS2K)
LARGE    DC    X'00800000',A(SEGS4K)
BIGSEG   DC    X'00500000',A(SEGS2K)
BIGBOTH  DC    X'00900000',A(SEGS4K)
         LTORG
         ORG   SYSTEM+X'E00'
* Whole, invalid, one sixteenth long, and with a bit that must be zero.
SEGS2K   DC    X'F0',AL3(PAGES2K),F'1',A(PAGES2K),X'01',AL3(PAGES2K)
         ORG   SEGS2K+64
SEGS4K   DC    X'F0',AL3(PAGES4K),F'1'
PAGES2K  DC    AL2(0,8,16,24,32,40,48,56,64,72,80,88,4,4)
         DS    0D
PAGES4K  DC    AL2(0,16,32,48,64,80,8)
         END
