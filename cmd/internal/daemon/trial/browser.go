package trial

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"path"
	"regexp"
	"strings"
	"time"

	"tsuji/survey/recording"
	"tsuji/survey/unit"
)

// LivePause is how long the page waits between rounds while it shows a recording.
// webui/browser/budget.test.js holds a real Chromium to this and to the requests of Look.
const LivePause = 500 * time.Millisecond

// A Browser asks a unit for what the page asks for, over a connection of its own and compressed.
type Browser struct {
	address string
	client  *http.Client
	// from is the end of the traces that it has, and analysed that of the live result, in seconds.
	from, analysed float64
}

// NewBrowser returns one for a Unit's address. Close it after use.
func NewBrowser(address string) *Browser {
	return &Browser{address: address, client: &http.Client{Transport: &http.Transport{}}, analysed: -1}
}

// Close ends its connections.
func (b *Browser) Close() { b.client.CloseIdleConnections() }

// Call sends a request such as "GET /api/v1/status", and decodes the reply into a value unless that is nil.
func (b *Browser) Call(request, body string, into any) ([]byte, error) {
	method, target, _ := strings.Cut(request, " ")
	r, err := http.NewRequest(method, "http://"+b.address+target, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	response, err := b.client.Do(r)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }() // it was only read
	reply, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s: %s", request, response.Status, reply)
	} else if err == nil && into != nil {
		err = json.Unmarshal(reply, into)
	}
	return reply, err
}

// reference finds the files that the page's own files name, other than those that are loaded on demand.
var reference = regexp.MustCompile(`(?m)(?:^import .* from |href=|src=)"([\w./]+)"`)

// Load fetches the page, and all that it needs to start.
func (b *Browser) Load() error { return b.load("/", map[string]bool{}) }

func (b *Browser) load(file string, loaded map[string]bool) error {
	loaded[file] = true
	text, err := b.Call("GET "+file, "", nil)
	for _, match := range reference.FindAllSubmatch(text, -1) {
		if next := path.Join(path.Dir(file), string(match[1])); err == nil && !loaded[next] {
			err = b.load(next, loaded)
		}
	}
	return err
}

// Record starts a survey of an L with legs of 10 m, and returns its folder's name.
func (b *Browser) Record(seconds float64) (folder string, err error) {
	var started struct{ Folder string }
	b.from, b.analysed = 0, -1
	_, err = b.Call("POST /api/v1/recording", fmt.Sprintf(`{"legs": {"a": 10, "b": 10, "angle": 90}, "duration": %g}`, seconds), &started)
	return started.Folder, err
}

// Look is one round of the live view: the status, the new samples, and the
// result if that has changed. It returns nil once nothing is being recorded.
func (b *Browser) Look() (*recording.Progress, error) {
	var status unit.Status
	if _, err := b.Call("GET /api/v1/status", "", &status); err != nil || status.Recording == nil {
		return nil, err
	}
	var traces *recording.Traces
	_, err := b.Call(fmt.Sprintf("GET /api/v1/recording/traces?from=%.3f", b.from), "", &traces)
	if traces != nil {
		b.from = traces.Start + float64(len(traces.Channels[0].Samples))/traces.Rate
	}
	if now := status.Recording; err == nil && now.Analysed != b.analysed {
		b.analysed = now.Analysed
		_, err = b.Call("GET /api/v1/surveys/"+now.Folder, "", nil)
	}
	return status.Recording, err
}

// Stall opens a connection that stops in the nth of several ways, round and round: within its request or
// its upload, or without reading replies that are more than its socket holds. Folder names a stored survey.
func Stall(address, folder string, n int) (net.Conn, error) {
	request := func(line string) string { return line + " HTTP/1.1\r\nHost: localhost\r\n" }
	unread := func(target string, count int) string { return strings.Repeat(request("GET "+target)+"\r\n", count) }
	ways := []string{
		request("GET /api/v1/status") + "Accept: appl",
		unread("/api/v1/recording/traces", 20),
		request("POST /api/v1/recording") + "Content-Length: 100\r\n\r\n{",
		unread("/api/v1/surveys/"+folder+"/zip", 20),
		unread("/api/v1/surveys/"+folder, 20),
		request("POST /api/v1/import") + "Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 1000\r\n\r\n--b\r\n",
		unread("/vendor/leaflet.js", 20),
	}
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return nil, err
	}
	_ = conn.(*net.TCPConn).SetReadBuffer(4 << 10) // or the replies fill a larger one
	_, err = io.WriteString(conn, ways[n%len(ways)])
	return conn, err
}
