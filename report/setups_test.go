package report

import (
	"io"
	"strings"
	"testing"

	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/synth"
)

func TestTheReportNamesItsSetupsAndMarksOneThatIsLeftOut(t *testing.T) {
	source, err := sim.New(sim.Options{Site: synth.Config{Model: synth.Ground(200, 1)}})
	testkit.Must(t, err)
	recorder, err := recording.Options{}.Record(t.Context(), source, t.TempDir(), recording.Plan{Duration: 100})
	testkit.Must(t, err)
	s, _, err := recorder.Wait()
	testkit.Must(t, err)
	recorder, err = recording.Options{}.Extend(t.Context(), source, s.Dir, recording.Plan{Duration: 100})
	testkit.Must(t, err)
	s, r, err := recorder.Wait()
	testkit.Must(t, err)
	page := func(r *results.Result, language string) string {
		return written(t, func(w io.Writer) error { return HTML(w, s, r, language) })
	}

	r.Array.CoherenceSetup = 2
	r.HVSetup = 1
	testkit.Says(t, page(r, "en"), ">set-up 2<", ">Set-up 2: Coherence", "Windows kept</dt><dd>Set-up 2: ", ">Set-up 1: H/V of", "H/V peaks</dt><dd>Set-up 1: ")

	s, r, err = storage.Edit{Setup: 2, LeftOut: new(true)}.Apply(s.Dir)
	testkit.Must(t, err)
	text := page(r, "en")
	testkit.Says(t, text, "; set-up 2 left out (legs of", ">set-up 1<", ">Set-up 1: Coherence", "Windows kept</dt><dd>Set-up 1: ", ">Set-up 1: H/V of")
	if strings.Contains(text, ">set-up 2<") {
		t.Error("the curve of a set-up that is left out is drawn")
	}
	testkit.Says(t, page(r, "ja"), "配置2は除外（辺長", "配置1：コヒーレンス")
}
