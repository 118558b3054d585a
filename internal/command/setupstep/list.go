package setupstep

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Tree is the root or a component as it is, or after a dry run would be. Repo is nil if it is not downloaded.
type Tree struct {
	Repo     vcs.Repository
	Revision vcs.Revision
	Project  *workspace.Project
}

// A Layout is a workspace whose steps are to be listed.
type Layout struct {
	Workspace *workspace.Workspace
	Root      Tree
	// Projects is Terms.Projects for the root.
	Projects []string
	// TreeOf reports false for a component that is not checked out.
	TreeOf func(*workspace.Component) (Tree, bool)
	// TakesPart, if set, limits the components whose steps run.
	TakesPart func(*workspace.Component) bool
}

// OnDisk returns the Layout of a survey, but for its Projects. It starts no process.
func OnDisk(ctx context.Context, survey *workspace.Survey) Layout {
	return Layout{
		Workspace: survey.Workspace,
		Root:      Tree{Repo: survey.Root.Repo, Revision: survey.Root.Position.Revision, Project: survey.Root},
		TreeOf: func(c *workspace.Component) (Tree, bool) {
			if c.Repo == nil {
				return Tree{}, false
			}
			at, err := c.Repo.Position(ctx)
			return Tree{Repo: c.Repo, Revision: at.Revision, Project: c.Sub}, err == nil
		},
	}
}

// URLsDownTo returns Terms.Projects for a project that was read from the outermost one.
func URLsDownTo(project *workspace.Project) []string {
	if project.Owner == nil {
		return []string{repourl.WithoutSecret(project.Origin)}
	}
	return append(URLsDownTo(project.Owner.Project), repourl.WithoutSecret(project.Owner.Source.URL))
}

// Steps lists them in the order in which they run: components by path, and each after all that lies in it.
func (l Layout) Steps() []*Step {
	w := l.Workspace
	noteDir := string(w.State)
	if w.Dir != w.Top {
		noteDir = controlDir(l.Root.Repo)
	}
	steps, _, _ := l.stepsOf(l.Root, l.Projects, noteDir)
	return steps
}

// stepsOf also returns the project's trees by their path, and whether it lacks any that it needs.
func (l Layout) stepsOf(root Tree, projects []string, noteDir string) (steps []*Step, trees map[string]Tree, isLacking bool) {
	project := root.Project
	file := path.Join(project.Path, project.ConfigPath)
	trees = map[string]Tree{".": root}
	for _, c := range project.Components {
		tree, isThere := l.TreeOf(c)
		isThere = isThere && !c.Config.Skip
		own, below, lacks := map[string]Tree{".": tree}, []*Step(nil), !isThere && !c.Skipped
		if isThere && tree.Project != nil {
			below, own, lacks = l.stepsOf(tree, append(slices.Clip(projects), repourl.WithoutSecret(c.Source.URL)), controlDir(tree.Repo))
		}
		steps, isLacking = append(steps, below...), isLacking || lacks
		if c.Config.SetupCommand != "" {
			steps = append(steps, &Step{
				Terms: componentTerms(projects, c), Path: c.Path, File: file,
				// An unpacked archive can bring a local file.
				IsOwn: c.Config.LocalSetupCommand && project.Repo != nil,
				in:    c, trees: own, after: below, noteDir: controlDir(tree.Repo),
				isHeld: !isThere || lacks || l.TakesPart != nil && !l.TakesPart(c),
			})
		}
		if isThere {
			for place, inner := range own {
				trees[path.Join(c.Config.Path, place)] = inner
			}
		}
	}
	if command := project.Config.SetupCommand(); command != "" {
		steps = append(steps, &Step{
			Terms: Terms{Projects: projects, Name: project.Config.Name, Command: command, Variables: variablesOf(project.Config.Variables)},
			Path:  project.Path, File: file, in: project.AsComponent(), trees: trees, after: slices.Clip(steps), noteDir: noteDir,
			isHeld: isLacking || project.Owner != nil && l.TakesPart != nil && !l.TakesPart(project.Owner),
		})
	}
	return steps, trees, isLacking
}

func controlDir(repo vcs.Repository) string {
	if repo == nil {
		return ""
	}
	return repo.ControlDir()
}
