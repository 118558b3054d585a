package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// A transport is how the upstreams are reached.
type transport string

const (
	overFile transport = "file"
	overHTTP transport = "http"
	overSSH  transport = "ssh"
)

const (
	// movedPins is how many pins differ between a project's two revisions.
	movedPins = 5
	// filesPerCommit and filesPerDir give a component the shape of a small library.
	filesPerCommit, filesPerDir = 4, 20
)

// An upstream is a component's repository, with its last two commits.
type upstream struct {
	name          string
	previous, tip string
	// servedAs is its name on the server, if that is another.
	servedAs string
}

func (u upstream) repository() string { return cmp.Or(u.servedAs, u.name) }

// A componentSet is what one table of the benchmark is measured on.
type componentSet struct {
	// name starts the names of its root repositories and workspaces.
	name      string
	upstreams []upstream
	// via is how the workspaces were cloned in which the work that clones nothing is timed.
	via transport
}

// A pin is a component as a project lists it.
type pin struct {
	name, path, url, id string
}

// serve starts the server of all upstreams, present and to come.
func (b *bench) serve() {
	b.box.Config("protocol.file.allow", "always")
	b.server = b.box.ServeHTTP(loopback.HTTPOptions{Latency: b.latency})
	b.urls = map[transport]string{
		overFile: "file://" + b.box.Path(testkit.RemoteDir),
		overHTTP: b.server.URL,
	}
}

// usualSet returns the many small components, and makes them if need be.
func (b *bench) usualSet() componentSet {
	for len(b.upstreams) < b.components {
		b.upstreams = append(b.upstreams, b.generate(fmt.Sprintf("part%04d", len(b.upstreams)), b.files, b.commits))
	}
	return componentSet{name: "usual", upstreams: b.upstreams, via: overFile}
}

// generate makes a repository of text like source code, packed as on a server.
func (b *bench) generate(name string, files, commits int) upstream {
	random := rand.New(rand.NewPCG(uint64(len(b.upstreams)), 0))
	lines := func(count int) string {
		var text strings.Builder
		for range count {
			fmt.Fprintf(&text, "int value_%x = compute(%d);\n", random.Uint32(), random.IntN(1000))
		}
		return text.String()
	}
	path := func(i int) string { return fmt.Sprintf("src/dir%d/file%d.c", i/filesPerDir, i) }
	texts := make([]string, files)
	history := []testkit.Commit{{Message: "Start", Files: testkit.Files{}}}
	for i := range texts {
		texts[i] = lines(30)
		history[0].Files[path(i)] = texts[i]
	}
	for len(history) < commits {
		changed := testkit.Files{}
		for range filesPerCommit {
			i := random.IntN(files)
			texts[i] += lines(3)
			changed[path(i)] = texts[i]
		}
		history = append(history, testkit.Commit{Files: changed})
	}
	repository := b.box.EmptyUpstream(name)
	ids := repository.Import(history...)
	repository.Git("repack", "-q", "-a", "-d", "-f")
	return upstream{name: name, previous: ids[len(ids)-2], tip: ids[len(ids)-1]}
}

// pins lists upstreams at their tips, except that the first few may be a commit behind.
func (b *bench) pins(upstreams []upstream, via transport, behind int) []pin {
	pins := make([]pin, len(upstreams))
	for i, u := range upstreams {
		pins[i] = pin{name: u.name, path: "libs/" + u.name, url: b.urls[via] + "/" + u.repository() + ".git", id: u.tip}
		if i < behind {
			pins[i].id = u.previous
		}
	}
	return pins
}

// project makes a root repository for a tool and returns its URL. Its main branch has every
// component at its tip, and the tag "before" has the first few behind.
func (b *bench) project(name string, t tool, upstreams []upstream, via transport) string {
	name = projectName(name, t, via)
	if !b.box.Exists(testkit.RemoteDir + "/" + name + ".git") {
		b.box.EmptyUpstream(name).Import(
			testkit.Commit{Files: t.manifest(b.pins(upstreams, via, movedPins)), Tags: []string{"before"}},
			testkit.Commit{Files: t.manifest(b.pins(upstreams, via, 0))},
		)
	}
	return b.urls[via] + "/" + name + ".git"
}

// projectName is the name of a root's repository, and of the workspace that is its first checkout.
func projectName(name string, t tool, via transport) string {
	return name + "-" + t.dir + "-" + string(via)
}

// verify stops the benchmark unless each component in dir is at its pin, with its files.
func (b *bench) verify(dir string, pins []pin) {
	for _, p := range pins {
		status := b.box.Git(dir+"/"+p.path, "--no-optional-locks", "status", "--porcelain=v2", "--branch", "--untracked-files=no")
		if !strings.HasPrefix(status, "# branch.oid "+p.id) || strings.Count(status, "\n") != strings.Count(status, "\n#") {
			b.stop("%s/%s is not just %s:\n%s", dir, p.path, p.id, status)
		}
	}
}
