// Package format names the files of a survey, and checks the version of the
// format that a stored file has. docs/survey-folder.md describes the files.
package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"tsuji/internal/catalogue"
	"tsuji/internal/table"
)

// Version is that of the files that this program writes into a survey's folder.
const Version = 1

// ErrLater is wrapped by the error for a file that a later program has written.
var ErrLater = errors.New("use a newer tsuji")

// Check returns an error unless a program that knows the versions up to known
// can read a file of the version found.
func Check(found, known int) error {
	switch {
	case found > known:
		return laterError{catalogue.Error(catalogue.LaterFormat{Found: found, Known: known})}
	case found < 1:
		return catalogue.Error(catalogue.NoFormat{})
	}
	return nil
}

type laterError struct{ error }

func (e laterError) Unwrap() []error { return []error{e.error, ErrLater} }

// Decode reads one of a survey's JSON files into v, of which version is a field.
func Decode(r io.Reader, v any, version *int) error {
	text, err := table.ReadText(r)
	if err != nil {
		return err
	}
	err = json.Unmarshal([]byte(text), v)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("byte %d: %w", syntax.Offset, err)
	}
	// A later format may have other types. Unmarshal goes on past them, and the version is what the user must hear of.
	versionErr := Check(*version, Version)
	if err == nil || errors.Is(versionErr, ErrLater) {
		return versionErr
	}
	return err
}
