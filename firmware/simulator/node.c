#include "node.h"

#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_uart.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sim_hex.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

// The ATmega328P's registers, by their addresses in data space.
enum { DDRB = 0x24, DDRD = 0x2A, SPCR = 0x4C, SPSR, SPDR, TCCR2A = 0xB0, TCCR2B, OCR2A = 0xB3, UCSR0A = 0xC0, UBRR0L = 0xC4 };
enum { CYCLES_PER_CLKIN = 2, SPIF = 0x80 };

#define PULSE_WIDTH 0.1

static avr_irq_t *pin(node *n, char port, int bit) { return avr_io_getirq(n->avr, AVR_IOCTL_IOPORT_GETIRQ(port), bit); }

static double time_of(const node *n, double cycle) { return n->born + cycle / n->frequency; }

static avr_cycle_count_t cycle_of(const node *n, double time) { return (avr_cycle_count_t)llround((time - n->born) * n->frequency); }

// simavr is not made to toggle a pin at every cycle, so the timer's settings stand for CLKIN.
static bool clocked(const avr_t *avr) {
    return avr->data[TCCR2A] == 0x12 && avr->data[TCCR2B] == 0x01 && avr->data[OCR2A] == 0 && avr->data[DDRD] & 1 << 3;
}

// Input i carries a sine of 10 mV at 7.01 + 12 i Hz, the same at every node.
static avr_cycle_count_t convert(avr_t *avr, avr_cycle_count_t when, void *param) {
    node *n = param;
    double volts[ADS131_CHANNELS], seen = time_of(n, (double)when - CYCLES_PER_CLKIN * ads131_delay(&n->chip));
    for (int i = 0; i < ADS131_CHANNELS; i++) {
        volts[i] = 0.01 * sin(2 * M_PI * (7.01 + 12 * i) * seen);
    }
    if (clocked(avr) && ads131_convert(&n->chip, volts)) {
        avr_raise_irq(pin(n, 'D', 2), 1);
        avr_raise_irq(pin(n, 'D', 2), 0);
    }
    if (n->log != NULL) {
        const int32_t *v = n->chip.latest;
        fprintf(n->log, "%.9f %d %d %d %d\n", time_of(n, (double)when), v[0], v[1], v[2], v[3]);
    }
    return when + CYCLES_PER_CLKIN * ads131_period(&n->chip);
}

static void sync_changed(avr_irq_t *irq, uint32_t high, void *param) {
    (void)irq;
    node *n = param;
    avr_cycle_timer_cancel(n->avr, convert, n);
    if (!high) {
        n->sync_fell = n->avr->cycle;
        return;
    }
    if (n->avr->cycle - n->sync_fell >= 2048 * CYCLES_PER_CLKIN) {
        ads131_reset(&n->chip);
    }
    ads131_synchronise(&n->chip);
    avr_cycle_timer_register(n->avr, CYCLES_PER_CLKIN * (ads131_period(&n->chip) + 600), convert, n);
}

static void select_changed(avr_irq_t *irq, uint32_t high, void *param) {
    (void)irq;
    node *n = param;
    if (high) {
        ads131_deselect(&n->chip);
        avr_raise_irq(pin(n, 'D', 2), 1);
        return;
    }
    ads131_select(&n->chip);
    n->chip.out[4] ^= n->corrupt_next ? 0x10 : 0;
    n->corrupt_next = false;
}

static avr_cycle_count_t spi_done(avr_t *avr, avr_cycle_count_t when, void *param) {
    (void)when, (void)param;
    avr->data[SPSR] |= SPIF;
    return 0;
}

// simavr's own SPI takes 100 µs a byte whatever its clock. This one keeps time,
// and answers only a master in mode 1 with its pins driven.
static void spi_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *param) {
    static const int divisors[] = {4, 16, 64, 128};
    node *n = param;
    bool wired = (avr->data[SPCR] & 0x7C) == 0x54 && (avr->data[DDRB] & 0x2C) == 0x2C && !n->dead_bus;
    avr->data[address] = wired ? ads131_transfer(&n->chip, byte) : 0xFF;
    avr->data[SPSR] &= ~SPIF;
    avr_cycle_timer_register(avr, 1 + (8 * divisors[avr->data[SPCR] & 3] >> (avr->data[SPSR] & 1)), spi_done, n);
}

