package catalogue

import (
	"errors"
	"reflect"
	"slices"
)

// A problem is an error from the catalogue.
type problem struct {
	finding Finding
	causes  []error
}

func (p *problem) Error() string { return p.finding.Message }

func (p *problem) Unwrap() []error { return p.causes }

// Error returns the error that a wording describes. It wraps the errors among the wording's fields.
func Error(w Wording) error {
	p := &problem{finding: New(w)}
	for field, value := range reflect.ValueOf(w).Fields() {
		if field.Anonymous {
			continue
		}
		if cause, ok := reflect.TypeAssert[error](value); ok {
			p.causes = append(p.causes, cause)
		}
	}
	return p
}

// Is reports whether an error's tree holds one that was made from a wording of type W.
func Is[W Wording](err error) bool {
	if p, ok := err.(*problem); ok && templates[p.finding.Wording].parameters == reflect.TypeFor[W]() { //nolint:errorlint // this is the walk through the tree
		return true
	}
	return slices.ContainsFunc(causesOf(err), Is[W])
}

// Explain returns an error as data: its whole message, with the code and the
// parameters of the entry that explains it best. That is the first in its tree
// that is not General, or else a cause that the operating system names, or else
// the first General one. If there is none, the finding has only the message.
func Explain(err error) Finding {
	var f Finding
	if specific := firstSpecific(err); specific != nil {
		f = specific.finding
	} else if cause := systemCause(err); cause != nil {
		f = New(cause)
	} else if general, ok := errors.AsType[*problem](err); ok {
		f = general.finding
	}
	f.Message = err.Error()
	return f
}

func firstSpecific(err error) *problem {
	if p, ok := err.(*problem); ok && !entries[p.finding.Code].General { //nolint:errorlint // this is the walk through the tree
		return p
	}
	for _, cause := range causesOf(err) {
		if p := firstSpecific(cause); p != nil {
			return p
		}
	}
	return nil
}

func causesOf(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return joined.Unwrap()
	}
	if cause := errors.Unwrap(err); cause != nil {
		return []error{cause}
	}
	return nil
}
