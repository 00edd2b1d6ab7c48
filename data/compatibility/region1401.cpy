* The 1401 feature's communication region. Its order is the feature's.
         COPY  REGION
DCHAR    DC    X'00'
CURRENT  DC    A(CORE)            where the present instruction starts
LENGTH   DS    X
ADDRCHRS DS    XL3                the A-address as written, for %U1
*
* The indicators, by the d-character that tests each.
ONCE     EQU   X'80'              testing it turns it off
INDICATE DC    AL1(ON),63X'00'
         ORG   INDICATE+9
ATCHAN9  DC    AL1(ONCE)
         ORG   INDICATE+ATSIGN
ATCHAN12 DC    AL1(ONCE)
         ORG   INDICATE+BCDZ
OVERFLOW DC    AL1(ONCE)
         ORG   INDICATE+BCDK
ENDREEL  DC    AL1(ONCE)
TAPEERR  DC    X'00'
         ORG   INDICATE+BCDQ
INQUIRY  DC    X'00'
         ORG   INDICATE+ASTERISK
INQCLEAR DC    X'00'
         ORG   INDICATE+BCDA
SWITCHES DC    AL1(ON),6X'00'     sense switches A to G
         ORG   INDICATE+64
*
* BCD to the EBCDIC that is punched alike. Its order is the 1401's
* collating sequence, so COMP compares through it.
PUNCHED  DC    X'40F1F2F3F4F5F6F7F8F9F07B7C7D7E7F'
         DC    X'7A61E2E3E4E5E6E7E8E9E06B6C6D6E6F'
         DC    X'60D1D2D3D4D5D6D7D8D9D05B5C5D5E5F'
         DC    X'50C1C2C3C4C5C6C7C8C9C04B4C4D4E4F'
*
* The operation code table: the lengths that an instruction may have,
* from the left bit for 1 to the right for 8 or more, and its routine.
* DIL itself executes those that have none.
LEN1     EQU   X'80'
LEN2     EQU   X'40'
LEN4     EQU   X'10'
LEN5     EQU   X'08'
LEN7     EQU   X'02'
LEN8     EQU   X'01'
FIELDS   EQU   LEN1+LEN4+LEN7+LEN8
UNITREC  EQU   LEN1+LEN2+LEN4+LEN5
ANYLEN   EQU   X'FF'
         MACRO
         OP    &CODE,&LENGTHS,&ROUTINE
         ORG   OPTABLE+4*&CODE
         DC    AL1(&LENGTHS),AL3(&ROUTINE)
         MEND
OPTABLE  DC    64F'0'
         OP    X'01',UNITREC,CARDS              1
         OP    X'02',UNITREC,CARDS              2
         OP    X'03',UNITREC,CARDS              3
         OP    X'04',UNITREC,CARDS              4
         OP    X'05',UNITREC,CARDS              5
         OP    X'06',UNITREC,CARDS              6
         OP    X'07',UNITREC,CARDS              7
         OP    X'08',UNITREC,NEXT               8 start read feed
         OP    X'09',UNITREC,NEXT               9 start punch feed
         OP    X'0B',FIELDS,MODIFY              #
         OP    X'0C',FIELDS,MULTIPLY            @
         OP    X'11',FIELDS,CLEAR               /
         OP    X'12',FIELDS,SUBTRACT            S
         OP    X'14',LEN5,TAPECTL               U
         OP    X'15',FIELDS,0                   V
         OP    X'16',FIELDS,0                   W
         OP    X'18',FIELDS,MOVEZONE            Y
         OP    X'19',FIELDS,SUPPRESS            Z
         OP    X'1B',FIELDS,SETWM               comma
         OP    X'1C',FIELDS,DIVIDE              %
         OP    X'22',UNITREC,STACKER            K
         OP    X'23',FIELDS,LOADCHAR            L
         OP    X'24',FIELDS,MOVECHAR            M
         OP    X'25',ANYLEN,0                   N
         OP    X'27',FIELDS,MOVEREC             P
         OP    X'28',FIELDS,0                   Q
         OP    X'2A',FIELDS,ZEROSUB             !
         OP    X'31',FIELDS,ADD                 A
         OP    X'32',FIELDS+LEN2+LEN5,BRANCHIF  B
         OP    X'33',FIELDS,COMPARE             C
         OP    X'34',FIELDS,MOVENUM             D
         OP    X'35',FIELDS,EDIT                E
         OP    X'36',UNITREC,CARRIAGE           F
         OP    X'38',FIELDS,0                   H
         OP    X'3A',FIELDS,ZEROADD             ?
         OP    X'3B',ANYLEN,HALT                period
         OP    X'3C',FIELDS,CLEARWM             lozenge
         ORG   OPTABLE+4*64
