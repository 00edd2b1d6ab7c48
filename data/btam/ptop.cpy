* Processor-to-processor transmission to an 1130, over BTAM on a leased
* point-to-point line. Copy this in after BTAM. Arguments are words.
*
*   CALL GTNIT,(DSRN,CODE,LINE,PASSWORD,ROUTINE)
*   CALL GTRED,(DSRN,ARRAY,WORDS)
*   CALL GTWRT,(DSRN,CONTROL,ARRAY,WORDS)
*   CALL GTCLT,(DSRN,STATUS,WHICH,WAIT)
*   CALL GTEND,(DSRN)
*
* Each message is one transparent block. The 1130 wins when both bid.
* Between these calls a subtask takes the messages, and calls the
* asynchronous routine. Whichever task is in here holds $GTLOCK.
*
         GBLC  &BTSECT
         BTMARK
         PUSH  USING
         DROP
PTOP     CSECT
         ENTRY GTNIT,GTRED,GTWRT,GTCLT,GTEND
$GTMOST  EQU   4096                bytes of data in a message
$GTDONE  EQU   1                   status
$GTQUEUED EQU  2
$GTGOING EQU   3
$GTBOTH  EQU   4
$GTENDED EQU   5
$GTLINE  EQU   6
$GTLENGTH EQU  7
$GTDOWN  EQU   8
$GTDATA  EQU   X'80'               types of message
$GTANSWER EQU  X'88'
$GTHELLO EQU   X'94'
$GTORDER EQU   X'98'
$GTREADY EQU   X'20'               bits in the text of the last three
$GTSTOP  EQU   X'10'
$GTCLOSE EQU   X'08'
$GTCALL  EQU   X'02'
*
$GTMSG   DSECT
         DS    XL2                 DLE STX
$GTTYPE  DS    X
$GTID    DS    X
$GTSEQ   DS    X
$GTOFFSET DS   X
$GTTEXT  DS    XL2
$GTVALUE DS    XL2
PTOP     CSECT
*
         MACRO
&NAME    GTENTRY &ROUTINE
&NAME    STM   R14,R12,12(R13)
         BAL   R8,$GTENTER-&NAME.(,R15)
         DC    Y(&ROUTINE-$GTBASE)
         MEND
GTNIT    GTENTRY $GTNIT
GTRED    GTENTRY $GTRED
GTWRT    GTENTRY $GTWRT
GTCLT    GTENTRY $GTCLT
GTEND    GTENTRY $GTEND
* The arguments after the first are in R3 to R6.
$GTENTER BALR  R12,0
         USING *,R12
         USING $GTMSG,R7
$GTBASE  LM    R2,R6,0(R1)
         SUPCALL TASKID
         LA    R9,$GTSAVE+72
         C     R1,$GTOWNER         the routine is calling
         BE    $GTNESTED
         BAL   R14,$GTHOLD
         LA    R9,$GTSAVE
$GTNESTED ST   R13,4(,R9)
         LR    R13,R9
         LH    R8,0(,R8)
         B     0(R8,R12)
$GTOUT   L     R13,4(,R13)
         TM    $GTFLAGS,$GTINSIDE
         BO    *+8
         BAL   R14,$GTLETGO
         LM    R14,R12,12(R13)
         BR    R14
$GTHOLD  TAKE  $GTLOCK
         SUPCALL TASKID
         ST    R1,$GTOWNER
         BR    R14
$GTLETGO XC    $GTOWNER,$GTOWNER
         POST  $GTLOCK
         BR    R14
*
$GTTASK  LR    R12,R1
         LA    R13,$GTSAVE+2*72
$GTWATCH BAL   R14,$GTHOLD
         BAL   R10,$GTSERVE
         XC    $GTPOKE,$GTPOKE
         LA    R2,$GTECBS
         TM    $GTFLAGS,$GTLINKED
         BO    *+8
         LA    R2,4(,R2)
         BAL   R14,$GTLETGO
         WAIT  ECBLIST=(R2)
         B     $GTWATCH
