* Runs with no system at all: it prints a line by START I/O, takes the
* interruption, and stops. Drop this file on the reader 00C, and load
* from 00C. Load from 160 to have the starter system back.
ALONE    START 0
         USING ALONE,0             The first 4K needs no base register
         DC    A(0,BEGIN)          The PSW that starts it
         ORG   ALONE+X'40'
CSW      DS    D                   The channel leaves its status here,
CAW      DC    A(WRITE)            and finds its program here
         ORG   ALONE+X'78'
         DC    A(0,ENDED)          The new PSW for an I/O interruption
         ORG   ALONE+X'200'
PRINTER  EQU   X'00E'
DEVEND   EQU   X'04'
*
BEGIN    SIO   PRINTER
         BC    7,FAILED            Any condition code but 0
AWAIT    LPSW  ENABLED
ENDED    CLC   X'3A'(2,0),=Y(PRINTER)   The unit, in the old PSW
         BNE   AWAIT
         TM    CSW+4,DEVEND        Channel end comes first
         BZ    AWAIT
         LPSW  DONE
FAILED   LPSW  WRONG
*
WRITE    CCW   X'89',LINE,X'20',L'LINE  Print, then skip to channel 1
ENABLED  DC    X'80020000',A(0)    Wait, with channel 0 enabled
DONE     DC    X'00020000',A(0)    Wait for good
WRONG    DC    X'00020000',A(X'EEE')
LINE     DC    C'THIS LINE WAS PRINTED BY A STAND-ALONE PROGRAM'
         END
