* Move and suppress zeros, and move and edit with expanded print edit.
*
* Machines for countries that write 1.234,56 had these two exchanged.
THOUSAND DC    AL1(COMMA)
DECIMAL  DC    AL1(PERIOD)
*
THIS     DS    X                  the B-field's character, unmarked
DATA     DS    X                  the A-field's next character
FILL     DS    X                  what a suppressed zero becomes
EDITING  DS    X
NEGATIVE EQU   X'80'
BODY     EQU   X'40'              between the first digit and the last
SPENT    EQU   X'20'              the A-field has ended
LASTDATA EQU   X'10'              DATA had the word mark
ZEROS    EQU   X'08'              zeros are being suppressed
FLOATING EQU   X'04'              the dollar sign floats
POINT    EQU   X'02'              the point came before any digit
         DS    0H
*
LOOK     BIFLAG BAR,BAR,REGION
         MVC   THIS,0(BAR)
         NI    THIS,CHAR
         BR    R14
*
* Gives condition code 0 if THIS is a digit from 1 to 9.
SIGNIFIC CLI   THIS,BLANK
         BE    SIGNIFNO
         CLI   THIS,9
         BH    SIGNIFNO
         CR    R14,R14
         BR    R14
SIGNIFNO LTR   R14,R14
         BR    R14
*
SUPPRESS BIFLAG BAR,AAR,REGION
         LR    R6,BAR
         LA    R2,NUMERIC         the units digit loses its sign
SUPMOVE  BIFLAG BAR,AAR,REGION
         IC    R1,0(,AAR)
         TM    0(AAR),WM
         BCTR  AAR,0
         BO    SUPLAST
         NR    R1,R2
         STC   R1,0(,BAR)
         LA    R2,CHAR
         BCT   BAR,SUPMOVE
SUPLAST  NR    R1,R2
         STC   R1,0(,BAR)
         MVI   EDITING,ZEROS
SUPSCAN  BAL   R14,LOOK
         CLI   THIS,ZERO
         BE    SUPZERO
         CLC   THIS,THOUSAND
         BE    SUPZERO
         CLI   THIS,BLANK
         BE    SUPNEXT
         CLI   THIS,MINUS
         BE    SUPNEXT
         MVI   EDITING,0
         CLC   THIS,DECIMAL
         BE    SUPNEXT
         BAL   R14,SIGNIFIC
         BE    SUPNEXT
         MVI   EDITING,ZEROS      any other character starts it again
         B     SUPNEXT
SUPZERO  TM    EDITING,ZEROS
         BZ    SUPNEXT
         MVI   0(BAR),BLANK
SUPNEXT  CR    BAR,R6
         LA    BAR,1(,BAR)
         BL    SUPSCAN
         B     NEXT
*
GETDATA  BIFLAG AAR,AAR,REGION
         MVC   DATA,0(AAR)
         NI    DATA,CHAR
         TM    0(AAR),WM
         BCTR  AAR,0
         BZR   R14
         OI    EDITING,LASTDATA
         BR    R14
*
* The first scan goes left, and puts the data into the control word.
* R6 is left at its rightmost zero, where suppression ends.
EDIT     MVI   EDITING,0
         MVI   FILL,BLANK
         BAL   R14,GETDATA
         TM    DATA,BBIT
         BZ    EDITSIGN
         TM    DATA,ZONE-BBIT
         BO    EDITSIGN
         OI    EDITING,NEGATIVE
EDITSIGN NI    DATA,NUMERIC
EDITLEFT BAL   R14,LOOK
         IC    R5,0(,BAR)
         NI    0(BAR),CHAR
         CLI   THIS,BLANK
         BE    EDITDATA
         CLI   THIS,ZERO
         BE    EDITZERO
         CLI   THIS,AMPERSND
         BE    EDITOUT
         TM    EDITING,BODY
         BO    EDITBODY
         CLC   THIS,THOUSAND
         BE    EDITOUT
         TM    EDITING,NEGATIVE
         BO    EDITNEXT
         CLI   THIS,BCDC
         BE    EDITOUT
         CLI   THIS,BCDR
         BE    EDITOUT
         CLI   THIS,MINUS
         BNE   EDITNEXT
EDITOUT  MVI   0(BAR),BLANK
         B     EDITNEXT
EDITBODY CLI   THIS,DOLLAR
         BE    EDITDOLR
         CLI   THIS,ASTERISK
         BNE   EDITNEXT
         TM    EDITING,FLOATING
         BO    EDITNEXT
         MVI   FILL,ASTERISK
         B     EDITDATA
EDITDOLR CLI   FILL,ASTERISK
         BE    EDITNEXT
         OI    EDITING,FLOATING
         B     EDITDATA
EDITZERO TM    EDITING,ZEROS
         BO    EDITDATA
         OI    EDITING,ZEROS
         LR    R6,BAR
EDITDATA TM    EDITING,SPENT
         BO    EDITNEXT
         MVC   0(1,BAR),DATA
         OI    EDITING,BODY
         TM    EDITING,LASTDATA
         BO    EDITLAST
         BAL   R14,GETDATA
         B     EDITNEXT
EDITLAST XI    EDITING,BODY+SPENT
EDITNEXT BCTR  BAR,0
         N     R5,=A(WM)
         BZ    EDITLEFT
         TM    EDITING,ZEROS
         BZ    NEXT
*
* The second goes right, and suppresses zeros.
EDITRITE LA    BAR,1(,BAR)
         BAL   R14,LOOK
         BAL   R14,SIGNIFIC
         BE    RITEDIG
         CLI   THIS,BLANK
         BE    RITEFILL
         CLI   THIS,ZERO
         BE    RITEZERO
         CLC   THIS,THOUSAND
         BE    RITEZERO
         CLC   THIS,DECIMAL
         BE    RITEPNT
         CLI   THIS,MINUS
         BE    RITENEXT
         CLI   THIS,PERCENT       as for the four that follow the comma
         BL    *+12
         CLI   THIS,SEGMARK
         BNH   RITENEXT
         OI    EDITING,ZEROS
         B     RITENEXT
RITEDIG  NI    EDITING,255-ZEROS
         B     RITENEXT
RITEPNT  TM    EDITING,ZEROS
         BZ    RITENEXT
         OI    EDITING,POINT
         B     RITENEXT
RITEZERO TM    EDITING,ZEROS
         BZ    RITENEXT
         TM    EDITING,POINT
         BO    RITENEXT
RITEFILL MVC   0(1,BAR),FILL
RITENEXT CR    BAR,R6
         BL    EDITRITE
*
* A third goes left again, to wipe out an amount that has no digit, as
* far as its decimal point, or else to place the dollar sign.
         TM    EDITING,POINT+ZEROS
         BO    EDITNIL
         TM    EDITING,FLOATING
         BO    EDITSIGL
         LA    BAR,1(,BAR)
         B     NEXT
EDITNIL  BAL   R14,LOOK
         CLC   THIS,DECIMAL
         BE    EDITWIPE
         CLI   THIS,ZERO
         BNE   *+10
         MVC   0(1,BAR),FILL
         BCT   BAR,EDITNIL
EDITSIGL BAL   R14,LOOK
         CLI   THIS,BLANK
         BE    EDITPUT
         BCT   BAR,EDITSIGL
EDITPUT  MVI   FILL,DOLLAR
EDITWIPE NI    0(BAR),WM
         OC    0(1,BAR),FILL
         B     NEXT
