package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// serveSSH starts sshd, and returns the files in which git notes each command that it runs there, and sshd each login.
func (b *bench) serveSSH() (trace, logins string) {
	server := b.box.ServeSSH()
	b.urls[overSSH] = server.URL
	home := filepath.Dir(server.KnownHosts)
	// Tests choose a cheap key exchange. Users pay for the default.
	settings := filepath.Join(home, "ssh_config")
	b.box.Write(settings, regexp.MustCompile(`(?m)^KexAlgorithms .*\n`).ReplaceAllString(b.box.Read(settings), ""))
	trace = filepath.Join(home, "trace")
	b.box.Git(".", "config", "--file", filepath.Join(home, ".gitconfig"), "trace2.normalTarget", trace)
	return trace, server.Log
}

func (m match) updatingOverSSH() timings {
	trace, logins := m.serveSSH()
	set := componentSet{name: m.set.name, upstreams: m.set.upstreams, via: overSSH}
	times := m.inTurn(m.runs, func(t tool) time.Duration {
		dir := m.cloneOf(set, t)
		m.box.Write(trace, "")
		m.box.Write(logins, "")
		took := m.time(dir, t.lines(m.work)...)
		fmt.Fprintf(m.log, "  logins of %s: %d\n", t.name, strings.Count(m.box.Read(logins), "Accepted publickey"))
		served := m.box.Read(trace)
		for _, u := range set.upstreams {
			if !strings.Contains(served, "/"+u.repository()+".git") {
				m.stop("%s did not ask for news of %s", t.name, u.name)
			}
		}
		return took
	})
	for _, t := range m.tools {
		root := pin{path: t.root, id: m.box.EmptyUpstream(projectName(set.name, t, overSSH)).Rev("main")}
		m.verify(m.cloneOf(set, t), append(m.pins(set.upstreams, overSSH, 0), root))
	}
	return times
}
