package main

import (
	"fmt"
	"os/exec"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A tool is ours or a peer, with the command lines that do each kind of work.
type tool struct {
	name string
	// dir is a short name for its directories, and root the place of the root's repository in a workspace.
	dir, root string
	version   string
	manifest  func(pins []pin) testkit.Files
	// clone runs in an empty directory, with URL standing for the root's.
	clone                            []string
	checkout, status, snapshot, each string
}

func ours() tool {
	return tool{
		name: "git-scmproj", dir: "scmproj", root: ".", manifest: projectFiles,
		clone:    []string{"git scmproj clone URL ."},
		checkout: "git scmproj checkout", status: "git scmproj status", snapshot: "git scmproj snapshot", each: "git scmproj run true",
	}
}

func submodule() tool {
	return tool{
		name: "submodule", dir: "submodule", root: ".", version: "git --version", manifest: gitmodules,
		clone:    []string{"git clone --recurse-submodules --jobs 8 URL ."},
		checkout: "git submodule update --jobs 8", status: "git status", snapshot: "git add --update", each: "git submodule foreach true",
	}
}

func peers() []tool {
	return []tool{submodule(), {
		name: "vcstool", dir: "vcstool", root: ".", version: "vcs --version", manifest: reposFile,
		clone:    []string{"git clone URL .", "vcs import -w8 --input project.repos"},
		checkout: "vcs import -w8 --input project.repos", status: "vcs status -w8 libs", snapshot: "vcs export -w8 --exact libs",
		// vcstool runs only git's commands.
		each: "vcs custom -w8 libs --args version",
	}, {
		name: "west", dir: "west", root: "manifest", version: "west --version", manifest: westFile,
		clone:    []string{"west init -m URL .", "west update"},
		checkout: "west update", status: "west status", snapshot: "west manifest --freeze", each: "west forall -c true",
	}}
}

// installedTools lists the peers that are on the PATH, and then ours.
func (b *bench) installedTools() []tool {
	var tools []tool
	for _, peer := range peers() {
		program, _, _ := strings.Cut(peer.version, " ")
		if _, err := exec.LookPath(program); err != nil {
			fmt.Fprintf(b.log, "%s is left out: %s is not on the PATH\n", peer.name, program)
		} else if b.peers {
			tools = append(tools, peer)
		}
	}
	return append(tools, ours())
}

func projectFiles(pins []pin) testkit.Files {
	components := make([]testkit.Component, len(pins))
	for i, p := range pins {
		components[i] = testkit.Component{Name: p.name, Path: p.path, URL: p.url, Pin: p.id}
	}
	return testkit.ProjectFiles(components...)
}

func gitmodules(pins []pin) testkit.Files {
	files := testkit.Files{".gitmodules": entries(pins, "[submodule %[1]q]\n\tpath = %[2]s\n\turl = %[3]s\n")}
	for _, p := range pins {
		files[p.path] = testkit.Gitlink(p.id)
	}
	return files
}

func reposFile(pins []pin) testkit.Files {
	return testkit.Files{"project.repos": "repositories:\n" + entries(pins, "  %[2]s: {type: git, url: %[3]q, version: %[4]q}\n")}
}

func westFile(pins []pin) testkit.Files {
	const head = "manifest:\n  self: {path: manifest}\n  projects:\n"
	return testkit.Files{"west.yml": head + entries(pins, "  - {name: %[1]s, path: %[2]s, url: %[3]q, revision: %[4]q}\n")}
}

// entries formats each pin's name, path, URL and id.
func entries(pins []pin, format string) string {
	var text strings.Builder
	for _, p := range pins {
		fmt.Fprintf(&text, format, p.name, p.path, p.url, p.id)
	}
	return text.String()
}
