         TITLE 'Remote 2260s, on a 2848 and a start/stop line'
* The line's code is ASCII as the System/360 stores it, with bit 7 in
* two places. A message is what lies between the start symbol and the
* cursor, so each page ends with that symbol. LINES calls these
* routines.
DISPLAYS MODULE
DISFIRST EQU   X'A0'               The address of the first display
DISNL    EQU   X'0A'
DISSTART EQU   X'BD'
DISTRIES EQU   5
         USING TERMINAL,R9
*
DISPOLL  ENTER
         READ  (R9),TIR,,DISINPUT,L'DISINPUT,DISALL,MF=E
         LINEWAIT
         BNZR  R10
         LA    R5,L'DISINPUT-3     Without STX, the address and ETX
         SH    R5,TRMDECB+DECCOUNT-IECTDECB
         BMR   R10
         MVC   TRMDEV,DISINPUT+1
         XI    TRMDEV,DISFIRST
         TRNSLATE DISLINE,IECTRSCI,DISINPUT+2,L'TRMINPUT
         B     DISKEYED
DISGREET ENTER
         SR    R5,R5
DISKEYED LA    R4,DISINPUT+2
         ICM   R5,8,BLANKS
         LA    R6,TRMINPUT
         LA    R7,L'TRMINPUT
         MVCL  R6,R4
         SUPCALL INQUIRE,(R9)
*
* BTAM would repeat a bad block after what is left of it on the screen,
* so the whole erase/write is tried again here.
DISNOTE  ENTER
         L     R5,TRMSIZE
         TRNSLATE DISLINE,IECTSSCI,TRMPAGE,(R5)
         LA    R6,TRMPAGE(R5)
         MVC   0(3,R6),=AL1(DISNL,DISSTART,ETX)
         LA    R5,3(,R5)
         MVC   DISONE+1(1),TRMDEV
         OI    DISONE+1,DISFIRST
         LA    R6,DISTRIES
DISAGAIN WRITE (R9),TSR,,TRMPAGE,(R5),DISONE,MF=E
         LINEWAIT
         BZR   R10
         CH    R15,=Y(LINEDOWN)
         BER   R10
         CLI   TRMDECB+DECTPCOD-IECTDECB,$TPCHECK
         BNER  R10                 The display is not there
         BCT   R6,DISAGAIN
         BR    R10
*
DISALL   DFTRMLST OPENLST,(A0FF)   General poll
DISONE   DFTRMLST OPENLST,(A0A0)
         ASMTRTAB RSCI,SSCI
         ORG   IECTSSCI+X'4A'      A cent sign would be a start symbol
         DC    X'40'
         ORG
         LTORG
DISINPUT DS    XL1000              A whole screen, if need be
DISBLOCK TERMBLK DISLINE,DISPOLL,DISGREET,DISNOTE
