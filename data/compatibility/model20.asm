* The Model 20 control program. With the compatibility feature it makes
* the Model 115 a 32K System/360 Model 20 with a 2501, a 2560, a 1442
* punch and a printer.
         COPY  MACROS
RADIX    EQU   16
LARGEST  EQU   32768
PROTECTD EQU   144                no program may address less
OLDPSW   EQU   144
NEWPSW   EQU   148
*
MODEL20  START 0
         USING MODEL20,R0,R13,R8
         COPY  NUCLEUS
*
* The communication region. Its order is the feature's.
         COPY  REGION
FUNCTION DS    X                  for I/O, the device and its function
PSW      DC    F'0'
CC       EQU   X'30'              in its first byte
         DC    A(INTERRUP)
PENDING  DC    X'00'              interruptions, the foremost at left
CCLENT   DC    X'00'              our condition code is the Model 20's
CURRENT  DC    H'0'               where the present instruction starts
GPRS     DC    8H'0'              registers 8 to 15
OPERAND1 DS    H
OPERAND2 DS    H
*
* The routines of the instructions that DIL20 leaves to this program.
ROUTINES DC    A(SPSW,HPR,TIOB,CIO,XIO)
*
* DIL20 goes on in line after an instruction that it has run.
NEXT     DIL20 ROUTINES,REGION
         B     NEXT
*
* The feature comes here with its CAUSE.
ERROR    SR    R2,R2
         IC    R2,CAUSE
         SLL   R2,2
         B     *(R2)
         B     BADOP
         B     BADLOW
         B     BADHIGH
         B     BADSPEC
         B     BADSUM
         TEXT  'STOPPED AT '
         BAL   R14,PLACE
         BAL   R14,SEND
         B     IDLE
BADOP    FAULT 'INVALID OPERATION'
BADLOW   FAULT 'ADDRESS IN THE PROTECTED AREA'
BADHIGH  FAULT 'ADDRESS BEYOND STORAGE'
BADSPEC  FAULT 'SPECIFICATION ERROR'
BADSUM   FAULT 'BINARY OVERFLOW'
*
* Faults in decimal operands come as the Model 115's own exceptions.
DATAEXC  EQU   7
DIVEXC   EQU   11
PROGCHK  CLI   PROGOLD+3,DATAEXC
         BE    BADDATA
         CLI   PROGOLD+3,DIVEXC
         BNE   BADSPEC
         FAULT 'DECIMAL DIVIDE CHECK'
BADDATA  FAULT 'DATA ERROR'
*
* Gives in R1 where the first operand is, having checked R0 bytes.
LOCATE   SR    R1,R1
         ICM   R1,3,OPERAND1
         CH    R1,=Y(PROTECTD)
         BL    BADLOW
         AR    R0,R1
         C     R0,SIZE
         BH    BADHIGH
         A     R1,ORIGIN
         BR    R14
*
SPSW     LA    R0,L'PSW
         BAL   R14,LOCATE
         TM    OPERAND1+1,1
         BO    BADSPEC
         MVC   PSW,0(R1)
         B     NEXT
*
HPR      TEXT  'HALT AT '
         BAL   R14,PLACE
         TEXT  '  SHOWING '
         LA    R1,OPERAND1
         BAL   R14,PUTHALF
         BAL   R14,SEND
         B     STOPPED
*
* The old PSW gets the device and function of the foremost request.
INTERRUP LA    R2,REQUESTS
         LA    R3,X'80'
INTFIND  EX    R3,INTTEST
         BO    INTFOUND
         LA    R2,1(,R2)
         SRL   R3,1
         B     INTFIND
INTFOUND EX    R3,INTCLEAR
         L     R1,ORIGIN
         MVC   PSW+1(1),0(R2)
         MVC   OLDPSW(L'PSW,R1),PSW
         MVC   PSW,NEWPSW(R1)
         B     NEXT
INTTEST  TM    PENDING,0
INTCLEAR XI    PENDING,0
*
         COPY  IO20
         COPY  OPERATOR
         COPY  CONSOLE20
         LTORG
CORE     EQU   MODEL20+X'3000'
         END