$GTECBS  DC    A($GTDECB),X'80',AL3($GTPOKE)
*
* CODE becomes 1, or -1 for a wrong password, or 2 for a line error.
$GTNIT   MVC   $GTDSRN,3(R2)
         ST    R6,$GTROUTINE
         L     R1,$GTDCB+DCBIOBAD-IHADCB
         MVC   $ISIZE+$IUNIT-IECTIOB(2,R1),2(R4)
         XC    $GTSTATE($GTSTATEZ),$GTSTATE
         CLOSE ($GTDCB)
         OPEN  ($GTDCB)
         TS    $GTBEGUN
         BNZ   $GTGREET
         SUBTASK $GTTASK,(R12)
$GTGREET MVC   0(4,R3),=F'2'
         BAL   R11,$GTLISTEN
         LTR   R15,R15
         BNZ   $GTOUT
         WAIT  ECB=$GTDECB
         NI    $GTFLAGS,255-$GTREADING
         CLI   $GTDECB,DECNORM
         BNE   $GTOUT
         L     R7,=A($GTIN)
         CLI   $GTTYPE,$GTHELLO
         BNE   $GTREFUSE
         CLC   $GTTEXT(6),0(R5)
         BNE   $GTREFUSE
         READ  $GTDECB,TT,MF=E
         WAIT  ECB=$GTDECB
         MVC   0(4,R3),=F'1'
         OI    $GTFLAGS,$GTLINKED
         B     $GTSERVED
$GTREFUSE WRITE $GTDECB,TR,MF=E
         WAIT  ECB=$GTDECB
         MVC   0(4,R3),=F'-1'
         B     $GTOUT
*
$GTRED   ST    R3,$GTRDARY
         LR    R6,R4
         BAL   R14,$GTBYTES
         STH   R6,$GTRDLNG
         MVI   $GTLSTRD,$GTQUEUED
         OI    $GTSEND,$GTREADY
         B     $GTSERVED
*
* CONTROL is 1 to write, 2 to call the 1130's asynchronous routine with
* the array's first word, or 3 to terminate its program.
$GTWRT   MVI   $GTLSTWR,$GTQUEUED
         CLI   3(R3),2
         BL    $GTWRDATA
         BH    $GTWRSTOP
         MVC   $GTPRMSV,2(R4)
         OI    $GTSEND,$GTCALL
         B     $GTSERVED
$GTWRSTOP OI   $GTSEND,$GTSTOP
         B     $GTSERVED
$GTWRDATA ST   R4,$GTWRARY
         LR    R6,R5
         BAL   R14,$GTBYTES
         STH   R6,$GTWRLNG
         OI    $GTSEND,$GTDATA
$GTSERVED BAL  R10,$GTSERVE
         B     $GTOUT
$GTBYTES L     R6,0(,R6)
         AR    R6,R6
         CL    R6,=A($GTMOST)
         BNHR  R14
         L     R6,=A($GTMOST)
         BR    R14
*
* WHICH is 1 for the last read or 2 for the last write. With WAIT not
* 0, it returns only when that is over.
$GTCLT   L     R4,0(,R4)
         N     R4,=F'1'
         LCR   R4,R4
         LA    R4,$GTLSTWR(R4)
$GTCLTNOW BAL  R10,$GTSERVE
         XC    0(3,R3),0(R3)
         MVC   3(1,R3),0(R4)
         CLI   3(R5),0
         BE    $GTOUT
         CLI   0(R4),$GTQUEUED
         BL    $GTOUT
         CLI   0(R4),$GTGOING
         BH    $GTOUT
         TM    $GTFLAGS,$GTINSIDE
         BZ    $GTCLTIDLE
         WAIT  ECB=$GTDECB
         B     $GTCLTNOW
$GTCLTIDLE XC  $GTNEWS,$GTNEWS
         BAL   R14,$GTLETGO
         WAIT  ECB=$GTNEWS
         BAL   R14,$GTHOLD
         B     $GTCLTNOW
