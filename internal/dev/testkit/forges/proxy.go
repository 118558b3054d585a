package forges

import (
	"bytes"
	"io"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"sync/atomic"
)

// A Request is one that a server has answered. Its Path is unescaped, and has no query.
type Request struct{ Method, Path, Authorization string }

// A Proxy stands before a forge, so that a test can act between a request and its answer.
type Proxy struct {
	// URL takes the place of the forge's.
	URL string

	server    *http.Server
	transport *http.Transport
	watcher   atomic.Pointer[func(Request)]
}

// StartProxy passes git's requests and the API's on to the server at the URL target.
func StartProxy(target string) (*Proxy, error) {
	address, err := url.Parse(target)
	if err != nil {
		return nil, err
	}
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	p := &Proxy{URL: "http://" + socket.Addr().String(), transport: &http.Transport{DisableCompression: true}}
	p.server = &http.Server{Handler: &httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(address)
			// The links that the server makes then lead through the proxy too.
			r.Out.Host = r.In.Host
		},
		Transport:      p.transport,
		ModifyResponse: p.holdBack,
		// The default would log each client that a test kills.
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			http.Error(w, err.Error(), http.StatusBadGateway)
		},
	}}
	go func() { _ = p.server.Serve(socket) }()
	return p, nil
}

// Watch has watcher called after the server has answered each request, and before the client gets the answer. It
// replaces the one before, and nil is none. Parallel requests call it in parallel, and it may make requests itself.
func (p *Proxy) Watch(watcher func(Request)) { p.watcher.Store(&watcher) }

// holdBack reads all of an answer first, because the headers of one to a push come before the refs have moved.
func (p *Proxy) holdBack(answer *http.Response) error {
	body, err := io.ReadAll(answer.Body)
	if err != nil {
		return err
	}
	answer.Body.Close()
	answer.Body = io.NopCloser(bytes.NewReader(body))
	if watcher, asked := p.watcher.Load(), answer.Request; watcher != nil && *watcher != nil {
		(*watcher)(Request{Method: asked.Method, Path: asked.URL.Path, Authorization: asked.Header.Get("Authorization")})
	}
	return nil
}

// Close stops the proxy, and leaves the server running.
func (p *Proxy) Close() {
	p.server.Close()
	p.transport.CloseIdleConnections()
}
