package loopback

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"net/url"
	"sync"
)

// A Fault is what a Proxy does with one connection.
type Fault string

// The faults. Those named for a status suit HTTP only.
const (
	Pass            Fault = "pass"
	Reset           Fault = "reset"
	Stall           Fault = "stall"
	ResetMidway     Fault = "reset-midway"
	StallMidway     Fault = "stall-midway"
	Forbidden       Fault = "403"
	TooManyRequests Fault = "429"
	// ComeBackLater is 429 with a Retry-After of an hour.
	ComeBackLater Fault = "429-for-an-hour"
	Unavailable   Fault = "503"
)

// Midway is how many bytes of the server's answers get through before a fault that comes midway.
const Midway = 16 << 10

var statusOf = map[Fault]int{
	Forbidden:       http.StatusForbidden,
	TooManyRequests: http.StatusTooManyRequests,
	ComeBackLater:   http.StatusTooManyRequests,
	Unavailable:     http.StatusServiceUnavailable,
}

// A Proxy stands before a server. Each connection meets the next of its faults; when none is left,
// connections pass.
type Proxy struct {
	*listener
	// URL is the server's, with the proxy's port.
	URL string

	server      string
	mutex       sync.Mutex
	faults      []Fault
	connections int
	open        int
}

// NewProxy starts a proxy for the URL of an HTTPServer or SSHServer.
func NewProxy(serverURL string, faults ...Fault) (*Proxy, error) {
	address, err := url.Parse(serverURL)
	if err != nil {
		return nil, err
	}
	if address.Hostname() != "127.0.0.1" {
		return nil, fmt.Errorf("%s is not on loopback", serverURL)
	}
	p := &Proxy{server: address.Host}
	if err := p.Plan(faults...); err != nil {
		return nil, err
	}
	if p.listener, err = listen(p.handle); err != nil {
		return nil, err
	}
	address.Host = p.address()
	p.URL = address.String()
	return p, nil
}

// Plan replaces the faults to come, and counts connections from zero again.
func (p *Proxy) Plan(faults ...Fault) error {
	for _, fault := range faults {
		switch fault {
		case Pass, Reset, Stall, ResetMidway, StallMidway, Forbidden, TooManyRequests, ComeBackLater, Unavailable:
		default:
			return fmt.Errorf("unknown fault %q", fault)
		}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.faults, p.connections = faults, 0
	return nil
}

// Connections returns how many connections have come since the faults were planned.
func (p *Proxy) Connections() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.connections
}

// Open returns how many connections have not ended yet.
func (p *Proxy) Open() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.open
}

func (p *Proxy) countOpen(more int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.open += more
}

func (p *Proxy) nextFault() Fault {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.connections++
	if p.connections > len(p.faults) {
		return Pass
	}
	return p.faults[p.connections-1]
}

func (p *Proxy) handle(ctx context.Context, client *net.TCPConn) {
	p.countOpen(1)
	defer p.countOpen(-1)
	switch fault := p.nextFault(); fault {
	case Pass:
		p.forward(ctx, client, math.MaxInt64, false)
	case Reset:
		_, _ = client.Read(make([]byte, 1)) // both git and ssh speak first
		_ = client.SetLinger(0)
	case Stall:
		_, _ = io.Copy(io.Discard, client)
	case ResetMidway:
		p.forward(ctx, client, Midway, false)
		_ = client.SetLinger(0)
	case StallMidway:
		p.forward(ctx, client, Midway, true)
	case Forbidden, TooManyRequests, ComeBackLater, Unavailable:
		if _, err := http.ReadRequest(bufio.NewReader(client)); err == nil {
			answer := http.Response{StatusCode: statusOf[fault], ProtoMajor: 1, ProtoMinor: 1, Close: true}
			if fault == ComeBackLater {
				answer.Header = http.Header{"Retry-After": {"3600"}}
			}
			_ = answer.Write(client)
		}
	}
}

// forward lets limit bytes of the server's answers through. With hold it then waits for the client to give up.
func (p *Proxy) forward(ctx context.Context, client net.Conn, limit int64, hold bool) {
	server, err := new(net.Dialer).DialContext(ctx, "tcp", p.server)
	if err != nil {
		return
	}
	defer server.Close()
	clientGone := make(chan struct{})
	go func() {
		defer close(clientGone)
		defer server.Close()
		_, _ = io.Copy(server, client)
	}()
	if _, err := io.CopyN(client, server, limit); err == nil && hold {
		<-clientGone
	}
}
