package main

import (
	"io"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/survey/profile"
	"tsuji/survey/results"
)

var vs30Origins = map[results.Vs30Origin]string{
	results.FromCurve:   "the dispersion curve alone",
	results.FromProfile: "the Vs profile",
}

func printHeadline(w io.Writer, h results.Headline) {
	fprintf(w, "C40\t%s\nVs30\t%s\n", formatVelocity(h.C40), formatVelocity(h.Vs30))
	if h.Vs30 != nil {
		fprintf(w, "Vs30 from\t%s\n", vs30Origins[h.Vs30From])
	}
	if class, classes := h.SiteClass, h.SiteClassRange; class != nil && classes != nil {
		fprintf(w, "Site class\tNEHRP %s; Eurocode 8 %s; ASCE 7-22 %s\n",
			formatClass(class.NEHRP, classes.NEHRP), formatClass(class.Eurocode8, classes.Eurocode8), formatClass(class.ASCE722, classes.ASCE722))
	}
	fprintf(w, "Grade\t%s\n", h.Grade)
}

// headlineFindings are the array's, and then the profile's.
func headlineFindings(r *results.Result) analysis.Findings {
	return slices.Concat(r.Array.Findings, r.ProfileFindings)
}

// awaitsProfile reports whether a survey could have a profile, and has neither got one nor been refused one.
func awaitsProfile(r *results.Result) bool {
	return profile.Possible(r) && r.Headline.Vs30From != results.FromProfile && len(r.ProfileFindings) == 0
}

func formatClass(class string, possible []string) string {
	if len(possible) > 1 {
		return class + " (interval: " + strings.Join(possible, ", ") + ")"
	}
	return class
}
