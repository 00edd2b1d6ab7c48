#include "host/sockets.h"

#include "base/text.h"
#include "host/socket_address.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

enum {
    READ_SIZE = 4096,
    MOST_UNSENT = 1 << 20, /* a peer this far behind has stalled, and is dropped */
    MOST_CALLERS_AT_ONCE = 16,
    CALL_INTERVAL = G_USEC_PER_SEC / 2,
    LISTEN_INTERVAL = 5 * G_USEC_PER_SEC,
    LOOKUP_INTERVAL = G_USEC_PER_SEC / 20,
};

/* A listening socket, or a call on its way out. */
typedef struct {
    AddressLookup *lookup;
    GSocket *socket;
    int64_t next_try;
    bool reported; /* its trouble has been told once */
    bool wanted;
} Endpoint;

/* The host's side of one port. */
typedef struct {
    GSocket *connection;
    GByteArray *unsent;
    bool reading;
    Endpoint call;
    int64_t timer_serial, deadline;
    bool wanted;
} Link;

struct Sockets {
    SocketsInput input;
    void *data;
    GHashTable *links;     /* by the port's name */
    GHashTable *listeners; /* Endpoints, by HOST:PORT */
    MachineTime machine_time;
    int64_t due; /* the host time at which something is next to be done unasked, or 0 */
    bool in_use;

    /* During an exchange. */
    Installation *installation;
    int64_t now;
};

static void clear_endpoint(Endpoint *endpoint)
{
    g_clear_pointer(&endpoint->lookup, address_lookup_free);
    g_clear_object(&endpoint->socket);
}

static void free_listener(void *data)
{
    clear_endpoint(data);
    g_free(data);
}

static void free_link(void *data)
{
    Link *link = data;
    g_clear_object(&link->connection);
    g_byte_array_unref(link->unsent);
    clear_endpoint(&link->call);
    g_free(link);
}

Sockets *sockets_new(SocketsInput input, void *data)
{
    Sockets *sockets = g_new0(Sockets, 1);
    sockets->input = input;
    sockets->data = data;
    sockets->links = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_link);
    sockets->listeners = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_listener);
    return sockets;
}

void sockets_free(Sockets *sockets)
{
    g_hash_table_unref(sockets->links);
    g_hash_table_unref(sockets->listeners);
    g_free(sockets);
}

static void tell(Sockets *sockets, const Port *port, const char *verb, const char *argument)
{
    sockets->input(WORDS("port", port->name, verb, argument), sockets->data);
}

static void wake_at(Sockets *sockets, int64_t time)
{
    sockets->due = sockets->due ? MIN(sockets->due, time) : time;
}

static bool is_ready(const Port *port)
{
    return !port->class->ready || port->class->ready(port);
}

static Link *link_for(Sockets *sockets, const Port *port)
{
    Link *link = g_hash_table_lookup(sockets->links, port->name);
    if (!link) {
        link = g_new0(Link, 1);
        link->unsent = g_byte_array_new();
        g_hash_table_insert(sockets->links, g_strdup(port->name), link);
    }
    link->wanted = true;
    return link;
}

static void disconnect(Link *link)
{
    g_clear_object(&link->connection);
    g_byte_array_set_size(link->unsent, 0);
}

static void take_connection(Sockets *sockets, Port *port, GSocket *connection)
{
    Link *link = link_for(sockets, port);
    link->connection = connection;
    link->reading = true;
    g_socket_set_blocking(connection, false);
    g_socket_set_keepalive(connection, true);
    g_socket_set_option(connection, IPPROTO_TCP, TCP_NODELAY, true, NULL);
    tell(sockets, port, "open", NULL);
}

static bool would_block(const GError *error)
{
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK);
}

/* These two are false when the connection is lost. */

static bool send_waiting(Link *link)
{
    if (!link->unsent->len)
        return true;
    g_autoptr(GError) error = NULL;
    gssize sent = g_socket_send(link->connection, (const char *)link->unsent->data, link->unsent->len, NULL, &error);
    if (sent > 0)
        g_byte_array_remove_range(link->unsent, 0, sent);
    return (sent >= 0 || would_block(error)) && link->unsent->len <= MOST_UNSENT;
}

static bool receive(Sockets *sockets, Link *link, Port *port)
{
    link->reading = is_ready(port);
    if (!link->reading || !g_socket_condition_check(link->connection, G_IO_IN))
        return true;
    char bytes[READ_SIZE];
    g_autoptr(GError) error = NULL;
    gssize length = g_socket_receive(link->connection, bytes, sizeof bytes, NULL, &error);
    if (length <= 0)
        return would_block(error);
    g_autofree char *hex = text_from_bytes(bytes, length);
    tell(sockets, port, "data", hex);
    return true;
}

