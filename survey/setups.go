package survey

import "tsuji/analysis/spac"

// SetupArrays returns each set-up's own part of what Array merges, or nothing if there is only one.
func (in *Input) SetupArrays(sel Selection, settings spac.Settings) (results []ArrayResult, err error) {
	parts, err := in.chosenParts(sel)
	if err != nil || len(parts) < 2 {
		return nil, err
	}
	for _, part := range parts {
		r, err := part.array(sel, settings)
		if err != nil {
			return nil, err
		}
		results = append(results, *r)
	}
	return results, nil
}
