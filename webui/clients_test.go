package webui

import (
	"bufio"
	"context"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/klauspost/compress/gzip"

	"tsuji/internal/testkit"
	"tsuji/survey/unit"
)

// pipes is a listener whose connections hold nothing, so that a client that does not read stalls at once.
type pipes chan net.Conn

func (p pipes) Accept() (net.Conn, error) {
	if conn, open := <-p; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func (p pipes) Close() error {
	close(p)
	return nil
}

func (pipes) Addr() net.Addr { return &net.TCPAddr{} }

func (p pipes) send(line, rest string) net.Conn {
	client, server := net.Pipe()
	p <- server
	_, _ = io.WriteString(client, line+" HTTP/1.1\r\nHost: localhost\r\n"+rest) // a failure shows in the reply
	return client
}

func heapInUse() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc + stats.StackInuse)
}

func officeHandler(t *testing.T) http.Handler {
	unit, err := unit.New(nil, t.TempDir())
	testkit.Must(t, err)
	return Options{}.Handler(unit)
}

func TestStalledClientsHoldLittleAndShutNobodyOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		listener, handler := make(pipes), officeHandler(t)
		go func() { _ = Serve(ctx, listener, handler) }()
		synctest.Wait()
		began, memory, goroutines := time.Now(), heapInUse(), runtime.NumGoroutine()
		slow, err := http.ReadResponse(bufio.NewReader(listener.send("GET /vendor/leaflet.js", "\r\n")), nil)
		testkit.Must(t, err)
		defer func() { _ = slow.Body.Close() }()
		for i := range 400 {
			listener.send("GET /vendor/leaflet.js", "\r\n")
			listener.send("GET /", "Cookie: "+strings.Repeat("x", 30<<10))
			listener.send("POST /api/v1/recording", "Content-Length: 9\r\n\r\n{")
			listener.send("POST /api/v1/import", "Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 99\r\n\r\n--b\r\n")
			if synctest.Wait(); i%20 == 0 && i < 80 {
				if _, err := io.CopyN(io.Discard, slow.Body, pieceBytes); err != nil {
					t.Fatalf("a client that keeps reading is cut off: %v", err)
				}
			}
		}
		held, more := heapInUse()-memory, runtime.NumGoroutine()-goroutines
		if t.Logf("1600 clients hold %d kB and %d goroutines", held>>10, more); held > 3*clientBudget/2 || more > 2*clientBudget/connectionBytes {
			t.Error("that is too much")
		}
		for _, line := range []string{"GET /", "GET /api/v1/status", "GET /api/v1/surveys", "POST /api/v1/reanalysis"} {
			reply, err := http.ReadResponse(bufio.NewReader(listener.send(line, "\r\n")), nil)
			testkit.Must(t, err)
			if _ = reply.Body.Close(); reply.StatusCode != http.StatusOK || time.Since(began) > 0 {
				t.Errorf("%s is answered with %s after %v", line, reply.Status, time.Since(began))
			}
		}
		time.Sleep(3 * time.Hour) // the uploads time out one after another
		if synctest.Wait(); runtime.NumGoroutine() > goroutines+10 {
			t.Errorf("%d goroutines never end", runtime.NumGoroutine()-goroutines)
		}
	})
}

func get(handler http.Handler, path, encodings string) *httptest.ResponseRecorder {
	r, w := httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil), httptest.NewRecorder()
	r.Header.Set("Accept-Encoding", encodings)
	handler.ServeHTTP(w, r)
	return w
}

func TestRepliesAreCompressedOnlyForThoseWhoAsk(t *testing.T) {
	handler := officeHandler(t)
	for encodings, packed := range map[string]bool{"": false, "br": false, "gzip;q=0.0": false, "br, GZIP": true, "gzip; q=0.5": true} {
		w := get(handler, "/api/v1/openapi.yaml", encodings)
		var body io.Reader = w.Body
		if packed {
			var err error
			body, err = gzip.NewReader(body)
			testkit.Must(t, err)
		}
		if text, err := io.ReadAll(body); err != nil || string(text) != string(openAPI) || packed != (w.Header().Get("Content-Encoding") == "gzip") {
			t.Errorf("%q gives %d bytes with %v: %v", encodings, len(text), w.Header(), err)
		}
	}
}

// The first load is a part of this, and webui/browser/budget.test.js counts it in Chromium.
func TestTheWholePageIsUnder300kBAsServed(t *testing.T) {
	handler, total := officeHandler(t), 0
	testkit.Must(t, fs.WalkDir(embedded, "page", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			w := get(handler, strings.TrimSuffix(strings.TrimPrefix(path, "page"), "index.html"), "gzip")
			if total += w.Body.Len(); w.Code != http.StatusOK {
				t.Errorf("%s: status %d", path, w.Code)
			}
		}
		return err
	}))
	if t.Logf("%d bytes", total); total >= 300_000 {
		t.Error("that is too much")
	}
}
