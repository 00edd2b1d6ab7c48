* BTAM: sends a file of cards from one machine to another. Add the line
*   {"address": "033", "type": "bsc", "listen": 3780}
* to the one that is to receive, and the same with "connect" in place of
* "listen" to the other. Drop this file on the reader 00C of each, and
* the cards behind it on the sender's. Enter RUN at both. The receiver
* punches the cards.
TRANSFER PROGRAM
         COPY  BTAM
         OPEN  (LINE)
         SR    R3,R3               Counts the cards
ASK      WTOR  'SEND OR RECEIVE?',ANSWER
         CLI   ANSWER,C'R'
         BE    RECEIVE
         CLI   ANSWER,C'S'
         BNE   ASK
*
* A socket is a switched line. WRITE TC waits for the connection and
* bids. A card is a block of transparent text, so it may hold any code.
         WRITE DECB,TC,LINE,,,CALLING,MF=E
         BAL   R9,CHECK
SEND     GETCARD CARD,EOF=SENT
         WRITE DECB,TTX,,BLOCK,2+L'CARD,MF=E
         BAL   R9,CHECK
         LA    R3,1(,R3)
         B     SEND
SENT     WRITE DECB,TR,MF=E        The receiver answers by hanging up
         WAIT  ECB=DECB
         WTO   'CARDS SENT: ',(R3,D)
         B     FINISH
*
* READ TT accepts the last block, and gets the next one or EOT.
RECEIVE  READ  DECB,TI,LINE,BLOCK,BLOCKLEN,CALLED,MF=E
NEXT     BAL   R9,CHECK
         CLI   BLOCK,EOT
         BE    RECEIVED
         PUTCARD CARD
         LA    R3,1(,R3)
         READ  DECB,TT,MF=E
         B     NEXT
RECEIVED WRITE DECB,TD,MF=E
         WAIT  ECB=DECB
         WTO   'CARDS RECEIVED: ',(R3,D)
FINISH   CLOSE (LINE)
         EXIT
*
* Waits for the operation, and returns by R9 if it has gone well.
CHECK    LTR   R15,R15
         BNZ   FAILED
         WAIT  ECB=DECB
         CLI   DECB,DECNORM
         BNE   FAILED
         CLI   DECB+DECFLAGS-IECTDECB,0
         BER   R9
FAILED   WTO   'THE LINE 033 HAS FAILED AFTER ',(R3,D),' CARDS'
         B     FINISH
*
EOT      EQU   X'37'
* Neither end gives a name: one sends ENQ, and the other ACK0.
CALLING  DFTRMLST BSCLST,0,2,1070,1,2D
CALLED   DFTRMLST BSCLST,0,1,2D,2,1070
         READ  DECB,TI,LINE,MF=L
ANSWER   DS    CL8
BLOCK    DC    X'1002'             DLE STX
CARD     DS    CL80
         DS    XL2                 DLE ETX, when it is read
BLOCKLEN EQU   *-BLOCK
LINE     DCB   DEVICE=BSC2,LINES=(033)
         END   TRANSFER
