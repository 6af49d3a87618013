// A model of the ADS131M04 at its pins, written from the data sheet: commands,
// registers, CRC, the two-deep FIFO, DRDY, and SYNC/RESET. Times are in cycles of
// CLKIN. Of the filter it has only the delay.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { ADS131_CHANNELS = 4, ADS131_FRAME = 18 };

typedef struct {
    uint16_t registers[64];
    uint16_t response;
    bool respond_with_status;
    int32_t fifo[2][ADS131_CHANNELS], latest[ADS131_CHANNELS];
    int waiting;   // conversions in the FIFO
    int unsettled; // conversions still to be spoilt by a change
    uint8_t in[ADS131_FRAME], out[ADS131_FRAME];
    int position; // in the frame, or -1 while CS is high
} ads131;

void ads131_reset(ads131 *chip);
void ads131_synchronise(ads131 *chip);
uint32_t ads131_period(const ads131 *chip);
double ads131_delay(const ads131 *chip);

// Ends a conversion of the given voltages. Returns whether DRDY falls for it.
bool ads131_convert(ads131 *chip, const double volts[ADS131_CHANNELS]);

void ads131_select(ads131 *chip);
uint8_t ads131_transfer(ads131 *chip, uint8_t byte);
void ads131_deselect(ads131 *chip);
