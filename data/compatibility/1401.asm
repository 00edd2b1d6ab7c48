* The 1401 control program. With the compatibility feature it makes the
* Model 115 a 16K 1401 with a 1402, a 1403, a 1407 and six 729s.
         COPY  MACROS
IAR      EQU   9                  the 1401's address registers, as
AAR      EQU   10                 System/370 addresses
BAR      EQU   11
RADIX    EQU   10
LARGEST  EQU   16000
*
* A position of 1401 storage.
WM       EQU   X'40'
ZONE     EQU   X'30'
BBIT     EQU   X'20'
NUMERIC  EQU   X'0F'
CHAR     EQU   ZONE+NUMERIC
*
* Characters, in BCD.
BLANK    EQU   X'00'
ZERO     EQU   X'0A'
ATSIGN   EQU   X'0C'
TAPEMARK EQU   X'0F'
COMMA    EQU   X'1B'
PERCENT  EQU   X'1C'
SEGMARK  EQU   X'1F'
MINUS    EQU   X'20'
DOLLAR   EQU   X'2B'
ASTERISK EQU   X'2C'
AMPERSND EQU   X'30'
PERIOD   EQU   X'3B'
LOZENGE  EQU   X'3C'
GROUPMRK EQU   X'3F'
BCDA     EQU   X'31'
BCDB     EQU   X'32'
BCDC     EQU   X'33'
BCDE     EQU   X'35'
BCDK     EQU   X'22'
BCDL     EQU   X'23'
BCDM     EQU   X'24'
BCDQ     EQU   X'28'
BCDR     EQU   X'29'
BCDT     EQU   X'13'
BCDU     EQU   X'14'
BCDW     EQU   X'16'
BCDZ     EQU   X'19'
*
EM1401   START 0
         USING EM1401,R0,R13,R8
         COPY  NUCLEUS
         COPY  REGION1401
         LTORG
         COPY  OPERATOR
         COPY  PROCESS1401
         COPY  EDIT1401
         COPY  IO1401
         COPY  CONSOLE1401
         LTORG
*
* These lie beyond the bases, and are not part of the loaded program.
CORE     EQU   EM1401+X'3000'
RECORD   EQU   CORE+LARGEST       a tape block, with word separators
RECORDLN EQU   2*LARGEST
         END
