package webui

import (
	"container/list"
	"context"
	"crypto/tls"
	"net"
	"net/http"
	"sync"
)

const (
	// clientBudget is the memory that all connections together may hold, in bytes.
	clientBudget = 12 << 20
	// connectionBytes allows for a connection's goroutine, its buffers and the longest header.
	connectionBytes = 48 << 10
	// socketBytes limits what the kernel holds for a client that does not read. It is ample for Wi-Fi.
	socketBytes = 128 << 10
)

// clients keeps connections within clientBudget. It makes room by closing those that
// have stood still for longest, so that no number of stalled ones shuts a browser out.
type clients struct {
	mu     sync.Mutex
	byConn map[net.Conn]*client
	queue  list.List // the one that moved last is at the back
	held   int
}

// A client is one connection.
type client struct {
	all    *clients
	conn   net.Conn
	cancel context.CancelFunc // its requests
	place  *list.Element
	bytes  int
}

type clientKey struct{}

// admit is an http.Server's ConnContext.
func (all *clients) admit(ctx context.Context, conn net.Conn) context.Context {
	c := &client{all: all, conn: conn}
	ctx, c.cancel = context.WithCancel(ctx)
	if tcp, ok := socket(conn).(*net.TCPConn); ok {
		_ = tcp.SetWriteBuffer(socketBytes) // or the system's own limit stands
	}
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.byConn == nil {
		all.byConn = map[net.Conn]*client{}
	}
	all.byConn[conn], c.place = c, all.queue.PushBack(c)
	all.charge(c, 0)
	return context.WithValue(ctx, clientKey{}, c)
}

// follow is an http.Server's ConnState.
func (all *clients) follow(conn net.Conn, state http.ConnState) {
	all.mu.Lock()
	defer all.mu.Unlock()
	switch c := all.byConn[conn]; {
	case c == nil: // it has been closed to make room
	case state == http.StateClosed || state == http.StateHijacked:
		all.forget(c)
	default:
		all.charge(c, 0)
	}
}

// moved notes that a request's client is at work, and how many bytes its reply holds meanwhile.
func moved(r *http.Request, holding int) {
	c, ok := r.Context().Value(clientKey{}).(*client)
	if !ok {
		return // it has come through another server than Serve's
	}
	c.all.mu.Lock()
	defer c.all.mu.Unlock()
	if c.all.byConn[c.conn] == c {
		c.all.charge(c, holding)
	}
}

func (all *clients) charge(c *client, holding int) {
	bytes := connectionBytes + min(holding, clientBudget/2) // one huge reply must not end all others
	all.held, c.bytes = all.held+bytes-c.bytes, bytes
	for all.queue.MoveToBack(c.place); all.held > clientBudget; {
		stillest := all.queue.Front().Value.(*client)
		all.forget(stillest)
		conn := socket(stillest.conn) // closing TLS would wait to say goodbye
		if tcp, ok := conn.(*net.TCPConn); ok {
			_ = tcp.SetLinger(0) // or the kernel would go on holding what is unsent
		}
		_ = conn.Close() // nobody is listening
	}
}

func (all *clients) forget(c *client) {
	c.cancel()
	delete(all.byConn, c.conn)
	all.queue.Remove(c.place)
	all.held -= c.bytes
}

func socket(conn net.Conn) net.Conn {
	if secure, ok := conn.(*tls.Conn); ok {
		return secure.NetConn()
	}
	return conn
}
