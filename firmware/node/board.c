#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/atomic.h>

#include "protocol.h"

#define BAUD 250000UL
// An edge this soon after a pulse is its ringing, or that of its end.
#define PULSE_HOLD_OFF (F_CPU / 4)

_Static_assert(F_CPU % (8 * BAUD) == 0, "the baud rate must be exact");

enum { RECEIVE_SIZE = 32, CAPTURE_DELAY = 4 /* cycles, of the noise canceller */ };

static volatile uint16_t overflows;
static volatile uint32_t pulse_tick;
static volatile bool pulse_seen;

// In each ring, the interrupt alone moves one index and the program the other.
static volatile uint8_t outgoing[256], outgoing_in, outgoing_out;
static volatile uint8_t incoming[RECEIVE_SIZE], incoming_in, incoming_out;

void board_start(void) {
    ACSR = _BV(ACD);
    PORTD |= _BV(PD0); // a pull-up keeps an open line idle

    TCCR1A = 0;
    TCCR1B = _BV(ICNC1) | _BV(ICES1) | _BV(CS10);
    TIMSK1 = _BV(ICIE1) | _BV(TOIE1);

    UCSR0A = _BV(U2X0);
    UBRR0 = F_CPU / (8 * BAUD) - 1;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);

    set_sleep_mode(SLEEP_MODE_IDLE);
    sei();
}

// Completes a recent reading of the timer, with interrupts off. An overflow that
// is still pending came before the reading only if the reading is small.
static inline uint32_t extend(uint16_t low) {
    uint16_t high = overflows;
    if (bit_is_set(TIFR1, TOV1) && low < 0x8000) {
        high++;
    }
    return (uint32_t)high << 16 | low;
}

ISR(TIMER1_OVF_vect) { overflows++; }

ISR(TIMER1_CAPT_vect) {
    uint32_t tick = extend(ICR1) - CAPTURE_DELAY;
    if (!pulse_seen || tick - pulse_tick > PULSE_HOLD_OFF) {
        pulse_tick = tick;
        pulse_seen = true;
    }
}

uint32_t board_ticks(void) {
    uint8_t saved = SREG;
    cli();
    uint32_t ticks = extend(TCNT1);
    SREG = saved;
    return ticks;
}

void board_sleep(void) { sleep_mode(); }

uint8_t board_pulse(uint32_t *tick) {
    uint8_t flags = bit_is_set(PINB, PB0) ? PULSE_HIGH : 0;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
        *tick = pulse_tick;
        flags |= pulse_seen ? PULSE_SEEN : 0;
    }
    return flags;
}

void board_forget_pulse(void) { pulse_seen = false; }

ISR(USART_RX_vect) {
    uint8_t byte = UDR0, next = (incoming_in + 1) % RECEIVE_SIZE;
    if (next != incoming_out) {
        incoming[incoming_in] = byte;
        incoming_in = next;
    }
}

bool board_receive(uint8_t *byte) {
    if (incoming_out == incoming_in) {
        return false;
    }
    *byte = incoming[incoming_out];
    incoming_out = (incoming_out + 1) % RECEIVE_SIZE;
    return true;
}

ISR(USART_UDRE_vect) {
    if (outgoing_out == outgoing_in) {
        UCSR0B &= ~_BV(UDRIE0);
    } else {
        UDR0 = outgoing[outgoing_out++];
    }
}

void protocol_put(uint8_t byte) {
    uint8_t next = outgoing_in + 1;
    while (next == outgoing_out) {
        board_sleep();
    }
    outgoing[outgoing_in] = byte;
    outgoing_in = next;
    UCSR0B |= _BV(UDRIE0);
}
