package gnss

import (
	"context"
	"fmt"

	"tsuji/daq"
)

// Check listens for up to 5 s. A survey works without a fix, so that is only a
// note. A device that cannot be read at all is a fault.
func (r *Receiver) Check(ctx context.Context) daq.Device {
	r.await(ctx, r.hardware.now()+warmUp)
	s, now, c := r.snapshot(), r.hardware.now(), r.config
	d := daq.Device{Name: "GNSS receiver on " + c.Port}
	switch {
	case s.portErr != nil:
		d.Faults.Add("port_unavailable", "The GNSS receiver cannot be read: %v.", s.portErr)
	case !s.bytes.within(now, fresh):
		d.Faults.Add("port_silent", "%s is silent. Check the receiver's power, and the wire from its TX pin.", c.Port)
	case !s.valid.within(now, fresh):
		d.Faults.Add("port_garbled", "%s sends bytes but no NMEA at %d baud. Set gnss.baud to the receiver's rate, often 9600 or 38400.", c.Port, c.Baud)
	default:
		d.Found = fmt.Sprintf("NMEA receiver, %d satellites", s.satellites)
		r.checkFix(&d, &s)
	}
	if s.lineErr != nil {
		d.Faults.Add("pulse_line", "The PPS line cannot be read: %v.", s.lineErr)
	}
	return d
}

func (r *Receiver) checkFix(d *daq.Device, s *state) {
	now := r.hardware.now()
	d.Clock = "no date"
	switch {
	case !s.rmc.within(now, fresh):
		d.Faults.Add("gnss_no_rmc", "The receiver on %s sends no RMC sentence, which has the date. Turn it on with the maker's tool.", r.config.Port)
	case s.rolledOver.within(now, fresh):
		d.Notes.Add("gnss_wrong_date", "The receiver's date is before %d, so only its position is used. Update its firmware, or replace it.", earliest.Year())
	case s.byPulse.agreed.within(now, fresh):
		d.Clock = "dated by PPS"
	case s.bySentence.agreed.within(now, fresh):
		d.Clock = "dated by NMEA, to within a second"
		if r.config.PPS != "" && s.lineErr == nil {
			d.Notes.Add("gnss_no_pps", "The receiver has a fix, but no regular pulse comes on %s. Check the wire from its PPS pin.", r.config.PPS)
		}
	default:
		d.Notes.Add("gnss_no_fix", "The receiver has no steady fix, so surveys are dated by the system clock. Give its antenna open sky, and wait a few minutes.")
	}
}
