//go:build acceptance

package acceptance

import (
	"cmp"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
)

// A scratchRoot stands for a unit's file system. Nothing is installed outside it.
type scratchRoot struct {
	*testing.T
	dir string
}

func newScratchRoot(t *testing.T) scratchRoot {
	r := scratchRoot{t, t.TempDir()}
	for _, dir := range []string{"var/lib/dpkg/updates", "var/lib/dpkg/info", "var/log", "run/tsuji", "etc/NetworkManager/system-connections"} {
		testkit.Must(t, os.MkdirAll(r.path(dir), 0o755))
	}
	// The package's scripts run outside the root, with this machine's copies of what it depends on.
	r.write("var/lib/dpkg/status", succeed(t, "dpkg-query", "--show", "--showformat",
		"Package: ${Package}\nStatus: ${Status}\nVersion: ${Version}\nArchitecture: all\nMaintainer: -\nDescription: -\n\n", "systemd", "init-system-helpers"))
	return r
}

func (r scratchRoot) path(name string) string { return filepath.Join(r.dir, name) }

func (r scratchRoot) read(name string) string {
	r.Helper()
	data, err := os.ReadFile(r.path(name))
	testkit.Must(r, err)
	return string(data)
}

func (r scratchRoot) write(name, text string) {
	testkit.Must(r, os.WriteFile(r.path(name), []byte(text), 0o644))
}

func (r scratchRoot) has(name string) bool {
	_, err := os.Lstat(r.path(name))
	return err == nil
}

func (r scratchRoot) dpkg(args ...string) {
	r.Helper()
	succeed(r.T, slices.Concat([]string{"env", "PATH=" + os.Getenv("PATH") + ":/usr/sbin:/sbin",
		"dpkg", "--root=" + r.dir, "--log=" + r.path("var/log/dpkg.log"), "--force-script-chrootless", "--force-not-root"}, args)...)
}

// inside returns a command line that sees only the root.
func (r scratchRoot) inside(line ...string) []string {
	if os.Geteuid() != 0 {
		line = slices.Insert(line, 0, "--map-root-user")
	}
	return slices.Concat([]string{"unshare", "--root=" + r.dir}, line)
}

// state lists all that the unit has stored, with owners, modes, times and checksums.
func (r scratchRoot) state() string {
	return succeed(r.T, "find", r.path("var/lib/tsuji"), "-printf", "%p %U %m %T@\n", "-type", "f", "-exec", "sha256sum", "{}", ";")
}

// runService plays systemd's part: it runs the service's command, on loopback,
// until it is ready and has fed the watchdog, then use, and then stops it.
func (r scratchRoot) runService(use func(url string)) {
	manager, err := net.ListenPacket("unixgram", r.path("run/n"))
	testkit.Must(r, err)
	defer func() { _ = manager.Close() }()
	start := regexp.MustCompile(`(?m)^ExecStart=(.*)`).FindStringSubmatch(r.read("usr/lib/systemd/system/tsuji.service"))[1]
	line := r.inside(strings.Fields(start + " --json --listen 127.0.0.1:0")...)
	cmd := exec.CommandContext(r.Context(), line[0], line[1:]...)
	cmd.Env, cmd.Stderr = []string{"NOTIFY_SOCKET=/run/n", "WATCHDOG_USEC=200000", "STATE_DIRECTORY=/var/lib/tsuji"}, r.Output()
	stdout, err := cmd.StdoutPipe()
	testkit.Must(r, err)
	testkit.Must(r, cmd.Start())
	var served struct{ URL string }
	testkit.Must(r, json.NewDecoder(stdout).Decode(&served))
	for _, want := range []string{"READY=1", "WATCHDOG=1"} {
		message := make([]byte, 64)
		_, _, err := manager.ReadFrom(message)
		testkit.Must(r, err)
		testkit.Says(r, string(message), want)
	}
	go func() { _, _ = io.Copy(io.Discard, manager.(io.Reader)) }()
	use(served.URL)
	testkit.Must(r, cmd.Process.Signal(syscall.SIGTERM))
	testkit.Must(r, cmd.Wait())
}

func (r scratchRoot) call(method, url, body string, reply any) {
	r.Helper()
	request, err := http.NewRequest(method, url, strings.NewReader(body))
	testkit.Must(r, err)
	response, err := http.DefaultClient.Do(request)
	testkit.Must(r, err)
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		r.Fatalf("%s %s: %s", method, url, response.Status)
	}
	testkit.Must(r, json.NewDecoder(response.Body).Decode(reply))
}

// recordUntilStopped stops the service in the middle of a survey, and returns its folder.
func (r scratchRoot) recordUntilStopped() string {
	var started struct{ Folder string }
	r.runService(func(url string) {
		r.call("POST", url+"api/v1/recording", `{"legs": {"a": 10, "b": 10, "angle": 90}}`, &started)
		for status := (unit.Status{}); status.Recording == nil || status.Recording.Elapsed < recording.DefaultDuration; {
			time.Sleep(50 * time.Millisecond)
			if r.call("GET", url+"api/v1/status", "", &status); status.Recording == nil {
				r.Fatalf("the survey ended: %s", status.Error)
			}
		}
	})
	return "/var/lib/tsuji/surveys/" + started.Folder
}

