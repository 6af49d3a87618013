package recording

import (
	"context"

	"tsuji/daq"
	"tsuji/survey/storage"
)

// For the tests outside the package, which also read what was recorded.

type Disk = disk

const QueueLength = queueLength

var NewSpace = newSpace

// RecordOn is Record, with something between the recorder and its file.
func RecordOn(ctx context.Context, source daq.Source, dir string, plan Plan, wrap func(Disk) Disk) (*Recorder, error) {
	r := Options{}.newRecorder(source, storage.NewWriter(dir, plan.Site, plan.Huddle, source.Describe()), plan)
	r.openDisk = func(path string, d daq.Description) (disk, error) {
		file, err := openDisk(path, d)
		return wrap(file), err
	}
	return r.start(ctx)
}
