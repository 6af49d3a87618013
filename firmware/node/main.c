// A digitizer node: an ATmega328P that streams an ADS131M04's conversions, timed
// against a pulse that all nodes share.
#include <string.h>

#include "board.h"
#include "converter.h"
#include "protocol.h"

#define STATUS_INTERVAL (F_CPU / 4)

enum { RUN_LENGTH = 10 };

_Static_assert(sizeof IDENTITY > 1 && sizeof IDENTITY <= IDENTITY_SIZE + 1, "an identity has 1 to 8 characters");

static node_status status = {
    .identity = IDENTITY,
    .running.gains = {1, 1, 1, 1},
    .tick_rate = F_CPU,
    .period = CONVERTER_PERIOD,
    .delay = CONVERTER_DELAY,
};
static uint32_t status_tick;

static uint8_t conversions[RUN_LENGTH][CONVERSION_SIZE];
static sample_run run = {.conversions = conversions[0]};

static void send_status(void) {
    status_tick = board_ticks();
    protocol_send_status(&status);
}

static void send_run(void) {
    if (run.count > 0) {
        run.flags = board_pulse(&run.pulse_tick);
        protocol_send_samples(&status, &run);
        run.counter += run.count;
        run.count = 0;
    }
}

// Tests and starts the converter. Without a session it is only tested.
static void start(void) {
    status.state = converter_start(status.running.gains, status.test);
    if (status.running.session == 0 || status.state != WORKING) {
        converter_stop();
    }
}

static void obey(const start_command *command) {
    status.running = *command;
    status.restarts = 0;
    run.counter = run.count = 0;
    board_forget_pulse();
    start();
    send_status();
}

static void acquire(void) {
    uint32_t tick;
    if (converter_next(conversions[run.count], &tick) != WORKING) {
        send_run();
        status.restarts++;
        status.state = converter_start(status.running.gains, NULL);
        return;
    }
    if (run.count++ == 0) {
        run.tick = tick;
    }
    if (run.count == RUN_LENGTH) {
        send_run();
    }
}

int main(void) {
    static command_window window;
    board_start();
    start();
    for (;;) {
        start_command command;
        for (uint8_t byte; board_receive(&byte);) {
            if (protocol_receive(&window, byte, &command)) {
                obey(&command);
            }
        }
        if (board_ticks() - status_tick >= STATUS_INTERVAL) {
            if (status.state != WORKING) {
                start();
            }
            send_status();
        }
        if (status.running.session != 0 && status.state == WORKING) {
            acquire();
        } else {
            board_sleep();
        }
    }
}
