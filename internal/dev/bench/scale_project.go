package main

import (
	"fmt"
	"os"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A scaleProject is a story's project at one size. Its components are tiny, so that what grows with their number shows.
type scaleProject struct {
	*bench
	size int
	// dir holds the workspace, the cache and all that the commands write.
	dir  string
	root *testkit.Upstream
	pins []pin
	// spare is the URL of a repository that is no component yet.
	spare string
}

func (b *bench) newScaleProject(story scaleStory, size int) *scaleProject {
	own := *b
	p := &scaleProject{bench: &own, size: size, dir: fmt.Sprintf("scale-%s-%d", story.dir, size)}
	p.box = b.box.With("SCMPROJ_CACHE=" + b.box.Path(p.dir, "cache"))
	shared := p.box.EmptyUpstream(p.dir + "-spare")
	ids := shared.Import(
		testkit.Commit{Files: testkit.Files{"file": "one\n"}, Tags: []string{"v1.0.0"}},
		testkit.Commit{Files: testkit.Files{"file": "two\n"}, Tags: []string{"v1.1.0"}},
	)
	p.spare = shared.Dir
	var behind []pin
	for i := range size {
		name := fmt.Sprintf("part%05d", i)
		url := p.box.Path(testkit.RemoteDir, p.dir+"-"+name+".git")
		p.pins = append(p.pins, pin{name: name, path: "libs/" + name, url: url, id: ids[1]})
		if behind = append(behind, p.pins[i]); i < p.changing() {
			behind[i].id = ids[0]
			p.box.Check(os.CopyFS(url, os.DirFS(shared.Dir)))
		} else {
			p.box.Check(os.Symlink(shared.Dir, url))
		}
	}
	p.root = p.box.EmptyUpstream(p.dir)
	p.root.Import(testkit.Commit{Files: story.manifest(behind), Tags: []string{"before"}}, testkit.Commit{Files: story.manifest(p.pins)})
	p.box.Check(os.MkdirAll(p.box.Path(p.workspace()), 0o777))
	return p
}

// changing is how many components a change takes in: a tenth, so that changes grow with the project.
func (p *scaleProject) changing() int { return tenthOf(p.size) }

func tenthOf(size int) int { return max(size/10, 1) }

func (p *scaleProject) workspace() string { return p.dir + "/workspace" }

func (p *scaleProject) remove() { p.box.Check(os.RemoveAll(p.box.Path(p.dir))) }

// edit adds a line to a file in each of the components that change.
func (p *scaleProject) edit() { p.editFrom(0, p.changing()) }

func (p *scaleProject) editFrom(first, count int) {
	for _, c := range p.pins[first : first+count] {
		file := p.workspace() + "/" + c.path + "/file"
		p.box.Write(file, p.box.Read(file)+"more\n")
	}
}

// serveForge puts a forge before the upstreams for the rest of the story.
func (p *scaleProject) serveForge() {
	_, env := p.box.ServeForge()
	p.box = p.box.With(env...)
}
