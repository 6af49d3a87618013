//go:build acceptance

package acceptance

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"tsuji/internal/testkit"
)

// sshInto starts OpenSSH on loopback, and returns an ssh command that knows it as "unit".
func sshInto(t *testing.T, root scratchRoot) string {
	keys := scratchRoot{t, t.TempDir()}
	for _, name := range []string{"host", "user"} {
		succeed(t, "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", keys.path(name))
	}
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	testkit.Must(t, err)
	keys.write("known", "unit "+keys.read("host.pub"))
	keys.write("client", fmt.Sprintf("HostName 127.0.0.1\nPort %d\nHostKeyAlias unit\nBatchMode yes\nIdentitiesOnly yes\nIdentityFile %s\nUserKnownHostsFile %s\n",
		listener.Addr().(*net.TCPAddr).Port, keys.path("user"), keys.path("known")))
	// DPKG_ROOT keeps dpkg off this machine even if the script under test loses its options.
	keys.write("server", fmt.Sprintf("HostKey %s\nAuthorizedKeysFile %s\nStrictModes no\nAuthenticationMethods publickey\nSetEnv DPKG_ROOT=%s\n",
		keys.path("host"), keys.path("user.pub"), root.dir))
	_ = os.MkdirAll("/run/sshd", 0o755) // only root's server needs it

	var running sync.WaitGroup
	running.Go(func() {
		for {
			connection, err := listener.AcceptTCP()
			if err != nil {
				return
			}
			socket, _ := connection.File() // without it, ssh fails
			server := exec.Command("/usr/sbin/sshd", "-i", "-e", "-f", keys.path("server"))
			server.Stdin, server.Stdout, server.Stderr = socket, socket, t.Output()
			_, _, _ = server.Run(), socket.Close(), connection.Close()
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		running.Wait()
	})
	return "ssh -F " + keys.path("client")
}

func TestMakeDeployInstallsAndUpgradesOverSSH(t *testing.T) {
	r := newScratchRoot(t)
	deploy := []string{"make", "-C", "..", "deploy", "HOST=unit", "SSH=" + sshInto(t, r), "DESTDIR=" + r.dir, "DIST=" + t.TempDir()}
	testkit.Says(t, succeed(t, append(deploy, "VERSION=v0.9.0")...), "tsuji version v0.9.0")

	r.write("etc/tsuji/tsuji.toml", "source = 'sim'\n")
	succeed(t, r.inside("/usr/bin/tsuji", "simulate", "--duration", "30", "--out", filepath.Join("/var/lib/tsuji/surveys", "first"))...)
	state := r.state()
	testkit.Says(t, succeed(t, append(deploy, "VERSION=v1.0.0")...), "(1.0.0) over (0.9.0)", "tsuji version v1.0.0")
	if r.state() != state || r.read("etc/tsuji/tsuji.toml") != "source = 'sim'\n" {
		t.Error("the upgrade touched the data or the configuration")
	}
}
