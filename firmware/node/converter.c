#include "converter.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <string.h>
#include <util/crc16.h>
#include <util/delay.h>

#include "board.h"

enum { FRAME_SIZE = 18, CRC_OFFSET = 15, RING_SIZE = 16 };
enum { READ = 0xA000, WRITE = 0x6000 };
enum { ID = 0, MODE = 2, CLOCK = 3, GAIN = 4, CHANNEL_0 = 9, CHANNEL_STRIDE = 5 };
enum { PINS = 0, TEST_POSITIVE = 2, TEST_NEGATIVE = 3 };

enum {
    MODE_VALUE = 0x0110,  // 24-bit words, DRDY as a level, and the reset flag cleared
    CLOCK_VALUE = 0x0F12, // four channels, oversampling 2048, high resolution
    STATUS_RESET = 0x0400,
    STATUS_READY = 0x000F,
    SETTLING = 12, // conversions; the filter needs four, and the rest time DRDY
    // Cycles from DRDY to the reading of the timer, when nothing is in the way.
    STAMP_LATENCY = 45,
    // Other interrupts delay a stamp by less than this.
    STAMP_TOLERANCE = 1024,
};

typedef struct {
    uint32_t stamp;
    uint8_t frame[FRAME_SIZE];
} reading;

static reading ring[RING_SIZE];
static volatile uint8_t ring_in, ring_out;
static uint32_t next_tick;

#define BARRIER() __asm__ volatile("" ::: "memory")

static inline uint8_t transfer(uint8_t byte) {
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    return SPDR;
}

static inline uint16_t word(const uint8_t *bytes) { return (uint16_t)bytes[0] << 8 | bytes[1]; }

// A conversion that finds the ring full is left unread, and shows as a late stamp.
ISR(INT0_vect) {
    uint32_t stamp = board_ticks();
    uint8_t next = (ring_in + 1) % RING_SIZE;
    if (next == ring_out) {
        return;
    }
    // The serial port cannot wait for a whole frame, and a ringing DRDY must not nest.
    EIMSK = 0;
    sei();
    reading *r = &ring[ring_in];
    r->stamp = stamp;
    PORTB &= ~_BV(PB2);
    for (uint8_t i = 0; i < FRAME_SIZE; i++) {
        r->frame[i] = transfer(0);
    }
    PORTB |= _BV(PB2);
    cli();
    ring_in = next;
    EIFR = _BV(INTF0);
    EIMSK = _BV(INT0);
}

static converter_state verify(const uint8_t frame[FRAME_SIZE]) {
    uint16_t crc = 0xFFFF;
    uint8_t any = 0, all = 0xFF;
    for (uint8_t i = 0; i < CRC_OFFSET; i++) {
        crc = _crc_xmodem_update(crc, frame[i]);
        any |= frame[i];
        all &= frame[i];
    }
    if (crc == word(frame + CRC_OFFSET)) {
        return WORKING;
    }
    return any == 0 || all == 0xFF ? DEAD_BUS : GARBLED;
}

// Sends a command, and leaves the answer to the one before in the frame.
static void exchange(uint16_t command, uint16_t value, uint8_t frame[FRAME_SIZE]) {
    const uint8_t request[FRAME_SIZE] = {command >> 8, command & 0xFF, 0, value >> 8, value & 0xFF};
    PORTB &= ~_BV(PB2);
    for (uint8_t i = 0; i < FRAME_SIZE; i++) {
        frame[i] = transfer(request[i]);
    }
    PORTB |= _BV(PB2);
}

static converter_state read_register(uint8_t address, uint16_t *value) {
    uint8_t frame[FRAME_SIZE];
    exchange(READ | (uint16_t)address << 7, 0, frame);
    exchange(0, 0, frame);
    *value = word(frame);
    return verify(frame);
}

static bool write_register(uint8_t address, uint16_t value) {
    uint8_t frame[FRAME_SIZE];
    uint16_t stored;
    exchange(WRITE | (uint16_t)address << 7, value, frame);
    return read_register(address, &stored) == WORKING && stored == value;
}

static converter_state take(reading *r) {
    for (uint32_t began = board_ticks(); ring_in == ring_out; board_sleep()) {
        if (board_ticks() - began > 8 * CONVERTER_PERIOD) {
            return NO_DATA;
        }
    }
    BARRIER();
    *r = ring[ring_out];
    BARRIER();
    ring_out = (ring_out + 1) % RING_SIZE;
    return verify(r->frame);
}

