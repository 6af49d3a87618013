package monitor

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/daq"
	"tsuji/internal/quake"
	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/inputs"
	"tsuji/survey/storage"
)

// tampered is a source that cannot wait, and whose blocks pass through a function.
type tampered struct {
	daq.Source
	daq.Stream
	change func(daq.Block) error
}

func (s *tampered) Describe() daq.Description {
	d := s.Source.Describe()
	d.CanWait = false
	return d
}

func (s *tampered) Open(ctx context.Context, l analysis.Layout) (daq.Stream, error) {
	stream, err := s.Source.Open(ctx, l)
	return &tampered{Stream: stream, change: s.change}, err
}

func (s *tampered) Next(ctx context.Context) (daq.Block, error) {
	block, err := s.Stream.Next(ctx)
	if err == nil {
		err = s.change(block)
	}
	return block, err
}

// demo returns a monitor of one simulated earthquake, which comes in blocks of a second.
func demo(t *testing.T, change func(daq.Block) error) *Monitor {
	source, c, err := Demo(1, 0)
	testkit.Must(t, err)
	m, err := New(&tampered{Source: source, change: change}, t.TempDir(), c)
	testkit.Must(t, err)
	m.pause = func(context.Context) {}
	return m
}

func latest(t *testing.T, m *Monitor) (*storage.Survey, *Event) {
	t.Helper()
	s, err := storage.Open(filepath.Join(m.dataDir, m.Status().Latest))
	testkit.Must(t, err)
	e, err := Read(s.Dir)
	testkit.Must(t, err)
	return s, e
}

func fill(channels [][]float64, v float64) {
	for _, x := range channels {
		copy(x, slices.Repeat([]float64{v}, len(x)))
	}
}

func TestEarthquakeIsStoredAndAnalysed(t *testing.T) {
	var east []float64
	var m *Monitor
	m = demo(t, func(b daq.Block) error {
		if b.Index == 11000 { // a footstep, which the borehole does not feel
			b.Samples[1][50] += 1e5
		}
		if b.Index == 11900 { // acquisition has got here with the analysis held up
			m.analysing.Unlock()
		}
		east = append(east, b.Samples[2]...)
		return nil
	})
	m.analysing.Lock()
	testkit.Must(t, m.Run(t.Context()))
	s, e := latest(t, m)
	if status := m.Status(); status.Events != 1 || status.Pending != 0 || s.Source != storage.MonitorSource || !s.Simulated || s.State != storage.Complete || e.Trigger != 20 {
		t.Fatalf("status %+v, survey %+v, trigger at %g s", status, s, e.Trigger)
	}
	in, err := inputs.Load(s.Dir)
	testkit.Must(t, err)
	if stored := testkit.Got(t, in.Traces)[2].Samples; len(stored) < 6000 || !slices.Equal(stored, east[600:][:len(stored)]) {
		t.Errorf("the %d stored samples are not those from 20 s before the earthquake", len(stored))
	}
	for i, l := range e.Identification.Layers {
		testkit.Near(t, "Vs", l.Vs, quake.Ground(ground.Read)[i].Vs, 0.02)
	}
	testkit.Near(t, "the first pole", e.Transfer.Poles[0].Frequency, 0.904, 0.08)
	if !e.Identification.Findings.Has("simulated") || !e.Transfer.Simulated {
		t.Error("the results are not labelled as simulated")
	}
}

func TestDeadSensorLosesNothing(t *testing.T) {
	for _, level := range []float64{7, math.NaN()} {
		m := demo(t, func(b daq.Block) error { fill(b.Samples[3:], level); return nil })
		testkit.Must(t, m.Run(t.Context()))
		s, e := latest(t, m)
		if s.Setups[0].Duration < 60 || e.Identification != nil || !e.Findings.Has("identify_failed") || !e.Findings.Has("transfer_failed") {
			t.Errorf("%g s, findings %v", s.Setups[0].Duration, e.Findings)
		}
	}
}