func TestThePackagesLife(t *testing.T) {
	const configuration, enabled = "etc/tsuji/tsuji.toml", "etc/systemd/system/multi-user.target.wants/tsuji.service"
	r := newScratchRoot(t)
	r.dpkg("--install", distFile(t, "tsuji_amd64.deb"))
	testkit.Says(t, r.read("etc/passwd"), "tsuji:")
	testkit.Says(t, r.read("etc/group"), "spi:", "gpio:", "dialout:")
	if !r.has(enabled) || r.has("var/lib/tsuji/passphrase") {
		t.Error("the service must be enabled, and the package must bring no passphrase")
	}
	testkit.Says(t, r.read(configuration), `source = "none"`)

	edited := strings.Replace(r.read("usr/share/tsuji/examples/sim.toml"), "speed = 1 ", "speed = 200 ", 1)
	r.write(configuration, edited)
	folder := r.recordUntilStopped()
	s, err := storage.Open(r.path(folder))
	if err != nil || s.State != storage.Complete {
		t.Fatalf("after a stop the survey is %+v, %v", s, err)
	}
	analyse := r.inside("/usr/bin/tsuji", "array", "--json", folder)
	result := runJSON[results.ArrayResult](t, analyse[0], analyse[1:]...)
	if result.Vs30 == nil || result.Vs30.Low > 220 || result.Vs30.High < 220 {
		t.Errorf("Vs30 is %v on a ground of 220 m/s", result.Vs30)
	}

	state, newer := r.state(), t.TempDir()
	succeed(t, "make", "-C", "..", "DIST="+newer, "VERSION=v1.0.0-3-gabcdef0", newer+"/tsuji_amd64.deb")
	change := func(args ...string) {
		if r.dpkg(args...); r.state() != state {
			t.Errorf("%s touched the data", args)
		}
	}
	change("--refuse-downgrade", "--install", newer+"/tsuji_amd64.deb")
	testkit.Says(t, succeed(t, r.inside("/usr/bin/tsuji", "--version")...), "v1.0.0-3-gabcdef0")
	change("--remove", "tsuji")
	if r.has("usr/bin/tsuji") || r.read(configuration) != edited {
		t.Error("an upgrade and removal must leave the configuration, and no program")
	}
	change("--purge", "tsuji")
	if r.has(enabled) || r.has(configuration) || r.has("usr/lib/systemd") {
		t.Error("the purge left something")
	}
}

func TestThePackagedExamplesSuitTheService(t *testing.T) {
	r := scratchRoot{t, t.TempDir()}
	succeed(t, "dpkg-deb", "--extract", distFile(t, "tsuji_arm64.deb"), r.dir)
	examples, _ := filepath.Glob("../examples/*.toml")
	for _, example := range examples {
		c := loadConfig(t, r.path("usr/share/tsuji/examples/"+filepath.Base(example)))
		if c.Listen != "0.0.0.0:8080" || c.Data != "/var/lib/tsuji/surveys" || !r.has(c.Model) {
			t.Errorf("%s listens on %s, stores in %s and reads %q", example, c.Listen, c.Data, c.Model)
		}
	}
}

func TestSystemdApprovesOfTheUnits(t *testing.T) {
	r := newScratchRoot(t)
	r.dpkg("--install", distFile(t, "tsuji_amd64.deb"))
	units, _ := filepath.Glob(r.path("usr/lib/systemd/system/*"))
	if len(units) != 5 {
		t.Fatalf("the units are %q", units)
	}
	// These are what the units refer to.
	succeed(t, "sh", "-c", `cd /lib/systemd/system && cp sysinit.target basic.target modprobe@.service "$0/usr/lib/systemd/system" &&
		install -D /bin/true "$0/bin/rm" && install -D /bin/true "$0/sbin/modprobe"`, r.dir)
	verify := append([]string{"systemd-analyze", "verify", "--man=no", "--root=" + r.dir}, units...)
	if output := succeed(t, verify...); output != "" {
		t.Errorf("systemd-analyze verify: %s", output)
	}
	r.write("usr/lib/systemd/system/tsuji-sync.timer", r.read("usr/lib/systemd/system/tsuji-sync.timer")+"Misspelt=yes\n")
	testkit.Says(t, succeed(t, verify...), "Misspelt") // so silence means something
	for _, name := range []string{"tsuji.service", "tsuji-sync.service"} {
		report := succeed(t, "systemd-analyze", "security", "--offline=true", r.path("usr/lib/systemd/system/"+name))
		exposure := number(t, regexp.MustCompile(`exposure level for \S+ ([\d.]+)`).FindStringSubmatch(report)[1])
		if t.Logf("%s: exposure %.1f", name, exposure); exposure > 3 {
			t.Fail()
		}
	}
}

func TestEachHotspotHasItsOwnPassword(t *testing.T) {
	const profile = "etc/NetworkManager/system-connections/tsuji-hotspot.nmconnection"
	var previous string
	for range 2 {
		r := newScratchRoot(t)
		succeed(t, "dpkg-deb", "--extract", distFile(t, "tsuji_arm64.deb"), r.dir)
		line := []string{"env", "DESTDIR=" + r.dir, r.path("usr/sbin/tsuji-hotspot")}
		shown := succeed(t, line...)
		password := cmp.Or(regexp.MustCompile(`\b\w{16}\b`).FindString(shown), "missing")
		testkit.Says(t, r.read(profile), "\npsk="+password+"\n", "\nssid=tsuji-")
		if again := succeed(t, line...); again != shown || password == previous || succeed(t, "stat", "-c%a", r.path(profile)) != "600\n" {
			t.Errorf("%q, then %q; the other unit has %q", shown, again, previous)
		}
		previous = password
	}
}
