// Runs firmware images in real time, each on a pseudo-terminal.
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "node.h"

#define SLICE 0.004 // seconds that a node runs between looks at its port

enum { MOST_NODES = 8 };

static const char usage[] =
    "simulator FOLDER IMAGE.hex PPM [IMAGE.hex PPM ...]\n"
    "Node N, from 0, appears as FOLDER/port-N, with a clock that is PPM fast. FOLDER/log-N lists its\n"
    "conversions: the true time of DRDY, then the four counts. It runs until its input ends, and obeys:\n"
    "  unplug N, plug N     the node, with its power\n"
    "  corrupt N            one frame from the converter\n"
    "  reset N              the converter, as by a dip of its supply\n"
    "  cut N, mend N        the converter's bus";

void fail(const char *what, const char *why) {
    fprintf(stderr, "%s: %s\n", what, why);
    exit(1);
}

static double monotonic(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void obey(const char *line, node *nodes, int count, double now) {
    char verb[16];
    int which;
    if (sscanf(line, "%15s %d", verb, &which) != 2 || which < 0 || which >= count) {
        fail("usage", usage);
    }
    node *n = &nodes[which];
    if (strcmp(verb, "unplug") == 0) {
        node_unplug(n);
    } else if (strcmp(verb, "plug") == 0) {
        node_plug(n, now);
    } else if (strcmp(verb, "corrupt") == 0) {
        n->corrupt_next = true;
    } else if (strcmp(verb, "reset") == 0) {
        ads131_reset(&n->chip);
    } else if (strcmp(verb, "cut") == 0 || strcmp(verb, "mend") == 0) {
        n->dead_bus = verb[0] == 'c';
    } else {
        fail("usage", usage);
    }
}

static char *path(const char *folder, const char *name, int number) {
    char *joined;
    if (asprintf(&joined, "%s/%s-%d", folder, name, number) < 0) {
        fail(folder, "there is no memory");
    }
    return joined;
}

int main(int argc, char **argv) {
    static node nodes[MOST_NODES];
    int count = argc / 2 - 1;
    if (argc % 2 != 0 || count < 1 || count > MOST_NODES) {
        fail("usage", usage);
    }
    for (int i = 0; i < count; i++) {
        node *n = &nodes[i];
        n->image = argv[2 + 2 * i];
        n->frequency = 8e6 + 8 * atof(argv[3 + 2 * i]);
        n->port = path(argv[1], "port", i);
        n->log = fopen(path(argv[1], "log", i), "w");
        node_plug(n, 0);
    }
    puts("ready");
    fflush(stdout);
    setvbuf(stdin, NULL, _IONBF, 0); // so that poll sees all that is unread
    for (double began = monotonic(), now = SLICE;; now += SLICE) {
        for (int i = 0; i < count; i++) {
            node_run(&nodes[i], now);
        }
        char line[64];
        double ahead = now - (monotonic() - began);
        if (poll(&(struct pollfd){.events = POLLIN}, 1, ahead > 0 ? (int)(1000 * ahead) : 0) > 0) {
            if (fgets(line, sizeof line, stdin) == NULL) {
                break;
            }
            obey(line, nodes, count, now);
        }
    }
    for (int i = 0; i < count; i++) {
        node_unplug(&nodes[i]);
    }
}
