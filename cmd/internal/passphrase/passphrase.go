// Package passphrase keeps the secret that opens a unit's page to other machines.
// No error of this package holds the secret.
package passphrase

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"unicode/utf8"

	"tsuji/internal/fileio"
	"tsuji/internal/table"
)

const shortest = 12 // characters

// DefaultPath is in the service's state folder under systemd, and among the
// user's settings otherwise: never among the surveys, which get copied about.
func DefaultPath() (string, error) {
	if dirs := filepath.SplitList(os.Getenv("STATE_DIRECTORY")); len(dirs) > 0 {
		return filepath.Join(dirs[0], "passphrase"), nil
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("there is no place for the passphrase (%w): set access.passphrase_file", err)
	}
	return filepath.Join(dir, "tsuji", "passphrase"), nil
}

// Load returns the passphrase in a file. If there is no file, it makes one with a random passphrase.
func Load(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		secret := generate()
		return secret, store(path, secret)
	case err != nil:
		return "", err
	case runtime.GOOS != "windows" && info.Mode().Perm()&0o006 != 0:
		return "", fmt.Errorf("%s is open to every user of this machine: run chmod 600 on it", path)
	}
	return fileio.Parse(path, parse)
}

func parse(r io.Reader) (string, error) {
	text, err := table.ReadText(r)
	if err != nil {
		return "", err
	}
	if text = strings.TrimSpace(text); utf8.RuneCountInString(text) < shortest || strings.ContainsAny(text, "\r\n") {
		return "", fmt.Errorf("the passphrase must be one line of at least %d characters: change it, or remove the file to get a new one", shortest)
	}
	return text, nil
}

// generate returns 80 random bits, in characters that are hard to misread on a label.
func generate() string {
	const alphabet = "0123456789abcdefghjkmnpqrstvwxyz"
	b := make([]byte, 16)
	_, _ = rand.Read(b) // it never fails
	for i := range b {
		b[i] = alphabet[int(b[i])%len(alphabet)]
	}
	return fmt.Sprintf("%s-%s-%s-%s", b[:4], b[4:8], b[8:12], b[12:])
}

func store(path, secret string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return fileio.ReplacePrivate(path, []byte(secret+"\n"))
}
