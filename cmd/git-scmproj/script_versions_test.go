package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func init() {
	action("releases UPSTREAM VERSION[=REQUIREMENT[&REQUIREMENT]...]...", makeReleases)
	action("bricks NAME VERSION[=NAME@VERSION[&NAME@VERSION]...]...", makeBricks)
	action("newt-repository UPSTREAM BRANCH FILE [TAG | @FILE | BRANCH/]...", makeNewtRepository)
	action("corpus-bricks", makeCorpusBricks)
	check("resolved DIR NAME=VERSION...", checkResolved)
}

// makeReleases tags a commit for each version, whose METADATA has those requirements.
func makeReleases(s script, args []string) {
	s.require(len(args) > 1)
	var commits []testkit.Commit
	for _, arg := range args[1:] {
		version, needs, _ := strings.Cut(arg, "=")
		text := fmt.Appendf(nil, "Name: %s\nVersion: %s\n", args[0], version)
		for need := range strings.SplitSeq(needs, "&") {
			if need != "" {
				text = fmt.Appendf(text, "Requires-Dist: %s\n", need)
			}
		}
		commits = append(commits, testkit.Commit{Files: testkit.Files{".ryppl/METADATA": string(text)}, Tags: []string{"v" + version}})
	}
	s.box.EmptyUpstream(args[0]).Import(commits...)
}

// makeBricks tags a commit for each version, and gives it an entry in the upstream "registry".
func makeBricks(s script, args []string) {
	s.require(len(args) > 1)
	name, upstream, entries := args[0], s.box.EmptyUpstream(args[0]), testkit.Files{}
	var commits []testkit.Commit
	for _, arg := range args[1:] {
		version, needs, _ := strings.Cut(arg, "=")
		text := fmt.Appendf(nil, "[brick]\nname = %q\nversion = %q\nchplVersion = \"2.0.0\"\nsource = \"../%s.git\"\n\n[dependencies]\n", name, version, name)
		for need := range strings.SplitSeq(needs, "&") {
			if other, asked, ok := strings.Cut(need, "@"); ok {
				text = fmt.Appendf(text, "%s = %q\n", other, asked)
			}
		}
		entries["Bricks/"+name+"/"+version+".toml"] = string(text)
		commits = append(commits, testkit.Commit{Files: testkit.Files{"Mason.toml": string(text)}, Tags: []string{"v" + version}})
	}
	upstream.Import(commits...)
	s.box.EmptyUpstream("registry").Commit(entries)
}

// makeNewtRepository gives each ref a commit whose file REF holds its name, and puts FILE on the
// default branch as repository.yml. @FILE lists tags.
func makeNewtRepository(s script, args []string) {
	s.require(len(args) >= 3)
	var refs []string
	for _, arg := range args[3:] {
		if file, isList := strings.CutPrefix(arg, "@"); isList {
			arg = s.ReadFile(file)
		}
		refs = append(refs, strings.Fields(arg)...)
	}
	var commits []testkit.Commit
	for _, ref := range refs {
		commit := testkit.Commit{Branch: args[1], Tags: []string{ref}}
		if branch, isBranch := strings.CutSuffix(ref, "/"); isBranch {
			ref, commit = branch, testkit.Commit{Branch: branch}
		}
		commit.Files = testkit.Files{"REF": ref + "\n"}
		commits = append(commits, commit)
	}
	upstream := s.box.EmptyUpstream(args[0])
	upstream.Import(append(commits, testkit.Commit{Branch: args[1], Files: testkit.Files{"REF": args[1] + "\n", "repository.yml": s.ReadFile(args[2])}})...)
	upstream.Git("symbolic-ref", "HEAD", "refs/heads/"+args[1])
}

// makeCorpusBricks commits the corpus's entries to the upstream "chapel-lang/mason-registry".
func makeCorpusBricks(s script, args []string) {
	s.require(len(args) == 0)
	root := filepath.Join(s.Getenv("CORPUS"), "mason")
	paths, err := filepath.Glob(filepath.Join(root, "Bricks", "*", "*.toml"))
	s.Check(err)
	entries := testkit.Files{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		s.Check(err)
		entries[filepath.ToSlash(path[len(root)+1:])] = string(text)
	}
	s.box.EmptyUpstream("chapel-lang/mason-registry").Commit(entries)
}

// checkResolved checks that DIR holds just those packages, each at the tag of its version.
func checkResolved(s script, args []string) {
	s.require(len(args) > 0)
	entries, _ := os.ReadDir(s.MkAbs(args[0]))
	var found []string
	for _, entry := range entries {
		if entry.Name() == ".configs" {
			continue
		}
		tag := s.box.Git(filepath.Join(s.MkAbs(args[0]), entry.Name()), "tag", "--points-at", "HEAD")
		found = append(found, entry.Name()+"="+strings.TrimPrefix(tag, "v"))
	}
	s.verdict(strings.Join(found, " ") == strings.Join(args[1:], " "), "%s holds %v", args[0], found)
}
