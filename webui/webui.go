// Package webui serves a unit's HTTP API and its page. The page is embedded and
// loads nothing from the internet. docs/api.md describes the routes.
package webui

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"net/http"
	"time"

	"tsuji/survey/monitor"
	"tsuji/survey/profile"
	"tsuji/survey/unit"
	"tsuji/upload"
)

const maxHeaderBytes = 32 << 10

// Options say who may use a unit, and what it offers besides surveys. The zero
// value serves this machine alone.
type Options struct {
	// Passphrase lets other machines in. Without one, none is answered.
	Passphrase string
	// Hosts are the names that other machines may use for this one, besides its
	// addresses and its host name, with or without ".local".
	Hosts []string
	// TLS, if set, makes Listen speak HTTPS.
	TLS *tls.Config
	// PowerOff, if set, asks the machine to shut down. It must not wait for that.
	PowerOff func() error
	Services
}

// Services work beside a unit, and the page shows and commands them. Any may be nil. The caller runs them.
type Services struct {
	Sync     *upload.Service
	Profiles *profile.Service
	Monitor  *monitor.Monitor
}

// Handler returns the API and the page for a unit.
func (o Options) Handler(unit *unit.Unit) http.Handler { return newGate(unit, o) }

// NeedsPassphrase reports whether an address to listen on is open to other machines.
func NeedsPassphrase(address string) bool {
	host, _, err := net.SplitHostPort(address)
	return err == nil && host != "" && !isLoopback(host)
}

// Listen opens an address, which must be on loopback unless there is a
// passphrase. A bare :PORT means 127.0.0.1.
func (o Options) Listen(address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	if NeedsPassphrase(address) && o.Passphrase == "" {
		return nil, fmt.Errorf("cannot listen on %s: without a passphrase the page is served on loopback only", address)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err == nil && o.TLS != nil {
		listener = tls.NewListener(listener, o.TLS)
	}
	return listener, err
}

// Serve answers requests until ctx is cancelled. Its clients share a fixed amount
// of memory, and those that have stalled are cut off to make room for others.
func Serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	var all clients
	server := &http.Server{
		Handler: handler, MaxHeaderBytes: maxHeaderBytes, ConnContext: all.admit, ConnState: all.follow,
		ReadTimeout: 10 * time.Second, WriteTimeout: writePatience, IdleTimeout: time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// Let running requests finish, so that none starts a survey after this returns.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}
