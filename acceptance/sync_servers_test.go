//go:build acceptance

package acceptance

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"

	"tsuji/internal/testkit"
)

// A syncTarget is a place to sync to, with a way to its files that does not go through the product.
type syncTarget struct {
	// url returns the target for a fresh area.
	url   func(area string) string
	flags []string
	// files returns an area's files by their paths, and spoil replaces one.
	files func(area string) map[string]string
	spoil func(area, name, content string)
	// relay carries the connection, if there is one.
	relay *cuttingRelay
}

// filesUnder leaves out what is local: the names that begin with a dot.
func filesUnder(t *testing.T, root string) map[string]string {
	files := map[string]string{}
	paths, _ := filepath.Glob(filepath.Join(root, "[^.]*", "[^.]*"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		testkit.Must(t, err)
		files[path[len(root)+1:]] = string(data)
	}
	return files
}

func folderTarget(t *testing.T) syncTarget {
	root := t.TempDir()
	return syncTarget{
		url:   func(area string) string { return filepath.Join(root, area) },
		files: func(area string) map[string]string { return filesUnder(t, filepath.Join(root, area)) },
		spoil: func(area, name, content string) {
			testkit.Must(t, os.WriteFile(filepath.Join(root, area, name), []byte(content), 0o644))
		},
	}
}

// startLoopbackServer runs a program on a free port until the test ends, and returns its address.
func startLoopbackServer(t *testing.T, command func(port string) *exec.Cmd) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	address := listener.Addr().String()
	testkit.Must(t, listener.Close())
	cmd := command(address[strings.LastIndex(address, ":")+1:])
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	testkit.Must(t, err)
	cmd.Stderr = log
	testkit.Must(t, errors.Join(cmd.Start(), log.Close()))
	ended := make(chan struct{})
	go func() { _ = cmd.Wait(); close(ended) }()
	t.Cleanup(func() { _ = cmd.Process.Kill(); <-ended })
	for {
		if conn, err := net.Dial("tcp", address); err == nil {
			testkit.Must(t, conn.Close())
			return address
		}
		select {
		case <-ended:
			t.Fatalf("%v ended: %q", cmd, readLines(t, log.Name()))
		case <-time.After(50 * time.Millisecond):
		}
	}
}

func newSSHKey(t *testing.T, kind string) (path, public string) {
	path = filepath.Join(t.TempDir(), kind)
	testkit.Must(t, exec.Command("ssh-keygen", "-q", "-N", "", "-t", kind, "-f", path).Run())
	return path, readLines(t, path+".pub")[0]
}

// sftpTarget starts OpenSSH with two host keys, of which the client knows the one that it would not choose.
func sftpTarget(t *testing.T) syncTarget {
	me, err := user.Current()
	testkit.Must(t, err)
	if me.Uid == "0" {
		testkit.Must(t, os.MkdirAll("/run/sshd", 0o755)) // which sshd's service would make
	}
	known, public := newSSHKey(t, "ed25519")
	other, _ := newSSHKey(t, "ecdsa")
	key, _ := newSSHKey(t, "ed25519")
	config := testkit.File(t, "sshd_config", fmt.Appendf(nil, "ListenAddress 127.0.0.1\nHostKey %s\nHostKey %s\nAuthorizedKeysFile %s.pub\n"+
		"StrictModes no\nUsePAM no\nPasswordAuthentication no\nPidFile none\nSubsystem sftp internal-sftp\n", other, known, key))
	target := folderTarget(t)
	target.relay = newCuttingRelay(t, startLoopbackServer(t, func(port string) *exec.Cmd {
		return exec.Command("/usr/sbin/sshd", "-D", "-e", "-f", config, "-p", port)
	}))
	folder := target.url
	target.url = func(area string) string { return "sftp://" + me.Username + "@" + target.relay.address + folder(area) }
	line := "[" + strings.Replace(target.relay.address, ":", "]:", 1) + " " + public + "\n"
	target.flags = []string{"--key-file", key, "--known-hosts", testkit.File(t, "known_hosts", []byte(line))}
	return target
}

const s3AccessKey, s3SecretKey = "test-access", "test-secret"

// s3Target starts Moto's S3 server.
func s3Target(t *testing.T) syncTarget {
	address := startLoopbackServer(t, func(port string) *exec.Cmd {
		cmd := exec.Command("moto_server", "-H", "127.0.0.1", "-p", port)
		cmd.Env = append(os.Environ(), "AWS_EC2_METADATA_DISABLED=true")
		return cmd
	})
	client, err := minio.New(address, &minio.Options{Creds: credentials.NewStaticV4(s3AccessKey, s3SecretKey, ""), Region: "us-east-1"})
	testkit.Must(t, err)
	const bucket = "surveys"
	testkit.Must(t, client.MakeBucket(t.Context(), bucket, minio.MakeBucketOptions{}))
	relay := newCuttingRelay(t, address)
	return syncTarget{
		url: func(area string) string { return "s3://" + bucket + "/" + area }, relay: relay,
		flags: []string{"--endpoint", "http://" + relay.address},
		files: func(area string) map[string]string {
			files := map[string]string{}
			for info := range client.ListObjects(t.Context(), bucket, minio.ListObjectsOptions{Prefix: area + "/", Recursive: true}) {
				testkit.Must(t, info.Err)
				if name := info.Key[len(area)+1:]; name[0] != '.' {
					object, err := client.GetObject(t.Context(), bucket, info.Key, minio.GetObjectOptions{})
					testkit.Must(t, err)
					data, err := io.ReadAll(object)
					testkit.Must(t, errors.Join(err, object.Close()))
					files[name] = string(data)
				}
			}
			return files
		},
		spoil: func(area, name, content string) {
			_, err := client.PutObject(t.Context(), bucket, area+"/"+name, strings.NewReader(content), int64(len(content)), minio.PutObjectOptions{DisableContentSha256: true})
			testkit.Must(t, err)
		},
	}
}

// A cuttingRelay passes TCP on to a server until its allowance is spent, and
// then cuts every connection until it is given another.
type cuttingRelay struct {
	address string
	active  sync.WaitGroup

	mu            sync.Mutex
	passed, limit int
	onCut         func()
}

func newCuttingRelay(t *testing.T, server string) *cuttingRelay {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	r := &cuttingRelay{address: listener.Addr().String()}
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := net.Dial("tcp", server)
			if err != nil {
				_ = near.Close()
				continue
			}
			// The server's end is read until it closes, which shows that it has done all that it was sent.
			r.mu.Lock()
			r.active.Go(func() {
				go func() { r.pass(far, near); _ = far.(*net.TCPConn).CloseWrite(); _ = near.Close() }()
				r.pass(near, far)
				_ = near.Close()
				_, _ = io.Copy(io.Discard, far)
				_ = far.Close()
			})
			r.mu.Unlock()
		}
	}()
	return r
}

// allow sets the allowance in bytes, 0 for no limit, and returns how many passed since the last.
func (r *cuttingRelay) allow(limit int, onCut func()) (passed int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	passed, r.passed, r.limit, r.onCut = r.passed, 0, limit, onCut
	return passed
}

func (r *cuttingRelay) pass(to, from net.Conn) {
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		r.mu.Lock()
		cut := r.limit > 0 && r.passed+n >= r.limit
		if cut {
			n = r.limit - r.passed
			r.onCut()
		}
		r.passed += n
		r.mu.Unlock()
		if _, writeErr := to.Write(buffer[:n]); cut || err != nil || writeErr != nil {
			return
		}
	}
}
