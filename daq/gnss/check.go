package gnss

import (
	"context"
	"fmt"

	"tsuji/daq"
	"tsuji/internal/catalogue"
)

// Check listens for up to 5 s. A survey works without a fix, so that is only a
// note. A device that cannot be read at all is a fault.
func (r *Receiver) Check(ctx context.Context) daq.Device {
	r.await(ctx, r.hardware.now()+warmUp)
	s, now, c := r.snapshot(), r.hardware.now(), r.config
	d := daq.Device{Name: "GNSS receiver on " + c.Port}
	switch {
	case s.portErr != nil:
		d.Faults.Note(catalogue.ReceiverUnavailable{Cause: s.portErr})
	case !s.bytes.within(now, fresh):
		d.Faults.Note(catalogue.ReceiverSilent{Port: c.Port})
	case !s.valid.within(now, fresh):
		d.Faults.Note(catalogue.ReceiverGarbled{Port: c.Port, Baud: c.Baud})
	default:
		d.Found = fmt.Sprintf("NMEA receiver, %d satellites", s.satellites)
		r.checkFix(&d, &s)
	}
	if s.lineErr != nil {
		d.Faults.Note(catalogue.PPSUnreadable{Cause: s.lineErr})
	}
	return d
}

func (r *Receiver) checkFix(d *daq.Device, s *state) {
	now := r.hardware.now()
	d.Clock = "no date"
	switch {
	case !s.rmc.within(now, fresh):
		d.Faults.Note(catalogue.NoRMC{Port: r.config.Port})
	case s.rolledOver.within(now, fresh):
		d.Notes.Note(catalogue.ReceiverDateWrong{Year: earliest.Year()})
	case s.byPulse.agreed.within(now, fresh):
		d.Clock = "dated by PPS"
	case s.bySentence.agreed.within(now, fresh):
		d.Clock = "dated by NMEA, to within a second"
		if r.config.PPS != "" && s.lineErr == nil {
			d.Notes.Note(catalogue.NoPPS{Line: r.config.PPS})
		}
	default:
		d.Notes.Note(catalogue.NoFix{})
	}
}
