package ground

import (
	"io"
	"strconv"

	"tsuji/internal/table"
)

var modelColumns = []table.Column{
	{Name: "thickness", Aliases: []string{"h", "thk"}},
	{Name: "vp"},
	{Name: "vs"},
	{Name: "density", Aliases: []string{"rho"}},
}

// Read reads a model in Geopsy's format, or a table whose header names the
// columns thickness, vp, vs and density. Of several Geopsy models in one file
// it reads the first.
func Read(r io.Reader) (Model, error) {
	t, err := table.Read(r)
	if err != nil {
		return nil, err
	}
	rows, err := layerRows(t)
	if err != nil {
		return nil, err
	}
	model := make(Model, len(rows))
	for i, row := range rows {
		v, err := row.Numbers(modelColumns, 0)
		if err != nil {
			return nil, err
		}
		model[i] = Layer{Thickness: v[0], Vp: v[1], Vs: v[2], Density: v[3]}
		if err := model[i].validate(i == len(rows)-1); err != nil {
			return nil, row.Errorf("%w", err)
		}
	}
	return model, nil
}

func layerRows(t table.Table) ([]table.Row, error) {
	count, err := strconv.Atoi(t[0].Cells[0])
	if len(t[0].Cells) > 1 || err != nil {
		return t.Select(modelColumns)
	}
	if count < 1 || count >= len(t) {
		return nil, t[0].Errorf("it announces %d layers, and %d follow", count, len(t)-1)
	}
	return t[1 : 1+count], nil
}
