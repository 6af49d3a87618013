package modes_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

func open(t *testing.T, name string) *bytes.Reader {
	data, err := os.ReadFile("testdata/" + name)
	testkit.Must(t, err)
	return bytes.NewReader(data)
}

// buried has the ellipticity of modes that move the surface by less than the
// finite elements' rounding error, from propagator matrices at 150 digits.
var buried = map[string]float64{"reversal-2 34.0726": 0.6494732983, "reversal-2 40.0": 0.6640215124}

func TestAgainstFiniteElements(t *testing.T) {
	rows, err := csv.NewReader(open(t, "modes.csv")).ReadAll()
	testkit.Must(t, err)
	checked := 0
	for _, row := range rows {
		if row[1] != "rayleigh" || row[2] != "0" {
			continue
		}
		model, err := ground.Read(open(t, row[0]+".txt"))
		testkit.Must(t, err)
		number := func(column int) float64 {
			v, err := strconv.ParseFloat(row[column], 64)
			testkit.Must(t, err)
			return v
		}
		got, _ := modes.Rayleigh(model, number(3))
		name := fmt.Sprintf("%s at %s Hz: ", row[0], row[3])
		testkit.Near(t, name+"velocity", got.PhaseVelocity, number(4), 1e-5)
		want := number(7)
		if exact, ok := buried[row[0]+" "+row[3]]; ok {
			want = exact
		}
		testkit.Near(t, name+"ellipticity", math.Abs(got.Ellipticity), want, 1e-3)

		c40, _ := modes.C40(model)
		at40, _ := modes.Rayleigh(model, c40/40)
		testkit.Near(t, row[0]+": the curve at 40 m", at40.PhaseVelocity, c40, 1e-8)
		checked++
	}
	if checked < 200 {
		t.Errorf("only %d points were checked", checked)
	}
}

func TestPoissonHalfSpace(t *testing.T) {
	model := ground.Model{{Vp: 300 * math.Sqrt(3), Vs: 300, Density: 2000}}
	want := 300 * math.Sqrt(2-2/math.Sqrt(3))
	got, _ := modes.Rayleigh(model, 7)
	testkit.Near(t, "velocity", got.PhaseVelocity, want, 1e-10)
	testkit.Near(t, "ellipticity", got.Ellipticity, math.Sqrt(2*math.Sqrt(3)-3), 1e-8)
	c40, _ := modes.C40(model)
	testkit.Near(t, "C40", c40, want, 1e-10)
}

func TestAStiffLidHasNoModeAtHighFrequency(t *testing.T) {
	if point, ok := modes.Rayleigh(ground.Model{ground.Soil(10, 600, false), ground.Soil(0, 200, false)}, 50); ok {
		t.Errorf("got %v", point)
	}
}

func TestSplittingALayerChangesNothing(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var model ground.Model
		for range rapid.IntRange(1, 5).Draw(t, "layers") {
			model = append(model, ground.Soil(rapid.Float64Range(1, 40).Draw(t, "h"), rapid.Float64Range(80, 700).Draw(t, "vs"), rapid.Bool().Draw(t, "wet")))
		}
		model = append(model, ground.Soil(0, 900, true))
		i := rapid.IntRange(0, len(model)-2).Draw(t, "split")
		split := slices.Insert(slices.Clone(model), i, model[i])
		split[i].Thickness *= 0.3
		split[i+1].Thickness *= 0.7

		f := rapid.Float64Range(0.1, 60).Draw(t, "frequency")
		a, _ := modes.Rayleigh(model, f)
		b, _ := modes.Rayleigh(split, f)
		if !(math.Abs(a.PhaseVelocity/b.PhaseVelocity-1) < 1e-8 && math.Abs(math.Atan(a.Ellipticity)-math.Atan(b.Ellipticity)) < 1e-4) {
			t.Fatalf("%v became %v", a, b)
		}
	})
}
