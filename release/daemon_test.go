//go:build acceptance

package release

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"tsuji/internal/testkit"
)

const (
	apiPrefix = "/api/v1"
	// patience is far more than any request or background job needs on a busy machine.
	patience     = 2 * time.Minute
	pollInterval = 50 * time.Millisecond
)

// A daemon is a program that serves on a free port of loopback.
type daemon struct {
	t   *testing.T
	cmd *exec.Cmd
	log bytes.Buffer
	// greeting is the JSON that it printed as it started.
	greeting any
}

// A reply is a daemon's answer. Its document is nil unless the body is JSON.
type reply struct {
	status    int
	mediaType string
	body      []byte
	document  any
}

// start runs a command line in dir, until stop is called or the test ends.
func (tr *tree) start(t *testing.T, dir, line string) *daemon {
	t.Helper()
	d := &daemon{t: t, cmd: exec.Command(tr.program(t), strings.Fields(line+" --json --listen 127.0.0.1:0")...)}
	d.cmd.Dir = dir
	d.cmd.Stderr = &d.log
	stdout, err := d.cmd.StdoutPipe()
	testkit.Must(t, err)
	testkit.Must(t, d.cmd.Start())
	t.Cleanup(d.stop)
	if err := json.NewDecoder(stdout).Decode(&d.greeting); err != nil {
		d.stop()
		t.Fatalf("tsuji %s did not start: %v", line, err)
	}
	return d
}

func (d *daemon) stop() {
	if d.cmd.ProcessState != nil {
		return
	}
	_ = d.cmd.Process.Signal(os.Interrupt) // Wait tells if it had ended already
	overdue := time.AfterFunc(patience, func() { _ = d.cmd.Process.Kill() })
	defer overdue.Stop()
	if err := d.cmd.Wait(); err != nil {
		d.t.Errorf("%s: %v: %s", d.cmd, err, &d.log)
	}
}

// send makes a request for a path from the server's root. It follows no redirection.
func (d *daemon) send(method, path, contentType, body string) reply {
	d.t.Helper()
	address, _ := lookUp(d.greeting, "url").(string)
	request, err := http.NewRequest(method, strings.TrimSuffix(address, "/")+path, strings.NewReader(body))
	testkit.Must(d.t, err)
	request.Header.Set("Content-Type", contentType)
	client := http.Client{Timeout: patience, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	testkit.Must(d.t, err)
	r := reply{status: response.StatusCode}
	r.body, err = io.ReadAll(response.Body)
	testkit.Must(d.t, errors.Join(err, response.Body.Close()))
	r.mediaType, _, _ = mime.ParseMediaType(response.Header.Get("Content-Type")) // a reply without a body has none
	if strings.HasSuffix(r.mediaType, "json") {
		r.document = decode(d.t, r.body)
	}
	return r
}

// get returns the JSON of a path of the API.
func (d *daemon) get(path string) any {
	d.t.Helper()
	r := d.send(http.MethodGet, apiPrefix+path, "", "")
	if r.status != http.StatusOK {
		d.t.Fatalf("GET %s: status %d: %s", path, r.status, r.body)
	}
	return r.document
}

// await asks for a path of the API until its JSON meets a condition.
func (d *daemon) await(path string, met func(document any) bool) {
	d.t.Helper()
	deadline := time.Now().Add(patience)
	for !met(d.get(path)) {
		if time.Now().After(deadline) {
			d.t.Fatalf("GET %s is still %v after %v", path, d.get(path), patience)
		}
		time.Sleep(pollInterval)
	}
}
