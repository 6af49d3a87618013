#include "protocol.h"

#include <string.h>

enum { SYNC_0 = 0xA5, SYNC_1 = 0x5A };
enum { KIND_SAMPLES = 1, KIND_STATUS, KIND_START };
enum { SAMPLES_SIZE = 23, STATUS_SIZE = 46, START_SIZE = 6 };

#define CRC_START 0xFFFFFFFFUL

static uint32_t outgoing_crc;

// CRC-32 of a byte, as the sum of its two nibbles' shares. A table of whole
// bytes would fill half the RAM.
#define BIT(c) ((c) >> 1 ^ ((c) & 1 ? 0xEDB88320UL : 0))
#define NIBBLE(c) BIT(BIT(BIT(BIT(c))))
#define LOW(n) NIBBLE(NIBBLE(n))
#define ROW(f) \
    {f(0UL), f(1UL), f(2UL),  f(3UL),  f(4UL),  f(5UL),  f(6UL),  f(7UL), \
     f(8UL), f(9UL), f(10UL), f(11UL), f(12UL), f(13UL), f(14UL), f(15UL)}

static uint32_t crc_add(uint32_t crc, uint8_t byte) {
    static const uint32_t low[16] = ROW(LOW), high[16] = ROW(NIBBLE);
    byte ^= (uint8_t)crc;
    return crc >> 8 ^ low[byte & 15] ^ high[byte >> 4];
}

static void put8(uint8_t value) {
    outgoing_crc = crc_add(outgoing_crc, value);
    protocol_put(value);
}

static void put16(uint16_t value) {
    put8((uint8_t)(value >> 8));
    put8((uint8_t)value);
}

static void put32(uint32_t value) {
    put16((uint16_t)(value >> 16));
    put16((uint16_t)value);
}

static void put_bytes(const void *bytes, uint8_t count) {
    for (const uint8_t *b = bytes; count > 0; count--) {
        put8(*b++);
    }
}

static void begin(uint8_t kind, uint8_t length, const node_status *status) {
    protocol_put(SYNC_0);
    protocol_put(SYNC_1);
    outgoing_crc = CRC_START;
    put8(kind);
    put8(length);
    put_bytes(status->identity, IDENTITY_SIZE);
    put16(status->running.session);
}

static void finish(void) { put32(~outgoing_crc); }

void protocol_send_status(const node_status *status) {
    begin(KIND_STATUS, STATUS_SIZE, status);
    put8(PROTOCOL_VERSION);
    put8(status->state);
    put32(status->tick_rate);
    put32(status->period);
    put32(status->delay);
    put16(status->restarts);
    put_bytes(status->running.gains, INPUTS);
    for (uint8_t i = 0; i < INPUTS; i++) {
        put32((uint32_t)status->test[i]);
    }
    finish();
}

void protocol_send_samples(const node_status *status, const sample_run *run) {
    uint8_t size = run->count * CONVERSION_SIZE;
    begin(KIND_SAMPLES, SAMPLES_SIZE + size, status);
    put32(run->counter);
    put32(run->tick);
    put32(run->pulse_tick);
    put8(run->flags);
    put_bytes(run->conversions, size);
    finish();
}

bool protocol_receive(command_window *window, uint8_t byte, start_command *command) {
    static const uint8_t header[] = {SYNC_0, SYNC_1, KIND_START, START_SIZE};
    uint8_t *b = window->bytes;
    memmove(b, b + 1, START_FRAME_SIZE - 1);
    b[START_FRAME_SIZE - 1] = byte;
    if (memcmp(b, header, sizeof header) != 0) {
        return false;
    }
    const uint8_t *payload = b + sizeof header, *gains = payload + 2, *end = payload + START_SIZE;
    uint32_t crc = CRC_START, sent = 0;
    for (const uint8_t *p = b + 2; p < end; p++) {
        crc = crc_add(crc, *p);
    }
    for (uint8_t i = 0; i < 4; i++) {
        sent = sent << 8 | end[i];
    }
    if (sent != (uint32_t)~crc) {
        return false;
    }
    for (uint8_t i = 0; i < INPUTS; i++) {
        if (gains[i] == 0 || (gains[i] & (gains[i] - 1)) != 0) { // not a power of two
            return false;
        }
    }
    command->session = (uint16_t)payload[0] << 8 | payload[1];
    memcpy(command->gains, gains, INPUTS);
    return true;
}