*
$GTEND   TM    $GTFLAGS,$GTINSIDE  that routine ends by returning
         BO    $GTOUT
         OI    $GTSEND,$GTCLOSE
         BAL   R10,$GTSERVE
         CLOSE ($GTDCB)
         B     $GTOUT
*
* Takes what has come and sends what can go, and leaves a read waiting.
* Keeps R2 to R5, and returns by R10.
$GTSERVE LA    R6,$GTENDED
         TM    $GTFLAGS,$GTLINKED
         BZ    $GTUNLINK
         TM    $GTFLAGS,$GTREADING
         BZ    $GTIDLE
         TM    $GTDECB,$POSTED
         BO    $GTHEARD
$GTIDLE  TM    $GTFLAGS,$GTWANTED
         BZ    $GTCHOOSE
         TM    $GTFLAGS,$GTINSIDE
         BZ    $GTINTERRUPT
$GTCHOOSE LA   R8,$GTSENDS
$GTWHICH MVC   $GTKIND,0(R8)
         NC    $GTKIND,$GTSEND
         BZ    $GTNOTTHIS
         CLI   $GTKIND,$GTDATA
         BNE   $GTCHOSEN
         TM    $GTFLAGS,$GTRTRD
         BO    $GTCHOSEN
$GTNOTTHIS LA  R8,L'$GTSENDS(,R8)
         CLI   0(R8),0
         BNE   $GTWHICH
         TM    $GTFLAGS,$GTREADING
         BOR   R10
         BAL   R11,$GTLISTEN
         LTR   R15,R15
         BZR   R10
         B     $GTFAILED
$GTCHOSEN TM   $GTFLAGS,$GTREADING
         BZ    $GTWRITE
         RESETPL $GTDECB
$GTAWAIT WAIT  ECB=$GTDECB
         B     $GTHEARD
$GTLISTEN L    R7,=A($GTIN)
         L     R9,=A($GTMOST+8)
         READ  $GTDECB,TI,$GTDCB,(R7),(R9),MF=E
         OI    $GTFLAGS,$GTREADING
         OI    $GTPOKE,$POSTED
         OI    $GTNEWS,$POSTED
         BR    R11
*
* The bit in $GTSEND, the type, and the bit in the text, by urgency.
$GTSENDS DC    AL3($GTCALLED*X'10000'+$GTANSWER*X'100'+$GTCALL)
         DC    AL1($GTDATA,$GTDATA,0)
         DC    AL1($GTREADY,$GTANSWER,$GTREADY)
         DC    AL1($GTCALL,$GTORDER,$GTCALL)
         DC    AL1($GTSTOP,$GTORDER,$GTSTOP)
         DC    AL1($GTCLOSE,$GTORDER,$GTCLOSE)
         DC    X'00'
$GTCALLED EQU  X'01'
*
$GTWRITE L     R7,=A($GTOUTPUT)
         MVC   0(10,R7),=X'10020000000400000000'
         MVC   $GTTYPE,1(R8)
         MVC   $GTID,$GTDSRN
         MVC   $GTSEQ,$GTWRSEQ+1
         MVC   $GTTEXT(1),2(R8)
         CLI   $GTKIND,$GTREADY
         BNE   *+10
         MVC   $GTVALUE,$GTRDLNG
         CLI   $GTKIND,$GTCALL
         BNE   *+10
         MVC   $GTVALUE,$GTPRMSV
         LA    R9,L'$GTTEXT+L'$GTVALUE
         CLI   $GTKIND,$GTDATA
         BNE   $GTWRITEIT
         LH    R9,$GTWRLNG
         CH    R9,$GTLNGSV
         BNH   *+8
         LH    R9,$GTLNGSV
         LA    R0,$GTTEXT
         LR    R1,R9
         L     R14,$GTWRARY
         LR    R15,R9
         MVCL  R0,R14
