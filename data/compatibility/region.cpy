* How the communication region of either feature starts.
         DS    0F
REGION   EQU   *
ORIGIN   DC    A(CORE)
SIZE     DC    A(LARGEST)
         DC    A(ERROR)
CAUSE    DS    X
CONTROL  DC    X'00'
OPCODE   DS    X
