#include "host/socket_address.h"

struct AddressLookup {
    char *host;
    int number;
    GInetAddress *address;
    GError *error;
    int finished; /* atomic; the thread touches nothing once it is set */
};

static void clear_lookup(void *data)
{
    AddressLookup *lookup = data;
    g_free(lookup->host);
    g_clear_object(&lookup->address);
    g_clear_error(&lookup->error);
}

static void *resolve(void *data)
{
    AddressLookup *lookup = data;
    g_autoptr(GResolver) resolver = g_resolver_get_default();
    GList *addresses = g_resolver_lookup_by_name(resolver, lookup->host, NULL, &lookup->error);
    if (addresses)
        lookup->address = g_object_ref(addresses->data);
    g_resolver_free_addresses(addresses);
    g_atomic_int_set(&lookup->finished, true);
    address_lookup_free(lookup);
    return NULL;
}

static GInetAddress *parse_address(const char *host)
{
    if (g_ascii_strcasecmp(host, "localhost") == 0)
        return g_inet_address_new_loopback(G_SOCKET_FAMILY_IPV4);
    bool bracketed = host[0] == '[' && g_str_has_suffix(host, "]");
    g_autofree char *bare = bracketed ? g_strndup(host + 1, strlen(host) - 2) : g_strdup(host);
    return g_inet_address_new_from_string(bare);
}

AddressLookup *address_lookup_new(const char *host, int number)
{
    AddressLookup *lookup = g_atomic_rc_box_new0(AddressLookup);
    *lookup = (AddressLookup){.host = g_strdup(host), .number = number, .address = parse_address(host)};
    if (lookup->address)
        lookup->finished = true;
    else
        g_thread_unref(g_thread_new("lookup", resolve, g_atomic_rc_box_acquire(lookup)));
    return lookup;
}

void address_lookup_free(AddressLookup *lookup)
{
    g_atomic_rc_box_release_full(lookup, clear_lookup);
}

bool address_lookup_finished(const AddressLookup *lookup)
{
    return g_atomic_int_get(&lookup->finished);
}

GSocket *address_lookup_socket(const AddressLookup *lookup, GSocketAddress **address, GError **error)
{
    if (!lookup->address) {
        g_propagate_error(error, g_error_copy(lookup->error));
        return NULL;
    }
    GSocket *socket =
        g_socket_new(g_inet_address_get_family(lookup->address), G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, error);
    if (socket) {
        g_socket_set_blocking(socket, false);
        *address = g_inet_socket_address_new(lookup->address, lookup->number);
    }
    return socket;
}
