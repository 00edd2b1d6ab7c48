* Names for channel programs, status and the starter system's requests.
*
* Flags in a CCW, and the commands that most units share.
CD       EQU   X'80'               Chain data
CC       EQU   X'40'               Chain command
SLI      EQU   X'20'               Suppress length indication
CMDWRITE EQU   X'01'
CMDREAD  EQU   X'02'
CMDNOP   EQU   X'03'
CMDSENSE EQU   X'04'
CMDTIC   EQU   X'08'
*
* Unit status, channel status and the first sense byte.
STATTN   EQU   X'80'
STCUE    EQU   X'20'
STBUSY   EQU   X'10'
STCE     EQU   X'08'
STDE     EQU   X'04'
STUC     EQU   X'02'
STUE     EQU   X'01'
CHPCI    EQU   X'80'
CHERRORS EQU   X'3F'
REJECTED EQU   X'80'
NOTREADY EQU   X'40'
*
* The first byte of an ECB. Each completion code includes POSTED.
POSTED   EQU   X'40'
IODONE   EQU   X'7F'               Perhaps with unit exception
IOFAILED EQU   X'41'               Unit check or a channel error
IONOUNIT EQU   X'44'
IOHALTED EQU   X'48'
*
IOBLOCK  DSECT
IOBECB   DS    F
IOBUNIT  DS    H
IOBSENSE DS    XL2                 After unit check
IOBCCW   DS    A                   The channel program
IOBLAST  DS    A                   The CSW at channel end, with all
IOBSTAT  DS    X                   the status up to device end
IOBCHAN  DS    X
IOBCOUNT DS    H
IOBLEN   EQU   *-IOBLOCK