func TestFailedSourceKeepsItsEarthquakeAndIsOpenedAgain(t *testing.T) {
	failures := 0
	m := demo(t, func(b daq.Block) error {
		fill(b.Samples[3:], 0) // spares the analyses
		if b.Index == 3000 && failures == 0 {
			failures++
			return errors.New("unplugged")
		}
		return nil
	})
	m.pause = func(context.Context) { testkit.Says(t, m.Status().SourceError, "unplugged") }
	testkit.Must(t, m.Run(t.Context()))
	if list, err := storage.List(m.dataDir); err != nil || len(list) != 2 || m.Status().SourceError != "" {
		t.Errorf("%d surveys, %v, status %+v", len(list), err, m.Status())
	}
}

func TestEarthquakeWaitsForTheDisk(t *testing.T) {
	var m *Monitor
	mended := make(chan struct{})
	m = demo(t, func(b daq.Block) error {
		fill(b.Samples[3:], 0)
		switch b.Index {
		case 0:
			return errors.Join(os.Remove(m.dataDir), os.WriteFile(m.dataDir, nil, 0o600))
		case 11900:
			<-mended
		}
		return nil
	})
	m.pause = func(context.Context) {
		if err := os.Remove(m.dataDir); err != nil || m.Status().DiskError == "" {
			t.Errorf("%v, status %+v", err, m.Status())
		}
		close(mended)
	}
	testkit.Must(t, m.Run(t.Context()))
	if s, _ := latest(t, m); s.Setups[0].Duration < 60 || m.Status().DiskError != "" {
		t.Errorf("%g s, status %+v", s.Setups[0].Duration, m.Status())
	}
}

func TestLastingNoiseEndsTheTrigger(t *testing.T) {
	c := DefaultConfig()
	c.Longest = 60
	trigger, seconds := newTrigger(c, 100, [][]int{{0}, {1}}), 0
	for i := range uint64(600) {
		rms := map[bool]float64{true: 1, false: 10}[i < 100]
		if trigger.add(daq.Block{Samples: [][]float64{testkit.Noise(2*i, 100, rms), testkit.Noise(2*i+1, 100, rms)}}) {
			seconds++
		}
	}
	if seconds < 60 || seconds > 120 {
		t.Errorf("the trigger was on for %d s", seconds)
	}
}

func TestBadSettingsNameTheirKeys(t *testing.T) {
	for key, spoil := range map[string]func(*Config){
		"monitor.model":          func(c *Config) { c.Ground = nil },
		"monitor.sensor:":        func(c *Config) { c.Sensors = c.Sensors[:1] },
		"monitor.sensor.1.name":  func(c *Config) { c.Sensors[1].Name = "DEPE" },
		"monitor.sensor.1.depth": func(c *Config) { c.Sensors[1].Depth = 500 },
		"monitor.lta":            func(c *Config) { c.LTA = 1 },
		"monitor.off":            func(c *Config) { c.Off = math.NaN() },
	} {
		source, c, err := Demo(1, 0)
		testkit.Must(t, err)
		spoil(&c)
		_, err = New(source, t.TempDir(), c)
		testkit.Fails(t, err, key)
	}
}

func TestStoredFormats(t *testing.T) {
	e, err := Load("testdata/format-1")
	testkit.Must(t, err)
	if *e.Sensors[1].Azimuth != 40 || len(e.Model) != 4 || !e.Identification.Layers[0].VsFixed || *e.Transfer.B != 17 {
		t.Errorf("%+v", e)
	}
	_, err = Read(filepath.Dir(testkit.File(t, format.Earthquake, []byte(`{"format": 2}`))))
	testkit.Fails(t, err, format.Earthquake, "newer")
	if _, err = Read(t.TempDir()); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a folder without an earthquake gives %v", err)
	}
}

func TestLoadAnalysesWhatAPowerCutLeft(t *testing.T) {
	m := demo(t, func(b daq.Block) error { fill(b.Samples[3:], 0); return nil })
	testkit.Must(t, m.Run(t.Context()))
	s, e := latest(t, m)
	e.Analysed, e.Findings = false, nil
	testkit.Must(t, e.save(s.Dir))
	if e, err := Load(s.Dir); err != nil || !e.Analysed || !e.Findings.Has("identify_failed") {
		t.Errorf("%+v, %v", e, err)
	}
}
