package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"tsuji/cmd/internal/daemon/trial"
	"tsuji/survey/profile"
)

const (
	mostShare    = 0.03
	mostResident = 60 // MB
	// idlePause is how long the page waits between rounds while nothing is recorded.
	idlePause = 1500 * time.Millisecond
	// Of the crowd of browsers, so many have stalled.
	crowd, stalled = 50, 21
)

// A day is what the daemon is put through. Lengths are in seconds.
type day struct {
	surveyLength, crowdLength float64
	stored                    int

	*process
	browser *trial.Browser
	data    string
	// The folders that were recorded with one browser, and with the crowd.
	alone, crowded string
}

func run() (err error) {
	if dir := os.Getenv(dirVariable); dir != "" {
		return serve(dir)
	}
	d, judged := &day{surveyLength: 280, crowdLength: 30, stored: 500}, os.Getenv("BENCH_TRIAL") != "1"
	if !judged {
		d = &day{surveyLength: 2, crowdLength: 1, stored: 5}
	}
	dir, err := os.MkdirTemp("", "tsuji-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if d.process, err = startProcess(dir); err != nil {
		return err
	}
	d.browser, d.data = trial.NewBrowser(d.address), filepath.Join(dir, "surveys")
	missed, err := d.tabulate()
	if err = errors.Join(err, d.stop()); err == nil {
		err = d.verify()
	}
	if judged {
		err = errors.Join(err, missed)
	}
	return err
}

// tabulate prints a row for each stage of the day, and returns the targets that were missed.
func (d *day) tabulate() (missed, err error) {
	fmt.Println("| Stage | Seconds | CPU s | % of a core | Without the model | Peak MB |\n|---|---|---|---|---|---|")
	for _, stage := range []struct {
		name    string
		records bool
		// judged is set where there is one browser, as the targets say.
		judged bool
		work   func() error
	}{
		{"Recording, one browser", true, true, d.record},
		{"Its end, result and Vs profile", false, true, d.finish},
		{"Its report in both languages, and zip", false, true, d.export},
		{fmt.Sprintf("The list of %d surveys, and CSV", d.stored), false, true, d.list},
		{fmt.Sprintf("Recording, %d browsers, %d of them stalled", crowd, stalled), true, false, d.recordInCrowd},
	} {
		c, err := d.measure(stage.work)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", stage.name, err)
		}
		shares, own := " | ", c.share(c.processor-c.model)
		if stage.records {
			shares = fmt.Sprintf("%.2f | %.2f", 100*c.share(c.processor), 100*own)
		}
		fmt.Printf("| %s | %.1f | %.2f | %s | %.0f |\n", stage.name, c.elapsed.Seconds(), c.processor.Seconds(), shares, c.resident)
		if stage.judged && stage.records && own > mostShare {
			missed = errors.Join(missed, fmt.Errorf("%s: over %g %% of a core", stage.name, 100*mostShare))
		}
		if stage.judged && c.resident > mostResident {
			missed = errors.Join(missed, fmt.Errorf("%s: over %d MB", stage.name, mostResident))
		}
	}
	return missed, nil
}

// record opens the page, starts a survey, and watches all but its last second.
func (d *day) record() (err error) {
	if err = d.browser.Load(); err == nil {
		d.alone, err = d.browser.Record(d.surveyLength)
	}
	if err != nil {
		return err
	}
	return watch(d.browser, d.surveyLength-1)
}

// watch follows a recording until it ends, or has lasted so many seconds.
func watch(b *trial.Browser, seconds float64) error {
	for ; ; time.Sleep(trial.LivePause) {
		if progress, err := b.Look(); err != nil || progress == nil || progress.Elapsed >= seconds {
			return err
		}
	}
}

// finish shows the result, and waits for the profile that the daemon makes by itself.
func (d *day) finish() error {
	path := "GET /api/v1/surveys/" + d.alone
	if err := errors.Join(watch(d.browser, 2*d.surveyLength), d.ask(path)); err != nil {
		return err
	}
	for {
		time.Sleep(idlePause)
		var reply struct {
			profile.Status
			Possible bool
			Profile  *profile.Profile
		}
		_, err := d.browser.Call(path+"/profile", "", &reply)
		switch err = errors.Join(err, d.ask("GET /api/v1/status")); {
		case err != nil || reply.Profile != nil || !reply.Possible && d.surveyLength < 60:
			return err
		case reply.State != profile.Queued && reply.State != profile.Running:
			return fmt.Errorf("there is no profile: %+v", reply)
		}
	}
}

func (d *day) ask(requests ...string) error {
	for _, request := range requests {
		if _, err := d.browser.Call(request, "", nil); err != nil {
			return err
		}
	}
	return nil
}

func (d *day) export() error {
	path := "GET /api/v1/surveys/" + d.alone
	return d.ask(path+"/report", path+"/report?language=ja", path+"/zip")
}

// list fills the unit with links to the one survey's files, none of which the daemon has read yet.
func (d *day) list() error {
	files, err := os.ReadDir(filepath.Join(d.data, d.alone))
	for i := 1; i < d.stored && err == nil; i++ {
		dir := filepath.Join(d.data, fmt.Sprint("copy-", i))
		err = os.Mkdir(dir, 0o755)
		for _, file := range files {
			err = errors.Join(err, os.Link(filepath.Join(d.data, d.alone, file.Name()), filepath.Join(dir, file.Name())))
		}
	}
	return errors.Join(err, d.ask("GET /api/v1/surveys", "GET /api/v1/export/csv"))
}

func (d *day) recordInCrowd() (err error) {
	if d.crowded, err = d.browser.Record(d.crowdLength); err != nil {
		return err
	}
	for i := range stalled {
		conn, err := trial.Stall(d.address, d.alone, i)
		if err != nil {
			return err
		}
		defer func() { _ = conn.Close() }() // the daemon may have been first
	}
	var watching sync.WaitGroup
	faults := make([]error, crowd-stalled)
	for i := range faults {
		watching.Go(func() {
			b := trial.NewBrowser(d.address)
			defer b.Close()
			faults[i] = errors.Join(b.Load(), watch(b, 2*d.crowdLength))
		})
	}
	watching.Wait()
	return errors.Join(faults...)
}

func (d *day) verify() error {
	ground, err := trial.Ground()
	if err != nil {
		return err
	}
	alone, aloneErr := trial.Verify(filepath.Join(d.data, d.alone), ground, d.surveyLength)
	crowded, crowdedErr := trial.Verify(filepath.Join(d.data, d.crowded), ground, d.crowdLength)
	if err = errors.Join(aloneErr, crowdedErr); err == nil {
		fmt.Printf("\nAll %d simulated samples are on the disk, within %.0f counts of a ground of %.0f RMS.\n",
			alone.Samples+crowded.Samples, max(alone.Worst, crowded.Worst), alone.RMS)
	}
	return err
}
