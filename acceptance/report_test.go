//go:build acceptance

package acceptance

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/report"
	"tsuji/survey/storage"
)

// TestTheReportPrintsOnOneSheet prints with Chromium a survey in which all that
// can be long is. Text that the sheet cuts off is missing from the PDF.
func TestTheReportPrintsOnOneSheet(t *testing.T) {
	data := t.TempDir()
	tsuji[any](t, "record --sim --speed 0 --duration 120 --data", data)
	dirs, err := storage.Folders(data)
	testkit.Must(t, err)
	s, err := storage.Open(dirs[0])
	testkit.Must(t, err)
	r, err := s.Result()
	testkit.Must(t, err)
	tsuji[any](t, "invert", s.Dir)
	for language, filler := range map[string]string{"en": "Station Road ", "ja": "横浜駅前"} {
		s.Site.Name, s.Site.Notes = strings.Repeat(filler, 50), strings.Repeat(filler, 2000)
		for range 8 {
			s.Setups = append(s.Setups, s.Setups[0])
		}
		r.Array.Findings = nil
		for i := range 30 {
			r.Array.Findings.Add("last_code", "%d %s", i, strings.Repeat(filler, 9))
		}
		var page bytes.Buffer
		testkit.Must(t, report.HTML(&page, s, r, language))
		pdf := filepath.Join(t.TempDir(), "report.pdf")
		if output, err := exec.Command("chromium", "--headless", "--no-sandbox", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
			"--no-pdf-header-footer", "--user-data-dir="+t.TempDir(), "--print-to-pdf="+pdf, testkit.File(t, "report.html", page.Bytes())).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		info, err := exec.Command("pdfinfo", pdf).Output()
		testkit.Must(t, err)
		testkit.Says(t, strings.Join(strings.Fields(string(info)), " "), "Pages: 1 ", "(A4)")
		text, err := exec.Command("pdftotext", pdf, "-").Output()
		testkit.Must(t, err)
		testkit.Says(t, string(text), fmt.Sprintf("%.0f", s.WithProfile(r).Headline.Vs30.Value), "last_code", "tsuji ", "Vs (m/s)")
	}
}
