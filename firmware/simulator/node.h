// One node: a firmware image in simavr, wired to a converter, a pulse and a pseudo-terminal.
#pragma once

#include <sim_avr.h>
#include <stdio.h>

#include "ads131.h"

typedef struct {
    const char *image, *port; // the port is a link to the pseudo-terminal
    double frequency;         // the true one of its processor, Hz
    FILE *log;

    avr_t *avr; // NULL while it is unplugged
    double born; // true time of cycle 0
    ads131 chip;
    avr_cycle_count_t sync_fell;
    int terminal;
    uint8_t sent[4096];
    size_t sent_count;
    bool pulse_high;

    // Faults to inject.
    bool corrupt_next, dead_bus;
} node;

// Times are true seconds. The pulse rises at each whole one.
void node_plug(node *n, double now);
void node_unplug(node *n);
void node_run(node *n, double until);

_Noreturn void fail(const char *what, const char *why);
