* Runs disk channel programs on unit 160, and punches a card for each:
* its CSW, sense bytes 0 and 1, and the first 70 bytes that it read.
         MACRO
         CASE  &TRACK
.* Begins a channel program with a seek, and enters it in the list.
LIST     CSECT
         DC    A(C&SYSNDX)
DISK     CSECT
C&SYSNDX CCW   X'07',&TRACK,CC,6
         MEND
         MACRO
         FIND  &ARG,&CODE,&LENGTH
.* A search, repeated until it is satisfied.
         CCW   X'&CODE',&ARG,CC,&LENGTH
         CCW   X'08',*-8,0,1
         MEND
DISK     START X'800'
         REGS
CC       EQU   X'40'
SLI      EQU   X'20'
CD       EQU   X'80'
SKIP     EQU   X'10'
CSW      EQU   64
CAW      EQU   72
BEGIN    BALR  R12,0
         USING *,R12
         L     R2,=A(LIST)
NEXT     ICM   R1,15,0(R2)
         BZ    FINISH
         XC    CARD(80),CARD
         LA    R3,X'160'
         BAL   R14,EXECUTE
         MVC   CARD(8),CSW
         LA    R1,SENSE
         BAL   R14,EXECUTE
         LA    R1,PUNCH
         LA    R3,X'00D'
         BAL   R14,EXECUTE
         LA    R2,4(,R2)
         B     NEXT
FINISH   LPSW  WAIT
* Runs the channel program at R1 on unit R3, and leaves its first CSW.
EXECUTE  ST    R1,CAW
DRAIN    TIO   0(R3)
         BNZ   DRAIN
         XC    CSW(8),CSW
         SIO   0(R3)
         BNZR  R14
POLL     TIO   0(R3)
         BC    2,POLL
         BR    R14
         LTORG
         DS    0D
WAIT     DC    X'0002000000000ACE'
SENSE    CCW   X'04',CARD+8,SLI,2
PUNCH    CCW   X'01',CARD,SLI,80
CARD     DS    CL10
IN       DS    CL70
T10      DC    X'000000010000'         The sample tracks
T11      DC    X'000000010001'
T20      DC    X'000000020000'         Empty ones
T21      DC    X'000000020001'
FAR      DC    X'000007000000'
ID100    DC    X'0001000000'
ID101    DC    X'0001000001'
ID102    DC    X'0001000002'
ID103    DC    X'0001000003'
ID109    DC    X'0001000009'
ID113    DC    X'0001000103'
ID114    DC    X'0001000104'
ID200    DC    X'0002000000'
ID201    DC    X'0002000001'
ID210    DC    X'0002000100'
KEY02    DC    X'C102'
KEY12    DC    X'C112'
NOWRITE  DC    X'40'
NOSEEK   DC    X'18'
ANYWRITE DC    X'C0'
BADMASK  DC    X'20'
NEWDATA  DC    C'KYNEW DATA'
RECORD1  DC    X'0002000001020004',C'K1DATA'
RECORD2  DC    X'0002000002000003',C'TWO'
HUGE     DC    X'0002000002007000'
SEGMENT1 DC    X'0002000001000004',C'OVER'
SEGMENT2 DC    X'0002000101000004',C'FLOW'
NEWR0    DC    X'0002000000000008',C'CAPACITY'
* Reads
         CASE  T10
         CCW   X'1A',IN,CC,5
         CCW   X'16',IN+5,CC,16
         CCW   X'1E',IN+21,CC,18
         CCW   X'12',IN+39,CC,8
         CCW   X'0E',IN+47,CC,10
         CCW   X'06',IN+57,0,8
         CASE  T10                     A long count
         FIND  ID102,31,5
         CCW   X'06',IN,0,20
         CASE  T10                     A short count
         FIND  ID102,31,5
         CCW   X'0E',IN,0,4
         CASE  T10                     Data chaining and skipping
         FIND  ID101,31,5
         CCW   X'1E',IN,CD,8
         CCW   0,IN,CD+SKIP,2
         CCW   0,IN+20,0,8
         CASE  T10                     Record zero's data
         FIND  ID100,31,5
         CCW   X'06',IN,CC,8
         CCW   X'12',IN+8,0,8
         CASE  T10                     Round the track
         FIND  ID103,31,5
         CCW   X'1E',IN,0,18
         CASE  T10                     On to the next track
         FIND  ID103,31,5
         CCW   X'9E',IN,0,18
         CASE  T10
         FIND  ID103,31,5
         CCW   X'9A',IN,CC,5
         CCW   X'16',IN+5,0,16
         CASE  T11                     End of file
         FIND  ID113,31,5
         CCW   X'1E',IN,SLI,20
         CASE  T11
         FIND  ID114,31,5
         CCW   X'06',IN,SLI,20
         CASE  T20                     An empty track
         CCW   X'06',IN,SLI,20
