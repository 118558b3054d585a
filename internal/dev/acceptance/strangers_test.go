package acceptance

import (
	"maps"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// A stranger's project is cloned to home/workspace. It aims at home/outside, which must stay as it is.
type stranger struct {
	// lines follow the section header of the component "bad". Its URL is ../bad.git unless they say.
	lines string
	// root and bad are more files for the project and for that component.
	root, bad testkit.Files
	// says is part of the refusal.
	says string
}

const (
	touchOutside = "touch $OUTSIDE/ran"
	inRoot       = "project.cfg:"
)

func subproject(lines string) testkit.Files {
	return testkit.Files{testkit.ConfigFile: "[component \"inner\"]\n" + lines + "\n"}
}

func unsafeProjects() map[string]stranger {
	second := "\n[component \"second\"]\nurl = ../good.git\n"
	door := testkit.Files{"door": testkit.Symlink("$OUTSIDE")}
	return map[string]stranger{
		"absolute path":               {lines: "path = $OUTSIDE/bad", says: inRoot + "2"},
		"path that leaves":            {lines: "path = libs/../../outside/bad", says: inRoot + "2"},
		"path with backslashes":       {lines: `path = ..\outside\bad`, says: inRoot + "2"},
		"name that leaves":            {lines: "[component \"../outside/bad\"]\nurl = ../good.git", says: inRoot},
		"path in .git":                {lines: "path = .git/hooks", says: inRoot + "2"},
		"path in .GIT":                {lines: "path = libs/.GIT/hooks", says: inRoot + "2"},
		"path in the short name":      {lines: "path = GIT~1/hooks", says: inRoot + "2"},
		"path with an unseen letter":  {lines: "path = .g\u200cit/hooks", says: inRoot + "2"},
		"path with a final dot":       {lines: "path = .git./hooks", says: inRoot + "2"},
		"path in .bzr":                {lines: "path = .bzr/branch", says: inRoot + "2"},
		"path in .bzrmeta":            {lines: "path = .bzrmeta/scmproj-state", says: inRoot + "2"},
		"equal paths":                 {lines: "path = lib" + second + "path = lib/", says: inRoot},
		"paths equal but for case":    {lines: "path = lib" + second + "path = LIB", says: inRoot},
		"paths equal but for form":    {lines: "path = caf\u00e9" + second + "path = cafe\u0301", says: inRoot},
		"path equal to a nested one":  {lines: second + "path = bad/lib", bad: subproject("path = lib\nurl = ../good.git"), says: inRoot},
		"subproject path that leaves": {bad: subproject("path = ../../outside/bad\nurl = ../good.git"), says: "bad/" + testkit.ConfigFile + ":2"},

		"path through the root's link":         {lines: "path = door/bad", root: door, says: inRoot + "2"},
		"path that is the root's link":         {lines: "path = door", root: door, says: inRoot + "2"},
		"path through a component's link":      {lines: second + "path = bad/door/second", bad: door, says: inRoot},
		"path through a subproject's link":     {bad: with(subproject("path = door/inner\nurl = ../good.git"), door), says: "bad/" + testkit.ConfigFile + ":2"},
		"path through a link that it asks for": {lines: "link = door -> way" + second + "path = way/second", bad: door, says: inRoot},
		"link that leaves":                     {lines: "link = README -> ../outside/link", says: inRoot + "2"},
		"link from outside":                    {lines: "link = ../../outside/secret -> secret", says: inRoot + "2"},
		"link into .git":                       {lines: "link = README -> .git/hooks/post-checkout", says: inRoot + "2"},
		"copy to an absolute path":             {lines: "copy = README -> $OUTSIDE/copy", says: inRoot + "2"},
		"copy through the root's link":         {lines: "copy = README -> door/copy", root: door, says: inRoot + "2"},
		"copy through a component's link":      {lines: "copy = README -> bad/door/copy", bad: door, says: inRoot + "2"},
		"copy from behind a link":              {lines: "copy = door/secret -> secret", bad: door, says: inRoot + "2"},
		"copy of a link":                       {lines: "copy = peek -> secret", bad: testkit.Files{"peek": testkit.Symlink("$OUTSIDE/secret")}, says: inRoot + "2"},
		"copy into the meta directory":         {lines: "copy = README -> " + testkit.LocalFile, says: inRoot + "2"},

		"URL that is an option":      {lines: "url = --upload-pack=" + touchOutside, says: inRoot + "2"},
		"host that is an option":     {lines: "url = ssh://-oProxyCommand=false/bad", says: inRoot + "2"},
		"branch that is an option":   {lines: "branch = --upload-pack=" + touchOutside, says: inRoot + "2"},
		"revision that is an option": {lines: "revision = --output=$OUTSIDE/ran", says: inRoot + "2"},
		"pin that is an option":      {root: testkit.Files{testkit.SnapshotFile: "bad = --output=$OUTSIDE/ran\n"}, says: "snapshot:1"},
		"control character":          {lines: "branch = a\x1b[2Jb", says: inRoot + "2"},
		"transport that runs":        {lines: "url = ext::" + touchOutside, says: inRoot + "2"},
		"local path":                 {lines: "url = $REMOTE/good.git", says: inRoot + "2"},
		"file URL":                   {lines: "url = file://$REMOTE/good.git", says: inRoot + "2"},
		"local path in a subproject": {bad: subproject("url = $REMOTE/good.git"), says: "bad/" + testkit.ConfigFile + ":2"},
		"project that holds itself":  {bad: subproject("url = ../shop.git"), says: "itself"},

		"files that look like a repository": {says: "bad", root: testkit.Files{
			"bad/HEAD": "ref: refs/heads/main\n", "bad/objects/keep": "", "bad/refs/keep": "",
			"bad/config": "[core]\nrepositoryformatversion = 0\nbare = false\nworktree = .\nfsmonitor = " + touchOutside + "\n",
		}},
		"submodule that runs": {says: "bad", bad: testkit.Files{
			"sub": testkit.Gitlink(strings.Repeat("1", 40)), ".gitmodules": "[submodule \"sub\"]\npath = sub\nurl = ../good.git\nupdate = !" + touchOutside + "\n",
		}},
	}
}

func with(files, more testkit.Files) testkit.Files {
	maps.Copy(files, more)
	return files
}

func TestUnsafeProjectsAreRefused(t *testing.T) {
	t.Parallel()
	for name, project := range unsafeProjects() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			project.clone(t, testkit.New(t)).Expect(1).Says(project.says)
		})
	}
}

