package webui

import (
	"crypto/sha256"
	"crypto/subtle"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/http"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const (
	loginPath     = "/login"
	sessionCookie = "tsuji_session"
	maxLoginBytes = 4 << 10
)

// The login page holds its own style and needs no script, since a stranger can fetch nothing else.
var (
	//go:embed login.html
	loginHTML string
	//go:embed login.css
	loginCSS string

	loginPage   = template.Must(template.New("login").Parse(loginHTML))
	loginDigest = sha256.Sum256([]byte(loginCSS))
	loginPolicy = fmt.Sprintf("%s; style-src 'sha256-%s'; img-src data:", contentPolicy, base64.StdEncoding.EncodeToString(loginDigest[:]))
)

func writeLogin(w http.ResponseWriter, status int) {
	w.Header().Set("Content-Security-Policy", loginPolicy)
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_ = loginPage.Execute(w, map[string]any{ // a browser that has left needs no answer
		"Style": template.CSS(loginCSS), "Wrong": status == http.StatusUnauthorized, "Wait": status == http.StatusTooManyRequests,
	})
}

func (g *gate) showLogin(w http.ResponseWriter, r *http.Request) {
	if g.admits(r) {
		http.Redirect(w, r, "/", http.StatusSeeOther)
		return
	}
	writeLogin(w, http.StatusOK)
}

func (g *gate) login(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxLoginBytes)
	switch {
	case g.exempt(r):
		http.Redirect(w, r, "/", http.StatusSeeOther)
	case !g.attempts.allow(peer(r), g.now()):
		w.Header().Set("Retry-After", fmt.Sprint(tryIntervalEach.Seconds()))
		writeLogin(w, http.StatusTooManyRequests)
	case subtle.ConstantTimeCompare(fingerprint(r.PostFormValue("passphrase")), fingerprint(g.options.Passphrase)) != 1:
		writeLogin(w, http.StatusUnauthorized)
	default:
		g.attempts.forgive(peer(r))
		setSession(w, r, g.sessions.begin(g.now()), int(sessionLife.Seconds()))
		http.Redirect(w, r, "/", http.StatusSeeOther)
	}
}

// fingerprint is the same for what a Japanese keyboard types in full width, and
// with the space that a phone adds after a word.
func fingerprint(passphrase string) []byte {
	digest := sha256.Sum256([]byte(strings.TrimSpace(norm.NFKC.String(passphrase))))
	return digest[:]
}

func (g *gate) logout(w http.ResponseWriter, r *http.Request) {
	g.sessions.end(token(r))
	setSession(w, r, "", -1)
	writeJSON(w, http.StatusOK, map[string]bool{"ok": true})
}

// setSession gives a lifetime and no date, which a unit may not know.
func setSession(w http.ResponseWriter, r *http.Request, token string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: sessionCookie, Value: token, Path: "/", MaxAge: seconds,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: r.TLS != nil,
	})
}

func token(r *http.Request) string {
	if cookie, err := r.Cookie(sessionCookie); err == nil {
		return cookie.Value
	}
	return ""
}
