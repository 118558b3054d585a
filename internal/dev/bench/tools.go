package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A work is something that a tool may have a way to do.
type work int

const (
	firstCheckout work = iota
	shallowCheckout
	secondWorkspace
	checkout
	fullCheckout
	status
	snapshot
	runInEach
	grep
	publishCommits
	publishNothing
	pull
	update
)

// ways are the command lines that do each work. URL stands for the root's, FIRST for an earlier
// workspace and WORD for a pattern. A line with EACH is run for each component that has changed.
type ways map[work][]string

// A tool is ours or a peer.
type tool struct {
	name string
	// dir is a short name for its directories, and root the place of the root's repository in a workspace.
	dir, root string
	version   string
	manifest  func(pins []pin) testkit.Files
	ways      ways
}

func (t tool) isOurs() bool { return t.name == ourName }

// lines returns the tool's way to do a work, with each placeholder replaced by the value that follows it.
func (t tool) lines(w work, replacements ...string) []string {
	lines := slices.Clone(t.ways[w])
	for i, line := range lines {
		lines[i] = strings.NewReplacer(replacements...).Replace(line)
	}
	return lines
}

const ourName = "git-scmproj"

func ours() tool {
	return tool{name: ourName, dir: "scmproj", root: ".", manifest: projectFiles, ways: ways{
		firstCheckout:   {"git scmproj clone URL ."},
		shallowCheckout: {"git scmproj clone --depth 1 URL ."},
		secondWorkspace: {"git scmproj clone URL ."},
		checkout:        {"git scmproj checkout"},
		fullCheckout:    {"git scmproj checkout"},
		status:          {"git scmproj status"},
		snapshot:        {"git scmproj snapshot"},
		runInEach:       {"git scmproj run true"},
		grep:            {"git scmproj grep WORD"},
		publishCommits:  {"git scmproj publish"},
		publishNothing:  {"git scmproj publish"},
		pull:            {"git scmproj pull"},
		update:          {"git scmproj update"},
	}}
}

func submodule() tool {
	const clone = "git clone --recurse-submodules --jobs 16 "
	return tool{name: "submodule", dir: "submodule", root: ".", version: "git --version", manifest: gitmodules, ways: ways{
		firstCheckout:   {clone + "URL ."},
		shallowCheckout: {clone + "--depth 1 --shallow-submodules URL ."},
		secondWorkspace: {clone + "--reference FIRST URL ."},
		checkout:        {"git submodule update --jobs 8"},
		fullCheckout:    {"git submodule update --init --recursive"},
		status:          {"git status"},
		snapshot:        {"git add --update"},
		runInEach:       {"git submodule foreach true"},
		grep:            {"git grep --recurse-submodules -I WORD"},
		publishCommits:  {"git -C EACH push", "git push --recurse-submodules=check"},
		publishNothing:  {"git push --recurse-submodules=on-demand"},
		pull:            {"git pull", "git submodule update --jobs 8"},
		update:          {"git fetch --recurse-submodules=yes --jobs 16"},
	}}
}

func vcstool() tool {
	return tool{name: "vcstool", dir: "vcstool", root: ".", version: "vcs --version", manifest: reposFile, ways: ways{
		firstCheckout:   {"git clone URL .", "vcs import -w16 --input project.repos"},
		shallowCheckout: {"git clone --depth 1 URL .", "vcs import -w16 --shallow --input project.repos"},
		checkout:        {"vcs import -w8 --input project.repos"},
		status:          {"vcs status -w8 libs"},
		snapshot:        {"vcs export -w8 --exact libs"},
		// vcstool runs only git's commands.
		runInEach: {"vcs custom -w8 libs --args version"},
	}}
}

func west() tool {
	const start = "west init -m URL ."
	return tool{name: "west", dir: "west", root: "manifest", version: "west --version", manifest: westFile, ways: ways{
		firstCheckout:   {start, "west update"},
		shallowCheckout: {start, "west update --narrow -o=--depth=1"},
		secondWorkspace: {start, "west update --path-cache FIRST"},
		checkout:        {"west update"},
		status:          {"west status"},
		snapshot:        {"west manifest --freeze"},
		runInEach:       {"west forall -c true"},
		grep:            {"west grep -I WORD"},
	}}
}

func repo() tool {
	// The server has no bundles, and the local copy of repo's source need not have a signed tag.
	const start, sync = "repo init --no-clone-bundle --no-repo-verify -u URL", "repo sync -j16"
	return tool{name: "repo", dir: "repo", root: ".repo/manifests", version: "repo --version", manifest: repoManifest, ways: ways{
		firstCheckout:   {start, sync},
		shallowCheckout: {start + " --depth 1", sync},
		secondWorkspace: {start + " --reference FIRST", sync},
		checkout:        {"repo sync -j8 --local-only --no-manifest-update"},
		status:          {"repo status -j8"},
		snapshot:        {"repo manifest -r"},
		runInEach:       {"repo forall -j8 -c true"},
		grep:            {"repo grep -j8 -I WORD"},
	}}
}

// installedTools lists the peers that can run here, and then ours.
func (b *bench) installedTools() []tool {
	if !b.peers {
		return []tool{ours()}
	}
	var tools []tool
	for _, peer := range []tool{submodule(), vcstool(), repo(), west()} {
		switch program, _, _ := strings.Cut(peer.version, " "); {
		case !b.box.Has(program):
			b.leaveOut(peer.name, program+" is not on the PATH")
		case program == "repo" && !b.useLocalRepoSource():
			b.leaveOut(peer.name, "REPO_URL does not name a local clone of its source, which it would download")
		default:
			tools = append(tools, peer)
		}
	}
	return append(tools, ours())
}

// useLocalRepoSource has repo install itself, as it does in each workspace, from the clone that REPO_URL names.
func (b *bench) useLocalRepoSource() bool {
	source := os.Getenv("REPO_URL")
	if !filepath.IsAbs(source) || !b.box.Exists(source) {
		return false
	}
	b.box = b.box.With("REPO_URL="+source, "REPO_REV="+b.box.Git(source, "rev-parse", "--symbolic-full-name", "HEAD"))
	return true
}
