/* Fetching CCWs, and moving data between a unit and storage. */
#include "channel/channel_private.h"

#include "base/bytes.h"

enum {
    COMMAND_KIND = 0x0F,
    COMMAND_READ_BACKWARD = 0x0C,
    CCW_MUST_BE_ZERO = 0x03,
    DISK_ADDRESS_LIMIT = 256 * 1024,
};

static bool check(Subchannel *subchannel, uint8_t status)
{
    subchannel->channel_status |= status;
    return false;
}

/* For a stretch within one block. */
static inline bool reach(Subchannel *subchannel, uint32_t address, size_t length, bool store)
{
    Installation *installation = subchannel->channels->installation;
    if (!storage_holds(&installation->storage, address, length))
        return check(subchannel, CHANNEL_PROGRAM_CHECK);
    if (!storage_permits(&installation->storage, address, subchannel->key, store))
        return check(subchannel, CHANNEL_PROTECTION_CHECK);
    cpu_note_channel_access(installation->cpu, address, length, store);
    return true;
}

/* Gives where the word is, or NULL after a check. */
static inline const uint8_t *fetch_control_word(Subchannel *subchannel, uint32_t address, size_t length)
{
    if (address % length) {
        check(subchannel, CHANNEL_PROGRAM_CHECK);
        return NULL;
    }
    if (!reach(subchannel, address, length, false))
        return NULL;
    Storage *storage = &subchannel->channels->installation->storage;
    storage_record(storage, address, length, KEY_REFERENCED);
    return storage->bytes + address;
}

static inline bool read_ccw(Subchannel *subchannel, uint8_t ccw[8])
{
    uint32_t address = subchannel->ccw_address;
    subchannel->ccw_address = (address + 8) & ADDRESS_MASK;
    const uint8_t *word = fetch_control_word(subchannel, address, 8);
    if (!word)
        return false;
    memcpy(ccw, word, 8);
    channels_trace(subchannel->channels, (ChannelTrace){.kind = TRACE_CCW,
                                                        .device = subchannel->device->address,
                                                        .address = address,
                                                        .word = load_be64(ccw)});
    return true;
}

static bool is_transfer(const uint8_t ccw[8])
{
    return (ccw[0] & COMMAND_KIND) == COMMAND_TRANSFER_IN_CHANNEL;
}

static bool beyond_disk_attachment(const Subchannel *subchannel, uint32_t address)
{
    return subchannel->channels->installation->strict && subchannel->device->class->kind == DEVICE_DISK &&
           address >= DISK_ADDRESS_LIMIT;
}

static bool chains_data_on_tape_adapter(const Subchannel *subchannel, uint8_t flags)
{
    enum { TAPE_ADAPTER_CHANNEL = 2 };
    return subchannel->channels->installation->strict && subchannel->device->class->kind == DEVICE_TAPE &&
           subchannel->device->address >> 8 == TAPE_ADAPTER_CHANNEL && (flags & CCW_CHAIN_DATA);
}

bool subchannel_fetch_ccw(Subchannel *subchannel, CcwFetch reason)
{
    uint8_t ccw[8];
    if (!read_ccw(subchannel, ccw))
        return false;
    if (is_transfer(ccw) && reason != FETCH_FIRST) {
        uint32_t target = load_be32(ccw) & ADDRESS_MASK;
        if (target % 8 || !storage_holds(&subchannel->channels->installation->storage, target, 8))
            return check(subchannel, CHANNEL_PROGRAM_CHECK);
        subchannel->ccw_address = target;
        if (!read_ccw(subchannel, ccw))
            return false;
    }
    uint32_t address = load_be32(ccw) & ADDRESS_MASK;
    uint8_t flags = ccw[4];
    uint16_t count = load_be16(ccw + 6);
    if (is_transfer(ccw) || (reason != FETCH_DATA && !(ccw[0] & COMMAND_KIND)) || count == 0 ||
        (flags & CCW_MUST_BE_ZERO) || ((flags & CCW_INDIRECT) && address % 4) ||
        beyond_disk_attachment(subchannel, address) || chains_data_on_tape_adapter(subchannel, flags))
        return check(subchannel, CHANNEL_PROGRAM_CHECK);

    if (reason != FETCH_DATA) {
        subchannel->command = ccw[0];
        subchannel->data_chained = subchannel->indirect = false;
    }
    subchannel->flags = flags;
    subchannel->count = count;
    subchannel->data_address = subchannel->idaw_address = address;
    subchannel->idaw_needed = subchannel->first_idaw = flags & CCW_INDIRECT;
    subchannel->data_chained |= (flags & CCW_CHAIN_DATA) != 0;
    subchannel->indirect |= (flags & CCW_INDIRECT) != 0;
    if (flags & CCW_PCI) {
        subchannel->pci = true;
        channels_review(subchannel->channels, subchannel->device->address >> 8);
    }
    return true;
}