/* Also mends a disagreement, such as a session saved while a caller was connected. */
static void send_and_reconcile(Sockets *sockets, Link *link, Port *port)
{
    if (link->connection) {
        g_byte_array_append(link->unsent, port->outgoing->data, port->outgoing->len);
        if (!send_waiting(link) || port->hang_up || !port->connected)
            disconnect(link);
    }
    g_byte_array_set_size(port->outgoing, 0);
    port->hang_up = false;
    if (port->connected && !link->connection)
        tell(sockets, port, "close", NULL);
}

/* A socket for the port's address, when it is time for another try and the address is known. */
static GSocket *try_endpoint(Sockets *sockets, Endpoint *endpoint, const Port *port, GSocketAddress **address,
                             GError **error)
{
    if (sockets->now < endpoint->next_try) {
        wake_at(sockets, endpoint->next_try);
        return NULL;
    }
    if (!endpoint->lookup)
        endpoint->lookup = address_lookup_new(port->host, port->number);
    if (address_lookup_finished(endpoint->lookup))
        return address_lookup_socket(endpoint->lookup, address, error);
    wake_at(sockets, sockets->now + LOOKUP_INTERVAL);
    return NULL;
}

static void endpoint_failed(Sockets *sockets, Endpoint *endpoint, const Port *port, const GError *error)
{
    clear_endpoint(endpoint);
    endpoint->next_try = sockets->now + (port->calls ? CALL_INTERVAL : LISTEN_INTERVAL);
    wake_at(sockets, endpoint->next_try);
    if (!endpoint->reported)
        installation_notify(sockets->installation, "%s: cannot %s %s:%d (%s). It will be tried again.", port->name,
                            port->calls ? "connect to" : "listen on", port->host, port->number, error->message);
    endpoint->reported = true;
}

static void start_call(Sockets *sockets, Endpoint *call, const Port *port, GError **error)
{
    g_autoptr(GSocketAddress) address = NULL;
    call->socket = try_endpoint(sockets, call, port, &address, error);
    if (call->socket && !g_socket_connect(call->socket, address, NULL, error) &&
        g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_PENDING))
        g_clear_error(error);
}

static void call_out(Sockets *sockets, Endpoint *call, Port *port)
{
    g_autoptr(GError) error = NULL;
    if (!call->socket)
        start_call(sockets, call, port, &error);
    if (!error && call->socket && g_socket_condition_check(call->socket, G_IO_OUT) &&
        g_socket_check_connect_result(call->socket, &error)) {
        call->reported = false;
        call->next_try = sockets->now + CALL_INTERVAL;
        take_connection(sockets, port, g_steal_pointer(&call->socket));
    }
    if (error)
        endpoint_failed(sockets, call, port, error);
}

static void start_listening(Sockets *sockets, Endpoint *listener, const Port *port)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GSocketAddress) address = NULL;
    listener->socket = try_endpoint(sockets, listener, port, &address, &error);
    if (listener->socket && g_socket_bind(listener->socket, address, true, &error))
        g_socket_listen(listener->socket, &error);
    if (error)
        endpoint_failed(sockets, listener, port, error);
}

static Port *free_port_like(GPtrArray *ports, const Port *like)
{
    for (unsigned i = 0; i < ports->len; i++) {
        Port *port = g_ptr_array_index(ports, i);
        if (!port->calls && !port->connected && !port->hang_up && port->number == like->number &&
            g_str_equal(port->host, like->host))
            return port;
    }
    return NULL;
}

static void answer_callers(Sockets *sockets, GSocket *listener, GPtrArray *ports, const Port *like)
{
    for (int i = 0; i < MOST_CALLERS_AT_ONCE && g_socket_condition_check(listener, G_IO_IN); i++) {
        g_autoptr(GSocket) caller = g_socket_accept(listener, NULL, NULL);
        Port *port = free_port_like(ports, like);
        if (caller && port)
            take_connection(sockets, port, g_steal_pointer(&caller));
    }
}

static void serve_listener(Sockets *sockets, GPtrArray *ports, const Port *port)
{
    g_autofree char *place = g_strdup_printf("%s:%d", port->host, port->number);
    Endpoint *listener = g_hash_table_lookup(sockets->listeners, place);
    if (!listener) {
        listener = g_new0(Endpoint, 1);
        g_hash_table_insert(sockets->listeners, g_steal_pointer(&place), listener);
    }
    if (listener->wanted)
        return;
    listener->wanted = true;
    if (!listener->socket)
        start_listening(sockets, listener, port);
    if (listener->socket)
        answer_callers(sockets, listener->socket, ports, port);
}

