//go:build acceptance

package acceptance

import (
	"math"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/analysis/spac"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
	"tsuji/survey/results"
)

var (
	sesameCurveClaim = newClaim("On SESAME's synthetic `sesame-m21`, the curve's intervals hold the true fundamental mode " +
		"at # % of its points with all # stations, and at # % with S1034, S1031 and S1032.")
	cornerCurvesClaim = newClaim("Of the # simulated corners in `streets`, # give a C40, with a median error of # %. # are graded good, and # of those are over 15 % wrong. " +
		"Half of the curves reach down to a wavelength of # m. The good ones' intervals hold the fundamental mode at # % of their points.")
	curveVs30Claim = newClaim("On those corners, Vs30 from the curve alone has a median error of # %, where C40 taken as Vs30 has # %. " +
		"Its interval holds the truth in #, with a median half-width of # %.")
)

// A pointTally counts the points of curves whose intervals hold a reference.
type pointTally struct {
	sync.Mutex
	points, held int
}

// add skips the frequencies at which the reference reports false.
func (s *pointTally) add(curve []spac.Velocity, velocityAt func(frequency float64) (float64, bool)) {
	s.Lock()
	defer s.Unlock()
	for _, p := range curve {
		velocity, known := velocityAt(p.Frequency)
		if !known {
			continue
		}
		s.points++
		if p.Low <= velocity && velocity <= p.High {
			s.held++
		}
	}
}

func (s *pointTally) percent() float64 { return 100 * float64(s.held) / float64(s.points) }

func fundamentalOf(model ground.Model) func(float64) (float64, bool) {
	return func(frequency float64) (float64, bool) {
		p, ok := modes.Rayleigh(model, frequency)
		return p.PhaseVelocity, ok
	}
}

func TestTheCurveOverASharpContrast(t *testing.T) {
	model, err := fileio.Parse(reference(t, "sesame-m21/model.txt")[0], ground.Read)
	testkit.Must(t, err)
	files := slices.Concat([]string{"--layout"}, reference(t, "sesame-m21/layout.txt"), reference(t, "sesame-m21/*.sac"))
	whole := tsuji[results.ArrayResult](t, "array", files...)
	corner := tsuji[results.ArrayResult](t, "array --stations S1034,S1031,S1032", files...)
	var all, three pointTally
	all.add(whole.Dispersion, fundamentalOf(model))
	three.add(corner.Dispersion, fundamentalOf(model))
	sesameCurveClaim.check(t, all.percent(), len(whole.Sensors), three.percent())
	if min(all.points, three.points) < 30 || min(all.percent(), three.percent()) < 90 {
		t.Errorf("the intervals hold %d of %d points, and %d of %d", all.held, all.points, three.held, three.points)
	}
}

func TestTheCurveAtCornersWithTraffic(t *testing.T) {
	var c40s tally
	var points pointTally
	var shortest, curveErrors, c40Errors, halfWidths []float64
	var held int
	for _, path := range reference(t, "streets/*/model.txt") {
		model, err := fileio.Parse(path, ground.Read)
		testkit.Must(t, err)
		folder := filepath.Dir(path)
		r := tsuji[results.ArrayResult](t, "array --layout", filepath.Join(folder, "layout.txt"), filepath.Join(folder, "ambient.mseed"))
		if r.Findings.Has("incoherent_sensor", "reversed_sensor", "poor_coupling", "transients") {
			t.Errorf("%s: a sound sensor is blamed: %v", folder, r.Findings)
		}
		c40, _ := modes.C40(model)
		c40s.add(r.Result, c40)
		if r.C40 == nil {
			continue
		}
		if r.Grade == analysis.Good {
			points.add(r.Dispersion, fundamentalOf(model))
		}
		last := r.Dispersion[len(r.Dispersion)-1]
		shortest = append(shortest, last.Velocity/last.Frequency)
		vs30 := model.Vs30()
		curveErrors = append(curveErrors, math.Abs(r.Vs30.Value/vs30-1))
		c40Errors = append(c40Errors, math.Abs(r.C40.Value/vs30-1))
		halfWidths = append(halfWidths, (r.Vs30.High-r.Vs30.Low)/2/r.Vs30.Value)
		if r.Vs30.Low <= vs30 && vs30 <= r.Vs30.High {
			held++
		}
	}
	answered := len(c40s.errors)
	cornerCurvesClaim.check(t, c40s.surveys, answered, 100*quantile(c40s.errors, 0.5), c40s.good, c40s.goodAndWrong, quantile(shortest, 0.5), points.percent())
	curveVs30Claim.check(t, 100*quantile(curveErrors, 0.5), 100*quantile(c40Errors, 0.5), held, 100*quantile(halfWidths, 0.5))
	if 100*answered < 95*c40s.surveys || c40s.goodAndWrong > 0 || points.percent() < 90 ||
		10*held < 9*answered || quantile(curveErrors, 0.5) >= quantile(c40Errors, 0.5) {
		t.Errorf("%v; %.0f %% of the points and %d Vs30s are held", &c40s, points.percent(), held)
	}
}
