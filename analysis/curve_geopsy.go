package analysis

import (
	"archive/tar"
	"compress/gzip"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tsuji/internal/table"
)

var (
	modeCount  = regexp.MustCompile(`# *\d+ (Rayleigh|Love) dispersion mode`)
	modeNumber = regexp.MustCompile(`# *Mode (\d+)`)
)

// readModes reads the output of gpdc, which is slowness in s/m.
func readModes(text string) ([]Curve, error) {
	var curves []Curve
	var wave string
	for i, line := range strings.Split(text, "\n") {
		row := table.Row{Line: i + 1, Cells: strings.Fields(line)}
		if m := modeCount.FindStringSubmatch(line); m != nil {
			wave = strings.ToLower(m[1])
		} else if m := modeNumber.FindStringSubmatch(line); m != nil {
			mode, _ := strconv.Atoi(m[1]) // which saturates
			curves = append(curves, Curve{Kind: SlownessCurve, Unit: "s/m", Wave: wave, Mode: mode})
		}
		if len(row.Cells) == 0 || table.IsComment(line) {
			continue
		}
		v, err := row.Numbers([]table.Column{{Name: "frequency"}, {Name: "slowness"}}, 0)
		if err != nil {
			return nil, err
		}
		if curves == nil {
			return nil, row.Errorf(`a line such as "# Mode 0" must come first`)
		}
		if err := curves[len(curves)-1].add(CurvePoint{Frequency: v[0], Value: v[1]}); err != nil {
			return nil, row.Errorf("%w", err)
		}
	}
	return finish(curves)
}

// A dinverTarget is one of the targets in a .target file. Dinver 2 and 3 name their elements differently.
type dinverTarget struct {
	Type   string `xml:"type,attr"`
	Misfit string `xml:"misfitType"`
	Curves []struct {
		Enabled  string        `xml:"enabled"`
		Slowness string        `xml:"Mode>slowness"`
		Wave2    string        `xml:"Mode>polarisation"`
		Wave3    string        `xml:"Mode>polarization"`
		Mode     int           `xml:"Mode>index"`
		Points2  []dinverPoint `xml:"StatPoint"`
		Points3  []dinverPoint `xml:"RealStatisticalPoint"`
	} `xml:"ModalCurve"`
}

type dinverPoint struct {
	Frequency float64 `xml:"x"`
	Mean      float64 `xml:"mean"`
	Deviation float64 `xml:"stddev"`
	Valid     string  `xml:"valid"`
}

func readTarget(r io.Reader) ([]Curve, error) {
	targets, err := unpackTargets(r)
	if err != nil {
		return nil, fmt.Errorf("it is compressed, but cannot be read as a Dinver target: %w", err)
	}
	var curves []Curve
	for _, target := range targets {
		for _, given := range target.Curves {
			if target.Type != "dispersion" || given.Enabled == "false" {
				continue
			}
			c := Curve{Kind: SlownessCurve, Unit: "s/m", Wave: strings.ToLower(given.Wave2 + given.Wave3), Mode: given.Mode, Group: given.Slowness == "Group"}
			for _, p := range slices.Concat(given.Points2, given.Points3) {
				if p.Valid == "false" {
					continue
				}
				if strings.Contains(target.Misfit, "Log") && p.Deviation >= 1 {
					p.Deviation = p.Mean * math.Log(p.Deviation)
				}
				if err := c.add(CurvePoint{p.Frequency, p.Mean, p.Deviation}); err != nil {
					return nil, err
				}
			}
			curves = append(curves, c)
		}
	}
	return finish(curves)
}

// unpackTargets opens a gzipped tar archive that holds one XML file.
func unpackTargets(r io.Reader) ([]dinverTarget, error) {
	unzipped, err := gzip.NewReader(r)
	if err != nil {
		return nil, err
	}
	archive := tar.NewReader(io.LimitReader(unzipped, 32<<20))
	if _, err := archive.Next(); err != nil {
		return nil, err
	}
	text, err := table.ReadText(archive)
	if err != nil {
		return nil, err
	}
	var document struct {
		List struct {
			Targets []dinverTarget `xml:",any"`
		} `xml:"TargetList"`
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	err = decoder.Decode(&document)
	return document.List.Targets, err
}
