package ondisk_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"tsuji/internal/testkit"
	"tsuji/survey/internal/ondisk"
	"tsuji/waveform"
	"tsuji/waveform/files"
	"tsuji/waveform/mseed"
)

func grid(rate float64) ondisk.Grid {
	ids := []waveform.ID{{Station: "A", Channel: "EHZ"}, {Station: "A", Channel: "EHN"}, {Station: "B", Channel: "EHZ"}}
	return ondisk.Grid{Channels: ids, Start: time.Date(2025, 3, 1, 9, 0, 0, 123456789, time.UTC), Rate: rate}
}

// run returns samples whose values tell their channel and index.
func run(g ondisk.Grid, channel, index, n int) waveform.Trace {
	t := waveform.Trace{ID: g.Channels[channel], Start: g.Start.Add(waveform.Seconds(float64(index) / g.Rate)), Rate: g.Rate}
	for i := range n {
		t.Samples = append(t.Samples, float64(3*(index+i)+channel))
	}
	return t
}

func encode(runs ...waveform.Trace) []byte {
	var b bytes.Buffer
	for _, r := range runs {
		if err := mseed.NewWriter(&b, mseed.Counts).Write(&r); err != nil {
			panic(err)
		}
	}
	return b.Bytes()
}

// collect returns the samples that are there, by index and channel.
func collect() (map[[2]int64]float64, func(int64, [][]float64)) {
	got := map[[2]int64]float64{}
	return got, func(index int64, block [][]float64) {
		for c, samples := range block {
			for i, v := range samples {
				if !math.IsNaN(v) {
					got[[2]int64{index + int64(i), int64(c)}] += v + 1 // so that a repeat would show
				}
			}
		}
	}
}

func TestPlayingGivesWhatLoadingDoes(outer *testing.T) {
	path := filepath.Join(outer.TempDir(), "setup.mseed")
	testkit.Check(outer, func(t *rapid.T) {
		g := grid(rapid.SampledFrom([]float64{200, 128, 62.5}).Draw(t, "rate"))
		runs, index := []waveform.Trace{run(g, 0, 0, 9), run(g, 1, 0, 9), run(g, 2, 0, 9)}, 9
		for range rapid.IntRange(0, 12).Draw(t, "turns") {
			index += rapid.SampledFrom([]int{0, 0, 0, 1, 300, 1e6}).Draw(t, "gap")
			n := rapid.IntRange(1, 900).Draw(t, "length")
			for c := range g.Channels {
				if skip := rapid.SampledFrom([]int{0, 0, 0, n / 2, n}).Draw(t, "missing"); skip < n {
					runs = append(runs, run(g, c, index+skip, n-skip))
				}
			}
			index += n
		}
		data := encode(runs...)
		if len(runs) > 3 && rapid.Bool().Draw(t, "damaged") {
			data[3*512+70]++ // a check value
			data = data[:len(data)-rapid.IntRange(0, 511).Draw(t, "cut")]
		}
		testkit.Must(outer, os.WriteFile(path, data, 0o644))
		channels := rapid.Permutation(g.Channels).Draw(t, "order")[:rapid.IntRange(1, 3).Draw(t, "channels")]
		traces, warnings, err := files.Read(path)
		testkit.Must(outer, err)
		aligned, err := waveform.AlignFrom(traces, channels, g.Start)
		testkit.Must(outer, err)
		from := rapid.Int64Range(0, aligned.Length-1).Draw(t, "from")
		to := aligned.Length - rapid.Int64Range(0, aligned.Length-from-1).Draw(t, "short")
		want, add := collect()
		for index, block := range aligned.Blocks(from, to, 256) {
			add(index, block)
		}

		played := ondisk.Open(path, g)
		if played == nil || !slices.Equal(played.Warnings, warnings) || played.Length(channels) != aligned.Length {
			t.Fatalf("opened %+v, want a length of %d and the warnings %q", played, aligned.Length, warnings)
		}
		got, add := collect()
		next := int64(-1)
		testkit.Must(outer, played.Play(channels, from, to, 256, func(index int64, block [][]float64) {
			if next < 0 && index != from || index < next || index+int64(len(block[0])) > to {
				t.Fatalf("a block of %d begins at %d, after %d", len(block[0]), index, next)
			}
			next = index + int64(len(block[0]))
			add(index, block)
		}))
		for key, v := range want {
			if got[key] != v || len(got) != len(want) {
				t.Fatalf("sample %v is %g of %d, want %g of %d", key, got[key], len(got), v, len(want))
			}
		}
	})
}

func TestARearrangedFileIsNotPlayed(t *testing.T) {
	g := grid(200)
	late, foreign, slow := run(g, 0, 10, 10), run(g, 0, 10, 10), run(g, 0, 10, 10)
	late.Start, foreign.Station, slow.Rate = late.Start.Add(time.Millisecond), "C", 100
	for name, data := range map[string][]byte{
		"sorted by channel": encode(run(g, 0, 0, 70000), run(g, 1, 0, 70000)),
		"overlapping":       encode(run(g, 0, 0, 10), run(g, 0, 9, 10)),
		"early":             encode(run(g, 0, -1, 10)),
		"off the grid":      encode(run(g, 0, 0, 10), late),
		"another station":   encode(run(g, 0, 0, 10), foreign),
		"another rate":      encode(run(g, 0, 0, 10), slow),
		"empty":             nil,
		"text":              []byte("1 2 3\n"),
	} {
		path := filepath.Join(t.TempDir(), "setup.mseed")
		if testkit.Must(t, os.WriteFile(path, data, 0o644)); ondisk.Open(path, g) != nil {
			t.Errorf("%s: it would be played", name)
		}
	}
}

func TestAFileMayGrowButNotChange(t *testing.T) {
	g, path := grid(200), filepath.Join(t.TempDir(), "setup.mseed")
	testkit.Must(t, os.WriteFile(path, encode(run(g, 0, 0, 10), run(g, 0, 10, 10)), 0o644))
	played := ondisk.Open(path, g)
	testkit.Must(t, os.WriteFile(path, encode(run(g, 0, 0, 10), run(g, 0, 10, 10), run(g, 1, 0, 10)), 0o644))
	got, add := collect()
	if testkit.Must(t, played.Play(g.Channels, 0, 20, 8, add)); len(got) != 20 {
		t.Errorf("%d samples were played, want the 20 that were there", len(got))
	}
	testkit.Must(t, os.Truncate(path, 512))
	testkit.Fails(t, played.Play(g.Channels, 0, 20, 8, add), path, "changed")
}
