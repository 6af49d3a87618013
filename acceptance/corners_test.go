//go:build acceptance

package acceptance

import (
	"encoding/csv"
	"encoding/json"
	"flag"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tsuji/analysis/ground"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
	"tsuji/survey/profile"
)

var freshCorners = flag.String("corners", "", "a folder of street corners to score in place of the stored ones, against the page's rows for new corners")

const scoreCells = " | # | # % | # % | # % | # % @ | # % | # % | # % | # % | # % |"

var (
	_ = newClaim("Each corner is an L with legs of 10 m, recorded for 328 s. A `street` has 8 vehicles in that time and a `busy` one 40.")
	_ = newClaim("| Corners | Number | With a Vs30 | Median error | 90th percentile | Bias | Interval holds the truth | " +
		"Median half-width | Good | Good and over 15 % wrong | Range holds the true Vs |")
	_                  = newClaim("The three stations miss the aim of 85 % in the last column.")
	storedCornersClaim = newClaim("| the stored ones" + scoreCells)
	freshCornersClaim  = newClaim("| **all new ones**" + scoreCells)
	kindClaims         = map[string]claim{
		"quiet": newClaim("| `quiet`" + scoreCells), "street": newClaim("| `street`" + scoreCells), "busy": newClaim("| `busy`" + scoreCells),
		"log": newClaim("| a measured log" + scoreCells), "rock": newClaim("| soil on rock" + scoreCells), "clay": newClaim("| fill over soft clay" + scoreCells),
	}
	sesameProfileClaims = map[string]claim{
		"":                             newClaim("| all fourteen | # (# to #) | @ | # m | # m | # % |"),
		"--stations S1034,S1031,S1032": newClaim("| S1034, S1031, S1032 | # (# to #) | @ | # m | # m | # % |"),
	}
	sesameGroundClaim = newClaim("`sesame-m21` is a third party's simulation of # m of soil on rock, with a Vs30 of # m/s. | Stations | Vs30 (95 %), m/s |")
)

// A headline is what the exported table says of a survey. Its Vs30 is 0 if it has none.
type headline struct {
	vs30, low, high float64
	grade           string
}

// importAndInvert does what a user does with another instrument's files. The profile is nil if there is none.
func importAndInvert(t *testing.T, flags string, paths ...string) (h headline, p *profile.Profile) {
	folder := filepath.Join(t.TempDir(), "survey")
	tsuji[any](t, "import "+flags, append(paths, "--out", folder)...)
	if printed, err := exec.Command(program, "invert", "--json", folder).Output(); err == nil {
		testkit.Must(t, json.Unmarshal(printed, &p))
	}
	printed, err := exec.Command(program, "export", folder, "--out", "-").Output()
	testkit.Must(t, err)
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(printed), "\ufeff"))).ReadAll()
	testkit.Must(t, err)
	cell := func(name string) string { return rows[1][slices.Index(rows[0], name)] }
	if cell("vs30") != "" {
		h = headline{number(t, cell("vs30")), number(t, cell("vs30_low")), number(t, cell("vs30_high")), cell("grade")}
	}
	if p != nil && p.Vs30 == nil {
		p = nil
	}
	return h, p
}

// rangeHolds returns the share of the resolved depths at which the profile's range holds the true Vs.
func rangeHolds(p *profile.Profile, truth ground.Model) float64 {
	var held, depths float64
	for _, s := range p.Range {
		if s.Depth > p.ResolvedDepth {
			break
		}
		depths++
		if vs := truth.At(s.Depth).Vs; s.Low <= vs && vs <= s.High {
			held++
		}
	}
	return held / depths
}

// A scoredCorner is a street corner's truth, and what the program made of its records.
type scoredCorner struct {
	Family, Noise string
	Vs30          float64
	result        headline
	rangeHolds    []float64 // empty without a profile
}

func scoreCorner(t *testing.T, folder string) (c scoredCorner) {
	text, err := os.ReadFile(filepath.Join(folder, "truth.json"))
	testkit.Must(t, err)
	testkit.Must(t, json.Unmarshal(text, &c))
	truth, err := fileio.Parse(filepath.Join(folder, "model.txt"), ground.Read)
	testkit.Must(t, err)
	var p *profile.Profile
	c.result, p = importAndInvert(t, "", filepath.Join(folder, "ambient.mseed"), "--layout", filepath.Join(folder, "layout.txt"))
	if p != nil {
		c.rangeHolds = []float64{rangeHolds(p, truth)}
	}
	return c
}

