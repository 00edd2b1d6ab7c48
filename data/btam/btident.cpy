* The lists of switched lines, and the check of a station's identity.
*
* A list has the number to dial, the identification to send, the one to
* expect, and room for the one that comes. Each of the first three
* follows its length. In two kinds a mark and more come before all this.
$WTLIST  EQU   X'FE'               then the tone, after its length
$SWLST   EQU   X'FF'               in a word, with the entry that fits
$MOSTID  EQU   16                  characters that an SWLST reads
* An entry of an SWLST has 0 to go on, this to hang up, or 2 to post.
$SWREFUSE EQU  1
*
* These give BTBUILD an address in R8 and a length in R9.
$KINDDIAL L    R8,DECENTRY
         B     $KINDCOUNTED
$KINDTONE L    R8,DECENTRY
         LA    R8,1(,R8)
$KINDCOUNTED BAL R14,$COUNTED
         B     $EMITCCW
$KINDIDIN BAL  R14,$IDSENT
         AR    R8,R9
         BAL   R14,$COUNTED
         AR    R8,R9
         B     $EMITCCW
$KINDIDOUT BAL R14,$IDSENT
         B     $EMITCCW
$IDSENT  L     R8,DECENTRY
         SR    R9,R9
         CLI   0(R8),$WTLIST
         BL    $IDNUMBER
         LA    R9,4-2
         BH    *+8
         IC    R9,1(,R8)
         LA    R8,2(R9,R8)
$IDNUMBER IC   R9,0(,R8)
         LA    R8,1(R9,R8)
$COUNTED SR    R9,R9               characters that follow their number
         IC    R9,0(,R8)
         LA    R8,1(,R8)
         BR    R14
*
* The CCW at R5 has read an identification.
$IDENTIFIED L  R8,0(,R5)
         LH    R1,6(,R5)
         L     R7,DECENTRY
         CLI   0(R7),$SWLST
         BE    $IDSEARCH
         LR    R15,R8
         SR    R15,R1
         BCTR  R1,0
         EX    R1,$IDCOMPARE
         BE    $STARTED
         OI    DECFLAGS,DECBADID
         B     $NORMAL
$IDCOMPARE CLC 0(0,R8),0(R15)
*
* An SWLST ends with its entries: a length, the characters, and what to
* do. A length of 0 follows the last.
$IDSEARCH LA   R15,1(R1,R8)
         SH    R1,$ICOUNT
         BCTR  R1,0
         SR    R14,R14
$IDNEXT  LR    R9,R15
         BCTR  R9,0
         ICM   R14,1,0(R9)
         BZ    $IDUNKNOWN
         LA    R0,1(,R1)
         CR    R0,R14
         BNE   $IDSTEP
         EX    R1,$IDCOMPARE
         BE    $IDKNOWN
$IDSTEP  LA    R15,2(R14,R15)
         B     $IDNEXT
$IDKNOWN STCM  R9,7,1(R7)
         AR    R15,R14
         CLI   0(R15),$SWREFUSE
         BL    $STARTED
         BE    $ANSWERANEW
         MVC   $IRCVPT(4),=H'2,0'
         B     $NORMAL
$IDUNKNOWN CLC 0(1,R8),DCBBSENQ
         BE    $NORMAL
         CLC   0(2,R8),DCBBSDLE
         BE    $HUNGUP
$IDAGAIN CLC   $ITRIES,=Y($BSCTRIES)
         BNL   $IDGIVEUP
         BAL   R11,$RETRY
         B     $RESTART
$IDGIVEUP OI   DECFLAGS,DECBADID
         LA    R5,$BYEOFFSET(,R5)
         MVI   8+4(R5),$SLI        the disable now ends the program
         OI    8+5(R5),$LASTCCW
         B     $RESTART
*
* Hangs up, and waits for another call.
$BYEOFFSET EQU 3*8                 from READ TC's read of the ID
$ANSWERANEW LA R5,$BYEOFFSET(,R5)
         XC    $ITRIES,$ITRIES
         B     $RESTART