/* Every indirect address but the first names the edge of a block. */
static bool fetch_idaw(Subchannel *subchannel, bool backward)
{
    const uint8_t *word = fetch_control_word(subchannel, subchannel->idaw_address, 4);
    if (!word)
        return false;
    uint32_t address = load_be32(word);
    if (address > ADDRESS_MASK || (!subchannel->first_idaw && (address & BLOCK_MASK) != (backward ? BLOCK_MASK : 0)))
        return check(subchannel, CHANNEL_PROGRAM_CHECK);
    subchannel->idaw_address = (subchannel->idaw_address + 4) & ADDRESS_MASK;
    subchannel->data_address = address;
    subchannel->idaw_needed = subchannel->first_idaw = false;
    return true;
}

static __attribute__((noinline)) void write_reversed(Storage *storage, uint32_t address, const uint8_t *from,
                                                     size_t length)
{
    uint8_t reversed[BLOCK_SIZE];
    for (size_t i = 0; i < length; i++)
        reversed[i] = from[length - 1 - i];
    storage_write(storage, address, reversed, length);
}

/* Moves as much as lies in one block, from `input` or else to `output`. Gives the count, or 0 after a check. */
static size_t move_within_block(Subchannel *subchannel, const uint8_t *input, uint8_t *output, size_t length)
{
    bool backward = input && (subchannel->command & COMMAND_KIND) == COMMAND_READ_BACKWARD;
    if (subchannel->idaw_needed && !fetch_idaw(subchannel, backward))
        return 0;
    uint32_t address = subchannel->data_address;
    size_t room = backward ? (address & BLOCK_MASK) + 1 : BLOCK_SIZE - (address & BLOCK_MASK);
    length = MIN(length, room);
    uint32_t lowest = backward ? address - length + 1 : address;
    if (!reach(subchannel, lowest, length, input != NULL))
        return 0;

    Storage *storage = &subchannel->channels->installation->storage;
    if (backward)
        write_reversed(storage, lowest, input, length);
    else if (input)
        storage_write(storage, lowest, input, length);
    else
        storage_read(storage, lowest, output, length);
    subchannel->data_address = backward ? lowest - 1 : address + length;
    subchannel->idaw_needed = length == room && (subchannel->flags & CCW_INDIRECT);
    return length;
}

bool device_has_count(const Device *device)
{
    const Subchannel *subchannel = device->subchannel;
    return subchannel->transferring && !subchannel->halted && !subchannel->channel_status && subchannel->count;
}

static size_t transfer(Device *device, const uint8_t *input, uint8_t *output, size_t length)
{
    Subchannel *subchannel = device->subchannel;
    size_t done = 0;
    while (done < length && device_has_count(device)) {
        size_t part = MIN(length - done, subchannel->count);
        if (!input || !(subchannel->flags & CCW_SKIP))
            part = move_within_block(subchannel, input ? input + done : NULL, input ? NULL : output + done, part);
        done += part;
        subchannel->count -= part;
        /* The next CCW takes over as soon as the count runs out, even if the unit has nothing more. */
        if (subchannel->count == 0 && (subchannel->flags & CCW_CHAIN_DATA))
            subchannel_fetch_ccw(subchannel, FETCH_DATA);
    }
    return done;
}

static size_t note_excess(Device *device, size_t done, size_t wanted)
{
    device->subchannel->exceeded |= done < wanted && device->subchannel->transferring;
    return done;
}

size_t device_put(Device *device, const void *bytes, size_t length)
{
    return note_excess(device, transfer(device, bytes, NULL, length), length);
}

size_t device_get(Device *device, void *bytes, size_t length)
{
    return note_excess(device, transfer(device, NULL, bytes, length), length);
}

size_t device_get_up_to(Device *device, void *bytes, size_t most)
{
    return transfer(device, NULL, bytes, most);
}

void device_excuse_length(Device *device)
{
    device->subchannel->length_excused = true;
}

uint8_t device_sense(Device *device, const void *bytes, size_t length)
{
    device_put(device, bytes, length);
    device_present(device, STATUS_DONE);
    return 0;
}

bool device_data_chained(const Device *device)
{
    return device->subchannel->data_chained;
}

bool device_indirect(const Device *device)
{
    return device->subchannel->indirect;
}

size_t device_bytes_before_chaining(const Device *device)
{
    return device_has_count(device) && device->subchannel->flags & CCW_CHAIN_DATA ? device->subchannel->count
                                                                                  : SIZE_MAX;
}
