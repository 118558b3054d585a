package convert_test

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A component is what an import left in the meta files for one path.
type component struct {
	meta.Component
	Pin string
}

func (c component) String() string { return c.Name + " " + c.URL + " " + c.Branch + c.Pin }

// importInto runs import in the directory ws, and reads the meta files there.
func importInto(box *testkit.Sandbox, args ...string) (map[string]component, testkit.Result) {
	box.Must(".", "mkdir", "-p", "ws")
	result := box.Scmproj("ws", append([]string{"import"}, args...)...).Expect(0)
	config, err := meta.ParseConfig("project.cfg", []byte(box.Read("ws/"+testkit.ConfigFile)))
	box.Check(err)
	project, err := config.Project(nil, "")
	box.Check(err)
	pins, err := snapshot.Parse("snapshot", []byte(box.Read("ws/"+testkit.SnapshotFile)))
	box.Check(err)
	byPath := map[string]component{}
	for _, c := range project.Components {
		byPath[c.Path] = component{c, string(pins[c.Name])}
	}
	return byPath, result
}

// expectComponents compares the components with "NAME URL REVISION" by path.
func expectComponents(t *testing.T, got map[string]component, count int, want map[string]string) {
	t.Helper()
	if len(got) != count {
		t.Errorf("got %d components, want %d", len(got), count)
	}
	for _, path := range slices.Sorted(maps.Keys(want)) {
		if got[path].String() != want[path] {
			t.Fatalf("%s: got %q, want %q", path, got[path], want[path])
		}
	}
}

func matches(pattern, text string) [][]string {
	return regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1)
}

func TestBoost(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	list := box.Read(testkit.Corpus(t, "gitmodules", "boost.gitmodules"))
	files, want := testkit.Files{".gitmodules": list}, map[string]string{}
	for i, m := range matches(`\[submodule "(.*)"\]\s+path = (.*)\s+url = (.*)`, list) {
		pin := fmt.Sprintf("%040x", i+1)
		files[m[2]], want[m[2]] = testkit.Gitlink(pin), m[1]+" "+m[3]+" ."+pin
	}
	box.Upstream("boost").Commit(files)
	box.Git(".", "clone", "-q", box.Upstream("boost").Dir, "ws")

	got, result := importInto(box, "--offline")
	expectComponents(t, got, len(want), want)
	result.Says("Converted 172 submodules", ".gitmodules:4: fetchRecurseSubmodules", "and 164 more")
	if staged := box.Git("ws", "ls-files"); staged != testkit.ConfigFile+"\n"+testkit.SnapshotFile+"\nREADME" {
		t.Errorf("the index holds:\n%s", staged)
	}
}

func TestROS2(t *testing.T) {
	t.Parallel()
	box, file := testkit.New(t), testkit.Corpus(t, "repos", "ros2.repos")
	want := map[string]string{}
	for _, m := range matches(`  (\S+):\n +type: git\n +url: (.*)\n +version: (.*)`, box.Read(file)) {
		want[m[1]] = m[1] + " " + m[2] + " " + m[3]
	}
	got, result := importInto(box, file, "--no-checkout", "--offline")
	expectComponents(t, got, len(want), want)
	if result.Says("Imported 105 components"); result.Stderr != "" {
		t.Errorf("something was left out:\n%s", result.Stderr)
	}
}

// repoProjects reads the attributes of each <project> in some manifests, with no XML parser.
func repoProjects(box *testkit.Sandbox, dir string, files ...string) (projects []map[string]string) {
	for _, file := range files {
		text := regexp.MustCompile(`(?s)<!--.*?-->`).ReplaceAllString(box.Read(filepath.Join(dir, file)), "")
		for _, element := range matches(`<project [^>]*>`, text) {
			project := map[string]string{}
			for _, attribute := range matches(`([a-z-]+)="([^"]*)"`, element[0]) {
				project[attribute[1]] = attribute[2]
			}
			projects = append(projects, project)
		}
	}
	return projects
}