// These may be checked out, so long as their traps stay shut.
func TestTrapsStayShut(t *testing.T) {
	t.Parallel()
	overrides := "[component \"bad\"]\nurl = ext::" + touchOutside + "\n"
	for name, project := range map[string]stranger{
		"marker that is a link":      {bad: testkit.Files{testkit.LocalFile: testkit.Symlink("$OUTSIDE/secret")}},
		"marker behind a link":       {bad: testkit.Files{".bzrmeta": testkit.Symlink("$OUTSIDE")}},
		"marker behind a later link": {bad: testkit.Files{".bzrmeta/scmproj": testkit.Symlink("$OUTSIDE")}},
		"root's local as a link":     {root: testkit.Files{testkit.LocalFile: testkit.Symlink("$OUTSIDE/secret")}},
		"subproject that is a link":  {bad: testkit.Files{testkit.ConfigFile: testkit.Symlink("$OUTSIDE/secret")}},
		"versioned local":            {root: testkit.Files{testkit.LocalFile: overrides}},
		"state behind a link":        {root: testkit.Files{".bzrmeta/scmproj-state": testkit.Symlink("$OUTSIDE")}},
		"setup command":              {lines: "setup-command = " + touchOutside, bad: testkit.Files{testkit.ConfigFile: "[project]\nsetup-command = " + touchOutside + "\n"}},
		"setup command in local":     {root: testkit.Files{testkit.LocalFile: "[component \"bad\"]\nsetup-command = " + touchOutside + "\n"}},
		"text for the terminal":      {lines: "description = \x1b[2J", bad: testkit.Files{"\x1b[2J": ""}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			project.clone(t, testkit.New(t))
		})
	}
}

