* The system disk's own records, each as its count, key and data. The
* build puts them on a 3340, with the monitor and the sample cards.
         COPY  IODEFS
         COPY  LAYOUT
VOLUME   START 0
IPLAREA  EQU   (SYSHEADS*SYSBLOCK)      Just above the monitor
DSCBS    EQU   22                  As many as a track holds
*
         MACRO
         RECORD &CYL,&KEY,&DATA
.* The count area of the next record on head 0 of a cylinder.
         GBLA  &NUMBER
         GBLC  &LASTCYL
         AIF   ('&CYL' EQ '&LASTCYL').SAME
&NUMBER  SETA  0
&LASTCYL SETC  '&CYL'
.SAME    ANOP
&NUMBER  SETA  &NUMBER+1
         DC    AL2(&CYL,0),AL1(&NUMBER,&KEY),AL2(&DATA)
         MEND
*
         MACRO
         COMMAND &CODE,&ADDRESS,&FLAGS,&COUNT
.* A CCW, where there is no telling its alignment.
         DC    AL1(&CODE),AL3(&ADDRESS),AL1(&FLAGS,0),AL2(&COUNT)
         MEND
*
         MACRO
         FILE  &NAME,&CYL,&FROM,&TO,&BLOCK,&RECORD,&KEY=0
.* A format 1 DSCB, for a sequential file of fixed-length records.
         RECORD VTOCCYL,44,96
         DC    CL44&NAME,C'1',C'START1',AL2(1)
         DC    AL1(75),AL2(1),XL3'00',AL1(1,0,0),CL13'STARTER',XL7'00'
         DC    X'4000',X'9000',AL2(&BLOCK,&RECORD),AL1(&KEY),AL2(0)
         DC    X'80',X'80000000',XL7'00'
         DC    X'0100',AL2(&CYL,&FROM,&CYL,&TO),XL25'00'
         MEND
*
         MACRO
         STOCK &NUMBER,&NAME,&CENTS,&HELD
         RECORD PARTSCYL,L'PARTNUM,PARTLEN
         DC    2C'&NUMBER',CL(L'PARTNAME)&NAME,AL4(&CENTS,&HELD)
         MEND
*
* Program load reads the first record, which reads the second, which
* reads the monitor over location 0 and so gives the PSW.
         RECORD 0,4,24
         DC    C'IPL1',XL8'00'
         COMMAND X'06',IPLAREA,CC+SLI,144
         COMMAND CMDTIC,IPLAREA,0,1
         RECORD 0,4,144
         DC    C'IPL2'
IPL2     EQU   *
         COMMAND X'07',IPLAREA+PLACE-IPL2,CC,6
         COMMAND X'31',IPLAREA+PLACE+2-IPL2,CC,5
         COMMAND CMDTIC,IPLAREA+8,0,1
&N       SETA  0
.READ    COMMAND X'86',&N*SYSBLOCK,CC,SYSBLOCK   Read data, multi-track
&N       SETA  &N+1
         AIF   (&N LT SYSHEADS).READ
         COMMAND CMDNOP,0,SLI,1
PLACE    DC    AL2(0,0,1),X'01'
         DC    (IPL2+144-*)X'00'
         RECORD 0,4,80
         DC    2C'VOL1',C'START1',C'0',AL2(VTOCCYL,0),X'01',CL25' '
         DC    CL39'MODEL 115'
*
* The VTOC. Its format 4 DSCB says that free space is not recorded.
         RECORD VTOCCYL,44,96
         DC    44X'04',C'4',AL2(VTOCCYL,0),AL1(5),AL2(DSCBS-5)
         DC    AL2(348,0,12),X'80',AL1(1),XL2'00'
         DC    AL2(349,12,8535),AL1(0,242,75),X'08',AL2(512)
         DC    AL1(DSCBS,16),XL29'00'
         DC    X'0100',AL2(VTOCCYL,0,VTOCCYL,0),XL25'00'
         RECORD VTOCCYL,44,96
         DC    4X'05',XL40'00',C'5',XL95'00'
         FILE  'STARTER.MONITOR',0,1,SYSHEADS,SYSBLOCK,SYSBLOCK
         FILE  'STARTER.PARTS',PARTSCYL,0,0,PARTLEN,PARTLEN,KEY=4
         FILE  'STARTER.SALES.CARDS',CARDSCYL,0,0,CARDBLK,80
&N       SETA  5
.FREE    RECORD VTOCCYL,44,96
         DC    XL140'00'
&N       SETA  &N+1
         AIF   (&N LT DSCBS).FREE
*
* The parts file, in order of its keys, and its end-of-file record.
         STOCK 1001,'PUNCHED CARDS, BOX',425,860
         STOCK 1002,'GREEN-BAR PAPER, BOX',1850,240
         STOCK 1003,'PRINTER RIBBON',2175,96
         STOCK 1004,'CARRIAGE TAPE, 25',600,41
         STOCK 1005,'CARRIAGE TAPE PUNCH',3400,5
         STOCK 2001,'TAPE REEL, 2400 FEET',1425,312
         STOCK 2002,'TAPE REEL, 600 FEET',780,150
         STOCK 2003,'WRITE RING',15,2000
         STOCK 2004,'LOAD POINT MARKERS',350,75
         STOCK 3001,'DATA MODULE, 35 MB',160000,12
         STOCK 3002,'DATA MODULE, 70 MB',220000,7
         STOCK 3003,'DISKETTE',800,180
         STOCK 4001,'FLOWCHART TEMPLATE',125,64
         STOCK 4002,'CODING PAD',90,420
         STOCK 4003,'CARD TRAY',1275,33
         RECORD PARTSCYL,0,0
         END