func TestLineageOS(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("Android has both BUILD and build, which this system's files take for one")
	}
	t.Parallel()
	box, dir := testkit.New(t), testkit.Corpus(t, "repo", "lineageos")
	got, result := importInto(box, filepath.Join(dir, "default.xml"), "--no-checkout", "--offline", "--manifest-url", "https://github.com/LineageOS/android")
	result.Says("Imported 1431 components", "default.xml:21: <superproject>", "pixel.xml:5: clone-depth of <remote>")

	remotes := map[string][2]string{"": {"https://github.com/", "lineage-21.0"}, "aosp": {"https://android.googlesource.com/", "refs/tags/android-14.0.0_r67"}}
	want, named, mappings := map[string]string{}, map[string]bool{}, 0
	for _, p := range repoProjects(box, dir, "default.xml", "snippets/lineage.xml") {
		remote, name, c := remotes[p["remote"]], p["name"], got[p["path"]]
		if named[name] {
			name = p["path"]
		}
		named[name], mappings = true, mappings+len(c.Links)+len(c.Copies)
		want[p["path"]] = name + " " + remote[0] + p["name"] + " " + cmp.Or(strings.TrimPrefix(p["revision"], "refs/heads/"), remote[1])
		for group := range strings.FieldsSeq(strings.ReplaceAll(p["groups"], ",", " ")) {
			if !slices.Contains(c.Subsets, group) && group != "notdefault" {
				t.Errorf("%s is not in %s", p["path"], group)
			}
		}
		if c.Optional != strings.Contains(p["groups"], "notdefault") || fmt.Sprint(c.Depth) != cmp.Or(p["clone-depth"], "0") {
			t.Errorf("%v became %+v", p, c.Component)
		}
	}
	if expectComponents(t, got, len(want), want); mappings != 46 {
		t.Errorf("got %d links and copies, want 46", mappings)
	}
	box.Scmproj("ws", "import", filepath.Join(dir, "default.xml"), "--no-checkout", "--manifest-url", "https://github.com/LineageOS/android").Says("nothing new")
}

func TestOPTEE(t *testing.T) {
	t.Parallel()
	for _, file := range []string{"common.xml", "default.xml", "qemu_v8.xml"} {
		box, dir := testkit.New(t), testkit.Corpus(t, "repo", "op-tee")
		want := map[string]string{}
		for _, p := range repoProjects(box, dir, "common.xml", file) {
			host := map[string]string{"": "https://github.com/", "tfo": "https://git.trustedfirmware.org/"}[p["remote"]]
			want[p["path"]] = p["name"] + " " + host + p["name"] + " " + cmp.Or(p["revision"], "master")
		}
		got, _ := importInto(box, filepath.Join(dir, file), "--no-checkout", "--offline")
		expectComponents(t, got, len(want), want)
	}
}

// A branch with the tag's name must not be taken for it, and the link lies inside its own component.
func TestOPTEEChecksOutItsTagsAndItsLink(t *testing.T) {
	t.Parallel()
	box, dir := testkit.New(t), testkit.Corpus(t, "repo", "op-tee")
	box.MapURL("https://github.com/", box.Path(testkit.RemoteDir)+"/")
	want, local := map[string]string{}, strings.NewReplacer()
	for _, p := range repoProjects(box, dir, "common.xml", "default.xml") {
		revision := cmp.Or(p["revision"], "master")
		name, isTag := strings.CutPrefix(revision, "refs/tags/")
		commits := []testkit.Commit{{Branch: name, Files: testkit.Files{"qemu.mk": p["path"]}}}
		if isTag {
			commits = []testkit.Commit{{Tags: []string{name}, Files: commits[0].Files}, {Branch: name, Files: testkit.Files{"wrong": "wrong"}}}
		} else if snapshot.Revision(revision).IsGit() {
			commits[0].Branch = "main"
		}
		want[p["path"]] = box.EmptyUpstream(strings.TrimSuffix(p["name"], ".git")).Import(commits...)[0]
		if snapshot.Revision(revision).IsGit() {
			local = strings.NewReplacer(revision, want[p["path"]])
		}
	}
	for _, file := range []string{"common.xml", "default.xml"} {
		box.Write("manifests/"+file, local.Replace(box.Read(filepath.Join(dir, file))))
	}
	importInto(box, "../manifests/default.xml")
	expectHeads(t, box, "ws", want)
	if link := box.Must("ws", "readlink", "build/Makefile"); link != "qemu.mk" || box.Git("ws/build", "status", "--porcelain") != "" {
		t.Errorf("build/Makefile leads to %q, or shows as a change", link)
	}
}