// Restarts the filters on the chosen signal, which also empties the FIFO. Other
// interrupts can only delay a stamp, so the earliest gives the phase of DRDY.
static converter_state settle(uint8_t signal) {
    converter_stop();
    for (uint8_t i = 0; i < INPUTS; i++) {
        if (!write_register(CHANNEL_0 + CHANNEL_STRIDE * i, signal)) {
            return GARBLED;
        }
    }
    cli(); // a pulse stretched to 0.5 ms would be a reset
    PORTD &= ~_BV(PD4);
    _delay_us(2);
    PORTD |= _BV(PD4);
    ring_out = ring_in;
    EIFR = _BV(INTF0);
    EIMSK = _BV(INT0);
    sei();
    for (uint8_t i = 0; i < SETTLING; i++) {
        reading r;
        converter_state state = take(&r);
        if (state != WORKING) {
            return state;
        }
        uint32_t tick = r.stamp - STAMP_LATENCY;
        if (i <= 4 || (int32_t)(tick - next_tick) < 0) {
            next_tick = tick;
        }
        next_tick += CONVERTER_PERIOD;
    }
    return WORKING;
}

// Half the difference of the two test levels is free of the input's offset.
static converter_state self_test(int32_t test[INPUTS]) {
    for (uint8_t signal = TEST_POSITIVE; signal <= TEST_NEGATIVE; signal++) {
        uint8_t conversion[CONVERSION_SIZE];
        uint32_t tick;
        converter_state state = settle(signal);
        if (state != WORKING || (state = converter_next(conversion, &tick)) != WORKING) {
            return state;
        }
        for (uint8_t i = 0; i < INPUTS; i++) {
            const uint8_t *b = conversion + 3 * i;
            int32_t value = (int32_t)(int8_t)b[0] * 65536 + word(b + 1);
            test[i] = signal == TEST_POSITIVE ? value : (test[i] - value) / 2;
        }
    }
    return WORKING;
}

static void connect(void) {
    PORTB |= _BV(PB2);
    DDRB |= _BV(PB2) | _BV(PB3) | _BV(PB5);
    PORTD |= _BV(PD2); // a pull-up keeps an open DRDY quiet
    DDRD |= _BV(PD3) | _BV(PD4);
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPHA); // mode 1, at a quarter of the clock
    EICRA = _BV(ISC01);                      // falling edge
    OCR2A = 0;                               // toggle CLKIN at every cycle
    OCR2B = 0;
    TCCR2A = _BV(COM2B0) | _BV(WGM21);
    TCCR2B = _BV(CS20);
}

static converter_state configure(const uint8_t gains[INPUTS]) {
    PORTD &= ~_BV(PD4);
    _delay_ms(1); // 2048 cycles of CLKIN or more are a reset
    PORTD |= _BV(PD4);
    _delay_ms(1);
    uint16_t id, codes = 0;
    converter_state state = read_register(ID, &id);
    // Chips with another number of channels have their CRC elsewhere.
    if (state != DEAD_BUS && id >> 12 == 2 && id >> 8 != 0x24) {
        return WRONG_CHIP;
    } else if (state != WORKING) {
        return state;
    } else if (id >> 8 != 0x24) {
        return WRONG_CHIP;
    }
    for (uint8_t i = 0; i < INPUTS; i++) {
        codes |= (uint16_t)__builtin_ctz(gains[i]) << 4 * i;
    }
    bool stored = write_register(MODE, MODE_VALUE) && write_register(CLOCK, CLOCK_VALUE) && write_register(GAIN, codes);
    return stored ? WORKING : GARBLED;
}

converter_state converter_start(const uint8_t gains[INPUTS], int32_t *test) {
    converter_stop();
    connect();
    converter_state state = configure(gains);
    if (state == WORKING && test != NULL) {
        state = self_test(test);
    }
    return state == WORKING ? settle(PINS) : state;
}

void converter_stop(void) { EIMSK = 0; }

converter_state converter_next(uint8_t conversion[CONVERSION_SIZE], uint32_t *tick) {
    reading r;
    converter_state state = take(&r);
    if (state != WORKING) {
        return state;
    }
    if ((word(r.frame) & (STATUS_RESET | STATUS_READY)) != STATUS_READY) {
        return GARBLED;
    }
    if (r.stamp - next_tick > STAMP_TOLERANCE) { // an early stamp wraps, and fails too
        return NO_DATA;
    }
    memcpy(conversion, r.frame + 3, CONVERSION_SIZE);
    *tick = next_tick;
    next_tick += CONVERTER_PERIOD;
    return WORKING;
}
