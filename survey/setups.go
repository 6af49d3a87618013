package survey

import (
	"fmt"

	"tsuji/analysis/spac"
)

// ArrayWithSetups is like Array, and also returns each set-up's own result if there are several.
func (in *Input) ArrayWithSetups(sel Selection, settings spac.Settings) (merged *ArrayResult, setups []ArrayResult, err error) {
	parts, err := in.chosenParts(sel)
	if err != nil {
		return nil, nil, err
	}
	if len(parts) == 1 {
		merged, err = parts[0].array(sel, settings)
		return merged, nil, err
	}
	if sel.Legs != nil || sel.Layout != nil {
		return nil, nil, fmt.Errorf("there are %d set-ups, each with its own layout: choose one to give it another", len(parts))
	}
	frequencies := settings.Frequencies
	settings.Frequencies = nil // whole curves are needed to compare them
	for _, part := range parts {
		r, err := part.array(sel, settings)
		if err != nil {
			return nil, nil, err
		}
		setups = append(setups, *r)
	}
	all := mergeArrays(setups)
	all.Result = all.At(frequencies)
	for i := range setups {
		setups[i].Result = setups[i].At(frequencies)
	}
	return &all, setups, nil
}
