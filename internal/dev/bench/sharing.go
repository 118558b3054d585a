package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A desk is a tool's workspace for publishing and pulling, over HTTP. The first few components change,
// so it has its own copies of their upstreams, and the other rows see nothing of it.
type desk struct {
	dir  string
	set  componentSet
	root *testkit.Upstream
	// changing are those copies.
	changing []*testkit.Upstream
}

// desk returns a tool's desk, with the tips that its upstreams have now, and makes it if need be.
func (m match) desk(t tool) desk {
	d := desk{set: componentSet{name: "desk", upstreams: slices.Clone(m.set.upstreams), via: overHTTP}}
	for i := range min(movedPins, len(d.set.upstreams)) {
		u := &d.set.upstreams[i]
		u.servedAs = u.name + "-" + t.dir
		if !m.box.Exists(testkit.RemoteDir + "/" + u.servedAs + ".git") {
			m.box.Git(testkit.RemoteDir, "clone", "--quiet", "--bare", "--template=", u.name+".git", u.servedAs+".git")
		}
		d.changing = append(d.changing, m.box.EmptyUpstream(u.servedAs))
		u.tip = d.changing[i].Rev("main")
	}
	d.dir = m.cloneOf(d.set, t)
	d.root = m.box.EmptyUpstream(d.dir)
	return d
}

// verifyInStep stops the benchmark unless the root and the first few components are at their servers' tips, with nothing uncommitted.
func (m match) verifyInStep(t tool, components int) {
	d := m.desk(t)
	pins := m.pins(d.set.upstreams[:min(components, len(d.set.upstreams))], overHTTP, 0)
	m.verify(d.dir, append(pins, pin{path: t.root, id: d.root.Rev("main")}))
}

// newText is a file's text that no commit has had, so that no cache can hold it.
func (b *bench) newText() string {
	b.edits++
	return fmt.Sprintf("int edit_%d = compute(%[1]d);\n", b.edits)
}

const editedFile = "src/edited.c"

func (m match) publishing() timings {
	return m.inTurn(m.quickRuns, func(t tool) time.Duration {
		d := m.desk(t)
		var paths []string
		for _, p := range m.pins(d.set.upstreams[:len(d.changing)], overHTTP, 0) {
			m.box.Git(d.dir+"/"+p.path, "checkout", "--quiet", "-B", "main")
			m.box.Commit(d.dir+"/"+p.path, "Edit", testkit.Files{editedFile: m.newText()})
			paths = append(paths, p.path)
		}
		m.time(d.dir, t.lines(snapshot)...)
		m.box.Git(d.dir, "commit", "--quiet", "--all", "--message", "Move the pins")
		took := m.time(d.dir, forEach(paths, t.lines(m.work))...)
		m.verifyInStep(t, movedPins)
		return took
	})
}

// forEach repeats the lines that have EACH, for each path.
func forEach(paths, lines []string) []string {
	var all []string
	for _, line := range lines {
		if !strings.Contains(line, "EACH") {
			all = append(all, line)
			continue
		}
		for _, path := range paths {
			all = append(all, strings.Replace(line, "EACH", path, 1))
		}
	}
	return all
}

func (m match) publishingNothing() timings {
	most := 0
	times := m.inTurn(m.quickRuns, func(t tool) time.Duration {
		d := m.desk(t)
		m.server.TakeRequests()
		took := m.time(d.dir, t.lines(m.work)...)
		if t.isOurs() {
			most = max(most, len(m.requestsToComponents(d.set, t)))
		}
		return took
	})
	for _, t := range m.tools {
		m.verifyInStep(t, movedPins)
	}
	m.counts = append(m.counts, figure{name: "publish, nothing to push: requests to components", value: strconv.Itoa(most), target: "0", isMet: most == 0})
	return times
}

// pulling times a pull after a colleague has published new commits in that many components.
func pulling(moved int) func(match) timings {
	return func(m match) timings {
		times := m.inTurn(m.quickRuns, func(t tool) time.Duration {
			d := m.desk(t)
			if moved == 0 {
				return m.time(d.dir, t.lines(m.work)...)
			}
			for i, component := range d.changing[:min(moved, len(d.changing))] {
				d.set.upstreams[i].tip = component.Import(testkit.Commit{Files: testkit.Files{editedFile: m.newText()}, Time: time.Now()})[0]
			}
			d.root.Import(testkit.Commit{Message: "Move the pins", Files: t.manifest(m.pins(d.set.upstreams, overHTTP, 0)), Time: time.Now()})
			took := m.time(d.dir, t.lines(m.work)...)
			m.verifyInStep(t, moved)
			return took
		})
		for _, t := range m.tools {
			m.verifyInStep(t, len(m.set.upstreams))
		}
		return times
	}
}
