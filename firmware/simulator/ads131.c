#include "ads131.h"

#include <math.h>
#include <string.h>

enum { ID, STATUS, MODE, CLOCK, GAIN, CHANNEL_0 = 9 };

#define FULL_SCALE 8388608.0

void ads131_reset(ads131 *chip) {
    *chip = (ads131){.registers = {0x2405, 0x0500, 0x0510, 0x0F0E}, .response = 0xFF24, .position = -1};
    ads131_synchronise(chip);
}

void ads131_synchronise(ads131 *chip) {
    chip->waiting = 0;
    chip->unsettled = 3;
}

static uint32_t oversampling(const ads131 *chip) { return 128u << (chip->registers[CLOCK] >> 2 & 7); }

uint32_t ads131_period(const ads131 *chip) { return 2 * oversampling(chip); }

double ads131_delay(const ads131 *chip) {
    double ratio = oversampling(chip);
    return 2 * (ratio <= 1024 ? 1.5 * (ratio - 1) : 1534.5 + 512 * (ratio / 1024 - 1));
}

static int32_t quantise(const ads131 *chip, int channel, double volts) {
    int gain = 1 << (chip->registers[GAIN] >> 4 * channel & 7);
    const double shares[] = {volts * gain / 1.2, 0, 2.0 / 15, -2.0 / 15};
    double counts = FULL_SCALE * shares[chip->registers[CHANNEL_0 + 5 * channel] & 3] / (1 + chip->unsettled);
    bool enabled = chip->registers[CLOCK] >> (8 + channel) & 1;
    return enabled ? (int32_t)fmax(-FULL_SCALE, fmin(round(counts), FULL_SCALE - 1)) : 0;
}

bool ads131_convert(ads131 *chip, const double volts[ADS131_CHANNELS]) {
    for (int i = 0; i < ADS131_CHANNELS; i++) {
        chip->latest[i] = quantise(chip, i, volts[i]);
    }
    chip->unsettled -= chip->unsettled > 0;
    if (chip->waiting == 2) { // an overflow: DRDY falls only every second time
        chip->waiting = 1;
        return false;
    }
    memcpy(chip->fifo[chip->waiting++], chip->latest, sizeof chip->latest);
    return chip->position < 0;
}

static void put_word(uint8_t *bytes, uint32_t word) {
    for (int i = 0; i < 3; i++) {
        bytes[i] = (uint8_t)(word >> (16 - 8 * i));
    }
}

void ads131_select(ads131 *chip) {
    uint16_t status = (chip->registers[MODE] & 0x0F00) | (chip->waiting > 0 ? 0x000F : 0);
    put_word(chip->out, (uint32_t)(chip->respond_with_status ? status : chip->response) << 8);
    for (int i = 0; i < ADS131_CHANNELS; i++) {
        put_word(chip->out + 3 + 3 * i, (uint32_t)chip->fifo[0][i]);
    }
    uint16_t crc = 0xFFFF;
    for (int bit = 0; bit < 15 * 8; bit++) {
        bool carry = (crc >> 15 ^ chip->out[bit / 8] >> (7 - bit % 8)) & 1;
        crc = (uint16_t)(crc << 1 ^ (carry ? 0x1021 : 0));
    }
    put_word(chip->out + 15, (uint32_t)crc << 8);
    chip->position = 0;
}

uint8_t ads131_transfer(ads131 *chip, uint8_t byte) {
    if (chip->position < 0 || chip->position == ADS131_FRAME) {
        return 0;
    }
    chip->in[chip->position] = byte;
    return chip->out[chip->position++];
}

void ads131_deselect(ads131 *chip) {
    bool whole = chip->position == ADS131_FRAME;
    chip->position = -1;
    if (!whole) {
        return;
    }
    if (chip->waiting > 0 && --chip->waiting > 0) {
        memcpy(chip->fifo[0], chip->fifo[1], sizeof chip->fifo[0]);
    }
    uint16_t command = (uint16_t)(chip->in[0] << 8 | chip->in[1]);
    int address = command >> 7 & 63;
    chip->respond_with_status = false;
    switch (command & 0xE07F) { // one register at a time
    case 0xA000:
        chip->response = chip->registers[address];
        break;
    case 0x6000:
        if (address >= MODE) {
            chip->registers[address] = (uint16_t)(chip->in[3] << 8 | chip->in[4]);
            chip->unsettled = 3;
        }
        chip->response = command ^ 0x2000;
        break;
    default:
        chip->respond_with_status = true;
    }
}