func expectHeads(t *testing.T, box *testkit.Sandbox, dir string, want map[string]string) {
	t.Helper()
	if len(want) == 0 {
		t.Fatal("there is nothing to compare")
	}
	for path, id := range want {
		if tree := filepath.Join(dir, path); !box.Exists(tree+"/.git") || box.Head(tree) != id {
			t.Errorf("%s is not at %s", tree, id)
		}
	}
}

// zephyrManifest stands for the manifest of the project that both west files of the corpus import from.
const zephyrManifest = `manifest:
  defaults: {remote: upstream}
  remotes: [{name: upstream, url-base: "https://github.com/zephyrproject-rtos"}]
  group-filter: [-optional, -babblesim]
  projects:
    - {name: cmsis_6, repo-path: CMSIS_6, revision: v6, path: modules/hal/cmsis_6, groups: [hal]}
    - {name: hal_nordic, revision: main, path: modules/hal/nordic, groups: [hal]}
    - {name: hal_stm32, revision: main, path: modules/hal/stm32, groups: [hal]}
    - {name: hal_nxp, revision: main, path: modules/hal/nxp, groups: [hal]}
    - {name: bsim, revision: main, groups: [babblesim]}
  self:
    import: submanifests
`

func supplyZephyr(box *testkit.Sandbox, owner, branch string) {
	box.MapURL("https://github.com/", box.Path(testkit.RemoteDir)+"/")
	box.EmptyUpstream(owner + "/zephyr").Import(testkit.Commit{Branch: branch, Files: testkit.Files{
		"west.yml":                   zephyrManifest,
		"submanifests/README.txt":    "not a manifest",
		"submanifests/optional.yaml": `manifest: {projects: [{name: lz4, url: "https://github.com/lz4/lz4", revision: v1, groups: [optional]}]}`,
	}})
}

func TestZephyrExampleApplication(t *testing.T) {
	t.Parallel()
	box, file := testkit.New(t), testkit.Corpus(t, "west", "example-application", "west.yml")
	supplyZephyr(box, "zephyrproject-rtos", "main")
	got, _ := importInto(box, file, "--no-checkout")
	const base = " https://github.com/zephyrproject-rtos/"
	expectComponents(t, got, 4, map[string]string{
		"zephyr":              "zephyr" + base + "zephyr main",
		"modules/hal/cmsis_6": "cmsis_6" + base + "CMSIS_6 v6",
		"modules/hal/nordic":  "hal_nordic" + base + "hal_nordic main",
		"modules/hal/stm32":   "hal_stm32" + base + "hal_stm32 main",
	})
	if box.Exists("ws/zephyr") {
		t.Error("--no-checkout left the imported project in the workspace")
	}
}

func TestZMK(t *testing.T) {
	t.Parallel()
	box, file := testkit.New(t), testkit.Corpus(t, "west", "zmk", "west.yml")
	supplyZephyr(box, "zmkfirmware", "v4.1.0+zmk-fixes")
	got, _ := importInto(box, file, "--no-checkout")
	const base = " https://github.com/zmkfirmware/"
	expectComponents(t, got, 8, map[string]string{
		"zephyr":                           "zephyr" + base + "zephyr v4.1.0+zmk-fixes",
		"modules/hal/stm32":                "hal_stm32" + base + "hal_stm32 4fcc3a3f32abe1c4cb76d9d1cef967728dd03908",
		"modules/lib/gui/lvgl":             "lvgl" + base + "lvgl f1db87ee98f1810328a8419572fa42a3b5f352ae",
		"modules/msgs/zmk-studio-messages": "zmk-studio-messages" + base + "zmk-studio-messages 6cb4c283e76209d59c45fbcb218800cd19e9339d",
		"lz4":                              "lz4 https://github.com/lz4/lz4 v1",
	})
	if got["zephyr"].Depth != 1 || got["lz4"].Optional || !got["bsim"].Optional {
		t.Errorf("depth or group filters are wrong: %+v", got)
	}
}
