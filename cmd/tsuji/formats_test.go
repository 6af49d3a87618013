package main

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/analysis"
	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/waveform"
	"tsuji/waveform/files"
)

type converted struct {
	Files    []string
	Findings analysis.Findings
}

func pack(order binary.ByteOrder, parts ...any) (b []byte) {
	for _, part := range parts {
		b, _ = binary.Append(b, order, part)
	}
	return b
}

func counts(x []float64, gain float64) (list []int32) {
	for _, v := range x {
		list = append(list, int32(gain*v))
	}
	return list
}

// foreignFolders writes traces Z, N and E at 200 Hz, from the start of 2000, in the formats
// that tsuji only reads. Where a format has scale factors, each channel gets another gain.
func foreignFolders(zne []waveform.Trace) map[string]map[string][]byte {
	little, n := binary.LittleEndian, len(zne[0].Samples)
	folders := map[string]map[string][]byte{"K-NET": {}, "WIN": {}, "miniSEED 3": {}, "Tromino": {}, "CityShark": {}}
	seg2 := pack(little, []uint16{0x3a55, 1, 12, 3}, make([]byte, 24+12+2))
	for c, t := range zne {
		gain, letter := float64(int(1)<<c), "ZNE"[c:c+1]
		text := fmt.Sprint(counts(t.Samples, gain))
		folders["K-NET"][letter] = fmt.Appendf(nil, "Origin Time\nRecord Time 2000/01/01 09:00:15\nSampling Freq(Hz) 200Hz\nDir. %d\nScale Factor 1(gal)/%g\nMemo.\n%s\n",
			[]int{6, 4, 5}[c], gain, text[1:len(text)-1])

		name := "FDSN:XX_A__E_H_" + letter
		record := pack(little, []byte("MS\x03\x00"), []uint16{0, 0, 2000, 1}, []byte{0, 0, 0, 5}, 200.0, []uint32{uint32(n), 0},
			[]byte{1, byte(len(name)), 0, 0}, uint32(8*n), []byte(name), t.Samples)
		little.PutUint32(record[28:], crc32.Checksum(record, crc32.MakeTable(crc32.Castagnoli)))
		folders["miniSEED 3"][letter] = record

		var keywords []byte
		for _, s := range []string{"SAMPLE_INTERVAL 0.005", "REGISTRATION_DIRECTION " + "ZYX"[c:c+1], fmt.Sprint("DESCALING_FACTOR ", 1/gain)} {
			keywords = pack(little, keywords, uint16(2+len(s)), []byte(s))
		}
		little.PutUint32(seg2[32+4*c:], uint32(len(seg2)))
		seg2 = pack(little, seg2, []uint16{0x4422, uint16(32 + len(keywords))}, []uint32{uint32(4 * n), uint32(n), 2, 0, 0, 0, 0}, keywords, counts(t.Samples, gain))

		folders["WIN"]["table"] = fmt.Appendf(folders["WIN"]["table"], "%04x 1 0 A %c 6 24 %g m/s 1 0.7 0 1\n", c, "UNE"[c], gain)
		for second := range n / 200 { // a file for each minute and channel
			key, x := fmt.Sprint(letter, second/60), counts(t.Samples[200*second:][:200], gain)
			for i := len(x) - 1; i > 0; i-- {
				x[i] -= x[i-1]
			}
			stamp := []byte{0, 1, 1, 0, byte(second / 60), byte(second%60/10<<4 | second%10)}
			folders["WIN"][key] = append(folders["WIN"][key], pack(binary.BigEndian, uint32(814), stamp, []uint16{uint16(c), 4<<12 | 200}, x)...)
		}
	}
	tromino, shark := []byte("Sampling rate:\t200 Hz\n[mm/s] [mm/s] [mm/s]\n"), []byte("Sample rate: 200 Hz\nConversion factor: 1\nMaximum amplitude: 9\n")
	for i, z := range zne[0].Samples {
		tromino = fmt.Appendln(tromino, zne[1].Samples[i]/1024, zne[2].Samples[i]/1024, z/1024)
		shark = fmt.Appendln(shark, z, zne[1].Samples[i], zne[2].Samples[i])
	}
	folders["Tromino"]["a"], folders["CityShark"]["a"], folders["SEG-2"] = tromino, shark, map[string][]byte{"a": seg2}
	return folders
}

