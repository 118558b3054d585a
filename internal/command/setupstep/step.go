package setupstep

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// A Step is the setup command of a component or of a project.
type Step struct {
	Terms
	// Path is where it runs, from the project that the command acts on.
	Path string
	// File is the project.cfg that gives it, from there too.
	File string
	// IsOwn is set for a command in the user's local file, which needs no trust.
	IsOwn bool

	// in is what it runs in. For a project's step that stands for the project, and has the project's variables.
	in *workspace.Component
	// trees are those whose revisions it depends on, by their path from its own.
	trees map[string]Tree
	// after holds the steps below it.
	after []*Step
	// noteDir keeps its note, and is "" if its tree is not there.
	noteDir string
	// isHeld is set if its tree, or one that it needs, is left out.
	isHeld bool
}

// Terms are all that a project can change of a step's meaning, apart from files. Trust is for exactly these.
type Terms struct {
	// Projects holds the URL of each project from the outermost down to the step's own. With less, a stranger
	// could list a trusted project as a subproject, at a commit that the stranger had sent to its forge.
	Projects []string `json:"projects"`
	// Name is the component's or the project's. Place and URL are empty for a project.
	Name    string `json:"name"`
	Place   string `json:"place,omitempty"`
	URL     string `json:"url,omitempty"`
	Command string `json:"command"`
	// Variables are those of the project's files, and each built-in one that the command names and that those files
	// can set to any text.
	Variables map[string]string `json:"variables"`
}

// isOfProject reports whether the step is that of [project].
func (t Terms) isOfProject() bool { return t.Place == "" }

// A digest is stored in place of Terms, so that no password is.
type digest string

func (t Terms) digest() digest {
	text := fmt.Appendf(nil, "%q %q %q %q %q", t.Projects, t.Name, t.Place, t.URL, t.Command)
	for _, name := range slices.Sorted(maps.Keys(t.Variables)) {
		text = fmt.Appendf(text, " %q=%q", name, t.Variables[name])
	}
	return digestOf(string(text))
}

func digestOf(text string) digest {
	sum := sha256.Sum256([]byte(text))
	return digest(hex.EncodeToString(sum[:]))
}

func componentTerms(projects []string, c *workspace.Component) Terms {
	terms := Terms{
		Projects: projects, Name: c.Name, Place: c.Config.Path, URL: repourl.WithoutSecret(c.Source.URL),
		Command: c.Config.SetupCommand, Variables: variablesOf(c.Config.Variables),
	}
	free := map[string]string{"BRANCH": c.Source.Branch, "FORMAT": c.Config.Format}
	// A commit's id can be no path and no command, so that a new pin need not ask again.
	if isID := len(c.Wanted) >= 40 && strings.Trim(c.Wanted, "0123456789abcdef") == ""; !isID {
		free["REVISION"] = c.Wanted
	}
	for name, value := range free {
		if value != "" && strings.Contains(terms.Command, name) {
			// No key can have this name.
			terms.Variables["{"+name+"}"] = value
		}
	}
	return terms
}

func variablesOf(all map[string]string) map[string]string {
	variables := map[string]string{}
	for name, value := range all {
		if !strings.EqualFold(name, meta.SetupCommandKey) {
			variables[name] = value
		}
	}
	return variables
}

// IsIn reports whether a project, or one of its own components, has a setup command. It may be nil.
func IsIn(project *workspace.Project) bool {
	return project != nil && (project.Config.SetupCommand() != "" ||
		slices.ContainsFunc(project.Components, func(c *workspace.Component) bool { return c.Config.SetupCommand != "" }))
}

// In returns what the step runs in. That has no variable which its Terms leave out.
func (s *Step) In() *workspace.Component {
	in, config := *s.in, *s.in.Config
	config.Variables = variablesOf(config.Variables)
	config.Variables[meta.SetupCommandKey] = s.Command
	in.Config = &config
	return &in
}

// IsLeftOut reports whether a plain checkout passes over the step's tree. The command trust still runs it.
func (s *Step) IsLeftOut() bool {
	owner := s.in.Project.Owner
	return s.in.Skipped || owner != nil && owner.Skipped
}

// Label names the step in messages.
func (s *Step) Label() string {
	switch {
	case !s.isOfProject():
		return s.Path
	case s.Path == ".":
		return "the project"
	}
	return "the project in " + s.Path
}

// Labels lists steps in a message.
func Labels(steps []*Step) string {
	labels := make([]string, len(steps))
	for i, step := range steps {
		labels[i] = step.Label()
	}
	return refusal.List(labels)
}
