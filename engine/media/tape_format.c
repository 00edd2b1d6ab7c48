#include "media/tape_format_private.h"

#include "base/bytes.h"
#include "base/packing.h"

#include <bzlib.h>
#include <unistd.h>
#include <zlib.h>

enum {
    AWS_HEADER = 6,
    AWS_LARGEST_CHUNK = 0xFFFF,
    AWS_BEGINS = 0x80,
    AWS_MARK = 0x40,
    AWS_ENDS = 0x20,
    AWS_UNASSIGNED = 0x1C,
    AWS_METHOD = 0x03,
    AWS_BUS_TECH_ZLIB = 0x80, /* in the second byte of flags */
};

enum { SIMH_WORD = 4 };
#define SIMH_ERROR 0x80000000U
#define SIMH_END_OF_MEDIUM 0xFFFFFFFFU
#define SIMH_GAP 0xFFFFFFFEU
#define SIMH_HALF_GAP 0xFFFEFFFFU

#define CUT_SHORT "the file ends inside a record"

typedef struct {
    uint16_t length, previous;
    uint8_t flags;
    unsigned compression;
} AwsChunk;

static bool read_file(TapeSource *source, size_t offset, void *to, size_t length)
{
    if (length > TAPE_WINDOW / 2)
        return pread(source->descriptor, to, length, (off_t)offset) == (ssize_t)length;
    if (offset < source->window_offset || offset + length > source->window_offset + source->window_length) {
        source->window_offset = offset - offset % (TAPE_WINDOW / 2);
        ssize_t got = pread(source->descriptor, source->window, TAPE_WINDOW, (off_t)source->window_offset);
        source->window_length = MAX(got, 0);
        if (offset + length > source->window_offset + source->window_length)
            return false;
    }
    memcpy(to, source->window + (offset - source->window_offset), length);
    return true;
}

static bool read_source(TapeSource *source, size_t offset, void *to, size_t length)
{
    if (offset + length > source->size)
        return false;
    if (length == 0)
        return true;
    if (source->log)
        return byte_log_read(source->log, offset, to, length) == length;
    if (!source->memory)
        return read_file(source, offset, to, length);
    memcpy(to, (const uint8_t *)g_bytes_get_data(source->memory, NULL) + offset, length);
    return true;
}

static bool append_source(TapeSource *source, size_t offset, size_t length, GByteArray *block)
{
    size_t filled = block->len;
    return length == 0 ||
           (filled + length <= TAPE_BLOCK_LIMIT &&
            read_source(source, offset, g_byte_array_set_size(block, filled + length)->data + filled, length));
}

static bool read_chunk_header(TapeSource *source, size_t offset, AwsChunk *chunk)
{
    uint8_t header[AWS_HEADER];
    if (!read_source(source, offset, header, sizeof header))
        return false;
    *chunk = (AwsChunk){load_le16(header), load_le16(header + 2), header[4], header[4] & AWS_METHOD};
    if (header[5] & AWS_BUS_TECH_ZLIB)
        chunk->compression = chunk->compression ? AWS_METHOD : TAPE_ZLIB;
    return offset + AWS_HEADER + chunk->length <= source->size;
}

static bool chunk_fits(const AwsChunk *chunk, const TapeRecord *record, size_t offset)
{
    if (chunk->flags & AWS_UNASSIGNED || chunk->compression > TAPE_BZIP2 || (offset == 0 && chunk->previous != 0))
        return false;
    if (offset != record->offset)
        return !(chunk->flags & (AWS_BEGINS | AWS_MARK)) && chunk->compression == record->compression;
    return chunk->flags & AWS_MARK ? chunk->length == 0 : chunk->flags & AWS_BEGINS;
}

