//go:build acceptance

package acceptance

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/daq"
	"tsuji/internal/nodesim"
	"tsuji/internal/testkit"
	"tsuji/survey/storage"
	"tsuji/waveform"
	"tsuji/waveform/files"
)

// simulatedAmplitude is the simulator's 10 mV in counts, at gain 32.
const simulatedAmplitude = 0.01 * 32 / 1.2 * (1 << 23)

const firmware = "../firmware"

func nodesConfig(t *testing.T, s *nodesim.Simulator) string {
	text := fmt.Sprintf("source = 'nodes'\ndata = '%s'\n[nodes]\nports = ['%s']\nstartup = 60\n", t.TempDir(), filepath.Join(s.Folder, "port-*"))
	for _, name := range []string{"A", "B", "C"} {
		text += fmt.Sprintf("[[sensor]]\nname = '%s'\nnode = '%[1]s'\ninputs = [0, 1, 2]\ngain = 32\nnatural_frequency = 4.5\ndamping = 0.6\nsensitivity = 28.8\n", name)
	}
	return testkit.File(t, "nodes.toml", []byte(text))
}

func TestNodesPassTheCheck(t *testing.T) {
	// The simulator's sines are no quiet ground, so the verdict on the channels is not asked for.
	out, _ := exec.Command(program, "check", "--json", "--config", nodesConfig(t, nodesim.Start(t, firmware, 3))).Output()
	var report struct{ Devices []daq.Device }
	if err := json.Unmarshal(out, &report); err != nil || len(report.Devices) != 3 {
		t.Fatalf("%v: %s", err, out)
	}
	for i, d := range report.Devices {
		testkit.Near(t, "the rate of "+d.Name, d.Rate, 976.5625*(1+nodesim.ClockErrors[i]/1e6), 1e-6)
		if len(d.Faults) > 0 || len(d.SelfTest) != 3 || !d.SelfTest[2].Pass {
			t.Errorf("the device is %+v", d)
		}
	}
}

// recordNodes returns the survey's folder. It calls meanwhile once the recording has begun.
func recordNodes(t *testing.T, config string, meanwhile func()) string {
	var stdout bytes.Buffer
	cmd := exec.Command(program, "record", "--json", "--duration", "16", "--config", config)
	cmd.Stdout = &stdout
	pipe, err := cmd.StderrPipe()
	testkit.Must(t, err)
	testkit.Must(t, cmd.Start())
	stderr := bufio.NewReader(pipe)
	first, _ := stderr.ReadString('\n')
	if strings.HasPrefix(first, "Recording") {
		meanwhile()
	}
	rest, _ := io.ReadAll(stderr)
	if err := cmd.Wait(); err != nil {
		t.Fatalf("%v: %s%s", err, first, rest)
	}
	var out struct{ Folder string }
	testkit.Must(t, json.Unmarshal(stdout.Bytes(), &out))
	return out.Folder
}

func TestNodesAreRecordedThroughAReplugging(t *testing.T) {
	sim := nodesim.Start(t, firmware, 3)
	folder := recordNodes(t, nodesConfig(t, sim), func() {
		for _, command := range []string{"unplug 1", "plug 1"} {
			time.Sleep(2 * time.Second)
			sim.Do(command)
		}
	})
	s, err := storage.Open(folder)
	testkit.Must(t, err)
	setup := s.Setups[0]
	if s.State != storage.Complete || setup.Duration != 16 || !setup.Findings.Has("node_lost") || setup.Findings.Has("clock_skew", "serial_errors", "converter_restarted") {
		t.Errorf("the survey is %s after %v s, with %v", s.State, setup.Duration, setup.Findings)
	}
	traces, _, err := files.Read(filepath.Join(folder, setup.File))
	testkit.Must(t, err)
	traces = waveform.Join(traces)

	// All that is unknown is in which of the simulator's tenths of a second the recording began.
	misfits := make([]float64, 700)
	for tenth := range misfits {
		misfits[tenth] = misfit(traces, setup.Start.Add(-time.Duration(tenth)*time.Second/10))
	}
	t.Logf("no sample is further from the truth than a shift by %.2f µs would put it", 1e6*slices.Min(misfits))
	if slices.Min(misfits) > 2e-6 {
		t.Error("that is more than 2 µs")
	}
	lengths := map[string][]int{}
	for _, trace := range traces {
		lengths[trace.Station] = append(lengths[trace.Station], len(trace.Samples))
	}
	if whole := []int{3200, 3200, 3200}; !slices.Equal(lengths["A"], whole) || !slices.Equal(lengths["C"], whole) || len(lengths["B"]) != 6 {
		t.Errorf("the unbroken runs have the lengths %v, want one gap in each channel of B and no other", lengths)
	}
}

// misfit returns the largest difference of any sample from the simulator's sines,
// as the error in time that could cause it.
func misfit(traces []waveform.Trace, zero time.Time) (worst float64) {
	for _, trace := range traces {
		input := strings.Index("ZNE", trace.Channel[2:])
		angular, start := 2*math.Pi*(7.01+12*float64(input)), trace.Start.Sub(zero).Seconds()
		for i, v := range trace.Samples {
			worst = max(worst, math.Abs(v/simulatedAmplitude-math.Sin(angular*(start+float64(i)/trace.Rate)))/angular)
		}
	}
	return worst
}
