package main

import (
	"os"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A scaleStory is commands that follow each other on one kind of project.
type scaleStory struct {
	// kind is said before each command, and dir names the story's directories.
	kind, dir string
	manifest  func(pins []pin) testkit.Files
	steps     []scaleStep
}

// A scaleStep is one command. In its line ROOT and SPARE stand for URLs, and DIR for a directory of the story's own.
type scaleStep struct {
	line, remark string
	// A command that writes runs once. One that changes a server gets no Ctrl-C, as no copy is made of that.
	writes, changesServer bool
	before                func(*scaleProject)
}

func reads(line string) scaleStep  { return scaleStep{line: line} }
func writes(line string) scaleStep { return scaleStep{line: line, writes: true} }
func sends(line string) scaleStep  { return scaleStep{line: line, writes: true, changesServer: true} }

func (s scaleStep) that(remark string) scaleStep {
	s.remark = " " + remark
	return s
}

// after gives a step what prepares it, which is not timed.
func (s scaleStep) after(preparations ...func(*scaleProject)) scaleStep {
	s.before = func(p *scaleProject) {
		for _, prepare := range preparations {
			prepare(p)
		}
	}
	return s
}

func (s scaleStep) name(story scaleStory) string { return story.kind + "`" + s.line + "`" + s.remark }

// typing is the preparation of running command lines in the workspace.
func typing(lines ...string) func(*scaleProject) {
	return func(p *scaleProject) {
		for _, line := range lines {
			words := p.words(scaleStep{line: line})
			p.box.Must(p.workspace(), words[0], words[1:]...)
		}
	}
}

func scaleStories() []scaleStory {
	return []scaleStory{
		{dir: "own", manifest: subsetFiles, steps: append(everydaySteps(), rareSteps()...)},
		{kind: "submodules: ", dir: "submodules", manifest: gitmodules, steps: submoduleSteps()},
		{kind: "west: ", dir: "west", manifest: westFile, steps: westSteps()},
		{kind: "versions: ", dir: "versions", manifest: versionedFiles, steps: versionSteps()},
		{kind: "format v1: ", dir: "v1", manifest: oldFormatFiles, steps: []scaleStep{writes("migrate").after(typing("git clone ROOT ."))}},
	}
}

func everydaySteps() []scaleStep {
	edit := (*scaleProject).edit
	return []scaleStep{
		writes("clone ROOT ."), reads("checkout"), reads("status"), reads("list"), reads("snapshot"), reads("run true"), reads("grep two"),
		reads("log before.."), reads("describe --tags --dirty"), reads("fetch"), reads("update"), reads("publish --check"),
		writes("pull").after(typing("git reset --hard before", "git-scmproj checkout")), writes("undo").that("of it"), writes("redo"), reads("history"),
		writes("switch -c topic"), reads("diff").after(edit), writes("stage -A"), writes("unstage libs"),
		writes("stash push"), reads("stash list"), writes("stash apply"), writes("stash drop").after(typing("git-scmproj stash")), writes("stash pop"),
		writes("commit -a -m Work"), sends("publish"), reads("branch"),
		writes("switch main"), writes("cherry-pick topic"), writes("revert --no-edit HEAD"),
		writes("rebase main").after(typing("git-scmproj switch -c other --from origin/main"), edit, typing("git-scmproj commit -a -m Other")),
		writes("merge --no-edit --no-ff other").after(typing("git-scmproj switch main")), writes("branch -D other"),
	}
}

func rareSteps() []scaleStep {
	const first = "libs/part00000"
	edit := (*scaleProject).edit
	return []scaleStep{
		writes("add SPARE libs/spare --name spare").after(typing("git-scmproj switch topic")), writes("move spare libs/moved"),
		writes("override spare depth=1"), writes("remove spare"),
		writes("tag --all v2").after(typing("git checkout .")), writes("tag -d v2 --all"),
		writes("remote add fork DIR/{COMPONENT}"), reads("remote"), writes("remote remove fork"),
		writes("worktree add --subset tenth -b side DIR/side"), reads("worktree list"), writes("worktree remove DIR/side"),
		writes("install --hooks"), reads("hook post-merge 0"), writes("uninstall --hooks"), reads("trust --yes"), reads("doctor"), writes("gc --days 0"),
		reads("export --to west"), reads("export --to spdx"), writes("archive -o DIR/all.tar"), writes("mirror --subset tenth DIR/mirror"),
		sends("patch send "+first+" --name fix").after(typing("git -C "+first+" switch -c fix origin/main"), func(p *scaleProject) {
			p.box.Commit(p.workspace()+"/"+first, "Fix", testkit.Files{"fix": "fixed\n"})
		}),
		sends("patch request " + first + " fix --to tester@example.com"), reads("patch list"), writes("subscribe " + first + " main"),
		reads("patch inbox"), writes("patch sync"), writes("patch checkout " + first + " fix"), writes("patch check " + first + " fix --on main --test true"),
		writes("patch try " + first + " fix --test true"), writes("patch forget " + first + " --remote SPARE").after(typing("git-scmproj patch inbox " + first + " --remote SPARE")),
		sends("patch release " + first + " fix --to main"),
		writes("patch switch " + first + " fix --to main").after(typing("git -C " + first + " branch -m main main-old")),
		writes("unsubscribe " + first),
		writes("patch carry "+first).after(edit, typing("git -C "+first+" commit -a -m Carried")),
		sends("pr create").that("for a hundredth").after(typing("git-scmproj commit -a -m More", "git-scmproj switch -c review --from origin/main"),
			func(p *scaleProject) { p.editFrom(1, p.size/100) }, func(p *scaleProject) { p.box.Write(p.workspace()+"/notes", "reviewed\n") },
			typing("git-scmproj commit -A -m Review"), (*scaleProject).serveForge),
		reads("pr status"), writes("pr checkout 1"), sends("pr merge"),
		writes("init --scan").after(func(p *scaleProject) {
			for _, own := range []string{".git", ".bzrmeta"} {
				p.box.Check(os.RemoveAll(p.box.Path(p.workspace(), own)))
			}
		}, typing("git init")),
	}
}

func submoduleSteps() []scaleStep {
	return []scaleStep{
		writes("clone ROOT ."), reads("checkout"), reads("status"), writes("switch --detach before"),
		writes("commit -a -m Work").after(typing("git-scmproj switch main"), (*scaleProject).edit),
		writes("import"), writes("export --to gitmodules --apply").after(typing("git commit -m Convert")), writes("undo").that("of it"),
	}
}

func westSteps() []scaleStep {
	return []scaleStep{
		writes("clone --manifest west.yml ROOT ."), reads("checkout"), reads("status"),
		writes("commit -a -m Work").after((*scaleProject).edit), writes("import"),
	}
}

func versionSteps() []scaleStep {
	return []scaleStep{
		writes("resolve").after(typing("git clone ROOT .")), reads("resolve --check"), reads("graph"), reads("why part00000"), reads("info part00000"),
		reads("outdated"), writes("get spare --url SPARE"), sends("release 3.0.0").after(typing("git-scmproj commit -A -m Resolve", "git push")),
	}
}