$GTWRITEIT LA  R9,$GTTEXT-$GTMSG(,R9)
         WRITE $GTDECB,TIXR,$GTDCB,(R7),(R9),MF=E
         LTR   R15,R15
         BNZ   $GTFAILED
         WAIT  ECB=$GTDECB
         CLI   $GTDECB,DECNORM
         BNE   $GTFAILED
         TM    $GTDECB+DECFLAGS-IECTDECB,DECBADID
         BZ    $GTWENT
         BAL   R11,$GTLISTEN       the 1130 goes first
         B     $GTAWAIT
$GTWENT  CLI   $GTDECB+DECFLAGS-IECTDECB,0
         BNE   $GTFAILED
         XC    $GTSEND,$GTKIND
         LH    R1,$GTWRSEQ
         LA    R1,1(,R1)
         STC   R1,$GTWRSEQ+1
         CLI   $GTKIND,$GTREADY
         BE    $GTASKED
         CLI   $GTKIND,$GTCALLED
         BE    $GTSERVE
         CLI   $GTKIND,$GTCLOSE
         BE    *+8
         MVI   $GTLSTWR,$GTDONE
         TM    $GTKIND,$GTCLOSE+$GTSTOP
         BZ    *+8
         NI    $GTFLAGS,255-$GTLINKED
         CLI   $GTKIND,$GTDATA
         BNE   $GTSERVE
         NI    $GTFLAGS,255-$GTRTRD
         CLC   $GTWRLNG,$GTLNGSV
         BE    $GTSERVE
         MVI   $GTLSTWR,$GTLENGTH
         B     $GTSERVE
$GTASKED MVI   $GTLSTRD,$GTGOING
$GTDEADLOCK TM $GTFLAGS,$GTRTRD
         BZ    $GTSERVE
         TM    $GTSEND,$GTDATA
         BO    $GTSERVE
         CLI   $GTLSTRD,$GTGOING
         BNE   $GTSERVE
         MVI   $GTLSTRD,$GTBOTH
         B     $GTSERVE
*
* The read has ended. The block is acknowledged into another area.
$GTHEARD NI    $GTFLAGS,255-$GTREADING
         CLI   $GTDECB,DECHALT
         BE    $GTSERVE
         CLI   $GTDECB,DECNORM
         BNE   $GTFAILED
         L     R7,=A($GTIN)
         L     R9,=A($GTMOST)      less the header and both DLE pairs
         SH    R9,$GTDECB+DECCOUNT-IECTDECB
         BM    $GTSERVE
         L     R8,=A($GTOUTPUT)
         READ  $GTDECB,TT,,(R8),MF=E
         WAIT  ECB=$GTDECB
         LH    R1,$GTRDSEQ
         BCTR  R1,0
         CLM   R1,1,$GTSEQ
         BE    $GTSERVE            it has come twice
         CLC   $GTSEQ,$GTRDSEQ+1
         BNE   $GTFAILED
         LA    R1,2(,R1)
         STC   R1,$GTRDSEQ+1
         CLI   $GTTYPE,$GTDATA
         BE    $GTGOTDATA
         CLI   $GTTYPE,$GTORDER
         BE    $GTGOTORDER
         TM    $GTTEXT,$GTREADY
         BZ    $GTSERVE
         MVC   $GTLNGSV,$GTVALUE
         OI    $GTFLAGS,$GTRTRD
         B     $GTDEADLOCK
$GTGOTORDER TM $GTTEXT,$GTCLOSE
         BZ    *+8
         NI    $GTFLAGS,255-$GTLINKED
         TM    $GTTEXT,$GTCALL
         BZ    $GTSERVE
         LH    R1,$GTVALUE
         ST    R1,$GTSTART
         OI    $GTFLAGS,$GTWANTED
         B     $GTSERVE
