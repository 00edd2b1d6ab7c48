* BTAM: sends each message from a remote 3277 back to it. Add the line
*   {"address": "031", "type": "bsc",
*    "stations": [{"type": "3271", "displays": 2}]}
* to the starter machine, drop this file on the reader 00C, and enter
* RUN. Type at either display; PA1 prints the error counts and ends.
ECHO     PROGRAM
         COPY  BTAM
         OPEN  (LINE)
*
* The adapter polls by itself until a display has something to say. The
* area then has the list index, STX, the cluster, the display, the
* attention key, the cursor address, the text and ETX.
POLL     READ  DECB,TI,LINE,INPUT,L'INPUT,POLLING,1
         LTR   R15,R15
         BNZ   NOLINE
         WAIT  ECB=DECB
         CLI   DECB,DECNORM
         BNE   FINISH              BTAM has retried, and said why
         LA    R2,L'INPUT-8
         SH    R2,DECB+DECCOUNT-IECTDECB
         READ  DECB,TRV,,ANSWER,L'ANSWER,MF=E   Accepts just this
         WAIT  ECB=DECB
         CLI   INPUT+1,STX
         BNE   POLL                A status message
         CLI   INPUT+4,PA1
         BE    FINISH
         LTR   R2,R2
         BP    *+8
         LA    R2,0                CLEAR sends no text
*
* Selects the same display, erases it, and writes on its second line.
         MVC   SELECT+2(1),INPUT+3
         MVC   SELECT+3(1),INPUT+3
         MVC   TEXT,INPUT+7
         LA    R3,TEXT(R2)
         MVI   0(R3),ETX
         LA    R2,TEXT+1-OUTPUT(,R2)
         WRITE DECB,TIR,,OUTPUT,(R2),SELECT,MF=E
         WAIT  ECB=DECB
         B     POLL
*
NOLINE   WTO   'THIS SAMPLE NEEDS A 3271 ON THE LINE 031'
FINISH   LERPRT LINE
         CLOSE (LINE)
         EXIT
*
STX      EQU   X'02'
ETX      EQU   X'03'
PA1      EQU   X'6C'
POLLING  DFTRMLST AUTOWLST,(40407F7F2D)     General poll of cluster 0
SELECT   DFTRMLST OPENLST,(606040402D)
COUNTS   LERB  1
* STX, escape, erase/write, restore the keyboard, and go to line 2.
OUTPUT   DC    X'0227F5C311C150',C'YOU SAID: '
TEXT     DS    CL250
         DS    C
ANSWER   DS    CL4
INPUT    DS    CL257
LINE     DCB   DSORG=CX,DEVICE=BSC3,LINES=(031),EROPT=C,LERB=COUNTS
         END   ECHO
