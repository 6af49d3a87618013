package webui

import (
	"errors"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"tsuji/internal/catalogue"
	"tsuji/survey/unit"
)

const contentPolicy = "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"

// A gate stands before every route. It lets a stranger reach only those that are
// listed as open, so a new route is closed unless someone decides otherwise.
type gate struct {
	unit     *unit.Unit
	options  Options
	names    []string // of this machine, as canonical gives them
	origins  *http.CrossOriginProtection
	mux      *http.ServeMux
	now      func() time.Time
	sessions sessions
	attempts attempts
}

// A gateRoute is a route that needs the gate's options or state.
type gateRoute struct {
	pattern string
	open    bool
	handler http.Handler
}

func (g *gate) routes() []gateRoute {
	return []gateRoute{
		{"GET " + loginPath, true, http.HandlerFunc(g.showLogin)},
		{"POST " + loginPath, true, http.HandlerFunc(g.login)},
		{"GET " + apiPrefix + "/health", true, http.HandlerFunc(g.health)},
		{"GET " + apiPrefix + "/access", false, endpoint(g.describe)},
		{"POST " + apiPrefix + "/logout", false, http.HandlerFunc(g.logout)},
		{"POST " + apiPrefix + "/check", false, endpoint(g.check)},
		{"POST " + apiPrefix + "/power-off", false, http.HandlerFunc(g.powerOff)},
	}
}

func newGate(unit *unit.Unit, o Options) *gate {
	g := &gate{unit: unit, options: o, origins: http.NewCrossOriginProtection(), mux: http.NewServeMux(), now: time.Now}
	for _, name := range o.Hosts {
		g.names = append(g.names, canonical(name))
	}
	if name, err := os.Hostname(); err == nil {
		short, _, _ := strings.Cut(canonical(name), ".")
		g.names = append(g.names, canonical(name), short, short+".local")
	}
	newAPI(unit, o.Services).register(g.mux)
	for _, r := range g.routes() {
		if r.open {
			r.handler = openHandler{r.handler}
		}
		g.mux.Handle(r.pattern, r.handler)
	}
	return g
}

// An openHandler answers without the passphrase.
type openHandler struct{ http.Handler }

func (g *gate) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Security-Policy", contentPolicy)
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	w.Header().Set("Cache-Control", "no-store")
	if err := errors.Join(g.checkHost(canonical(r.Host)), g.origins.Check(r)); err != nil {
		writeError(w, http.StatusForbidden, err)
		return
	}
	handler, _ := g.mux.Handler(r)
	_, open := handler.(openHandler)
	switch {
	case open || g.admits(r):
		g.mux.ServeHTTP(w, r)
	case r.Method == http.MethodGet && strings.Contains(r.Header.Get("Accept"), "text/html"):
		http.Redirect(w, r, loginPath, http.StatusSeeOther)
	default:
		writeError(w, http.StatusUnauthorized, catalogue.Error(catalogue.LoginNeeded{Path: loginPath}))
	}
}

// checkHost stops a web site that points its own name at this machine. An address cannot be borrowed so.
func (g *gate) checkHost(host string) error {
	_, notAddress := netip.ParseAddr(host)
	switch {
	case isLoopback(host):
		return nil
	case g.options.Passphrase == "":
		return catalogue.Error(catalogue.OnlyLocalhost{})
	case notAddress == nil || slices.Contains(g.names, host):
		return nil
	}
	return catalogue.Error(catalogue.UnknownHostName{})
}

func (g *gate) admits(r *http.Request) bool {
	return g.exempt(r) || g.sessions.valid(token(r), g.now())
}

// exempt reports whether a request needs no passphrase. One that a proxy on
// this machine has passed on comes from loopback too, but is a stranger's.
func (g *gate) exempt(r *http.Request) bool {
	proxied := slices.ContainsFunc([]string{"Forwarded", "X-Forwarded-For", "X-Real-Ip", "Via"}, func(name string) bool { return r.Header.Get(name) != "" })
	return g.options.Passphrase == "" || peer(r).IsLoopback() && isLoopback(canonical(r.Host)) && !proxied
}

// describe tells the page which buttons to show.
func (g *gate) describe(r *http.Request) (any, error) {
	return map[string]bool{"logout": !g.exempt(r), "power_off": g.options.PowerOff != nil}, nil
}

// health is open to anyone, so it says nothing else.
func (g *gate) health(w http.ResponseWriter, _ *http.Request) {
	status := http.StatusOK
	if m := g.options.Monitor; g.unit.Stalled(g.now()) || m != nil && m.Stalled(g.now()) {
		status = http.StatusServiceUnavailable
	}
	writeJSON(w, status, map[string]bool{"ok": status == http.StatusOK})
}

// peer returns the sender's address, or the zero one if it is unknown.
func peer(r *http.Request) netip.Addr {
	address, _ := netip.ParseAddrPort(r.RemoteAddr)
	return address.Addr().Unmap()
}

// canonical returns a host in lower case, without port or final dot.
func canonical(host string) string {
	return strings.TrimSuffix(strings.ToLower((&url.URL{Host: host}).Hostname()), ".")
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && address.IsLoopback()
}
