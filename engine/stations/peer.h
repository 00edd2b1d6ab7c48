/* The far end of a line that is on a socket: another machine, or another emulator. */
#pragma once

#include "stations/circuit.h"

/* Puts one on the circuit if the line's settings have "listen" or "connect". Its port is named like "030.peer". */
Station *peer_attach(Circuit *circuit, Procedure procedure, Settings *settings);
