package upload

import (
	"crypto/ed25519"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/crypto/ssh"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/internal/testkit"
)

func hasCode(t *testing.T, err error, code string) {
	t.Helper()
	if problem := analysis.Explain(err); problem == nil || problem.Code != code {
		t.Errorf("got %+v, want the code %q", problem, code)
	}
}

// pushError returns the error of a run, or else that of its surveys.
func pushError(t *testing.T, data string, c Config, o Options) error {
	report, err := Push(t.Context(), data, c, o)
	if err != nil {
		return err
	}
	return report.Err()
}

func TestFaultsOfTheFoldersHaveTheirCodes(t *testing.T) {
	data, dir, target, twin := sent(t)
	for _, c := range []struct{ data, to, code string }{
		{filepath.Join(data, "nothing"), target, "sync_bad_data_folder"},
		{dir, target, "sync_bad_data_folder"},
		{data, filepath.Join(target, "unplugged"), "sync_target_missing"},
		{data, filepath.Join(twin, manifest), "sync_bad_target"},
		{data, dir, "sync_bad_target"},
	} {
		hasCode(t, pushError(t, c.data, Config{To: c.to}, plain), c.code)
	}
	lock := flock.New(filepath.Join(data, runLock))
	testkit.Must(t, lock.Lock())
	hasCode(t, pushError(t, data, Config{To: target}, plain), "sync_running")
	testkit.Must(t, lock.Close())
}

func TestFaultsOfASurveyHaveTheirCodes(t *testing.T) {
	data, dir, target, twin := sent(t)
	put(t, dir, ".notes", "hidden")
	report := expect(t, Push, data, target, free, Failed)
	hasCode(t, report.Err(), "not_freed")
	testkit.Says(t, report.Surveys[0].Problem.In("ja"), "隠しファイル .notes")

	// Other work takes the survey's name at the target, and then its second name too.
	rename(t, dir, "here")
	rename(t, twin, "there")
	second := expect(t, Push, data, target, plain, Diverged).Surveys[0].Name
	testkit.Must(t, os.Remove(filepath.Join(dir, ledgerFile)))
	testkit.Must(t, os.Remove(filepath.Join(target, indexPath(second))))
	rename(t, filepath.Join(target, second), "there too")
	hasCode(t, pushError(t, data, Config{To: target}, plain), "sync_conflict")

	testkit.Must(t, os.Rename(dir, filepath.Join(data, "lost+found")))
	hasCode(t, pushError(t, data, Config{To: target}, plain), "sync_bad_name")

	unknown := Report{Failed: 1, Surveys: []Transfer{{Folder: "a", Outcome: Failed, Error: "odd"}, {}}}
	hasCode(t, unknown.Err(), "sync_surveys_failed")
	testkit.Says(t, analysis.Explain(unknown.Err()).In("ja"), "2 件中 1 件")
}

func TestFaultsOfADeliveryHaveTheirCodes(t *testing.T) {
	t.Parallel()
	for text, code := range map[string]string{"late": "sync_overtaken", "lame": "sync_checksum"} {
		open := func(int64) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }
		target := t.TempDir()
		put(t, target, "a/"+manifest, "early")
		s, err := openFolder(target, idle(t))
		testkit.Must(t, err)
		hasCode(t, s.deliver("a", []parcel{{manifest, contentOf([]byte("late")), open, &content{}}}), code)
	}
}

// refusingServer serves SSH on loopback until the test ends, and lets no one in.
func refusingServer(t *testing.T) (to, hostKey string) {
	key := newHostKey(t)
	config := &ssh.ServerConfig{PasswordCallback: func(ssh.ConnMetadata, []byte) (*ssh.Permissions, error) { return nil, errors.New("wrong") }}
	config.AddHostKey(key)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	var serving sync.WaitGroup
	serving.Go(func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			_, _, _, _ = ssh.NewServerConn(conn, config) // it fails, and closes the connection
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		serving.Wait()
	})
	return fmt.Sprintf("sftp://me@%s/a", listener.Addr()), string(ssh.MarshalAuthorizedKey(key.PublicKey()))
}

func newHostKey(t *testing.T) ssh.Signer {
	_, private, err := ed25519.GenerateKey(nil)
	testkit.Must(t, err)
	key, err := ssh.NewSignerFromKey(private)
	testkit.Must(t, err)
	return key
}

func TestFaultsOfAServerHaveTheirCodes(t *testing.T) {
	t.Parallel()
	to, hostKey := refusingServer(t)
	otherKey := string(ssh.MarshalAuthorizedKey(newHostKey(t).PublicKey()))
	for _, c := range []struct {
		config     Config
		code, says string
	}{
		{Config{HostKey: hostKey}, "login_refused", "unable to authenticate"},
		{Config{HostKey: otherKey}, "host_key_untrusted", "SHA256:"},
		{Config{HostKey: "no key"}, "host_key_unchecked", "ssh-ed25519"},
		{Config{KnownHosts: filepath.Join(t.TempDir(), "none")}, "host_key_unchecked", "cannot be checked"},
		{Config{HostKey: hostKey, KeyFile: testkit.File(t, "id", []byte("no key"))}, "key_file_unusable", "no key found"},
	} {
		c.config.To = to
		c.config.Password = "hush"
		err := pushError(t, t.TempDir(), c.config, plain)
		hasCode(t, err, c.code)
		testkit.Fails(t, err, c.says)
	}
	unknown := &net.OpError{Op: "dial", Net: "tcp", Err: &net.DNSError{Name: "office.example", Err: "in any words", IsNotFound: true}}
	hasCode(t, dialError(unknown), "no_such_host")
	testkit.Fails(t, dialError(unknown), unknown.Error())
	hasCode(t, dialError(&net.DNSError{Err: "no such host"}), "")
}

func TestAProblemHoldsNoSecret(t *testing.T) {
	c := Config{Password: "hush"}
	var transfer Transfer
	transfer.fail(c.withoutSecrets(catalogue.Error(catalogue.NotFreedInUse{Cause: errors.New("hush is wrong")})))
	data, err := json.Marshal(transfer)
	testkit.Must(t, err)
	if transfer.Problem.Code != "not_freed" || strings.Contains(string(data), "hush") {
		t.Errorf("got %s", data)
	}
}

func TestTheStatusGivesItsErrorAsDataWhileItLasts(t *testing.T) {
	t.Parallel()
	stick := filepath.Join(t.TempDir(), "stick")
	s, err := NewService(t.TempDir(), Config{To: stick}, nil)
	testkit.Must(t, err)
	s.step(t.Context(), time.Now)
	if status := s.Status(); status.Problem == nil || status.Problem.Code != "sync_target_missing" || status.Problem.Message != status.Error {
		t.Errorf("without the stick: %+v", status)
	}
	testkit.Must(t, os.Mkdir(stick, 0o755))
	s.step(t.Context(), time.Now)
	if status := s.Status(); status.Problem != nil {
		t.Errorf("with the stick: %+v", status)
	}
}
