package inputs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/survey/results"
	"tsuji/survey/storage"
)

// ErrBadFiles is returned for a Delivery that makes no survey.
var ErrBadFiles = catalogue.Error(catalogue.BadFiles{})

// A Delivery is recording files that came from elsewhere, and what is needed to import them.
type Delivery struct {
	Paths     []string
	Reading   Reading
	Selection Selection
	Site      storage.Site
}

// Import makes a survey of the files in the new folder dir, as [Input.Import] does.
// They lie in a scratch folder, which findings and errors leave out of their names.
func (d Delivery) Import(ctx context.Context, dir, scratch string) (*results.Result, error) {
	prefix := filepath.Clean(scratch) + string(filepath.Separator)
	result, err := d.importInto(ctx, dir, prefix)
	if err == nil {
		return result, nil
	}
	if _, ofDisk := errors.AsType[*fs.PathError](err); ofDisk || errors.Is(err, storage.ErrBadPlan) {
		return nil, err
	}
	return nil, fmt.Errorf("%w: %w", ErrBadFiles, shortened{err, prefix})
}

func (d Delivery) importInto(ctx context.Context, dir, prefix string) (*results.Result, error) {
	in, err := d.Reading.Load(d.Paths...)
	if err != nil {
		return nil, err
	}
	for _, p := range in.parts {
		for i, f := range p.Origin.Findings {
			p.Origin.Findings[i] = analysis.Finding(catalogue.Finding(f).WithoutFolder(prefix))
		}
	}
	_, result, err := in.Import(ctx, dir, d.Site, d.Selection)
	return result, err
}

// A shortened error names its files without their folder.
type shortened struct {
	error
	prefix string
}

func (e shortened) Error() string { return strings.ReplaceAll(e.error.Error(), e.prefix, "") }

func (e shortened) Unwrap() error { return e.error }
