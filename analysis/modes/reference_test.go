package modes_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

var waves = []modes.Wave{modes.RayleighWave, modes.LoveWave}

func open(t testing.TB, name string) *bytes.Reader {
	data, err := os.ReadFile("testdata/" + name)
	testkit.Must(t, err)
	return bytes.NewReader(data)
}

func readModel(t testing.TB, name string) ground.Model {
	model, err := ground.Read(open(t, name+".txt"))
	testkit.Must(t, err)
	return model
}

// readTable returns a file's numbers, keyed by the cells before them joined with blanks.
func readTable(t testing.TB, name string, labels int) map[string][][]float64 {
	rows, err := csv.NewReader(open(t, name)).ReadAll()
	testkit.Must(t, err)
	table := map[string][][]float64{}
	for _, row := range rows[1:] {
		var numbers []float64
		for _, cell := range row[labels:] {
			v, _ := strconv.ParseFloat(cell, 64) // a Love wave's ellipticity is blank
			numbers = append(numbers, v)
		}
		key := strings.Join(row[:labels], " ")
		table[key] = append(table[key], numbers)
	}
	return table
}

// worst keeps the largest relative error of each quantity, for the log.
type worst map[string]float64

func (w worst) near(t *testing.T, where, quantity string, got, want, tolerance float64) {
	t.Helper()
	testkit.Near(t, where+": "+quantity, got, want, tolerance)
	w[quantity] = max(w[quantity], math.Abs(got/want-1))
}

func TestAgainstFiniteElements(t *testing.T) {
	reference, errs, checked, backward := readTable(t, "modes.csv", 2), worst{}, 0, 0
	buried := readTable(t, "buried.csv", 2) // where the finite elements give only rounding error
	for name, curve := range readTable(t, "hv.csv", 1) {
		model := readModel(t, name)
		var frequencies []float64
		for _, row := range curve {
			frequencies = append(frequencies, row[0])
		}
		for i, ratio := range modes.HV(nil, model, modes.HVModes, frequencies) {
			errs.near(t, fmt.Sprintf("%s at %g Hz", name, frequencies[i]), "H/V", ratio, curve[i][1], 0.01)
		}
		for _, wave := range waves {
			key := name + " " + strings.ToLower(wave.String())
			rows, points, found := reference[key], modes.Points(model, wave, 5, frequencies), 0
			for _, row := range rows {
				n, at := int(row[0]), points[slices.Index(frequencies, row[1])]
				where := fmt.Sprintf("%s %v %d at %g Hz", name, wave, n, row[1])
				if n >= len(at) {
					t.Errorf("%s is missing", where)
					continue
				}
				found++
				errs.near(t, where, "phase velocity", at[n].PhaseVelocity, row[2], 1e-5)
				if row[2] > 0.99*model[len(model)-1].Vs {
					continue
				}
				errs.near(t, where, "group velocity", at[n].GroupVelocity, row[3], 1e-3)
				for _, exact := range buried[key] {
					if exact[0] == row[0] && exact[1] == row[1] {
						copy(row[4:], exact[2:])
					}
				}
				errs.near(t, where, "medium response", at[n].MediumResponse, row[4], 0.01)
				if wave == modes.RayleighWave {
					errs.near(t, where, "ellipticity", math.Abs(at[n].Ellipticity), row[5], 0.01)
				}
				if at[n].GroupVelocity < 0 {
					backward++
				}
			}
			checked += found
			for _, p := range slices.Concat(points...) {
				listed := slices.ContainsFunc(rows, func(r []float64) bool { return r[1] == p.Frequency && math.Abs(r[2]/p.PhaseVelocity-1) < 1e-5 })
				if !listed && p.PhaseVelocity < 0.99*model[len(model)-1].Vs {
					t.Errorf("%s %v: %+v is extra", name, wave, p)
				}
			}
		}
	}
	t.Logf("%d points; largest errors %v", checked, errs)
	if checked != 1708 || backward != 2 {
		t.Errorf("%d points were checked, of which %d run backward", checked, backward)
	}
}

func TestC40LiesOnTheCurve(t *testing.T) {
	for name := range readTable(t, "hv.csv", 1) {
		model := readModel(t, name)
		c40, _ := modes.C40(model)
		at40, _ := modes.Rayleigh(model, c40/40)
		testkit.Near(t, name, at40.PhaseVelocity, c40, 1e-9)
	}
}
