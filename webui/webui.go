// Package webui serves a unit's HTTP API and its page. The page is embedded and
// loads nothing from the internet. docs/api.md describes the routes.
package webui

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"time"

	"tsuji/survey"
)

// Handler returns the API and the page for a unit. It has no password, so it
// answers only requests that are addressed to this machine's loopback.
func Handler(unit *survey.Unit) http.Handler {
	mux := http.NewServeMux()
	api{unit}.register(mux)
	sameOrigin := http.NewCrossOriginProtection().Handler(mux)

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Checking Host stops a web site that points its own name at 127.0.0.1.
		if !isLoopback((&url.URL{Host: r.Host}).Hostname()) {
			writeError(w, http.StatusForbidden, errors.New("this unit answers only to localhost"))
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		sameOrigin.ServeHTTP(w, r)
	})
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && address.IsLoopback()
}

// Listen opens a loopback address, such as 127.0.0.1:8080. A bare :PORT means 127.0.0.1.
func Listen(address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	if host == "" {
		host = "127.0.0.1"
	}
	if !isLoopback(host) {
		return nil, fmt.Errorf("cannot listen on %s: the page has no password, so it is served on loopback only", address)
	}
	return net.Listen("tcp", net.JoinHostPort(host, port))
}

// Serve answers requests until ctx is cancelled.
func Serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:     handler,
		ReadTimeout: 10 * time.Second, WriteTimeout: 2 * time.Minute, IdleTimeout: time.Minute,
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