* Searches
         CASE  T10
         FIND  T10+2,39,4
         CCW   X'16',IN,0,16
         CASE  T10
         CCW   X'1A',IN,CC,5
         FIND  ID101,51,5
         CCW   X'06',IN,0,8
         CASE  T10
         CCW   X'1A',IN,CC,5
         FIND  ID102,71,5
         CCW   X'06',IN,0,8
         CASE  T10
         CCW   X'1A',IN,CC,5
         FIND  KEY02,49,2
         CCW   X'06',IN,0,8
         CASE  T10
         CCW   X'1A',IN,CC,5
         CCW   X'92',IN,CC,8
         CCW   X'A9',KEY12,CC,2
         CCW   X'08',*-16,0,1
         CCW   X'06',IN+8,0,8
         CASE  T10                     Status modifier skips a CCW
         CCW   X'1A',IN,CC,5
         CCW   X'31',ID100,CC,5
         CCW   X'1A',IN+5,0,5
         CCW   X'12',IN+10,0,8
         CASE  T10                     No record found
         FIND  ID109,31,5
         CASE  T10                     End of cylinder
         FIND  ID109,B1,5
* File masks and chaining rules
         CASE  T10
         CCW   X'1F',NOSEEK,CC,1
         FIND  ID109,B1,5
         CASE  T10
         CCW   X'1F',NOSEEK,CC,1
         CCW   X'1B',T11,0,6
         CASE  T10
         CCW   X'1F',NOWRITE,CC,1
         FIND  ID101,31,5
         CCW   X'05',NEWDATA,0,8
         CASE  T10
         CCW   X'1F',BADMASK,0,1
         CASE  T10
         CCW   X'05',NEWDATA,0,8
         CASE  T10
         FIND  T10+2,39,4
         CCW   X'15',NEWR0,0,16
         CASE  T10
         CCW   X'07',FAR,0,6
         CASE  T10
         CCW   X'FF',IN,0,1
* Writes
         CASE  T10
         FIND  ID102,31,5
         CCW   X'0D',NEWDATA,CC,10
         FIND  ID102,31,5
         CCW   X'0E',IN,0,10
         CASE  T10
         FIND  NEWDATA,29,2
         CCW   X'05',NEWDATA,CC+SLI,3
         FIND  ID102,31,5
         CCW   X'0E',IN,0,10
         CASE  T20
         CCW   X'1F',ANYWRITE,CC,1
         FIND  T20+2,39,4
         CCW   X'15',NEWR0,CC,16
         CCW   X'1D',RECORD1,CC,14
         CCW   X'1D',RECORD2,CC+SLI,9
         CCW   X'16',IN,CC,16
         CCW   X'1E',IN+16,CC,14
         CCW   X'1E',IN+30,0,11
         CASE  T20                     More than a track holds
         FIND  ID201,31,5
         CCW   X'1D',HUGE,SLI,8
         CASE  T20
         FIND  ID201,31,5
         CCW   X'11',RECORD2,CC,11
         FIND  ID201,31,5
         CCW   X'12',IN,0,8
* An overflow record
         CASE  T20
         FIND  ID200,31,5
         CCW   X'01',SEGMENT1,0,12
         CASE  T21
         FIND  ID210,31,5
         CCW   X'1D',SEGMENT2,0,12
         CASE  T20
         FIND  ID201,31,5
         CCW   X'06',IN,0,8
         CASE  T20
         FIND  ID201,31,5
         CCW   X'05',NEWDATA,0,8
         CASE  T21
         FIND  ID210,31,5
         CCW   X'1E',IN,0,12
LIST     CSECT
         DC    A(0)
         END   BEGIN
