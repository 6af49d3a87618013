// Tests the firmware's protocol code against the vectors that the host shares.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../node/protocol.h"

enum { LONGEST_FRAME = 263 };

typedef struct {
    uint8_t bytes[LONGEST_FRAME];
    size_t size;
} frame;

static frame sent;

void protocol_put(uint8_t byte) { sent.bytes[sent.size++] = byte; }

static char *field(void) { return strtok(NULL, " \n"); }

static long long number(void) { return atoll(field()); }

static bool was_sent(const frame *f) { return sent.size == f->size && memcmp(sent.bytes, f->bytes, f->size) == 0; }

static node_status sender(void) {
    node_status status = {0};
    const char *identity = field();
    memcpy(status.identity, identity, strnlen(identity, IDENTITY_SIZE));
    status.running.session = number();
    return status;
}

static bool check_status(const frame *f) {
    node_status status = sender();
    status.state = number();
    status.tick_rate = number();
    status.period = number();
    status.delay = number();
    status.restarts = number();
    for (int i = 0; i < INPUTS; i++) {
        status.running.gains[i] = number();
    }
    for (int i = 0; i < INPUTS; i++) {
        status.test[i] = number();
    }
    protocol_send_status(&status);
    return was_sent(f);
}

static bool check_samples(const frame *f) {
    uint8_t conversions[LONGEST_FRAME], *end = conversions;
    node_status status = sender();
    sample_run run = {.conversions = conversions};
    run.counter = number();
    run.tick = number();
    run.pulse_tick = number();
    run.flags = number();
    for (const char *value; (value = field()) != NULL;) {
        for (int shift = 16; shift >= 0; shift -= 8) {
            *end++ = (uint32_t)atol(value) >> shift;
        }
    }
    run.count = (end - conversions) / CONVERSION_SIZE;
    protocol_send_samples(&status, &run);
    return was_sent(f);
}

// Counts the commands in a false start followed by the frame.
static int receive(const frame *f, start_command *command) {
    command_window window = {0};
    int count = 0;
    for (size_t i = 0; i < 5 + f->size; i++) {
        count += protocol_receive(&window, f->bytes[i < 5 ? i : i - 5], command);
    }
    return count;
}

static bool check_start(const frame *f) {
    start_command command;
    bool ok = receive(f, &command) == 1 && command.session == number();
    for (int i = 0; i < INPUTS; i++) {
        ok = ok && command.gains[i] == number();
    }
    for (size_t bit = 0; bit < 8 * f->size; bit++) {
        frame damaged = *f;
        damaged.bytes[bit / 8] ^= 1 << bit % 8;
        ok = ok && receive(&damaged, &command) == 0;
    }
    return ok;
}

static bool check(const char *kind) {
    frame f = {0};
    for (const char *hex = field(); sscanf(hex + 2 * f.size, "%2hhx", &f.bytes[f.size]) == 1;) {
        f.size++;
    }
    sent.size = 0;
    if (strcmp(kind, "refused") == 0) {
        return receive(&f, &(start_command){0}) == 0;
    }
    return strcmp(kind, "status") == 0 ? check_status(&f) : strcmp(kind, "samples") == 0 ? check_samples(&f) : check_start(&f);
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    int passed = 0;
    char line[2048];
    for (int place = 1; file != NULL && fgets(line, sizeof line, file) != NULL; place++) {
        const char *kind = strtok(line, " \n");
        if (kind == NULL || kind[0] == '#') {
            continue;
        }
        if (!check(kind)) {
            fprintf(stderr, "%s: line %d: the firmware disagrees\n", argv[1], place);
            return 1;
        }
        passed++;
    }
    printf("%d vectors pass\n", passed);
    return passed == 0;
}
