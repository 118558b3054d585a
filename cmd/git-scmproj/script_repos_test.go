package main

import (
	"cmp"
	"flag"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func init() {
	action("upstream NAME...", makeUpstreams)
	action("advance [-as VAR] [-b BRANCH] [-from REV] [-m MESSAGE] [-tag TAG] UPSTREAM [CHANGE...]", advanceUpstream)
	action("project [-as VAR] [-b BRANCH] NAME [COMPONENT[@REV] | COMPONENT.KEY=VALUE]...", describeProject)
	action("workspace NAME [DIR]", enterWorkspace)
	action("person NAME PROJECT", actAsPerson)
	action("repo-sync LAYOUT UPSTREAM PATH", syncAsRepo)
	action("commit [-as VAR] [-m MESSAGE] DIR [CHANGE...]", commitInTree)
	action("rev VAR DIR [REV]", captureRevision)
}

func makeUpstreams(s script, names []string) {
	s.require(len(names) > 0)
	for _, name := range names {
		s.box.Upstream(name)
	}
}

func advanceUpstream(s script, args []string) {
	var commit testkit.Commit
	var variable string
	args = s.parse(args, func(flags *flag.FlagSet) {
		flags.StringVar(&variable, "as", "", "")
		flags.StringVar(&commit.Branch, "b", "", "")
		flags.StringVar(&commit.From, "from", "", "")
		flags.StringVar(&commit.Message, "m", "", "")
		flags.Func("tag", "", func(tag string) error {
			commit.Tags = append(commit.Tags, tag)
			return nil
		})
	})
	s.require(len(args) > 0)
	commit.Files = s.changes(args[1:])
	s.publish(args[0], commit, variable)
}

// publish adds a commit to an upstream. A new branch starts from main.
func (s script) publish(name string, commit testkit.Commit, variable string) {
	upstream := s.box.Upstream(name)
	if commit.From == "" && commit.Branch != "" && upstream.Git("branch", "--list", commit.Branch) == "" {
		commit.From = "main"
	}
	s.remember(variable, upstream.Import(commit)[0])
}

// changes reads PATH=TEXT, PATH=@FILE, PATH->TARGET and -PATH. With none it adds a new file.
func (s script) changes(args []string) testkit.Files {
	files := testkit.Files{}
	for _, arg := range args {
		name, text, hasText := strings.Cut(arg, "=")
		link, target, isLink := strings.Cut(name, "->")
		switch {
		case isLink:
			files[link] = testkit.Symlink(target)
		case !hasText:
			s.require(strings.HasPrefix(arg, "-"))
			files[arg[1:]] = testkit.Deleted
		case strings.HasPrefix(text, "@"):
			files[name] = s.ReadFile(s.box.Path(text[1:]))
		default:
			files[name] = strings.ReplaceAll(text, `\n`, "\n") + "\n"
		}
	}
	if len(args) == 0 {
		// The count makes each such commit differ from all others, and merge with them.
		s.Setenv("changes", s.Getenv("changes")+"i")
		files["change-"+s.Getenv("changes")] = s.Getenv("changes") + "\n"
	}
	return files
}

func describeProject(s script, args []string) {
	var variable, branch string
	args = s.parse(args, func(flags *flag.FlagSet) {
		flags.StringVar(&variable, "as", "", "")
		flags.StringVar(&branch, "b", "", "")
	})
	s.require(len(args) > 0)
	var components []testkit.Component
	for _, arg := range args[1:] {
		if setting, value, ok := strings.Cut(arg, "="); ok {
			s.configure(components, setting, value)
			continue
		}
		name, revision, _ := strings.Cut(arg, "@")
		components = append(components, testkit.Component{Name: name, Pin: s.pinFor(name, revision)})
	}
	s.publish(args[0], testkit.Commit{Branch: branch, Message: "Describe " + args[0], Files: testkit.ProjectFiles(components...)}, variable)
}

// pinFor takes a full id as it is, so that a story can pin a commit that was never published.
func (s script) pinFor(name, revision string) string {
	const idLength = 40
	switch {
	case revision == "none":
		return ""
	case len(revision) >= idLength:
		return revision
	default:
		return s.box.Upstream(name).Rev(cmp.Or(revision, "main"))
	}
}

func (s script) configure(components []testkit.Component, setting, value string) {
	extension := path.Ext(setting)
	i := slices.IndexFunc(components, func(c testkit.Component) bool { return c.Name+extension == setting })
	s.require(i >= 0 && extension != "")
	switch key := extension[1:]; key {
	case "path":
		components[i].Path = value
	case "url":
		components[i].URL = value
	default:
		components[i].Settings = append(components[i].Settings, key+" = "+value)
	}
}

func enterWorkspace(s script, args []string) {
	s.require(len(args) == 1 || len(args) == 2)
	dir := s.box.Path(args[len(args)-1])
	s.Check(s.Exec("git", "scmproj", "clone", s.box.Path(testkit.RemoteDir, args[0]+".git"), dir))
	s.Check(s.Chdir(dir))
}

func commitInTree(s script, args []string) { s.commitWith(s.box.Commit, args) }

func (s script) commitWith(commit func(dir, message string, files testkit.Files) string, args []string) {
	var variable, message string
	args = s.parse(args, func(flags *flag.FlagSet) {
		flags.StringVar(&variable, "as", "", "")
		flags.StringVar(&message, "m", "My work", "")
	})
	s.require(len(args) > 0)
	s.remember(variable, commit(s.MkAbs(args[0]), message, s.changes(args[1:])))
}

func captureRevision(s script, args []string) {
	s.require(len(args) == 2 || len(args) == 3)
	s.remember(args[0], s.resolve(args[1], append(args, "HEAD")[2]))
}

func (s script) resolve(dir, revision string) string {
	return s.box.Git(s.MkAbs(dir), "rev-parse", "--verify", revision+"^{commit}")
}

func syncAsRepo(s script, args []string) {
	s.require(len(args) == 3)
	s.box.RepoSync(testkit.RepoLayout(args[0]), s.MkAbs("."), s.box.Upstream(args[1]), args[2])
}

// actAsPerson goes to NAME's workspace, which it clones the first time, and makes git know the user
// as NAME@example.com.
func actAsPerson(s script, args []string) {
	s.require(len(args) == 2)
	name, project := args[0], args[1]
	s.box.Git(".", "config", "--global", "user.name", name)
	s.box.Git(".", "config", "--global", "user.email", name+"@example.com")
	if !s.box.Exists(name) {
		enterWorkspace(s, []string{project, name})
	}
	s.Check(s.Chdir(s.box.Path(name)))
}
