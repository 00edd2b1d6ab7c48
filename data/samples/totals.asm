* Adds up the amounts in columns 1 to 8 of cards, in packed decimal.
* Drop this file on the reader 00C, then amounts.txt, and enter RUN.
* A card with a full stop in those columns shows a program check.
*
* A macro of its own prints a number beside 30 characters of text.
         MACRO
&NAME    SHOW  &NUMBER,&TEXT
&NAME    MVC   FIGURE,PATTERN
         ED    FIGURE,&NUMBER
         PUTLINE (&TEXT,C,30),FIGURE
         MEND
*
TOTALS   PROGRAM
NEXT     GETCARD CARD,EOF=DONE
         PACK  AMOUNT,CARD(8)
         AP    TOTAL,AMOUNT
         SHOW  AMOUNT,CARD+9
         B     NEXT
DONE     SHOW  TOTAL,TITLE
         WTO   'THE TOTAL IS',FIGURE
         EXIT
CARD     DS    CL80
AMOUNT   DS    PL5
TOTAL    DC    PL5'0'
FIGURE   DS    CL13
PATTERN  DC    X'40206B2020206B2021204B2020'    9,999,999.99
TITLE    DC    CL30'TOTAL'
         END   TOTALS