static void run_timer(Sockets *sockets, Link *link, const Port *port)
{
    if (port->timer && link->deadline && link->timer_serial == port->timer_serial && sockets->now >= link->deadline)
        tell(sockets, port, "timeout", NULL);
    if (!port->timer)
        link->deadline = 0;
    else if (!link->deadline || link->timer_serial != port->timer_serial)
        link->deadline = sockets->now + port->timer / TICKS_PER_MICROSECOND;
    link->timer_serial = port->timer_serial;
    if (link->deadline)
        wake_at(sockets, link->deadline);
}

/* Hang-ups are taken before callers, so that one who rings again at once finds the port free. */
static void take_input(Sockets *sockets, Port *port)
{
    Link *link = link_for(sockets, port);
    send_and_reconcile(sockets, link, port);
    if (link->connection && !receive(sockets, link, port)) {
        disconnect(link);
        tell(sockets, port, "close", NULL);
    }
}

static void finish_port(Sockets *sockets, Port *port)
{
    Link *link = link_for(sockets, port);
    send_and_reconcile(sockets, link, port);
    bool calling = port->calls && !link->connection && is_ready(port);
    if (calling)
        call_out(sockets, &link->call, port);
    else
        clear_endpoint(&link->call);
    run_timer(sockets, link, port);
    if (port->outgoing->len)
        wake_at(sockets, sockets->now);
    sockets->in_use |= calling || link->connection || link->deadline;
}

static gboolean link_unwanted(G_GNUC_UNUSED void *key, void *value, G_GNUC_UNUSED void *data)
{
    Link *link = value;
    bool wanted = link->wanted;
    link->wanted = false;
    return !wanted;
}

static gboolean listener_unwanted(G_GNUC_UNUSED void *key, void *value, G_GNUC_UNUSED void *data)
{
    Endpoint *listener = value;
    bool wanted = listener->wanted;
    listener->wanted = false;
    return !wanted;
}

/* Most ports have no socket and no timer, and cost nothing more. */
static GPtrArray *active_ports(Machine *machine)
{
    GPtrArray *ports = machine_ports(machine);
    for (unsigned i = ports->len; i-- > 0;) {
        const Port *port = g_ptr_array_index(ports, i);
        if (!port->number && !port->timer)
            g_ptr_array_remove_index(ports, i);
    }
    return ports;
}

void sockets_exchange(Sockets *sockets, Machine *machine)
{
    /* A peer cannot be taken back with the machine. */
    if (machine_time(machine) < sockets->machine_time)
        g_hash_table_remove_all(sockets->links);
    sockets->machine_time = machine_time(machine);
    sockets->installation = machine_installation(machine);
    sockets->now = g_get_monotonic_time();
    sockets->due = 0;
    sockets->in_use = false;

    g_autoptr(GPtrArray) ports = active_ports(machine);
    for (unsigned i = 0; i < ports->len; i++)
        take_input(sockets, g_ptr_array_index(ports, i));
    for (unsigned i = 0; i < ports->len; i++) {
        const Port *port = g_ptr_array_index(ports, i);
        if (port->number && !port->calls)
            serve_listener(sockets, ports, port);
    }
    for (unsigned i = 0; i < ports->len; i++)
        finish_port(sockets, g_ptr_array_index(ports, i));
    g_hash_table_foreach_remove(sockets->links, link_unwanted, NULL);
    g_hash_table_foreach_remove(sockets->listeners, listener_unwanted, NULL);
}

bool sockets_in_use(const Sockets *sockets)
{
    return sockets->in_use;
}

static void add_poll(GArray *polls, GSocket *socket, GIOCondition events)
{
    if (socket && events)
        g_array_append_val(polls, ((GPollFD){.fd = g_socket_get_fd(socket), .events = events}));
}

void sockets_add_polls(Sockets *sockets, GArray *polls)
{
    GHashTableIter each;
    void *value = NULL;
    for (g_hash_table_iter_init(&each, sockets->listeners); g_hash_table_iter_next(&each, NULL, &value);)
        add_poll(polls, ((Endpoint *)value)->socket, G_IO_IN);
    for (g_hash_table_iter_init(&each, sockets->links); g_hash_table_iter_next(&each, NULL, &value);) {
        const Link *link = value;
        add_poll(polls, link->connection, (link->reading ? G_IO_IN : 0) | (link->unsent->len ? G_IO_OUT : 0));
        add_poll(polls, link->call.socket, G_IO_OUT);
    }
}

int64_t sockets_rest(const Sockets *sockets)
{
    return sockets->due ? MAX(sockets->due - g_get_monotonic_time(), 0) : -1;
}
