//go:build acceptance

package acceptance

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
)

// geopsyCurves are one wave's modes in one model: velocities by mode, then by frequency.
type geopsyCurves struct {
	wave  modes.Wave
	modes []map[float64]float64
}

// readGeopsyCurves reads gpdc's output, which has each model's Rayleigh modes and then its Love modes.
func readGeopsyCurves(t *testing.T, path string) (list []geopsyCurves, frequencies []float64) {
	mode := 0
	for _, line := range readLines(t, path) {
		switch fields := strings.Fields(line); {
		case strings.Contains(line, "dispersion mode(s)"):
			c := geopsyCurves{wave: map[string]modes.Wave{"Rayleigh": modes.RayleighWave, "Love": modes.LoveWave}[fields[2]]}
			for range int(number(t, fields[1])) {
				c.modes = append(c.modes, map[float64]float64{})
			}
			list = append(list, c)
		case strings.HasPrefix(line, "# Mode"):
			mode = int(number(t, fields[2]))
		case len(fields) == 2 && fields[0] != "#":
			frequencies = append(frequencies, number(t, fields[0]))
			list[len(list)-1].modes[mode][number(t, fields[0])] = 1 / number(t, fields[1])
		}
	}
	slices.Sort(frequencies)
	return list, slices.Compact(frequencies)
}

func TestModesAgreeWithGeopsy(t *testing.T) {
	var errs []float64
	grounds := 0
	for _, path := range reference(t, "formats/geopsy/model/tar*_gm.txt") {
		models, err := fileio.Parse(path, ground.ReadAll)
		testkit.Must(t, err)
		list, frequencies := readGeopsyCurves(t, strings.NewReplacer("/model/tar", "/dispersion/tar", "_gm.txt", "_dc.txt").Replace(path))
		if grounds += len(models); len(list) != 2*len(models) {
			t.Fatalf("%s: %d models, and %d sets of curves", path, len(models), len(list))
		}
		for i, theirs := range list {
			model := models[i/2]
			for n, ours := range modes.PhaseVelocities(nil, model, theirs.wave, len(theirs.modes), frequencies) {
				for j, got := range ours {
					where := fmt.Sprintf("model %d, %v mode %d at %.4g Hz", i/2, theirs.wave, n, frequencies[j])
					if want, ok := theirs.modes[n][frequencies[j]]; ok {
						testkit.Near(t, where, got, want, 1e-5)
						errs = append(errs, math.Abs(got/want-1))
					} else if !math.IsNaN(got) {
						t.Errorf("%s: Geopsy lacks %g m/s, with a half-space of %g", where, got, model[len(model)-1].Vs)
					}
				}
			}
		}
	}
	t.Logf("%d models, %d points: median difference %.2g, largest %.2g", grounds, len(errs), quantile(errs, 0.5), quantile(errs, 1))
	if grounds != 200 {
		t.Fail()
	}
}
