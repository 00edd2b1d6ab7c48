* Where things are, in storage and on the system disk.
USERAREA EQU   X'10000'            Programs and buffers, to the end
SYSBLOCK EQU   8192                The monitor is one block to a track,
SYSHEADS EQU   7                   from cylinder 0 head 1
VTOCCYL  EQU   1                   Each of these has head 0 to itself
PARTSCYL EQU   2
CARDSCYL EQU   3
CARDBLK  EQU   10*80               The sample cards are blocked
SPOOLCYL EQU   300                 Two work areas for remote jobs,
SPOOLLEN EQU   20                  of so many cylinders each
*
* A record of the parts file. The part number is also its key.
PART     DSECT
PARTNUM  DS    CL4
PARTNAME DS    CL24
PARTCOST DS    F                   In cents
PARTHELD DS    F
PARTLEN  EQU   *-PART
