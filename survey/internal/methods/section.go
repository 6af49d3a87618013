package methods

import (
	"slices"

	"tsuji/analysis"
	"tsuji/survey/results"
)

// section completes an analysis's section with the findings of its samples, its
// grade and its provenance. found says whether the analysis arrived at a value.
func (s stamp) section(section results.Section, found bool) results.Section {
	section.Findings = s.Before(section.Findings)
	section.Grade = section.Findings.Grade(found)
	section.Provenance = s.provenance
	// A program that reads the JSON finds lists, and never null.
	section.Facts = append([]results.Fact{}, section.Facts...)
	section.Plots = append([]results.Plot{}, section.Plots...)
	return section
}

var worstFirst = []analysis.Grade{analysis.None, analysis.Doubtful, analysis.Good}

// combineSections keeps each analysis's section from the latest set-up that has its best grade.
func combineSections(earlier, next []results.Section, nextSetup int) []results.Section {
	combined := slices.Clone(earlier)
	for i := range combined {
		combined[i].Setup = max(combined[i].Setup, 1)
	}
	for _, section := range next {
		section.Setup = nextSetup
		i := slices.IndexFunc(combined, func(other results.Section) bool { return other.Name == section.Name })
		if i < 0 {
			combined = append(combined, section)
		} else if slices.Index(worstFirst, section.Grade) >= slices.Index(worstFirst, combined[i].Grade) {
			combined[i] = section
		}
	}
	return combined
}
