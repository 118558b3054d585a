package acceptance

import (
	"fmt"
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// givenPlace is a directory outside the workspace, in which the user may have a file already.
func (h *history) givenPlace() string {
	dir := h.box.Path(givenDir, h.newName("place"))
	if h.chance(3) {
		h.act(dir, userAction{"write", func(h *history, dir string) { h.writeWork(dir, pick(h, []string{"README.md", longFile})) }})
	}
	return dir
}

// playClone makes a further workspace, of any branch or tag.
func (h *history) playClone() {
	root := h.readRepository(h.remoteDir(rootName + ".git"))
	revision := pick(h, append(root.named("refs/heads/"), root.named("refs/tags/")...))
	h.runIn(".", "clone", "--branch", revision, h.rootURL(), h.givenPlace())
}

// playInit adopts a clone that the user made with plain git.
func (h *history) playInit() {
	name := h.newName("own")
	if h.git(workspaceDir, "clone", "--quiet", "file://"+h.remoteDir(h.util().urls[0]), name) {
		h.actIn(tree{h.box.Path(workspaceDir, name), gitSystem{}})
	}
	h.operate("init", "--scan")
}

func (h *history) util() *library { return h.libraries[len(h.libraries)-1] }

// playImport takes in a manifest of vcstool's, or a submodule with work in it.
func (h *history) playImport() {
	name, url := h.newName("imported"), "file://"+h.remoteDir(h.util().urls[0])
	if h.chance(2) {
		manifest := h.box.Path(stageDir, "more.repos")
		h.box.Write(manifest, fmt.Sprintf("repositories:\n  %s:\n    type: git\n    url: %s\n    version: %s\n", name, url, pick(h, h.util().revisions).id))
		h.operate("import", manifest)
	} else if h.git(workspaceDir, "submodule", "--quiet", "add", h.util().urls[0], name) {
		h.actIn(tree{h.box.Path(workspaceDir, name), gitSystem{}})
		h.importSubmodules()
	}
}

func (h *history) importSubmodules() bool {
	if h.chance(2) {
		h.git(workspaceDir, "commit", "--quiet", "--message", "Use submodules")
	}
	if h.chance(3) {
		h.commentOn(h.box.Path(workspaceDir), ".gitmodules")
	}
	return h.operate("import").done
}

// playExport goes to submodules and back.
func (h *history) playExport() {
	if h.chance(3) {
		h.commentOn(h.box.Path(workspaceDir), testkit.ConfigFile)
	}
	if !h.operate("export", "--to", "gitmodules", "--apply").done {
		return
	}
	h.userActs(h.random.IntN(3))
	if h.chance(3) && h.run("undo").done {
		return
	}
	if !h.importSubmodules() {
		h.changeProject(addComponent)
	}
}

// playMigrate has the user write the project in format v1 first.
func (h *history) playMigrate() {
	var config strings.Builder
	fmt.Fprintf(&config, "[PROJECT]\nNAME = %s\n", rootName)
	for _, e := range h.project() {
		system := strings.TrimPrefix(h.libraryOf(e).system.controlDir(), ".")
		fmt.Fprintf(&config, "\n# %s\n[component \"%s\"]\nVCS = %s\nRELPATH = %s\nBRANCH_URL = %s\n", h.newPiece(testkit.ConfigFile), e.name, system, e.path, e.url)
	}
	h.box.Write(path.Join(workspaceDir, testkit.ConfigFile), config.String())
	h.tell("# the project is now in format v1")
	h.operate("migrate")
}

func (h *history) someVersion() string { return fmt.Sprintf("1.%d", h.random.IntN(mainLine)) }

func (h *history) playGet() {
	h.operate(words("get util@"+h.someVersion()+" --url "+h.util().urls[0], h.oneOf("", "", "--force", "--rebase"))...)
}

// playResolve has the user ask for a version by hand.
func (h *history) playResolve() {
	h.changeProject(func(h *history, entries []entry, _ *entry) []entry {
		if indexOf(entries, "util") < 0 {
			entries = append(entries, entry{name: "util", path: "deps/util", url: h.util().urls[0]})
		}
		entries[indexOf(entries, "util")].settings = []string{"version = " + h.someVersion()}
		return entries
	})
	h.operate(words("resolve", h.oneOf("", "", "--force", "--keep"))...)
}

func (h *history) playInstall() { h.run(words("install", h.oneOf("", "--hooks", "--global"))...) }

func (h *history) playUninstall() { h.run(words("uninstall", h.oneOf("", "--hooks", "--global"))...) }

func (h *history) playRegistryInit() { h.run("registry", "init", h.givenPlace()) }

func (h *history) playInstallManual() { h.run("install-manual", h.givenPlace()) }

func (h *history) playDemo() { h.run("demo", h.givenPlace()) }
