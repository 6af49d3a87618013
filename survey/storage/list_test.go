package storage_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/recording"
	"tsuji/survey/storage"
	"tsuji/synth"
)

// shelf returns a folder of n surveys that were stored an hour ago. They share their files by links.
func shelf(t testing.TB, n int) string {
	model, data, old := t.TempDir(), t.TempDir(), time.Now().Add(-time.Hour)
	source, err := sim.New(sim.Options{Site: synth.Config{Model: synth.Ground(200, 1)}})
	testkit.Must(t, err)
	recorder, err := recording.Options{}.Record(t.Context(), source, model, recording.Plan{Duration: 100})
	testkit.Must(t, err)
	_, _, err = recorder.Wait()
	testkit.Must(t, err)
	files, err := storage.Files(model)
	testkit.Must(t, err)
	for i := range n {
		dir := filepath.Join(data, fmt.Sprint(i))
		testkit.Must(t, os.Mkdir(dir, 0o755))
		for _, f := range files {
			testkit.Must(t, errors.Join(os.Chtimes(f.Path, old, old), os.Link(f.Path, filepath.Join(dir, f.Name))))
		}
	}
	return data
}

func TestAListThatIsAskedAgainSeesEveryChange(t *testing.T) {
	data := shelf(t, 4)
	list := func() []storage.Summary {
		list, err := storage.List(data)
		testkit.Must(t, err)
		return list
	}
	first := list()
	want := list()[0]
	*first[0].C40 = *first[0].Vs30 // a caller's own business
	if again := list(); !reflect.DeepEqual(again[0], want) {
		t.Errorf("got %+v, want %+v", again[0], want)
	}
	_, _, err := storage.Edit{Site: &storage.Site{Name: "edited"}}.Apply(filepath.Join(data, "2"))
	testkit.Must(t, errors.Join(err, os.RemoveAll(filepath.Join(data, "1")), os.Remove(filepath.Join(data, "0", "setup-1.mseed"))))
	if got := list(); len(got) != 3 || got[1].Site.Name != "edited" || !strings.Contains(got[2].Error, "setup-1.mseed") {
		t.Errorf("got %+v", got)
	}
}

func TestAFolderIsAnalysedAgainUntilCancelled(t *testing.T) {
	t.Parallel()
	data := shelf(t, 4)
	testkit.Must(t, errors.Join(os.Remove(filepath.Join(data, "0", "setup-1.mseed")), os.Remove(filepath.Join(data, "1", format.Result))))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var steps []string
	r, err := storage.ReanalyseAll(ctx, data, func(done, total int) {
		if steps = append(steps, fmt.Sprint(done, "/", total)); done == 3 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || len(r) != 3 || strings.Join(steps, " ") != "0/4 1/4 2/4 3/4" {
		t.Fatalf("got %v, %v and %v", r, steps, err)
	}
	_, stored := os.Stat(filepath.Join(data, "1", format.Result))
	if r[0].Error == "" || r[1].Before != nil || stored != nil || !reflect.DeepEqual(r[1].After, r[2].Before) {
		t.Errorf("got %+v and %v", r, stored)
	}
}
