package spac

import (
	"cmp"
	"math"
	"slices"
)

// Where the curve is tracked, in kr of the nearest pair. All are fitted to simulated streets.
const (
	// Tracking starts at startKR, where a single frequency fixes k well, and takes over from handoverKR.
	startKR, handoverKR = 1.1, 2.2
	// It is used only if it reaches beyond usefulKR, and at most to lastKR.
	usefulKR, lastKR = 3.3, 9
)

// What a tracked point must meet. All of it is fitted to simulated streets.
const (
	// maxDisagreement is half the range of ln c over the runs.
	maxDisagreement = 0.03
	// maxTrackSlope is that of ln c over ln f.
	maxTrackSlope = 0.2
	// minKept is the least share of coherence that noise may leave.
	minKept = 0.7
	// maxTrackMisfit limits the running mean of the misfit, over about misfitMemory steps.
	maxTrackMisfit, misfitMemory = 1.5, 4
)

// The tracker uses at most maxTrackedLinks of the nearest pairs, up to maxTrackedRatio
// times as long as the nearest. Both are chosen: longer ones swing too fast to follow.
const maxTrackedLinks, maxTrackedRatio = 12, 2

// upturnSlope is fitted to simulated streets. Near J0's minimum, a slope of ln k over ln f below it is a false upturn.
const upturnSlope = 0.9

// guesses are chosen to differ as much as streets do. The first is the most usual.
var guesses = [...]guess{{slope: -0.3, memory: 1}, {slope: -1, memory: 0.5}, {slope: 0, memory: 2}}

// A trackedPoint is the first run's point, with what all runs say of it.
type trackedPoint struct {
	trackPoint
	velocity     float64 // the geometric mean
	disagreement float64
}

// extend returns the part of a trusted curve that is clear of J0's minimum, and the tracked points that follow it.
func (f *fitter) extend(curve []point) ([]point, []trackedPoint) {
	curve = beforeUpturn(curve, f.shortest)
	first := slices.IndexFunc(curve, func(p point) bool { return p.k*f.shortest > startKR })
	t := &tracker{links: nearestLinks(f.links), frequencies: f.frequencies, shortest: f.shortest}
	if first < 0 || curve[first].k*f.shortest > handoverKR || len(t.links) < 3 {
		return curve, nil
	}
	t.drift = meanDrift(curve[first:], f.shortest)
	var runs [len(guesses)][]trackPoint
	for i, g := range guesses {
		runs[i] = t.run(curve[first], g)
	}
	tracked := agreed(runs[:], f.shortest)
	if len(tracked) == 0 || tracked[len(tracked)-1].frequency <= curve[len(curve)-1].frequency {
		return curve, nil
	}
	if end := slices.IndexFunc(curve, func(p point) bool { return p.frequency >= tracked[0].frequency }); end >= 0 {
		curve = curve[:end]
	}
	return curve, tracked
}

// beforeUpturn cuts a curve where it turns up near J0's minimum. A trough that is
// shallower than J0's reads as a k that stops rising, and so as a velocity that climbs.
func beforeUpturn(curve []point, shortest float64) []point {
	for i, p := range curve {
		if p.k*shortest > handoverKR && p.k > k40 && fitLine(curve, p.logFrequency, lineHalfWidth).slope < upturnSlope {
			return curve[:i]
		}
	}
	return curve
}

// meanDrift is that of the points before the handover, of which there must be one.
func meanDrift(curve []point, shortest float64) complex128 {
	var sum, count complex128
	for _, p := range curve {
		if p.k*shortest <= handoverKR {
			sum += p.drift
			count++
		}
	}
	return sum / count
}

// nearestLinks returns the links that the tracker uses.
func nearestLinks(links []link) []link {
	links = slices.Clone(links)
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.distance, b.distance) })
	limit := maxTrackedRatio * links[0].distance
	return slices.DeleteFunc(links[:min(len(links), maxTrackedLinks)], func(l link) bool { return l.distance >= limit })
}

// agreed returns the points from the handover on, for as long as the runs agree and fit the data.
func agreed(runs [][]trackPoint, shortest float64) []trackedPoint {
	steps := len(slices.MinFunc(runs, func(a, b []trackPoint) int { return cmp.Compare(len(a), len(b)) }))
	var points []trackedPoint
	var misfit, reached float64
	for i, p := range runs[0][:steps] {
		var sum float64
		lowest, highest := math.Inf(1), math.Inf(-1)
		for _, run := range runs {
			logVelocity := run[i].state[stateVelocity]
			sum += logVelocity
			lowest = min(lowest, logVelocity)
			highest = max(highest, logVelocity)
		}
		next := trackedPoint{p, math.Exp(sum / float64(len(runs))), (highest - lowest) / 2}
		misfit += (p.misfit - misfit) / misfitMemory
		kr := 2 * math.Pi * p.frequency / next.velocity * shortest
		if kr < handoverKR && points == nil {
			continue
		}
		wavelike := p.state[stateSlope] < maxTrackSlope && p.state.kept() > minKept && misfit < maxTrackMisfit
		if !wavelike || kr > lastKR || next.disagreement > maxDisagreement {
			break
		}
		points = append(points, next)
		reached = kr
	}
	if reached < usefulKR {
		return nil
	}
	return points
}
