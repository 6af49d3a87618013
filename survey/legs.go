package survey

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"tsuji/analysis"
)

// Legs describe an L. The first station is its corner, the second is A metres
// from there, and the third B metres. Either Angle gives the degrees between
// the legs, or Third the taped distance between their ends.
type Legs struct {
	A     float64 `json:"a"`
	B     float64 `json:"b"`
	Angle float64 `json:"angle,omitempty"`
	Third float64 `json:"third,omitempty"`
}

// Layout places three named sensors.
func (l Legs) Layout(names []string) (analysis.Layout, error) {
	if len(names) != 3 {
		return nil, fmt.Errorf("an L has 3 sensors, and there are %d (%s): choose three, corner first, or give a layout", len(names), strings.Join(names, ", "))
	}
	if l.Third != 0 {
		if l.Angle != 0 {
			return nil, errors.New("give the angle or the third side, not both")
		}
		if !(l.Third > math.Abs(l.A-l.B) && l.Third <= l.A+l.B) {
			return nil, fmt.Errorf("a third side of %g m: with legs of %g and %g m it must be between %g and %g m", l.Third, l.A, l.B, math.Abs(l.A-l.B), l.A+l.B)
		}
		l.Angle = math.Acos(max(-1, (l.A*l.A+l.B*l.B-l.Third*l.Third)/(2*l.A*l.B))) * 180 / math.Pi
	}
	return analysis.Corner([3]string(names), l.A, l.B, l.Angle)
}
