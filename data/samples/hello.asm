* Asks for your name on the console, and greets you there and on the
* printer. Drop this file on the reader 00C, and enter RUN.
HELLO    PROGRAM ,                 Names the registers; R12 is the base
         WTOR  'WHAT IS YOUR NAME?',NAME
         LR    R2,R0               The length of the answer
         WTO   'HELLO, ',(NAME,C,(R2))
         PUTLINE 'GREETINGS TO ',(NAME,C,(R2)),' FROM THE MODEL 115'
         EXIT
NAME     DS    CL20
         END   HELLO
