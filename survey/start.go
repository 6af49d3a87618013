package survey

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
)

// Record begins a survey in the folder dir. It ends when the plan or the source
// does, when Stop is called, or when ctx is cancelled. If the folder above dir
// holds a calibration of the source's sensors, the survey gets a copy.
func Record(ctx context.Context, source daq.Source, dir string, plan Plan) (*Recorder, error) {
	return newRecorder(source, newSurvey(dir, plan, source.Describe()), plan).start(ctx)
}

// Extend is like Record, but adds a set-up to the survey in dir.
func Extend(ctx context.Context, source daq.Source, dir string, plan Plan) (*Recorder, error) {
	s, release, err := openLocked(dir)
	if err != nil {
		return nil, err
	}
	r := newRecorder(source, s, plan)
	r.release = release
	if s.Huddle || plan.Huddle || s.Simulated != r.description.Simulated {
		release()
		return nil, fmt.Errorf("%w: a survey cannot mix huddles with set-ups, or simulated data with real", ErrBadPlan)
	}
	earlier, err := s.Result()
	if err != nil {
		release()
		return nil, err
	}
	r.earlier = earlier.arrays()
	return r.start(ctx)
}

func newRecorder(source daq.Source, s *Survey, plan Plan) *Recorder {
	return &Recorder{
		source: source, description: source.Describe(), plan: plan, survey: s, done: make(chan struct{}),
		spare: make(chan daq.Block, spareBlocks), release: func() {}, openDisk: openDisk,
	}
}

func (r *Recorder) start(ctx context.Context) (*Recorder, error) {
	if err := r.prepare(ctx); err != nil {
		r.release()
		return nil, err
	}
	ctx, r.stop = context.WithCancel(ctx)
	r.view.result = r.liveResult(r.view.analyser)
	go r.run(ctx)
	return r, nil
}

func (r *Recorder) prepare(ctx context.Context) error {
	s, dataDir := r.survey, filepath.Dir(filepath.Clean(r.survey.Dir))
	setup, err := r.plan.setup(r.description)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrBadPlan, err)
	}
	r.notes = slices.Clone(r.description.Findings)
	var calibration *Calibration
	if !r.plan.Huddle {
		if calibration, err = storedCalibration(dataDir, r.description); err != nil {
			r.notes.Add("calibration_ignored", "The unit's calibration is not used: %v. Calibrate again.", err)
		}
	}
	a, err := newAnalyser(s, setup, calibration)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrBadPlan, err)
	}
	if space := SpaceIn(s.Dir, r.description); space.Full {
		return fmt.Errorf("the disk is full, with %d kB left in %s: copy surveys off it and free space", space.Free>>10, dataDir)
	}
	if r.stream, err = r.source.Open(ctx, r.plan.places(setup)); err != nil {
		return err
	}
	setup.Start = r.stream.Start().UTC().Round(time.Microsecond) // as miniSEED stores it
	s.addSetup(setup, calibration != nil)
	if r.takeReport(); len(s.Setups) == 1 && s.last().Clock.Source == "gnss" {
		s.Created = setup.Start.Truncate(time.Millisecond) // the system's clock may never have been set
	}
	if err := r.prepareFolder(calibration); err != nil {
		return errors.Join(err, r.stream.Close())
	}
	a.setup = *s.last()
	r.initial = *s
	r.initial.Setups = slices.Clone(s.Setups)
	r.view = newView(a, r.liveResult)
	return nil
}

func (r *Recorder) prepareFolder(c *Calibration) (err error) {
	s := r.survey
	if len(s.Setups) > 1 {
		err = s.beginSetup(c)
	} else {
		var release func()
		if release, err = s.create(c); err == nil {
			r.release = release
		}
	}
	if err == nil {
		r.file, err = r.openDisk(filepath.Join(s.Dir, s.last().File), r.description)
	}
	return err
}

// takeReport copies what the stream knows into the survey.
func (r *Recorder) takeReport() {
	report, setup := r.stream.Report(), r.survey.last()
	setup.Clock, setup.Findings = report.Clock, append(append(analysis.Findings{}, r.notes...), report.Notes()...)
	if r.survey.Site.Location == nil {
		r.survey.Site.Location = report.Location
	}
}

// liveResult is called by the view's goroutine, and reads only what never changes.
func (r *Recorder) liveResult(a *analyser) *Result {
	report := r.stream.Report()
	result := a.result(origin{r.initial.Simulated, report.Clock.Skew, slices.Concat(r.notes, report.Notes())})
	if r.plan.AutoStop && result.enough() {
		r.stop()
	}
	return result.after(r.earlier)
}

type file struct {
	*os.File
	source daq.Description
}

func (f file) Full() bool { return SpaceIn(f.Name(), f.source).Full }

func openDisk(path string, d daq.Description) (disk, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	return file{f, d}, err
}
