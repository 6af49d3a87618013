package chipmodel

import (
	"cmp"
	"strings"
)

// A Place is an ADS131M0x and where it is wired, as the cabled rig's configuration gives it.
type Place struct{ Model, SPI, Select string }

// A Bank is what the chips of a cabled rig share.
type Bank struct {
	// Clock is in hertz.
	Clock int
	// Sync is the line to every chip, and DRDY that from the first.
	Sync, DRDY string
	Places     []Place
}

// AddBank adds the chips of a bank, which take the signal's inputs in their order.
func (b *Board) AddBank(bank Bank, signal Signal) (chips []*ADS131) {
	firstInput := 0
	for i, place := range bank.Places {
		channels := 4
		if strings.EqualFold(place.Model, "ADS131M08") {
			channels = 8
		}
		chip := b.AddADS131(channels, float64(bank.Clock))
		chip.Socket = Socket{Port: cmp.Or(place.SPI, "/dev/spidev0.0"), Select: place.Select}
		chip.Sync = bank.Sync
		chip.Signal = signal
		chip.FirstInput = firstInput
		if i == 0 {
			chip.DRDY = bank.DRDY
		}
		chips = append(chips, chip)
		firstInput += channels
	}
	return chips
}
