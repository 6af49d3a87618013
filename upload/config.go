// Package upload copies finished surveys to a folder, an SFTP server or S3
// storage, and from there into an office's folder.
//
// The target holds the same survey folders as a unit. A survey appears there
// only when it is whole, every file is read back and compared by SHA-256, and a
// version that the sender has not built on is never replaced. docs/sync.md has
// the rules.
package upload

import (
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"strings"
)

// Config is the [sync] section of a configuration file.
type Config struct {
	// To is a folder, sftp://USER@HOST[:PORT]/PATH or s3://BUCKET[/PREFIX].
	// An SFTP path that begins with /~/ starts from the user's home.
	To string `toml:"to" json:"-"`

	// KeyFile is an SSH private key. Password is its passphrase, or without a key the user's password.
	KeyFile  string `toml:"key_file" json:"key_file"`
	Password Secret `toml:"password" json:"-"`
	// HostKey is the server's public key, as "ssh-ed25519 AAAA...". Without it the
	// server must be in the file KnownHosts, by default ~/.ssh/known_hosts.
	HostKey    string `toml:"host_key" json:"host_key"`
	KnownHosts string `toml:"known_hosts" json:"known_hosts"`

	// Endpoint is the S3 server's URL. No server and no credentials are ever looked for.
	Endpoint  string `toml:"endpoint" json:"-"`
	Region    string `toml:"region" json:"region"`
	AccessKey Secret `toml:"access_key" json:"-"`
	SecretKey Secret `toml:"secret_key" json:"-"`
}

// A Secret is text that prints as asterisks.
type Secret string

const masked = "***"

// Format hides the secret from package fmt.
func (Secret) Format(f fmt.State, _ rune) { _, _ = f.Write([]byte(masked)) }

// MarshalText hides the secret from JSON and loggers.
func (Secret) MarshalText() ([]byte, error) { return []byte(masked), nil }

// Paths returns the settings that are local paths, so that relative ones can be resolved.
func (c *Config) Paths() []*string {
	paths := []*string{&c.KeyFile, &c.KnownHosts}
	if !strings.Contains(c.To, "://") {
		paths = append(paths, &c.To)
	}
	return paths
}

// Validate reports a setting that cannot work. It contacts nothing.
func (c Config) Validate() error {
	_, err := c.address()
	return err
}

// An address is a target that has been understood.
type address struct {
	// url is nil for a folder, and endpoint for all but S3.
	url, endpoint *url.URL
	// name tells targets apart, and may be shown. For a folder it is the absolute path.
	name string
}

// address never quotes a URL in an error, since someone may have typed a password into it.
func (c Config) address() (a address, err error) {
	if c.To == "" {
		return a, errors.New("no target is set")
	}
	if !strings.Contains(c.To, "://") {
		if before, _, ok := strings.Cut(c.To, ":"); ok && len(before) > 1 && !strings.ContainsAny(before, `/\`) {
			return a, errors.New("the target looks like HOST:PATH: write sftp://USER@HOST/PATH, or ./NAME for a folder")
		}
		a.name, err = filepath.Abs(c.To)
		return a, err
	}
	if a.url, err = plainURL(c.To); err != nil {
		return a, fmt.Errorf("the target %w", err)
	}
	a.url.Path = path.Clean("/" + a.url.Path)
	a.name = a.url.String()
	switch {
	case a.url.Scheme == "sftp" && a.url.User.Username() == "":
		return a, errors.New("the target names no user: write sftp://USER@HOST/PATH")
	case a.url.Scheme == "sftp" && c.KeyFile == "" && c.Password == "":
		return a, errors.New("an SFTP target needs a key file or a password")
	case a.url.Scheme == "sftp":
		return a, nil
	case a.url.Scheme != "s3" || a.url.User != nil:
		return a, errors.New("the target must be a folder, sftp://USER@HOST/PATH or s3://BUCKET/PREFIX")
	case c.Endpoint == "" || c.AccessKey == "" || c.SecretKey == "":
		return a, errors.New("an S3 target needs an endpoint, an access key and a secret key: set them in [sync], or for the command in AWS_ENDPOINT_URL, AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY")
	}
	if a.endpoint, err = plainURL(c.Endpoint); err != nil {
		return a, fmt.Errorf("the endpoint %w", err)
	}
	if e := a.endpoint; e.Scheme != "https" && e.Scheme != "http" || e.User != nil || strings.Trim(e.Path, "/") != "" {
		return a, errors.New("the endpoint must be https://HOST[:PORT] or http://HOST[:PORT]")
	}
	a.name += " at " + a.endpoint.Host
	return a, nil
}

func plainURL(text string) (*url.URL, error) {
	u, err := url.Parse(text)
	if err != nil || u.Hostname() == "" || u.RawQuery != "" || u.Fragment != "" {
		return nil, errors.New("is not a URL of the form SCHEME://HOST/PATH")
	}
	if _, has := u.User.Password(); has {
		return nil, errors.New("must not hold a password: give it as a setting of its own")
	}
	return u, nil
}
