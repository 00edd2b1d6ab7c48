* The Model 20's own instructions, and its commonest functions.
READBUSY EQU   X'10'              TIOB
LASTCARD EQU   X'14'
PRINTBSY EQU   X'40'
READCARD EQU   X'12'              XIO
PRINT    EQU   X'40'
SPACENOW EQU   X'44'              CIO
SKIPNOW  EQU   X'45'
         MACRO
&NAME    XIO   &FUNCTION,&AREA,&LENGTH
&NAME    DC    0H'0',X'D0',AL1(&FUNCTION),S(&AREA,&LENGTH)
         MEND
         MACRO
&NAME    TIOB  &FUNCTION,&TARGET
&NAME    DC    0H'0',X'9A',AL1(&FUNCTION),S(&TARGET)
         MEND
         MACRO
&NAME    CIO   &FUNCTION,&DETAIL
&NAME    DC    0H'0',X'9B',AL1(&FUNCTION),S(&DETAIL)
         MEND
         MACRO
&NAME    HPR   &NUMBER
&NAME    DC    0H'0',X'9900',S(&NUMBER)
         MEND
         MACRO
&NAME    SPSW  &PSW
&NAME    DC    0H'0',X'8100',S(&PSW)
         MEND
