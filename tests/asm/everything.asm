* Every System/370 instruction, every type of constant, and the macro
* language, in the form that IBM's assembler takes. The tests compare
* our text with that of IBM's assembler under OS/VS1.
         MACRO
&NAME    TABLE &FIRST,&LIST,&STEP=1,&TEXT='IT''S'
         GBLA  &CALLS
         GBLC  &LAST
         LCLA  &I,&SQUARE(5)
         LCLB  &ODD
         LCLC  &WORD
&CALLS   SETA  &CALLS+1
&NAME    DC    AL1(&CALLS,&FIRST),C&TEXT
.NEXT    AIF   (&I GE N'&LIST).LISTED
&I       SETA  &I+1
&SQUARE(&I) SETA &I*&I*&STEP
&ODD     SETB  (&I/2*2 NE &I)
&WORD    SETC  '&LIST(&I)'(1,2).'&ODD'
         DC    AL2(&SQUARE(&I)),C'&WORD.X'
         AGO   .NEXT
.LISTED  ANOP
&I       SETA  K'&LIST+N'&SYSLIST
T&SYSNDX DC    AL1(&I),C'&SYSECT&LAST&SYSNDX'
&LAST    SETC  '&SYSLIST(1)&SYSLIST(2,1)'
         AIF   ('&NAME' EQ '' OR NOT (&STEP LT 3 AND &ODD)).END
         DC    A(T&SYSNDX)
.END     MEND
         MACRO
         DESCRIBE &SYMBOL
         LCLA  &N
         LCLC  &TYPE
&TYPE    SETC  T'&SYMBOL
         DC    C'&TYPE'
         AIF   ('&TYPE' EQ 'O' OR '&TYPE' EQ 'N').END
         AIF   ('&TYPE' EQ 'J' OR '&TYPE' EQ 'U').END
&N       SETA  L'&SYMBOL
         DC    AL1(&N)
         AIF   ('&TYPE' NE 'P' AND '&TYPE' NE 'F').END
&N       SETA  S'&SYMBOL*100+I'&SYMBOL
         DC    AL2(&N)
.END     MEND
         MACRO
         COUNT &N
         LCLA  &M
         AIF   (&N GT 0).MORE
         MEXIT
.MORE    ANOP
&M       SETA  &N-1
         COUNT &M
         DC    AL1(&N)
         MEND
         LCLA  &A
         LCLC  &C
FIRST    START X'1000'
DUMMY    DXD   2D
         ENTRY PACKED
         EXTRN OUTSIDE
         WXTRN PERHAPS
         USING FIRST,11,12
         USING RECORD,9
         AR    2,4
         A     2,WORD
         AH    4,12(3,5)
         ALR   6,12
         AL    6,HALF(7)
         SR    14,8
         S     8,4095(,1)
         SH    10,100(2)
         SLR   2,4
         SL    12,FIELD
         CR    6,12
         C     2,WORD
         CH    4,12(3,5)
         MR    14,8
         M     6,HALF(7)
         MH    8,4095(,1)
         DR    2,4
         D     10,100(2)
         LR    6,12
         L     12,FIELD
         LH    2,WORD
         LTR   14,8
         LCR   2,4
         LPR   6,12
         LNR   14,8
         LM    2,4,WORD
         ST    4,12(3,5)
         STH   6,HALF(7)
         STM   6,8,20(13)
         CVB   8,4095(,1)
         CVD   10,100(2)
         SLA   2,5
         SRA   4,0(6)
         SLL   2,5
         SRL   4,0(6)
         SLDA  2,5
         SRDA  4,0(6)
         SLDL  2,5
         SRDL  4,0(6)
         NR    2,4
         N     12,FIELD
         NI    CHARS+1,C'A'
         OR    6,12
         O     2,WORD
         OI    3(4),X'F0'
         XR    14,8
         X     4,12(3,5)
         XI    CHARS+1,C'A'
         CLR   2,4
         CL    6,HALF(7)
         CLI   3(4),X'F0'
         CLM   3,B'0101',WORD
         TM    CHARS+1,C'A'
         MVI   3(4),X'F0'
         LA    8,4095(,1)
         IC    10,100(2)
         ICM   5,7,1(2)
         STC   12,FIELD
         STCM  3,B'0101',WORD
         TS    DOUBLE
         CS    2,4,WORD
         CDS   6,8,20(13)
         MVC   CHARS,FIELD
         MVN   1(256,2),3(4)
         MVZ   CHARS(2),5(6)
         NC    7(,8),CHARS
         OC    CHARS,FIELD
         XC    1(256,2),3(4)
         CLC   CHARS(2),5(6)
         TR    7(,8),CHARS
         TRT   CHARS,FIELD
         MVCL  6,12
         CLCL  14,8
         BCR   5,3
         BC    9,WORD(1)
         BALR  2,4
         BAL   2,WORD
         BCTR  6,12
         BCT   4,12(3,5)
         BXH   2,4,WORD
         BXLE  6,8,20(13)
         EX    6,HALF(7)
         AP    PACKED,ZONED
         SP    1(16,2),3(1,4)
         ZAP   PACKED(2),ZONED(3)
         CP    PACKED,ZONED
         MP    1(16,2),3(1,4)
         DP    PACKED(2),ZONED(3)
         SRP   PACKED,64-2,5
         PACK  PACKED,ZONED
         UNPK  1(16,2),3(1,4)
         MVO   PACKED(2),ZONED(3)
         ED    1(256,2),3(4)
         EDMK  CHARS(2),5(6)
         LER   6,0
         LE    4,8(3,5)
         LDR   0,2
         LD    0,DOUBLE
         STE   4,8(3,5)
         STD   0,DOUBLE
         LTER  4,6
         LTDR  6,0
         LCER  0,2
         LCDR  4,6
         LPER  6,0
         LPDR  0,2
         LNER  4,6
         LNDR  6,0
         LRER  0,2
         LRDR  4,0
         HER   6,0
         HDR   0,2
         CER   4,6
         CE    4,8(3,5)
         CDR   6,0
         CD    0,DOUBLE
         AER   0,2
         AE    4,8(3,5)
         ADR   4,6
         AD    0,DOUBLE
         AXR   4,0
         AUR   0,2
         AU    4,8(3,5)
         AWR   4,6
         AW    0,DOUBLE
         SER   6,0
         SE    4,8(3,5)
         SDR   0,2
         SD    0,DOUBLE
         SXR   4,0
         SUR   6,0
         SU    4,8(3,5)
         SWR   0,2
         SW    0,DOUBLE
         MER   4,6
         ME    4,8(3,5)
         MDR   6,0
         MD    0,DOUBLE
         MXDR  4,0
         MXD   4,8(3,5)
         MXR   4,0
         DER   6,0
         DE    0,DOUBLE
         DDR   0,2
         DD    4,8(3,5)
         SPM   7
         SVC   201
         MC    3(4),15
         STCK  8(3)
         LPSW  DOUBLE
         SSM   8(3)
         STNSM 3(4),X'F0'
         STOSM CHARS+1,C'A'
         SSK   6,12
         ISK   14,8
         RRB   DOUBLE
         LCTL  2,4,WORD
         STCTL 6,8,20(13)
         LRA   10,100(2)
         PTLB
         STIDP 8(3)
         SCK   DOUBLE
         SCKC  8(3)
         STCKC DOUBLE
         SPT   8(3)
         STPT  DOUBLE
         SIO   8(3)
         SIOF  DOUBLE
         TIO   8(3)
         CLRIO DOUBLE
         HIO   8(3)
         HDV   DOUBLE
         TCH   8(3)
         STIDC DOUBLE
         NOP   *+8
         NOPR  14
         BO    *+8
         BOR   14
         BH    *+8
         BHR   14
         BP    *+8
         BPR   14
         BL    *+8
         BLR   14
         BM    *+8
         BMR   14
         BNE   *+8
         BNER  14
         BNZ   *+8
         BNZR  14
         BE    *+8
         BER   14
         BZ    *+8
         BZR   14
         BNL   *+8
         BNLR  14
         BNM   *+8
         BNMR  14
         BNH   *+8
         BNHR  14
         BNP   *+8
         BNPR  14
         BNO   *+8
         BNOR  14
         B     *+8
         BR    14
* Literals, of each size, and repeated.
         L     1,=F'1'
         L     1,=F'1'
         LH    1,=H'-2'
         LD    0,=D'3.5'
         MVC   CHARS,=C'ODD'
         LM    1,3,=A(WORD,*,*+4)
         LM    1,3,=A(WORD,*,*+4)
         L     1,=V(OTHER)
         AP    PACKED,=P'12'
         CLC   =4C'AB',CHARS
         MVC   CHARS(L'HALF),*+L'*
POOL     LTORG
         L     1,=F'1'
         CNOP  6,8
         BALR  14,15
         CNOP  0,4
         CNOP  4,8
         PUSH  USING
         DROP  11,12
         USING *,3
         USING *,4
         B     *+4
         POP   USING
         LA    1,FAR
         LA    1,(WORD-HALF)*(0-1)/2+C'A'-X'10'+B'11'
* Constants.
WORD     DC    F'1,-1,2147483647,-2147483648'
HALF     DC    H'32767,-32768',HL1'-5',FL3'65536',FL8'-123456789012'
SCALED   DC    FS8'3.14159',HS4'-25.93',FS12E2'.5',F'12E3',FE-2'1250'
         DC    F'0.5,1.49,-0.5',HS-2'100'
CHARS    DC    C'A''B&&C',CL3'TRUNCATED',CL6'PAD',3CL2'X'
         DC    C'A CONSTANT THAT IS LONG ENOUGH TO BE CONTINUED ON THE X
               NEXT CARD'
         DC    X'1',X'ABC,DE',XL1'1234',XL4'FF',2X'0A0B'
         DC    B'1',B'101010101',BL2'11',BL1'111100001111'
PACKED   DC    P'+1.25',P'-12,345',PL4'7',PL1'123',PL16'9'
ZONED    DC    Z'123',Z'-4.5',ZL5'+67',ZL1'89'
DOUBLE   DC    D'0,1,-1,0.1,3.141592653589793'
         DC    D'1E75,1E-78,-123456.789E-9'
         DC    E'0,1,-0.1,0.99999999,16777217,7.2E75,5.5E-79'
         DC    ES2'46.415',EE2'.46415',EL3'1.7',DL5'0.3',DS4E-3'1234.5'
         DC    L'0,1,-0.1,3.14159265358979323846264338327950288,1E-70'
         DC    LL12'0.7',LS2'1.1'
         DC    A(0,WORD,*,-1,WORD-FIRST),AL1(255,-128),AL2(HALF-WORD)
         DC    AL3(WORD),3A(*-WORD),A(OUTSIDE+4,PERHAPS,FIELD-RECORD)
         DC    A(INSECOND,INSECOND-WORD,SHARED)
         DC    Y(1,HALF-WORD),YL1(7)
         DC    S(WORD,4(5),100),V(OTHER,SECOND),VL3(OTHER)
         DC    Q(DUMMY),QL2(DUMMY)
         CXD
         DC    FL.12'-3',XL.4'A',BL.3'101',3AL.5(9),CL.12'AB'
         DC    PL.12'12',X'FF',HL.7'5'
         DC    C'A',0F'0',(2*3)X'EE',CL(L'WORD+1)'B'
CHANNEL  CCW   2,CHARS,X'60',L'CHARS
         DS    C,H,XL3,F,2D,CL5,P,Z,B,E,L,A,Y,S,V,0D
         DS    C'SIZED',P'12345'
LENGTHS  EQU   WORD,7
         DC    AL1(L'LENGTHS,L'PACKED,L'CHANNEL,L'DOUBLE,L'FIRST)
OVERLAY  DC    8X'11'
         ORG   OVERLAY+2
         DC    X'2222'
         ORG
* The macro language.
ONE      TABLE 7,(ALPHA,BETA,GAMMA)
         TABLE 8,SINGLE,EXTRA,STEP=3,                                  X
               TEXT='A, (B'
         DESCRIBE
         DESCRIBE 12
         DESCRIBE WORD
         DESCRIBE SCALED
         DESCRIBE PACKED
         DESCRIBE CHARS
         DESCRIBE CHANNEL
         DESCRIBE DOUBLE
         DESCRIBE FIRST
         DESCRIBE FAR
         DESCRIBE INSECOND
         COUNT 4
&A       SETA  -7/2+X'10'*(2+C'A')
&C       SETC  (3)'AB'.'CDEF'(2,2)
         DC    A(&A),C'&C'
&A       SETA  0-5
         AIF   ('B' LT 'AA' AND 'A' LT '1').ORDERED
         DC    C'WRONG'
.ORDERED DC    C'&A'
         DS    4096X
FAR      DC    HL2'1'
SECOND   CSECT
INSECOND BALR  1,0
         DC    A(FIRST,*)
RECORD   DSECT
         DS    F
FIELD    DS    CL20
COMMON   COM
         DS    F
SHARED   DS    F
FIRST    CSECT
         DC    C'RESUMED'
         END   POOL