/* The scanners pass one record or filler, and give what is wrong with it or NULL. Filler is an empty block. */
static const char *scan_aws(TapeSource *source, size_t *offset, TapeRecord *record)
{
    AwsChunk chunk = {0};
    while (!(chunk.flags & (AWS_ENDS | AWS_MARK))) {
        if (!read_chunk_header(source, *offset, &chunk))
            return CUT_SHORT;
        if (!chunk_fits(&chunk, record, *offset))
            return "a block's header is not valid";
        record->length += chunk.length;
        record->compression = chunk.compression;
        if (record->length > TAPE_BLOCK_LIMIT)
            return "a block is longer than the limit of 2 MB";
        *offset += AWS_HEADER + chunk.length;
    }
    record->last_chunk = chunk.length;
    record->kind = chunk.flags & AWS_MARK ? TAPE_MARK : TAPE_BLOCK;
    return NULL;
}

static const char *scan_simh(TapeSource *source, size_t *offset, TapeRecord *record, bool padded)
{
    uint8_t leading[SIMH_WORD];
    uint8_t trailing[SIMH_WORD];
    if (!read_source(source, *offset, leading, SIMH_WORD))
        return CUT_SHORT;
    uint32_t word = load_le32(leading);
    *offset = word == SIMH_END_OF_MEDIUM ? source->size : *offset + (word == SIMH_HALF_GAP ? 2 : SIMH_WORD);
    if (word == 0)
        record->kind = TAPE_MARK;
    if (word == 0 || word == SIMH_END_OF_MEDIUM || word == SIMH_GAP || word == SIMH_HALF_GAP)
        return NULL;

    record->kind = word & SIMH_ERROR ? TAPE_BAD_BLOCK : TAPE_BLOCK;
    record->length = word & ~SIMH_ERROR;
    if (record->length > TAPE_BLOCK_LIMIT)
        return "a block's length is not valid";
    *offset += record->length + (padded ? record->length % 2 : 0) + SIMH_WORD;
    if (!read_source(source, *offset - SIMH_WORD, trailing, SIMH_WORD))
        return CUT_SHORT;
    return load_le32(trailing) == word ? NULL : "the lengths before and after a block differ";
}

void tape_index_init(TapeIndex *index, TapeFormat format)
{
    *index = (TapeIndex){.format = format, .records = g_array_new(false, false, sizeof(TapeRecord))};
}

void tape_index_clear(TapeIndex *index)
{
    g_clear_pointer(&index->records, g_array_unref);
    g_clear_pointer(&index->damage, g_free);
}

void tape_index_extend(TapeIndex *index, TapeSource *source)
{
    while (index->end < source->size && !index->damage) {
        size_t offset = index->end;
        TapeRecord record = {.offset = offset};
        const char *fault = index->records->len == TAPE_RECORD_LIMIT - 1 ? "there are too many records"
                            : index->format <= TAPE_HET
                                ? scan_aws(source, &offset, &record)
                                : scan_simh(source, &offset, &record, index->format == TAPE_SIMH);
        if (fault) {
            index->damage = g_strdup_printf("offset %zu: %s", index->end, fault);
            record = (TapeRecord){.offset = index->end, .kind = TAPE_DAMAGE};
        } else {
            index->end = offset;
        }
        if (record.compression != TAPE_PLAIN)
            index->format = TAPE_HET;
        record.measured = record.compression == TAPE_PLAIN;
        if (record.kind != TAPE_BLOCK || record.length > 0)
            g_array_append_val(index->records, record);
    }
}

static bool join_chunks(TapeSource *source, size_t offset, GByteArray *block)
{
    for (AwsChunk chunk = {0}; !(chunk.flags & AWS_ENDS); offset += AWS_HEADER + chunk.length)
        if (!read_chunk_header(source, offset, &chunk) ||
            !append_source(source, offset + AWS_HEADER, chunk.length, block))
            return false;
    return true;
}

