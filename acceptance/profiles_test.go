//go:build acceptance

package acceptance

import (
	"encoding/csv"
	"math"
	"strings"
	"testing"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

// measuredProfiles returns the borehole and surface-wave profiles that reach 30 m, taken as saturated.
func measuredProfiles(t *testing.T) (models []ground.Model) {
	rows, err := csv.NewReader(strings.NewReader(strings.Join(readLines(t, reference(t, "profiles/*.csv")[0]), "\n"))).ReadAll()
	testkit.Must(t, err)
	const deepest, thickness, vs = 5, 10, 11
	for _, row := range rows[1:] {
		switch {
		case number(t, row[deepest]) < 30:
		case row[thickness] == "": // the marker that begins a profile
			models = append(models, nil)
		case number(t, row[thickness]) > 0:
			last := &models[len(models)-1]
			*last = append(*last, ground.Soil(number(t, row[thickness]), number(t, row[vs]), true))
		}
	}
	for _, model := range models {
		model[len(model)-1].Thickness = 0
	}
	return models
}

var profilesClaim = newClaim("Over # measured profiles, taken as saturated, C40 / Vs30 has a median of #, and 95 % lie from # to #.")

// TestScatterOfVs30AboutC40 derives the ratios by which the array analysis widens Vs30's interval.
func TestScatterOfVs30AboutC40(t *testing.T) {
	var ratios []float64
	for _, model := range measuredProfiles(t) {
		if c40, ok := modes.C40(model); ok {
			ratios = append(ratios, c40/model.Vs30())
		}
	}
	low, high := quantile(ratios, 0.025), quantile(ratios, 0.975)
	profilesClaim.check(t, len(ratios), quantile(ratios, 0.5), low, high)
	if len(ratios) < 130 || math.Abs(low-0.78) > 0.01 || math.Abs(high-1.14) > 0.01 {
		t.Errorf("of %d profiles, 95 %% have a ratio from %.3f to %.3f, which is not what the analysis takes", len(ratios), low, high)
	}
}
