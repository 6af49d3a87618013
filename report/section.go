package report

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot"

	"tsuji/survey/results"
)

// Section draws each plot of an analysis's section, or one empty panel if it has none.
func Section(s *results.Section) Figure {
	panels := english.sectionPanels(s)
	if panels == nil {
		empty := english.panel(s.Title.English, "", s.Simulated)
		frame(empty)
		panels = append(panels, empty)
	}
	return Figure{panels}
}

func (l language) sectionPanels(s *results.Section) (panels []*plot.Plot) {
	colours := append([]color.Color{blue, vermilion}, others...)
	for _, p := range s.Plots {
		panel := l.panel(l.sectionTitle(s), l.label("%s", p.Label.In(string(l))), s.Simulated)
		for i, c := range p.Curves {
			addLine(panel, l.label("%s", c.Name), curve(p.Frequency, c.Values), colours[i%len(colours)])
		}
		frameSigned(panel)
		panels = append(panels, panel)
	}
	return panels
}

func (l language) sectionTitle(s *results.Section) string {
	if s.Setup == 0 {
		return s.Title.In(string(l))
	}
	return l.say("Set-up %d: ", s.Setup) + s.Title.In(string(l))
}

// sectionFact gives a section's grade and numbers as one line of the sheet.
func (l language) sectionFact(s *results.Section) fact {
	parts := []string{l.say("Grade") + " " + l.phrase(string(s.Grade))}
	for _, f := range s.Facts {
		parts = append(parts, f.Label.In(string(l))+" "+f.String())
	}
	return fact{l.sectionTitle(s), strings.Join(parts, "; ")}
}
