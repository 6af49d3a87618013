package webui

import (
	"bytes"
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"
)

const (
	// laneWidth is how many replies of a kind are made at once.
	laneWidth = 2
	// leastCompressed is in bytes. A shorter reply fits one packet as it is.
	leastCompressed = 1200
	// leastCompressedJSON spares the live view's replies, which are many and small.
	leastCompressedJSON = 8 << 10
	// pieceBytes is how much a client must take within writePatience.
	pieceBytes    = 32 << 10
	writePatience = 2 * time.Minute
)

// A lane makes requests take turns, which bounds their memory and leaves a core to acquisition.
type lane chan struct{}

// through runs work when it is the request's turn, unless its client has left by then.
func (l lane) through(r *http.Request, work func()) {
	select {
	case l <- struct{}{}:
		defer func() { <-l }()
		work()
	case <-r.Context().Done():
		panic(http.ErrAbortHandler)
	}
}

// whole has a reply made and compressed before any of it is sent, in the lane that
// choose names, if any. A client that stops reading then holds nothing but the bytes.
func whole(h http.Handler, choose func(*http.Request) lane) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		reply := &draft{ResponseWriter: w}
		work := func() {
			h.ServeHTTP(reply, r)
			reply.compress(r)
		}
		if l := choose(r); l != nil {
			l.through(r, work)
		} else {
			work()
		}
		reply.send(r)
	})
}

// A draft is a reply that has not been sent.
type draft struct {
	http.ResponseWriter
	status int
	body   []byte
}

func (d *draft) WriteHeader(status int) { d.status = cmp.Or(d.status, status) }

func (d *draft) Write(data []byte) (int, error) {
	d.body = append(d.body, data...)
	return len(data), nil
}

// Unwrap lets a handler set the connection's deadlines.
func (d *draft) Unwrap() http.ResponseWriter { return d.ResponseWriter }

// compressor is shared, since each takes a megabyte.
var compressor struct {
	sync.Mutex
	*gzip.Writer
}

func (d *draft) compress(r *http.Request) {
	d.WriteHeader(http.StatusOK)
	d.Header().Add("Vary", "Accept-Encoding")
	least := leastCompressed
	if d.Header().Get("Content-Type") == "application/json" {
		least = leastCompressedJSON
	}
	if d.status != http.StatusOK || len(d.body) < least || !acceptsGzip(r) {
		return
	}
	compressor.Lock()
	defer compressor.Unlock()
	if compressor.Writer == nil {
		compressor.Writer = gzip.NewWriter(nil)
	}
	packed := bytes.NewBuffer(make([]byte, 0, len(d.body)/2))
	compressor.Reset(packed)
	_, _ = compressor.Write(d.body) // a buffer takes everything
	_ = compressor.Close()
	d.body = packed.Bytes()
	d.Header().Set("Content-Encoding", "gzip")
	d.Header().Del("Accept-Ranges") // they would count the plain bytes
}

func acceptsGzip(r *http.Request) bool {
	for coding := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if name, weight, weighted := strings.Cut(strings.ReplaceAll(coding, " ", ""), ";q="); strings.EqualFold(name, "gzip") {
			return !weighted || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}

func (d *draft) send(r *http.Request) {
	if len(d.body) > 0 { // or it may answer HEAD, with the length of what GET would send
		d.Header().Set("Content-Length", strconv.Itoa(len(d.body)))
	}
	d.ResponseWriter.WriteHeader(d.status)
	for piece := range slices.Chunk(d.body, pieceBytes) {
		if _, err := sendPiece(d.ResponseWriter, r, piece, cap(d.body)); err != nil {
			return // a browser that has left needs no answer
		}
	}
}

// sendPiece writes part of a reply that holds so many bytes of memory meanwhile.
func sendPiece(w http.ResponseWriter, r *http.Request, piece []byte, holding int) (int, error) {
	moved(r, holding)
	// A long recording over poor Wi-Fi outlasts the server's limit for a whole reply.
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(writePatience)) // that limit then stands
	return w.Write(piece)
}
