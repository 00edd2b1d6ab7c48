* Prints the primes below 1,000 by the sieve of Eratosthenes, ten to a
* line. Drop this file on the reader 00C, and enter RUN.
PRIMES   PROGRAM
LIMIT    EQU   1000
COLUMNS  EQU   10
WIDTH    EQU   6
         PUTLINE 'THE PRIMES BELOW 1,000',SPACE=2
         LA    R2,2                The candidate
         LA    R7,LIMIT-1
         SR    R8,R8               Primes found
         SR    R9,R9               Columns of LINE filled
TRY      LA    R3,CROSSED(R2)
         CLI   0(R3),0
         BNE   NEXT
         LA    R8,1(,R8)
         FORMAT LINE(R9),(R2,D,WIDTH)
         LA    R9,WIDTH(,R9)
         CH    R9,=Y(COLUMNS*WIDTH)
         BL    CROSS
         PUTLINE LINE
         SR    R9,R9
*
* BXLE adds R6 to R4, and branches while that is not above R7.
CROSS    LR    R4,R2
         LR    R6,R2
MULTIPLE LA    R3,CROSSED(R4)
         MVI   0(R3),1
         BXLE  R4,R6,MULTIPLE
NEXT     LA    R6,1
         BXLE  R2,R6,TRY
         PUTLINE (LINE,C,(R9))
         WTO   'PRIMES FOUND: ',(R8,D)
         EXIT
         LTORG
LINE     DC    CL(COLUMNS*WIDTH)' '
CROSSED  DC    (LIMIT)X'00'
         END   PRIMES