// percentile interpolates between the sorted values, as NumPy does.
func percentile(x []float64, percent float64) float64 {
	x = slices.Sorted(slices.Values(x))
	whole, part := math.Modf(percent / 100 * float64(len(x)-1))
	below := int(whole)
	return x[below] + part*(x[min(below+1, len(x)-1)]-x[below])
}

// scoreCellsOf returns a row of the page's table. Errors and shares are in per cent.
func scoreCellsOf(corners []scoredCorner) []any {
	var errors, sizes, halfWidths, ranges []float64
	var held, good, goodAndWrong, rangeSum float64
	for _, c := range corners {
		ranges = append(ranges, c.rangeHolds...)
		r := c.result
		if r.vs30 == 0 {
			continue
		}
		e := 100 * (r.vs30/c.Vs30 - 1)
		errors = append(errors, e)
		sizes = append(sizes, math.Abs(e))
		halfWidths = append(halfWidths, 100*(r.high-r.low)/(2*c.Vs30))
		if r.low <= c.Vs30 && c.Vs30 <= r.high {
			held++
		}
		if r.grade == "good" {
			good++
		}
		if r.grade == "good" && math.Abs(e) > 15 {
			goodAndWrong++
		}
	}
	for _, share := range ranges {
		rangeSum += share
	}
	bias, side := percentile(errors, 50), "high"
	if bias < 0 {
		side = "low"
	}
	all, answered := float64(len(corners)), float64(len(errors))
	return []any{
		len(corners), 100 * answered / all, percentile(sizes, 50), percentile(sizes, 90), math.Abs(bias), side,
		100 * held / answered, percentile(halfWidths, 50), 100 * good / all, 100 * goodAndWrong / all, 100 * rangeSum / float64(len(ranges)),
	}
}

func TestVs30AtStreetCorners(t *testing.T) {
	truths := reference(t, "streets/*/truth.json")
	if *freshCorners != "" {
		truths, _ = filepath.Glob(filepath.Join(*freshCorners, "*", "truth.json"))
	}
	corners := make([]scoredCorner, len(truths))
	t.Run("each", func(t *testing.T) {
		for i, path := range truths {
			folder := filepath.Dir(path)
			t.Run(filepath.Base(folder), func(t *testing.T) {
				t.Parallel()
				corners[i] = scoreCorner(t, folder)
				t.Logf("%+v", corners[i])
			})
		}
	})
	if *freshCorners == "" {
		storedCornersClaim.check(t, scoreCellsOf(corners)...)
		return
	}
	freshCornersClaim.check(t, scoreCellsOf(corners)...)
	for kind, c := range kindClaims {
		ofKind := slices.DeleteFunc(slices.Clone(corners), func(c scoredCorner) bool { return c.Family != kind && c.Noise != kind })
		c.check(t, scoreCellsOf(ofKind)...)
	}
}

func TestProfileOfSesamesFullWavefield(t *testing.T) {
	truth, err := fileio.Parse(reference(t, "sesame-m21/model.txt")[0], ground.Read)
	testkit.Must(t, err)
	sesameGroundClaim.check(t, truth.Depth(), truth.Vs30())
	files := append(reference(t, "sesame-m21/*.sac"), "--layout", reference(t, "sesame-m21/layout.txt")[0])
	for stations, c := range sesameProfileClaims {
		h, p := importAndInvert(t, stations, files...)
		if p == nil {
			t.Fatalf("%q gives no profile", stations)
		}
		// The interface is where Vs passes the geometric mean of the soil's and the rock's.
		between, depth := math.Sqrt(truth[0].Vs*truth[len(truth)-1].Vs), 0.0
		for _, l := range p.Layers {
			if l.Vs > between {
				depth = l.Depth
				break
			}
		}
		share := rangeHolds(p, truth)
		c.check(t, h.vs30, h.low, h.high, h.grade, depth, p.ResolvedDepth, 100*share)
		// The three stations miss the aim for the range. The page says so, and its figure holds them where they are.
		narrow := stations == "" && share < 0.85
		if h.low > truth.Vs30() || h.high < truth.Vs30() || narrow || math.Abs(depth/truth.Depth()-1) > 0.15 {
			t.Errorf("%q: %+v; the interface is at %.1f m, and the range holds %.2f", stations, h, depth, share)
		}
	}
}
