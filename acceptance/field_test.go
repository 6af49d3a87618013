//go:build acceptance

package acceptance

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"tsuji/analysis"
	"tsuji/internal/testkit"
	"tsuji/survey/results"
)

// wghsC40 is read off the curve that the records' authors found by beamforming.
const wghsC40 = 247

var (
	publishedC40Claim = newClaim("Their authors' curve from beamforming gives C40 = # m/s.")
	realLClaim        = newClaim("| Stations | Method | C40 (95 %), m/s | Grade | |---|---|---|---| " +
		"| STN20, STN17, STN18: legs of # and # m at #° | `auto` | # (# to #) | @ |")
	realLByRecipeClaim    = newClaim("| the same | `lspac` | # (# to #) | @ |")
	nineStationsClaim     = newClaim("| all nine | `auto` | # (# to #) | @ |")
	nineStationCurveClaim = newClaim("is trusted from # to # Hz, and lies within # % of theirs from 3.5 to 8 Hz. " +
		"At # Hz, where theirs ends and the wavelength is over three times the array's width, it is # % lower, and its interval holds theirs.")
	geopsyClaim = newClaim("(`" + geopsySettings + "`), the curve differs from Geopsy's by a median of # % and at most # %. Both give f0 = # Hz.")
)

const geopsySettings = "--window 59.99 --overlap 0 --taper tukey:0.1 --smooth ko:40 --horizontal squared --reject none --freq 0.3:40:2048"

// wghs returns the arguments for the nine-station array: its layout and files.
func wghs(t *testing.T) []string {
	return slices.Concat([]string{"--layout"}, reference(t, "wghs/nz_wghs_c50.txt"), reference(t, "wghs/*.miniseed"))
}

func checkC40(t *testing.T, name string, r results.ArrayResult) {
	t.Helper()
	if r.C40 == nil {
		t.Fatalf("%s: no C40: %v", name, r.Findings)
	}
	t.Logf("%s: C40 %.0f (%.0f to %.0f), %s", name, r.C40.Value, r.C40.Low, r.C40.High, r.Grade)
	testkit.Near(t, name, r.C40.Value, wghsC40, 0.06)
}

// row returns a result's figures in the order of the page's table.
func row(r results.ArrayResult) []any {
	return []any{r.C40.Value, r.C40.Low, r.C40.High, string(r.Grade)}
}

// publishedCurve returns the frequencies and the slownesses that beamforming gave.
func publishedCurve(t *testing.T) (frequencies, slownesses []float64) {
	columns := readColumns(t, reference(t, "wghs/nz_wghs_rayleigh_0.txt")[0])
	return columns[0], columns[1]
}

// checkLongEnd fails if a curve reaches the lowest published frequency, and its interval misses the velocity there.
func checkLongEnd(t *testing.T, r results.ArrayResult) {
	t.Helper()
	frequencies, slownesses := publishedCurve(t)
	for _, p := range r.At(frequencies[:1]).Dispersion {
		if published := 1 / slownesses[0]; published < p.Low || published > p.High {
			t.Errorf("%v misses the published %.0f m/s", p, published)
		}
	}
}

func TestThePublishedC40(t *testing.T) {
	frequencies, slownesses := publishedCurve(t)
	var slowness interp.PiecewiseLinear // by the inverse of the wavelength
	testkit.Must(t, slowness.Fit(floats.MulTo(make([]float64, len(frequencies)), frequencies, slownesses), slownesses))
	publishedC40Claim.check(t, 1/slowness.Predict(1.0/40))
	publishedC40Claim.check(t, wghsC40)
}

func TestTheRealL(t *testing.T) {
	const line = "array --stations STN20,STN17,STN18 --method "
	auto, recipe := tsuji[results.ArrayResult](t, line+"auto", wghs(t)...), tsuji[results.ArrayResult](t, line+"lspac", wghs(t)...)
	checkC40(t, "auto", auto)
	checkC40(t, "lspac", recipe)
	checkLongEnd(t, auto)
	corner, endA, endB := auto.Sensors[0].Position, auto.Sensors[1].Position, auto.Sensors[2].Position
	a, b, third := corner.Distance(endA), corner.Distance(endB), endA.Distance(endB)
	angle := math.Acos((a*a+b*b-third*third)/(2*a*b)) * 180 / math.Pi
	realLClaim.check(t, append([]any{a, b, angle}, row(auto)...)...)
	realLByRecipeClaim.check(t, row(recipe)...)
}