$GTGOTDATA CLI $GTLSTRD,$GTGOING
         BL    $GTSERVE
         CLI   $GTLSTRD,$GTBOTH
         BH    $GTSERVE
         MVI   $GTLSTRD,$GTDONE
         CH    R9,$GTRDLNG
         BE    $GTMOVE
         MVI   $GTLSTRD,$GTLENGTH
         BL    $GTMOVE
         LH    R9,$GTRDLNG
$GTMOVE  L     R0,$GTRDARY
         LR    R1,R9
         LA    R14,$GTTEXT
         LR    R15,R9
         MVCL  R0,R14
         B     $GTSERVE
*
* The routine gets the data set reference number and the parameter.
$GTINTERRUPT XI $GTFLAGS,$GTWANTED+$GTINSIDE
         MVC   $GTNUMBER+3(1),$GTDSRN
         L     R15,$GTROUTINE
         LA    R15,0(,R15)
         LTR   R15,R15
         BZ    $GTRETURNED
         STD   0,$GTFLOAT          the monitor does not keep these
         STD   2,$GTFLOAT+8
         STD   4,$GTFLOAT+16
         STD   6,$GTFLOAT+24
         LA    R1,=A($GTNUMBER,$GTSTART)
         BALR  R14,R15
         LD    0,$GTFLOAT
         LD    2,$GTFLOAT+8
         LD    4,$GTFLOAT+16
         LD    6,$GTFLOAT+24
$GTRETURNED NI $GTFLAGS,255-$GTINSIDE
         OI    $GTSEND,$GTCALLED
         B     $GTSERVE
*
* The link is over, and what is unfinished gets the status in R6.
$GTFAILED LA   R6,$GTLINE
         TM    $GTDECB+DECSENS0-IECTDECB,$INTERVENE
         BZ    $GTUNLINK
         LA    R6,$GTDOWN
$GTUNLINK NI   $GTFLAGS,255-$GTLINKED
         MVI   $GTSEND,0
         OI    $GTNEWS,$POSTED
         LA    R1,$GTLSTRD
         LA    R0,2
$GTGIVEUP CLI  0(R1),$GTQUEUED
         BL    $GTKEEP
         CLI   0(R1),$GTBOTH
         BH    $GTKEEP
         STC   R6,0(,R1)
$GTKEEP  LA    R1,1(,R1)
         BCT   R0,$GTGIVEUP
         BR    R10
         LTORG
*
$GTFLOAT DS    4D
$GTSAVE  DS    54F                 for the program, routine and subtask
$GTLOCK  DC    AL1($POSTED,0,0,0)
$GTOWNER DC    A(0)
$GTPOKE  DC    F'0'                ECBs: the link has changed, for the
$GTNEWS  DC    F'0'                subtask and for GTCLT
$GTROUTINE DS  A
$GTNUMBER DC   F'0'
$GTSTART DS    F
$GTRDARY DS    A
$GTWRARY DS    A
$GTSTATE DS    0H
$GTRDLNG DC    H'0'
$GTWRLNG DC    H'0'
$GTLNGSV DC    H'0'                what the 1130 is ready to read
$GTPRMSV DC    H'0'
$GTRDSEQ DC    H'0'
$GTWRSEQ DC    H'0'
$GTLSTRD DC    X'00'
$GTLSTWR DC    X'00'
$GTSEND  DC    X'00'               the messages that wait to go
$GTFLAGS DC    X'00'
$GTSTATEZ EQU  *-$GTSTATE
$GTLINKED EQU  X'80'
$GTRTRD  EQU   X'40'               the 1130 is ready to read
$GTINSIDE EQU  X'20'               the asynchronous routine is running
$GTWANTED EQU  X'10'
$GTREADING EQU X'08'
$GTBEGUN DC    X'00'               the subtask has been started
$GTKIND  DS    X
$GTDSRN  DS    X
         READ  $GTDECB,TI,$GTDCB,MF=L
$GTDCB   DCB   DEVICE=BSC1,LINES=(0000)
$GTIN    DS    XL($GTMOST+8)
$GTOUTPUT DS   XL($GTMOST+8)
         POP   USING
&BTSECT  CSECT