static bool expand_within(TapeCompression method, const uint8_t *packed, size_t length, size_t room, GByteArray *block)
{
    g_byte_array_set_size(block, room);
    unsigned expanded = room;
    if (method == TAPE_ZLIB)
        expanded = zlib_expand(packed, length, block->data, room);
    else if (BZ2_bzBuffToBuffDecompress((char *)block->data, &expanded, (char *)packed, length, false, 0) != BZ_OK)
        expanded = 0;
    g_byte_array_set_size(block, expanded);
    return block->len > 0;
}

/* The expanded length is not stored. Few blocks are longer than one CCW can read. */
static bool expand(TapeCompression method, GByteArray *block)
{
    size_t length = block->len;
    g_autofree uint8_t *packed = g_memdup2(block->data, length);
    return expand_within(method, packed, length, AWS_LARGEST_CHUNK, block) ||
           expand_within(method, packed, length, TAPE_BLOCK_LIMIT, block);
}

bool tape_record_decode(TapeFormat format, TapeSource *source, const TapeRecord *record, GByteArray *block,
                        GError **error)
{
    if (format <= TAPE_HET ? !join_chunks(source, record->offset, block)
                           : !append_source(source, record->offset + SIMH_WORD, record->length, block))
        return fail(error, "offset %u: the block can no longer be read; the file may have changed", record->offset);
    if (record->compression != TAPE_PLAIN && !expand(record->compression, block))
        return fail(error, "offset %u: the compressed block is damaged", record->offset);
    return true;
}

static void encode_aws(uint8_t flags, const uint8_t *bytes, size_t length, uint16_t *last_chunk, GByteArray *framed)
{
    size_t done = 0;
    do {
        size_t part = MIN(length - done, (size_t)AWS_LARGEST_CHUNK);
        uint8_t header[AWS_HEADER] = {[4] = flags};
        store_le16(header, part);
        store_le16(header + 2, *last_chunk);
        if (part > 0) {
            header[4] |= (done == 0 ? AWS_BEGINS : 0) | (done + part == length ? AWS_ENDS : 0);
            g_byte_array_append(g_byte_array_append(framed, header, sizeof header), bytes + done, part);
        } else {
            g_byte_array_append(framed, header, sizeof header);
        }
        *last_chunk = part;
        done += part;
    } while (done < length);
}

static void encode_het(const uint8_t *bytes, size_t length, uint16_t *last_chunk, GByteArray *framed)
{
    uLongf packed_length = length - 1; /* compressed only where that saves something */
    g_autofree uint8_t *packed = g_malloc(length);
    if (compress(packed, &packed_length, bytes, length) == Z_OK)
        encode_aws(TAPE_ZLIB, packed, packed_length, last_chunk, framed);
    else
        encode_aws(TAPE_PLAIN, bytes, length, last_chunk, framed);
}

static void encode_simh(TapeRecordKind kind, const uint8_t *bytes, size_t length, bool padded, GByteArray *framed)
{
    uint8_t word[SIMH_WORD];
    store_le32(word, length | (kind == TAPE_BAD_BLOCK ? SIMH_ERROR : 0));
    g_byte_array_append(framed, word, sizeof word);
    if (kind == TAPE_MARK)
        return;
    if (length > 0)
        g_byte_array_append(framed, bytes, length);
    g_byte_array_append(framed, (const uint8_t[]){0}, padded ? length % 2 : 0);
    g_byte_array_append(framed, word, sizeof word);
}

void tape_record_encode(TapeFormat format, TapeRecordKind kind, const uint8_t *bytes, size_t length,
                        uint16_t *last_chunk, GByteArray *framed)
{
    if (format > TAPE_HET)
        encode_simh(kind, bytes, length, format == TAPE_SIMH, framed);
    else if (kind == TAPE_MARK)
        encode_aws(AWS_MARK, NULL, 0, last_chunk, framed);
    else if (length > 0 && format == TAPE_HET)
        encode_het(bytes, length, last_chunk, framed);
    else if (length > 0)
        encode_aws(TAPE_PLAIN, bytes, length, last_chunk, framed);
}