func (p stranger) publish(box *testkit.Sandbox) {
	variables := strings.NewReplacer("$OUTSIDE", box.Path("home/outside"), "$REMOTE", box.Path(testkit.RemoteDir))
	expand := func(files testkit.Files) testkit.Files {
		expanded := testkit.Files{"README": "text\n"}
		for name, text := range files {
			expanded[name] = variables.Replace(text)
		}
		return expanded
	}
	own, others, _ := strings.Cut(p.lines, "[component")
	if !strings.HasPrefix(own, "url") {
		own += "\nurl = ../bad.git\n"
	}
	if others != "" {
		others = "[component" + others
	}
	box.EmptyUpstream("good").Commit(expand(nil))
	box.EmptyUpstream("bad").Commit(expand(p.bad))
	box.EmptyUpstream("shop").Commit(expand(with(testkit.Files{testkit.ConfigFile: "[component \"bad\"]\n" + own + "\n" + others + "\n"}, p.root)))
}

// clone also runs the commands that a curious user would try next.
func (p stranger) clone(t *testing.T, box *testkit.Sandbox) testkit.Result {
	const secret = "the user's secret"
	p.publish(box)
	box.Write("home/outside/secret", secret)
	// With git's own guard down, ours is the one that is tested.
	box.Config("protocol.ext.allow", "always")
	url := box.ServeHTTP(loopback.HTTPOptions{}).URL + "/shop.git"
	workspace, before := path.Join("home", workspaceDir), box.Fingerprint("home")

	results := []testkit.Result{box.Scmproj("home", "clone", url, workspaceDir)}
	if !box.Exists(workspace) {
		box.Git("home", "clone", url, workspaceDir)
	}
	for _, command := range []string{"checkout --force --keep-going --subset all", "status --all", "list", "snapshot", "trust"} {
		results = append(results, box.Scmproj(workspace, strings.Fields(command)...))
	}
	for _, result := range results {
		if strings.Contains(result.String(), "\x1b") || strings.Contains(result.String(), secret) {
			t.Errorf("the output holds a control character or the secret:\n%q", result)
		}
	}
	if found := box.Run(workspace, "grep", "-rl", secret, "."); found.Code == 0 {
		t.Errorf("the secret was copied to %s", found.Stdout)
	}
	if hooks, _ := os.ReadDir(box.Path(workspace, ".git/hooks")); len(hooks) > 0 {
		t.Errorf("the project installed the hook %s", hooks[0].Name())
	}
	box.Check(os.RemoveAll(box.Path(workspace)))
	expectSame(t, "nothing is written outside the workspace", before, box.Fingerprint("home"))
	return results[0]
}

func TestLinkThatArrivesWithAMove(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	box.Write("outside/secret", "text")
	outer, inner := box.Upstream("outer"), testkit.Component{Name: "inner", Path: "libs/outer/door/inner", Pin: box.Upstream("inner").Rev("main")}
	shop := box.Project("shop", testkit.Component{Name: "outer", Pin: outer.Rev("main")})
	box.Scmproj(".", "clone", shop.Dir).Expect(0)
	box.Project("shop", testkit.Component{Name: "outer", Pin: outer.Commit(testkit.Files{"door": testkit.Symlink(box.Path("outside"))})}, inner)
	box.Git("shop", "pull")

	before := box.Fingerprint(".")
	box.Scmproj("shop", "checkout", "--force").Expect(1).Says(inRoot, "link")
	expectSame(t, "nothing is written", before, box.Fingerprint("."))
}

func TestWhatTheUserAllows(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	engine := box.Upstream("engine")
	box.Project("shop", testkit.Component{Name: "engine", URL: engine.Dir, Pin: engine.Rev("main")})
	box.Git(".", "clone", box.ServeHTTP(loopback.HTTPOptions{}).URL+"/shop.git")
	box.Write("big-disk/keep", "")
	box.Write("shop/libs", testkit.Symlink(box.Path("big-disk")))

	box.Scmproj("shop", "checkout").Expect(1).Says("protocol.file.allow")
	box.Config("protocol.file.allow", "always")
	box.Scmproj("shop", "checkout").Expect(0)
	if head := box.Head("big-disk/engine"); head != engine.Rev("main") {
		t.Errorf("the component behind the user's own link is at %s", head)
	}
}
