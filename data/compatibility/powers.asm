* A Model 20 program that prints squares and cubes. The assembled text
* is the deck itself: LOAD reads its first card to 256, and that
* reads the others.
         COPY  OPCODES20
POWERS   START 256
         USING POWERS-256,0       the Model 20 addresses 4K directly
NEXT     EQU   8                  where the next card goes
         LH    NEXT,SECOND
READ     XIO   READCARD,0(NEXT),CARDSIZE
         BC    7,READ
WAIT     TIOB  READBUSY,WAIT
         AH    NEXT,WIDTH
         CH    NEXT,LAST
         BL    READ
         B     BEGIN
CARDSIZE EQU   80
WIDTH    DC    Y(CARDSIZE)
SECOND   DC    Y(POWERS+CARDSIZE)
LAST     DC    Y(FINISH)
         ORG   POWERS+CARDSIZE
*
BEGIN    XIO   PRINT,HEADING,L'HEADING
         CIO   SPACENOW,1
ROW      AP    NUMBER,ONE
         ZAP   POWER,NUMBER
         MVC   LINE(L'PATTERN),PATTERN
         ED    LINE(L'PATTERN),POWER+4
         MP    POWER,NUMBER
         MVC   LINE+L'PATTERN(L'PATTERN),PATTERN
         ED    LINE+L'PATTERN(L'PATTERN),POWER+4
         MP    POWER,NUMBER
         MVC   LINE+2*L'PATTERN(L'PATTERN),PATTERN
         ED    LINE+2*L'PATTERN(L'PATTERN),POWER+4
AGAIN    XIO   PRINT,LINE,L'LINE
         BC    7,AGAIN
BUSY     TIOB  PRINTBSY,BUSY
         CP    NUMBER,LIMIT
         BL    ROW
DONE     HPR   X'999'
         B     DONE
*
HEADING  DC    C'    NUMBER    SQUARE      CUBE'
PATTERN  DC    X'40206B2020206B202120'
NUMBER   DC    PL2'0'
ONE      DC    P'1'
LIMIT    DC    P'25'
POWER    DC    PL8'0'
LINE     DC    CL(3*L'PATTERN)' '
FINISH   EQU   *
         END
