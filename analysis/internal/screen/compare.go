package screen

import "math"

// Both are chosen.
const (
	// silentRatio is how far a channel must fall, against its usual share and
	// against the others, to count as dead. An unplugged one still has electronic noise.
	silentRatio = 5
	// minHistory is the fewest windows from which a channel's usual share is known.
	minHistory = 3
)

// Compare revises the verdicts on one window of several channels. It rejects
// those that have fallen silent beside the others, or are more than loudRatio
// above their usual share. shares keeps each channel's history.
func Compare(verdicts []Verdict, shares []Recent, loudRatio float64) {
	levels, raw := make([]float64, 0, 16), make([]float64, 0, 16) // on the stack, for all but large arrays
	for i, v := range verdicts {
		if v.Fault == None {
			usual, _ := shares[i].Median(1)
			levels = append(levels, math.Log(v.Amplitude)-usual)
			raw = append(raw, v.Amplitude)
		}
	}
	if len(levels) < 2 {
		return
	}
	common, typical := Median(levels), Median(raw)
	for i, v := range verdicts {
		if v.Fault != None {
			continue
		}
		share := math.Log(v.Amplitude) - common
		usual, known := shares[i].Median(minHistory)
		switch {
		case known && share-usual < -math.Log(silentRatio) && v.Amplitude < typical/silentRatio:
			verdicts[i] = Verdict{Fault: Dead}
			continue // silence must not become usual
		case known && share-usual > math.Log(loudRatio):
			verdicts[i] = Verdict{Fault: Transient}
		}
		shares[i].Add(share)
	}
}
