package loopback

import (
	"bytes"
	"cmp"
	"io"
	"log"
	"net/http"
	"net/http/cgi"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"
)

// HTTPOptions set up an HTTPServer. The zero value lets anyone fetch and push.
type HTTPOptions struct {
	// Latency is added to each request.
	Latency time.Duration
	// User and Password, if set, are asked of every request.
	User, Password string
	// ReadOnly refuses pushes.
	ReadOnly bool
	// IsDumb serves the files as they are. A repository then needs git update-server-info.
	IsDumb bool
	// Git is the program to run, and Env is its environment.
	Git string
	Env []string
}

// An HTTPServer runs git http-backend. It allows partial clones, and serves git-lfs.
type HTTPServer struct {
	// URL stands for the served directory, and has no final slash.
	URL string

	root    string
	options HTTPOptions
	server  *http.Server

	// answering is held for reading by each request.
	answering sync.RWMutex

	mutex    sync.Mutex
	requests []string
}

// ServeHTTP serves the repositories below root.
func ServeHTTP(root string, options HTTPOptions) (*HTTPServer, error) {
	var err error
	if options.Git, err = exec.LookPath(cmp.Or(options.Git, "git")); err != nil {
		return nil, err
	}
	socket, err := freeSocket()
	if err != nil {
		return nil, err
	}
	s := &HTTPServer{URL: "http://" + socket.Addr().String(), root: root, options: options}
	s.server = &http.Server{Handler: http.HandlerFunc(s.handle), ReadHeaderTimeout: time.Minute}
	go func() { _ = s.server.Serve(socket) }()
	return s, nil
}

// Close stops the server, and waits for its git. That may still be writing for a client that was killed.
func (s *HTTPServer) Close() {
	s.server.Close()
	s.answering.Lock()
	defer s.answering.Unlock()
}

// TakeRequests returns the requests since the last call, each as "GET /path?query".
func (s *HTTPServer) TakeRequests() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	requests := s.requests
	s.requests = nil
	return requests
}

func (s *HTTPServer) handle(w http.ResponseWriter, r *http.Request) {
	s.answering.RLock()
	defer s.answering.RUnlock()
	s.mutex.Lock()
	s.requests = append(s.requests, r.Method+" "+r.URL.RequestURI())
	s.mutex.Unlock()
	time.Sleep(s.options.Latency)

	if user, password, _ := r.BasicAuth(); s.options.User != "" && (user != s.options.User || password != s.options.Password) {
		w.Header().Set("WWW-Authenticate", `Basic realm="git"`)
		http.Error(w, "who are you?", http.StatusUnauthorized)
		return
	}
	if s.options.IsDumb {
		http.FileServer(http.Dir(s.root)).ServeHTTP(w, r)
		return
	}
	// CGI needs the length first, and git sends large requests in chunks.
	body, err := io.ReadAll(r.Body)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	if repo, request, isLFS := strings.Cut(r.URL.Path, "/info/lfs/"); isLFS {
		s.handleLFS(w, r, repo, request, body)
		return
	}
	r.Body, r.ContentLength, r.TransferEncoding = io.NopCloser(bytes.NewReader(body)), int64(len(body)), nil
	s.backend(r.Header.Get("Git-Protocol")).ServeHTTP(w, r)
}

func (s *HTTPServer) backend(protocol string) http.Handler {
	push := "http.receivepack=true"
	if s.options.ReadOnly {
		push = "http.receivepack=false"
	}
	return &cgi.Handler{
		Path:   s.options.Git,
		Args:   []string{"-c", push, "-c", "uploadpack.allowFilter=true", "http-backend"},
		Env:    slices.Concat(s.options.Env, []string{"GIT_PROJECT_ROOT=" + s.root, "GIT_HTTP_EXPORT_ALL=1", "GIT_PROTOCOL=" + protocol}),
		Stderr: io.Discard,
		Logger: log.New(io.Discard, "", 0),
	}
}
