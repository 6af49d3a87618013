package webui

import (
	"crypto/rand"
	"crypto/sha256"
	"maps"
	"net/netip"
	"slices"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	sessionLife = 7 * 24 * time.Hour
	maxSessions = 256
	// One address gets a few tries at once, and then one at intervals. So do all together.
	triesEach, tryIntervalEach = 5, 12 * time.Second
	triesAll, tryIntervalAll   = 30, time.Second
)

// sessions are the logins since the daemon started, oldest first.
type sessions struct {
	mu   sync.Mutex
	list []session
}

type session struct {
	// A digest is compared, so that the time this takes says nothing of the token.
	digest [sha256.Size]byte
	began  time.Time
}

func (s *sessions) begin(now time.Time) (token string) {
	token = rand.Text()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.list = append(s.list[max(0, len(s.list)+1-maxSessions):], session{sha256.Sum256([]byte(token)), now})
	return token
}

func (s *sessions) valid(token string, now time.Time) bool {
	digest := sha256.Sum256([]byte(token))
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.ContainsFunc(s.list, func(x session) bool { return x.digest == digest && now.Sub(x.began) < sessionLife })
}

func (s *sessions) end(token string) {
	digest := sha256.Sum256([]byte(token))
	s.mu.Lock()
	defer s.mu.Unlock()
	s.list = slices.DeleteFunc(s.list, func(x session) bool { return x.digest == digest })
}

// attempts limits how fast the passphrase can be guessed.
type attempts struct {
	mu   sync.Mutex
	all  *rate.Limiter
	each map[netip.Addr]*rate.Limiter
}

// allow takes one try from an address. One that has none left costs the others nothing.
func (a *attempts) allow(from netip.Addr, now time.Time) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.all == nil {
		a.all, a.each = rate.NewLimiter(rate.Every(tryIntervalAll), triesAll), map[netip.Addr]*rate.Limiter{}
	}
	// Only addresses that were lately allowed a try are kept, so the map stays small.
	maps.DeleteFunc(a.each, func(_ netip.Addr, l *rate.Limiter) bool { return l.TokensAt(now) >= triesEach })
	own := a.each[from]
	if own == nil {
		own = rate.NewLimiter(rate.Every(tryIntervalEach), triesEach)
		a.each[from] = own
	}
	return own.TokensAt(now) >= 1 && a.all.AllowN(now, 1) && own.AllowN(now, 1)
}

// forgive forgets the tries of an address that has logged in.
func (a *attempts) forgive(from netip.Addr) {
	a.mu.Lock()
	defer a.mu.Unlock()
	delete(a.each, from)
}
