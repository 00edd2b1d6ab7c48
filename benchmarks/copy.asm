* Copies cards to tape and to paper, waiting for each interruption.
COPY     START X'800'
         USING COPY-X'800',0
CSW      EQU   64
CAW      EQU   72
IONEW    EQU   120
         MVC   IONEW(8),=A(0,WOKEN)
NEXT     LM    1,2,=A(X'00C',READ)
         BAL   14,PERFORM
         LM    1,2,=A(X'180',WRITE)
         BAL   14,PERFORM
         LM    1,2,=A(X'00E',PRINT)
         BAL   14,PERFORM
         B     NEXT
PERFORM  ST    2,CAW
         SIO   0(1)
         BNZ   WOKEN
WAIT     LPSW  ENABLED
WOKEN    TM    CSW+4,X'03'         Unit check or the end of the cards
         BNZ   FINISH
         TM    CSW+4,X'04'         Device end
         BZ    WAIT
         BR    14
FINISH   LPSW  DONE
READ     CCW   X'02',CARD,0,80
WRITE    CCW   X'01',CARD,0,80
PRINT    CCW   X'09',CARD,X'20',80
ENABLED  DC    X'FC02000000000000'
DONE     DC    X'0002000000000000'
CARD     DS    CL80
         END
