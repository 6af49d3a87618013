package storage

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// The rules by which a result was made of its set-ups. Under the first, a set-up with a fault
// entered the merged C40, H/V was always the last set-up's, and a huddle's exclusions were ignored.
const (
	firstRules   = 1
	currentRules = 2
)

// digest sums up all that a result depends on, so that a stale one is never shown.
func (s *Survey) digest(rules int) string {
	digest := sha256.New()
	for _, setup := range s.Setups {
		// These are finite numbers and text, and a digest cannot fail to take them.
		_ = json.NewEncoder(digest).Encode([]any{setup, s.fileSize(setup.File), s.Simulated, s.Huddle})
		if setup.Calibration != "" {
			content, _ := os.ReadFile(filepath.Join(s.Dir, setup.Calibration)) // a missing one digests as empty
			digest.Write(content)
		}
	}
	if rules > firstRules && s.rulesMatter() {
		digest.Write([]byte{byte(rules)})
	}
	return fmt.Sprintf("%x", digest.Sum(nil)[:12])
}

// rulesMatter is false for the surveys whose result is the same under all rules, and so stays valid.
func (s *Survey) rulesMatter() bool {
	return len(s.Setups) > 1 || s.Huddle && len(s.last().Exclude) > 0
}
