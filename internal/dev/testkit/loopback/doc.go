// Package loopback runs real git servers on 127.0.0.1 for tests and the benchmark: git
// http-backend, sshd, and a proxy that makes either of them fail.
package loopback
