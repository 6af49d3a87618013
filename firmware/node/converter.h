// The ADS131M04. The processor supplies its clock, so conversions are a whole
// number of ticks apart, and one time stamp dates them all.
#pragma once

#include "protocol.h"

// CLKIN is half the processor's clock, and the modulator runs at half of that.
#define TICKS_PER_MODULATION 4UL
#define OVERSAMPLING 2048
#define CONVERTER_PERIOD (TICKS_PER_MODULATION * OVERSAMPLING)
// A sinc3 filter of 1024, then the mean of two results: 1534.5 + 512 modulations.
#define CONVERTER_DELAY (TICKS_PER_MODULATION * 4093 / 2)

// Resets and configures the converter, and waits for it to settle. If test is
// not NULL, it receives each input's reading of the test level.
converter_state converter_start(const uint8_t gains[INPUTS], int32_t *test);
void converter_stop(void);

// Waits for the next conversion, and gives the tick at which it was ready. After
// any fault the converter must be started again: its FIFO may then hold an old
// conversion, which would pass for a new one and be a whole period late.
converter_state converter_next(uint8_t conversion[CONVERSION_SIZE], uint32_t *tick);