static avr_cycle_count_t pulse(avr_t *avr, avr_cycle_count_t when, void *param) {
    (void)avr;
    node *n = param;
    n->pulse_high = !n->pulse_high;
    avr_raise_irq(pin(n, 'B', 0), n->pulse_high);
    return cycle_of(n, round(time_of(n, (double)when)) + (n->pulse_high ? PULSE_WIDTH : 1));
}

static void byte_sent(avr_irq_t *irq, uint32_t byte, void *param) {
    (void)irq;
    node *n = param;
    bool at_250000_baud = (n->avr->data[UBRR0L] + 1) * (n->avr->data[UCSR0A] & 2 ? 8 : 16) == 32;
    if (n->sent_count < sizeof n->sent) {
        n->sent[n->sent_count++] = at_250000_baud ? (uint8_t)byte : 0;
    }
}

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) { (void)avr, (void)cycles; }

static void load(node *n) {
    uint32_t size, start;
    uint8_t *code = read_ihex_file(n->image, &size, &start);
    if (code == NULL) {
        fail(n->image, "this is no image in Intel hex");
    }
    n->avr = avr_make_mcu_by_name("atmega328p");
    avr_init(n->avr);
    n->avr->frequency = 8000000;
    n->avr->sleep = skip_sleep;
    for (uint8_t line = 0; line < 2; line++) { // or a low pin is polled at every cycle
        avr_extint_set_strict_lvl_trig(n->avr, line, 0);
    }
    avr_loadcode(n->avr, code, size, start);
    free(code);
}

static void open_terminal(node *n) {
    struct termios mode;
    n->terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (n->terminal < 0 || unlockpt(n->terminal) != 0 || tcgetattr(n->terminal, &mode) != 0) {
        fail("pseudo-terminal", strerror(errno));
    }
    cfmakeraw(&mode);
    if (tcsetattr(n->terminal, TCSANOW, &mode) != 0 || symlink(ptsname(n->terminal), n->port) != 0) {
        fail(n->port, strerror(errno));
    }
}

void node_plug(node *n, double now) {
    if (n->avr != NULL) {
        return;
    }
    load(n);
    open_terminal(n);
    n->born = now;
    n->sync_fell = n->sent_count = 0;
    n->pulse_high = false;
    ads131_reset(&n->chip);

    avr_t *avr = n->avr;
    uint32_t no_console_or_sleep = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console_or_sleep);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), byte_sent, n);
    avr_irq_register_notify(pin(n, 'B', 2), select_changed, n);
    avr_irq_register_notify(pin(n, 'D', 4), sync_changed, n);
    avr->io[AVR_DATA_TO_IO(SPDR)].w.c = spi_write;
    avr->io[AVR_DATA_TO_IO(SPDR)].w.param = n;
    avr->io[AVR_DATA_TO_IO(SPDR)].r.c = NULL;
    avr->io[AVR_DATA_TO_IO(TCCR2B)].w.c = NULL;
    avr_cycle_timer_register(avr, cycle_of(n, floor(now) + 1), pulse, n);
}

void node_unplug(node *n) {
    if (n->avr != NULL) {
        unlink(n->port);
        close(n->terminal);
        avr_terminate(n->avr);
        n->avr = NULL;
    }
}

void node_run(node *n, double until) {
    if (n->avr == NULL) {
        return;
    }
    uint8_t received[16];
    ssize_t count = read(n->terminal, received, sizeof received);
    for (ssize_t i = 0; i < count; i++) {
        avr_raise_irq(avr_io_getirq(n->avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), received[i]);
    }
    for (avr_cycle_count_t end = cycle_of(n, until); n->avr->cycle < end;) {
        int state = avr_run(n->avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            fail(n->image, "the firmware has crashed");
        }
    }
    // As on a wire, what nobody takes is lost.
    if (n->sent_count > 0 && write(n->terminal, n->sent, n->sent_count) < 0 && errno != EAGAIN && errno != EIO) {
        fail(n->port, strerror(errno));
    }
    n->sent_count = 0;
}