func TestEveryFormatGivesTheSameHV(t *testing.T) {
	t.Parallel()
	record := rewrite(t, simulate(t, "--duration", "90").Files[0], func(trace *waveform.Trace) bool { return trace.Station == "S0" })
	zne, _, err := files.Read(record)
	testkit.Must(t, err)
	want := tsujiJSON[results.HVResult](t, "hv", record)
	check := func(format, dir string) results.HVResult {
		got := tsujiJSON[results.HVResult](t, "hv", dir)
		if len(got.Curve) != len(want.Curve) || len(got.Curve) == 0 || got.Duration != 90 {
			t.Fatalf("%s gives %d points from %g s", format, len(got.Curve), got.Duration)
		}
		for i, p := range got.Curve {
			testkit.Near(t, format, p.Ratio, want.Curve[i].Ratio, 1e-9)
		}
		return got
	}
	for _, format := range []string{"mseed", "sac", "saf", "csv"} {
		dir := t.TempDir()
		tsuji(t, 0, "convert", record, "--format", format, "--out", dir)
		if got := check(format, dir); !got.Simulated || !got.Start.Equal(want.Start) || got.Station != "S0" {
			t.Errorf("%s lost its label, start or name: %+v of %s", format, got.Provenance, got.Station)
		}
	}
	for format, contents := range foreignFolders(zne) {
		dir := t.TempDir()
		contents["notes.txt"] = []byte("It rained.")
		for name, content := range contents {
			testkit.Must(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
		}
		if got := check(format, dir); !got.Findings.Has("file_skipped") {
			t.Errorf("%s: %v", format, got.Findings)
		}
	}
}

func TestConvertKeepsGapsAndNeverOverwrites(t *testing.T) {
	t.Parallel()
	source := testkit.File(t, "in", []byte("t,=long name.Z,=long name.N,=long name.E\n0,1,2,3\n.1,4,5,6\n.2,,8,9\n.3,1,2,3.1\n.4,4,5,6\n"))
	for extension, want := range map[string]struct {
		files   int
		finding string
	}{"mseed": {1, "renamed"}, "sac": {4, "rounded"}, "saf": {2, "trimmed"}, "csv": {1, ""}} {
		out := filepath.Join(t.TempDir(), "out."+extension)
		got := tsujiJSON[converted](t, "convert", source, "-o", out)
		if len(got.Files) != want.files || want.finding != "" && !got.Findings.Has(want.finding) {
			t.Errorf("%s: got %+v", extension, got)
		}
		in, err := inputs.Load(got.Files...)
		testkit.Must(t, err)
		traces := testkit.Got(t, in.Traces)
		if second := traces[1]; !slices.Equal(second.Samples, []float64{1, 4}) || second.Start.Sub(traces[0].Start) != 300*time.Millisecond {
			t.Errorf("%s: got %v", extension, traces)
		}
		if extension == "csv" && strings.Contains(traces[0].Station, "=") {
			t.Errorf("a heading is a formula: %v", traces[0].ID)
		}
		_, stderr := tsuji(t, 1, "convert", source, "-o", out)
		testkit.Says(t, stderr, "never overwritten")
	}
	tsuji(t, 2, "convert", source, "-o", "x.wav")
	tsuji(t, 2, "convert", source, "-o", "x.sac", "--format", "csv")
}

func TestFlagsSupplyWhatColumnsLack(t *testing.T) {
	t.Parallel()
	traces, _, err := files.Read(simulate(t, "--duration", "60").Files[0])
	testkit.Must(t, err)
	var text []byte
	for i, v := range traces[0].Samples {
		text = fmt.Appendln(text, v, traces[3].Samples[i], traces[6].Samples[i])
	}
	path := testkit.File(t, "bare.txt", text)
	_, stderr := tsuji(t, 1, "hv", path)
	testkit.Says(t, stderr, path, "--rate")
	_, stderr = tsuji(t, 1, "hv", path, "--rate", "200")
	testkit.Says(t, stderr, "--components")
	tsuji(t, 0, "hv", path, "--rate", "200", "--components", "z,n,e")
	tsuji(t, 2, "hv", path, "--rate", "-1")
	if r := tsujiJSON[results.ArrayResult](t, "array", path, "--rate", "200", "--legs", "10"); len(r.Sensors) != 3 || !r.Findings.Has("vertical_assumed") {
		t.Errorf("got %v", r.Findings)
	}
}

func TestImport(t *testing.T) {
	t.Parallel()
	record, data := simulate(t, "--duration", "120").Files[0], t.TempDir()
	var paths []string
	for i := range 3 {
		paths = append(paths, rewrite(t, record, func(trace *waveform.Trace) bool {
			trace.Samples = trace.Samples[:len(trace.Samples)-400*i]
			return trace.Station == fmt.Sprint("S", i)
		}))
	}
	line := func(words ...string) []string { return slices.Concat(words, paths, []string{"--legs", "10"}) }
	folder := tsujiJSON[struct{ Folder string }](t, line("import", "--data", data, "--site", "Old yard")...).Folder
	want, got := tsujiJSON[results.ArrayResult](t, line("array")...), tsujiJSON[results.ArrayResult](t, "array", folder)
	if !reflect.DeepEqual(got, want) || !got.Findings.Has("trimmed") {
		t.Errorf("the survey gives %v, %v and its files %v, %v", got.C40, got.Findings, want.C40, want.Findings)
	}
	if s, err := storage.Open(folder); err != nil || s.Source != "import" || s.Site.Name != "Old yard" || s.State != storage.Complete {
		t.Errorf("got %+v, %v", s, err)
	}
	kept, _ := tsuji(t, 0, "info", filepath.Join(folder, "originals"))
	if original, _ := tsuji(t, 0, append([]string{"info"}, paths...)...); kept != original {
		t.Errorf("it keeps\n%s\nof\n%s", kept, original)
	}
	tsuji(t, 1, line("import", "--out", folder)...)
	tsuji(t, 2, line("import", "--data", data, "--location", "95,0")...)
	if entries, _ := os.ReadDir(data); len(entries) != 1 {
		t.Errorf("failed imports left %v", entries)
	}
	_, stderr := tsuji(t, 1, "hv", data)
	testkit.Says(t, stderr, "holds surveys")
}
