package testkit

import (
	"os"

	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// ServeHTTP serves the sandbox's upstreams, as URL + "/NAME.git", until the test ends.
func (s *Sandbox) ServeHTTP(options loopback.HTTPOptions) *loopback.HTTPServer {
	s.t.Helper()
	options.Git, options.Env = Need(s.t, "git"), s.Env()
	server, err := loopback.ServeHTTP(s.Path(RemoteDir), options)
	s.Check(err)
	s.cleanup(server.Close)
	s.Config("protocol.http.allow", "always")
	return server
}

// ServeSSH serves the sandbox's upstreams, as URL + "/NAME.git", until the test ends. It sets
// core.sshCommand to a client that has the key and knows the host.
func (s *Sandbox) ServeSSH() *loopback.SSHServer {
	s.t.Helper()
	return s.ServeSSHWith(loopback.SSHOptions{})
}

// ServeSSHWith is ServeSSH with options, of which it fills in the paths.
func (s *Sandbox) ServeSSHWith(options loopback.SSHOptions) *loopback.SSHServer {
	s.t.Helper()
	Need(s.t, "ssh")
	keys, err := os.MkdirTemp(s.Home, "ssh")
	s.Check(err)
	options.Daemon, options.StateDir = Need(s.t, "sshd"), keys
	server, err := loopback.ServeSSH(s.Path(RemoteDir), options)
	s.Check(err)
	s.cleanup(server.Close)
	s.Config("protocol.ssh.allow", "always")
	s.Config("core.sshCommand", server.Command)
	return server
}

// Proxy stands before one of the sandbox's servers until the test ends.
func (s *Sandbox) Proxy(serverURL string, faults ...loopback.Fault) *loopback.Proxy {
	s.t.Helper()
	proxy, err := loopback.NewProxy(serverURL, faults...)
	s.Check(err)
	s.cleanup(proxy.Close)
	return proxy
}
