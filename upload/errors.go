package upload

import (
	"cmp"
	"errors"
	"net"
	"strings"

	"tsuji/internal/catalogue"
)

// withoutSecrets returns an error that says the same and has the same code, but
// holds none of the secrets, which a server may echo. So it wraps nothing.
func (c Config) withoutSecrets(err error) error {
	problem := catalogue.Explain(err).Redacted(c.mask)
	problem.Message = cmp.Or(problem.Message, "the server gave no reason")
	return problem.Err()
}

func (c Config) mask(text string) string {
	for _, secret := range []Secret{c.SecretKey, c.AccessKey, c.Password} {
		if secret != "" {
			text = strings.ReplaceAll(text, string(secret), masked)
		}
	}
	return text
}

// A recognisedError is a library's error in its own words, with the catalogue's entry for it.
type recognisedError struct {
	original, entry error
}

func (e recognisedError) Error() string { return e.original.Error() }

func (e recognisedError) Unwrap() []error { return []error{e.entry, e.original} }

func recognised(err error, as catalogue.Wording) error {
	return recognisedError{original: err, entry: catalogue.Error(as)}
}

// dialError recognises a name that has no address.
func dialError(err error) error {
	if lookup, ok := errors.AsType[*net.DNSError](err); ok && lookup.IsNotFound {
		return recognised(err, catalogue.NoSuchHost{})
	}
	return err
}
