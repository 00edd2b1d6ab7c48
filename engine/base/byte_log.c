#include "base/byte_log.h"

#include <stdint.h>
#include <string.h>

static void prepare(ByteLog *log)
{
    if (log->chunks)
        return;
    log->chunks = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    log->tail = g_byte_array_new();
}

void byte_log_clear(ByteLog *log)
{
    g_clear_pointer(&log->chunks, g_ptr_array_unref);
    g_clear_pointer(&log->tail, g_byte_array_unref);
}

size_t byte_log_length(const ByteLog *log)
{
    return log->chunks ? (size_t)log->chunks->len * BYTE_LOG_CHUNK + log->tail->len : 0;
}

void byte_log_append(ByteLog *log, const void *bytes, size_t length)
{
    prepare(log);
    for (size_t done = 0; done < length;) {
        size_t part = MIN(length - done, (size_t)BYTE_LOG_CHUNK - log->tail->len);
        g_byte_array_append(log->tail, (const uint8_t *)bytes + done, part);
        done += part;
        if (log->tail->len == BYTE_LOG_CHUNK) {
            g_ptr_array_add(log->chunks, g_bytes_new(log->tail->data, BYTE_LOG_CHUNK));
            g_byte_array_set_size(log->tail, 0);
        }
    }
}

void byte_log_append_bytes(ByteLog *log, GBytes *bytes)
{
    prepare(log);
    if (log->tail->len == 0 && g_bytes_get_size(bytes) == BYTE_LOG_CHUNK)
        g_ptr_array_add(log->chunks, g_bytes_ref(bytes));
    else
        byte_log_append(log, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

size_t byte_log_read(const ByteLog *log, size_t offset, void *to, size_t length)
{
    size_t total = byte_log_length(log);
    length = offset < total ? MIN(length, total - offset) : 0;
    for (size_t done = 0; done < length;) {
        size_t index = (offset + done) / BYTE_LOG_CHUNK;
        size_t within = (offset + done) % BYTE_LOG_CHUNK;
        size_t part = MIN(length - done, BYTE_LOG_CHUNK - within);
        const uint8_t *chunk =
            index < log->chunks->len ? g_bytes_get_data(g_ptr_array_index(log->chunks, index), NULL) : log->tail->data;
        memcpy((uint8_t *)to + done, chunk + within, part);
        done += part;
    }
    return length;
}

char *byte_log_text_from(const ByteLog *log, size_t offset)
{
    size_t length = byte_log_length(log) - MIN(offset, byte_log_length(log));
    char *text = g_malloc(length + 1);
    text[byte_log_read(log, offset, text, length)] = '\0';
    return text;
}

void byte_log_truncate(ByteLog *log, size_t length)
{
    if (length >= byte_log_length(log))
        return;
    size_t whole = length / BYTE_LOG_CHUNK;
    if (whole < log->chunks->len) {
        g_byte_array_append(g_byte_array_set_size(log->tail, 0),
                            g_bytes_get_data(g_ptr_array_index(log->chunks, whole), NULL), BYTE_LOG_CHUNK);
        g_ptr_array_set_size(log->chunks, (int)whole);
    }
    g_byte_array_set_size(log->tail, length % BYTE_LOG_CHUNK);
}

ByteLog byte_log_share(const ByteLog *from)
{
    ByteLog log = {0};
    for (unsigned i = 0; from->chunks && i < from->chunks->len; i++)
        byte_log_append_bytes(&log, g_ptr_array_index(from->chunks, i));
    if (from->tail)
        byte_log_append(&log, from->tail->data, from->tail->len);
    return log;
}
