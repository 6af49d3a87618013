package waveshare

import (
	"slices"
	"time"

	"tsuji/daq"
	"tsuji/daq/internal/ads1256"
	"tsuji/daq/internal/pi"
	"tsuji/internal/board"
)

const (
	// hostDelay is what a Pi is assumed to add to each conversion, in waking and in commands.
	hostDelay = 250 * time.Microsecond
	// roomyRound is the longest round of all channels that leaves some time for a late wake.
	roomyRound = 3400 * time.Microsecond
)

// Config is the [waveshare] section of a configuration file. The lines are
// fixed by the board, and need changing only for another with the same chip.
type Config struct {
	SPI       string `toml:"spi"`
	DRDY      string `toml:"drdy"`
	Reset     string `toml:"reset"`
	Select    string `toml:"select"`
	DACSelect string `toml:"dac_select"` // held high; may be empty
	PowerDown string `toml:"power_down"` // held high; may be empty
	// Reference is in volts.
	Reference float64 `toml:"reference"`
	// Differential makes input n the pair AIN(2n) and AIN(2n+1), not AINn against AINCOM.
	Differential bool `toml:"differential"`
	// Buffer keeps the chip from loading the geophones.
	Buffer bool `toml:"buffer"`
	// ChipRate is the setting of the chip's filter, in conversions a second.
	// With 0 it is the slowest, and so the quietest, that serves all channels.
	ChipRate int `toml:"chip_rate"`

	// Board is nil but for this module's chip models.
	Board board.Board `toml:"-"`
}

// DefaultConfig returns the board as it is sold.
func DefaultConfig() Config {
	return Config{
		SPI: "/dev/spidev0.0", DRDY: "GPIO17", Reset: "GPIO18", Select: "GPIO22", DACSelect: "GPIO23", PowerDown: "GPIO27",
		Reference: 2.5, Buffer: true,
	}
}

// Claims lists the lines and devices that the rig takes, with the pins of its SPI bus.
func (c Config) Claims() []daq.Claim {
	return append(pi.ClaimPort(nil, "waveshare.spi", c.SPI), slices.DeleteFunc(c.lines(), func(l daq.Claim) bool { return l.Resource == "" })...)
}

func (c Config) lines() []daq.Claim {
	lines := []daq.Claim{{Key: "waveshare.drdy", Resource: c.DRDY}, {Key: "waveshare.reset", Resource: c.Reset}, {Key: "waveshare.select", Resource: c.Select}}
	return append(lines, c.heldLines()...)
}

func (c Config) heldLines() []daq.Claim {
	lines := []daq.Claim{{Key: "waveshare.dac_select", Resource: c.DACSelect}, {Key: "waveshare.power_down", Resource: c.PowerDown}}
	return slices.DeleteFunc(lines, func(l daq.Claim) bool { return l.Resource == "" })
}

func (c Config) validate() error {
	for _, line := range c.lines() {
		if err := pi.CheckLine(line.Key, line.Resource); err != nil {
			return err
		}
	}
	if !(c.Reference >= 0.5 && c.Reference <= 2.6) {
		return daq.BadSetting("waveshare.reference", "%g V is outside the chip's range: give from 0.5 to 2.6; the board's own is 2.5", c.Reference)
	}
	return pi.CheckPort("waveshare.spi", c.SPI)
}

func (c Config) pair(input int) ads1256.Pair {
	if c.Differential {
		return ads1256.Between(2*input, 2*input+1)
	}
	return ads1256.Between(input, ads1256.Common)
}

// rate returns the chip's setting for so many channels.
func (c Config) rate(channels int) (ads1256.Rate, error) {
	var possible []int
	for _, r := range ads1256.Rates {
		round := time.Duration(channels) * (r.Settling + hostDelay)
		if round > longestInterval {
			continue
		}
		if r.PerSecond == c.ChipRate || c.ChipRate == 0 && round <= roomyRound {
			return r, nil
		}
		possible = append(possible, r.PerSecond)
	}
	if c.ChipRate == 0 {
		return ads1256.Rates[len(ads1256.Rates)-1], nil
	}
	return ads1256.Rate{}, daq.BadSetting("waveshare.chip_rate", "%d cannot give each of %d channels 200 conversions a second: use one of %v, or 0 to have it chosen",
		c.ChipRate, channels, possible)
}
