// The ATmega328P's timer and serial port.
//
//   PD0, PD1   serial port        PB0 (ICP1)   the shared pulse
//   PD2 (INT0) converter's DRDY   PB2          converter's CS
//   PD3 (OC2B) converter's CLKIN  PB3, 4, 5    its DIN, DOUT and SCLK
//   PD4        its SYNC/RESET
#pragma once

#include <stdbool.h>
#include <stdint.h>

void board_start(void);

// Returns the number of processor cycles since the start, modulo 2^32.
uint32_t board_ticks(void);

// Sleeps until an interrupt. The timer gives one at least every 8.2 ms.
void board_sleep(void);

// Returns PULSE_SEEN and PULSE_HIGH as they apply, and the tick of the latest pulse.
uint8_t board_pulse(uint32_t *tick);
void board_forget_pulse(void);

// Takes a byte from the host, if there is one.
bool board_receive(uint8_t *byte);
