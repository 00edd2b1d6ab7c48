/* The address behind a port's HOST:PORT. A name is looked up on a thread of its own, so that nothing waits for it. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

typedef struct AddressLookup AddressLookup;

AddressLookup *address_lookup_new(const char *host, int number);
/* It need not have finished. */
void address_lookup_free(AddressLookup *lookup);
bool address_lookup_finished(const AddressLookup *lookup);
/* Once it has finished: a new TCP socket that does not block, and in `address` where to bind or connect it. */
GSocket *address_lookup_socket(const AddressLookup *lookup, GSocketAddress **address, GError **error);
