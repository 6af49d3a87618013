// The frames of docs/node-protocol.md. Nothing here depends on the processor.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    PROTOCOL_VERSION = 1,
    IDENTITY_SIZE = 8,
    INPUTS = 4,
    CONVERSION_SIZE = 3 * INPUTS,
    START_FRAME_SIZE = 14,
};

enum { PULSE_SEEN = 1, PULSE_HIGH = 2 };

typedef enum { WORKING, DEAD_BUS, WRONG_CHIP, GARBLED, NO_DATA } converter_state;

typedef struct {
    uint16_t session;
    uint8_t gains[INPUTS];
} start_command;

typedef struct {
    char identity[IDENTITY_SIZE];
    start_command running;
    converter_state state;
    uint32_t tick_rate, period, delay;
    uint16_t restarts;
    int32_t test[INPUTS];
} node_status;

typedef struct {
    uint32_t counter, tick, pulse_tick;
    uint8_t flags;
    uint8_t count; // of conversions, 1 to 19
    const uint8_t *conversions;
} sample_run;

// The last bytes received. It starts as all zeros.
typedef struct {
    uint8_t bytes[START_FRAME_SIZE];
} command_window;

// The caller supplies this: it sends one byte to the host.
void protocol_put(uint8_t byte);

void protocol_send_status(const node_status *status);
void protocol_send_samples(const node_status *status, const sample_run *run);

// Takes the next byte from the host. Returns true, and fills in the command, if
// that byte completes a valid one.
bool protocol_receive(command_window *window, uint8_t byte, start_command *command);
