package acceptance

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// A rosRepository stands for one of ROS 2's, at its path and on its branch.
type rosRepository struct {
	URL    string
	Branch string `yaml:"version"`

	path string
	// commits follow each other on the branch. The first is the pin.
	commits []string
}

func TestROS2(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	repositories := publishROS2(t, box)
	server := box.ServeHTTP(loopback.HTTPOptions{})
	box.MapURL("https://github.com/", server.URL+"/")

	for format, files := range map[string]testkit.Files{"v2": describeInV2(repositories), "v1": describeInV1(repositories)} {
		box.EmptyUpstream(format).Commit(files)
		box.Scmproj(".", "clone", server.URL+"/"+format+".git").Expect(0)
		for _, r := range repositories {
			want := fmt.Sprintf("# branch.oid %s\n# branch.head %s\n# branch.upstream origin/%[2]s\n# branch.ab +0 -2", r.commits[0], r.Branch)
			if got := box.Git(path.Join(format, r.path), "status", "--porcelain=v2", "--branch"); got != want {
				t.Fatalf("%s: git status in %s says:\n%s\nwant:\n%s", format, r.path, got, want)
			}
		}
		if changes := box.Git(format, "status", "--porcelain"); changes != "" {
			t.Fatalf("%s: git status in the root says:\n%s", format, changes)
		}

		before := modificationTimes(box, format)
		server.TakeRequests()
		box.Scmproj(format, "checkout").Expect(0)
		expectSame(t, format+": a second checkout changes nothing", before, modificationTimes(box, format))
		if requests := server.TakeRequests(); len(requests) > 0 {
			t.Errorf("%s: a second checkout asked for %q", format, requests)
		}
		mergeROS2Branches(t, box, format, repositories)
	}
}

func publishROS2(t *testing.T, box *testkit.Sandbox) []rosRepository {
	var manifest struct{ Repositories map[string]rosRepository }
	box.Check(yaml.Unmarshal([]byte(box.Read(testkit.Corpus(t, "repos", "ros2.repos"))), &manifest))
	if len(manifest.Repositories) != 105 {
		t.Fatalf("ros2.repos names %d repositories, want 105", len(manifest.Repositories))
	}
	var repositories []rosRepository
	for _, dir := range slices.Sorted(maps.Keys(manifest.Repositories)) {
		r := manifest.Repositories[dir]
		name, isMapped := strings.CutPrefix(strings.TrimSuffix(r.URL, ".git"), "https://github.com/")
		if !isMapped {
			t.Fatalf("no local server stands for %s", r.URL)
		}
		// Each has a default branch that is not the one to follow.
		commits := []testkit.Commit{{Branch: "default", Files: testkit.Files{"README": name}}}
		for i := range 3 {
			commits = append(commits, testkit.Commit{Branch: r.Branch, Files: testkit.Files{"package.xml": fmt.Sprintln(name, i)}})
		}
		r.path, r.commits = dir, box.EmptyUpstream(name, "--initial-branch=default").Import(commits...)[1:]
		repositories = append(repositories, r)
	}
	return repositories
}

func describeInV2(repositories []rosRepository) testkit.Files {
	var components []testkit.Component
	for _, r := range repositories {
		components = append(components, testkit.Component{Name: r.path, Path: r.path, URL: r.URL, Pin: r.commits[0], Settings: []string{"branch = " + r.Branch}})
	}
	return testkit.ProjectFiles(components...)
}

// describeInV1 leans on defaults and templates wherever a repository follows the pattern.
func describeInV1(repositories []rosRepository) testkit.Files {
	var config strings.Builder
	config.WriteString("[PROJECT]\nVCS = git\n\n[COMPONENTS]\nBRANCH_URL = https://github.com/{COMPONENT}.git\nBRANCHES = rolling\n")
	for _, r := range repositories {
		fmt.Fprintf(&config, "\n[component \"%s\"]\n", r.path)
		if r.Branch != "rolling" {
			fmt.Fprintf(&config, "BRANCHES = %s  ## a release\n", r.Branch)
		}
		if r.URL != "https://github.com/"+r.path+".git" {
			fmt.Fprintf(&config, "    [[%s]]\n    BRANCH_URL = %s\n", r.Branch, r.URL)
		}
	}
	files := describeInV2(repositories)
	files[testkit.ConfigFile] = config.String()
	return files
}

// mergeROS2Branches moves neighbouring pins, which would conflict as text.
func mergeROS2Branches(t *testing.T, box *testkit.Sandbox, root string, repositories []rosRepository) {
	ours, theirs, both, deleted := repositories[0], repositories[1], repositories[2], repositories[3]
	pin := func(r rosRepository, commit int) {
		box.Git(path.Join(root, r.path), "merge", "--ff-only", r.commits[commit])
	}
	box.Git(root, "switch", "--create", "other")
	pin(theirs, 1)
	pin(both, 2)
	box.Scmproj(root, "snapshot").Expect(0)
	box.Scmproj(root, "remove", deleted.path).Expect(0)
	box.Git(root, "commit", "--all", "--message", "Move two pins and delete a component")

	box.Git(root, "switch", "main")
	box.Scmproj(root, "checkout").Expect(0)
	pin(ours, 1)
	pin(both, 1)
	pin(deleted, 1)
	box.Scmproj(root, "snapshot").Expect(0)
	box.Git(root, "commit", "--all", "--message", "Move three pins")

	box.Run(root, "git", "merge", "other").Expect(0).Says(both.path, both.commits[2][:7], deleted.path)
	var want strings.Builder
	for i, r := range repositories {
		switch {
		case i < 3:
			fmt.Fprintf(&want, "%s = %s\n", r.path, r.commits[1])
		case i > 3:
			fmt.Fprintf(&want, "%s = %s\n", r.path, r.commits[0])
		}
	}
	if got := box.Read(path.Join(root, testkit.SnapshotFile)); got != want.String() {
		t.Fatalf("%s: the merged snapshot is:\n%s\nwant:\n%s", root, got, &want)
	}
	box.Scmproj(root, "checkout").Expect(0)
	if head := box.Head(path.Join(root, theirs.path)); head != theirs.commits[1] || box.Exists(path.Join(root, deleted.path)) {
		t.Errorf("%s: after the merge %s is at %s, and %s must be gone", root, theirs.path, head, deleted.path)
	}
}