func TestNineStations(t *testing.T) {
	r := tsuji[results.ArrayResult](t, "array", wghs(t)...)
	checkC40(t, "nine stations", r)
	nineStationsClaim.check(t, row(r)...)

	frequencies, slownesses := publishedCurve(t)
	var slowness interp.PiecewiseLinear
	testkit.Must(t, slowness.Fit(frequencies, slownesses))
	var worst float64
	for i, p := range r.Dispersion {
		if p.Frequency >= 3.5 && p.Frequency <= 8 {
			worst = max(worst, math.Abs(p.Velocity*slowness.Predict(p.Frequency)-1))
			if i == 0 || p.Frequency > 1.1*r.Dispersion[i-1].Frequency {
				t.Errorf("the curve has a hole below %.2f Hz", p.Frequency)
			}
		}
	}
	first, last := r.Dispersion[0].Frequency, r.Dispersion[len(r.Dispersion)-1].Frequency
	if first > 3.5 || last < 8 || worst > 0.12 {
		t.Fatalf("trusted from %.2f to %.2f Hz; up to %.1f %% from the published curve between 3.5 and 8 Hz", first, last, 100*worst)
	}
	lowest := r.At(frequencies[:1]).Dispersion[0]
	nineStationCurveClaim.check(t, first, last, 100*worst, lowest.Frequency, 100*(1-lowest.Velocity*slownesses[0]))
	checkLongEnd(t, r)
	for _, pair := range r.Coherence.Pairs {
		if wavelength := lowest.Velocity / lowest.Frequency; wavelength <= 3*pair.Distance {
			t.Errorf("a wavelength of %.0f m is not over three times the distance of %v", wavelength, pair.Stations)
		}
	}
	if !r.Findings.Has("clipped") || !slices.ContainsFunc(r.Rejected, func(s analysis.Stretch) bool {
		return s.Station == "STN14" && s.Reason == "clipped" && s.From == 0 && s.To > 350 && s.To < 400
	}) {
		t.Errorf("the railed stretch of STN14 is not reported: %v", r.Findings)
	}
}

func TestHVAgainstGeopsy(t *testing.T) {
	const line = "hv " + geopsySettings
	geopsy := readColumns(t, reference(t, "stn11-hv/*.hv")[0])
	for _, pattern := range []string{"stn11-hv/*.mseed", "formats/sac/field-be/*.sac"} {
		r := tsuji[results.HVResult](t, line, reference(t, pattern)...)
		if len(r.Curve) != len(geopsy[0]) || r.Peak == nil {
			t.Fatalf("%d points, findings %v", len(r.Curve), r.Findings)
		}
		var errors, spreadErrors []float64
		for i, p := range r.Curve {
			testkit.Near(t, "frequency", p.Frequency, geopsy[0][i], 1e-5)
			errors = append(errors, math.Abs(p.Ratio/geopsy[1][i]-1))
			spreadErrors = append(spreadErrors, math.Abs(p.High/geopsy[3][i]-1))
		}
		t.Logf("%s: median %.2f %%, largest %.2f %%, f0 %.4f Hz", pattern, 100*quantile(errors, 0.5), 100*quantile(errors, 1), r.Peak.Frequency)
		if quantile(errors, 0.5) > 0.005 || quantile(errors, 1) > 0.03 || quantile(spreadErrors, 0.5) > 0.005 {
			t.Fail()
		}
		testkit.Near(t, "f0", r.Peak.Frequency, 0.7076, 0.01)
		for _, f0 := range []float64{r.Peak.Frequency, geopsy[0][floats.MaxIdx(geopsy[1])]} {
			geopsyClaim.check(t, 100*quantile(errors, 0.5), 100*quantile(errors, 1), f0)
		}
	}
}
