package ground

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"tsuji/internal/table"
)

var (
	modelColumns = []table.Column{
		{Name: "thickness", Aliases: []string{"h", "thk"}},
		{Name: "vp"},
		{Name: "vs"},
		{Name: "density", Aliases: []string{"rho"}},
	}
	// endless are the ways to write the half-space's thickness, besides 0.
	endless = []string{"", "-", "–", "—", "inf", "infinity", "∞", "half-space", "halfspace"}
	qColumn = table.Column{Name: "q", Aliases: []string{"qs", "q_s", "q (-)", "q(-)", "q [-]", "q[-]", "qs (-)", "qs(-)", "qs [-]", "qs[-]"}}
)

// No ground lies beyond these, in m/s and kg/m³, so a file that does is in other units.
const fastestRock, lightestSoil, heaviestRock = 20e3, 250, 10e3

// Read reads a model in Geopsy's format, or a table whose header names the
// columns thickness, vp, vs, density and optionally q or qs. Of several Geopsy
// models in one file it reads the first. Of the two quality factors that may end a
// Geopsy row it takes the lower as that of S waves, whichever comes first.
func Read(r io.Reader) (Model, error) {
	t, err := table.Read(r)
	if err != nil {
		return nil, err
	}
	model, _, err := readNext(t)
	return model, err
}

// ReadAll is like [Read], but returns every model of a file in Geopsy's format.
func ReadAll(r io.Reader) ([]Model, error) {
	t, err := table.Read(r)
	var models []Model
	for err == nil && len(t) > 0 {
		var model Model
		model, t, err = readNext(t)
		models = append(models, model)
	}
	if err != nil {
		return nil, err
	}
	return models, nil
}

func readNext(t table.Table) (model Model, rest table.Table, err error) {
	rows, rest, err := layerRows(t)
	if err != nil {
		return nil, nil, err
	}
	if len(rows) == 0 {
		return nil, nil, errors.New("the model has no layers")
	}
	if last := rows[len(rows)-1].Cells; slices.Contains(endless, strings.ToLower(last[0])) {
		last[0] = "0"
	}
	model = make(Model, len(rows))
	for i, row := range rows {
		v, err := row.Numbers(modelColumns, 0)
		if err != nil {
			return nil, nil, err
		}
		q, err := quality(row)
		if err != nil {
			return nil, nil, err
		}
		model[i] = Layer{Thickness: v[0], Vp: v[1], Vs: v[2], Density: v[3], Q: q}
		if err := model[i].validate(i == len(rows)-1); err != nil {
			return nil, nil, row.Errorf("%w", err)
		}
		if v[1] > fastestRock {
			return nil, nil, row.Errorf("the velocity Vp is %g, faster than any rock, and may be in cm/s; give m/s", v[1])
		}
		if v[3] < lightestSoil || v[3] > heaviestRock {
			return nil, nil, row.Errorf("the density is %g, which no ground has: it may be in lb/ft³, or a unit weight; give kg/m³", v[3])
		}
	}
	return model, rest, nil
}

// quality returns the lower of the two numbers that may follow the density, but
// for a 0. Words after them are a remark.
func quality(row table.Row) (q float64, err error) {
	for _, cell := range row.Cells[len(modelColumns):min(len(row.Cells), len(modelColumns)+2)] {
		v, ok := table.Number(cell)
		switch {
		case !ok && strings.IndexAny(cell, "0123456789") == 0:
			return 0, row.Errorf("q is %q, which is not a number", cell)
		case !ok:
			return q, nil
		case v != 0 && (q == 0 || v < q):
			q = v
		}
	}
	return q, nil
}

func layerRows(t table.Table) (rows []table.Row, rest table.Table, err error) {
	at, count := findCount(t)
	if at < 0 {
		rows, err = tableRows(t)
		return rows, nil, err
	}
	t = t[at:]
	if count < 1 || count >= len(t) {
		return nil, nil, t[0].Errorf("it announces %d layers, and %d follow", count, len(t)-1)
	}
	return t[1 : 1+count], t[1+count:], nil
}

// findCount returns the row with Geopsy's number of layers, or -1. A title may
// stand above it, and a remark after it.
func findCount(t table.Table) (at, count int) {
	for i, row := range t {
		count, err := strconv.Atoi(row.Cells[0])
		switch {
		case row.CountNumbers() >= len(modelColumns)-1, t[i : i+1].Names(modelColumns):
			return -1, 0
		case err == nil && row.CountNumbers() == 1 && (i+1 == len(t) || t[i+1].CountNumbers() > 1):
			return i, count
		}
	}
	return -1, 0
}

// tableRows selects the model's columns, and Q if the header names it. A blank Q is no damping.
func tableRows(t table.Table) ([]table.Row, error) {
	rows, err := t.Select(modelColumns)
	header := slices.IndexFunc(t, func(r table.Row) bool { return table.Table{r}.Names([]table.Column{qColumn}) })
	if err != nil || header < 0 {
		return rows, err
	}
	padded := slices.Clone(t)
	for i, row := range t {
		padded[i].Cells = slices.Concat(row.Cells, make([]string, max(0, len(t[header].Cells)-len(row.Cells))))
	}
	if rows, err = padded.Select(append(slices.Clip(modelColumns), qColumn)); err != nil {
		return nil, err
	}
	for _, row := range rows {
		if cell := row.Cells[len(modelColumns)]; cell != "" && cell != "-" {
			if _, ok := table.Number(cell); !ok {
				return nil, row.Errorf("q is %q, which is not a number", cell)
			}
		}
	}
	return rows, nil
}
