package app

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/pull"
	"github.com/scmproj/git-scmproj/internal/command/update"
	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// Integrating holds the choices of a command that brings the user's commits along.
type Integrating struct {
	// Keep leaves alone a component that holds commits of the user's.
	Keep      bool
	KeepGoing bool
}

// integrating starts the request of the command with these words.
func (a *App) integrating(options Integrating, words ...string) engine.Request {
	request := a.request()
	request.AsksRemotes, request.Wording.Keep = true, withKeep(words...)
	if request.KeepGoing, request.Commits = options.KeepGoing, engine.Integrate; options.Keep {
		request.Commits = engine.Keep
	}
	return request
}

// withKeep returns the command line with these words, and --keep.
func withKeep(words ...string) string {
	line := []string{"git scmproj"}
	for _, word := range words {
		line = append(line, refusal.Word(word))
	}
	return strings.Join(line, " ") + " --keep"
}

// A Pulling says what Pull pulls, and how. The zero value goes by the user's settings.
type Pulling struct {
	Integrating
	vcs.Pull
}

// Pull pulls the root, brings the components along, and then applies the subscriptions.
func (a *App) Pull(ctx context.Context, options Pulling) (pull.Outcome, error) {
	typed := slices.DeleteFunc([]string{"pull", options.From.Remote, options.From.Branch}, func(word string) bool { return word == "" })
	if err := errors.Join(vet.URL(options.From.Remote), vet.Argument("branch", options.From.Branch)); err != nil {
		return pull.Outcome{}, UsageError(err.Error())
	}
	return change(ctx, a, a.Open, "pull", func(w *engine.Writer) (pull.Outcome, error) {
		request := a.integrating(options.Integrating, typed...)
		request.FollowTopic = true
		pulled, err := pull.Run(ctx, w, options.Pull, request, a.patchSession(w))
		a.warnOfDropped(pulled.DroppedPins)
		return pulled, err
	})
}

// An Updating says what Update moves, and how.
type Updating struct {
	Integrating
	Solving
	Components []string
	// Landed moves only the pins that were squashed or rebased upstream.
	Landed bool
	// From names a remote whose branch is merged into the pins, in place of the origin's.
	From string
}

// Updated says what Update did. Report is nil if it changed nothing, or if there was only a manifest of versions.
type Updated struct {
	Changed
	Report *update.Report
}

// Update moves components to their newest commit or version, and pins them.
func (a *App) Update(ctx context.Context, words Updating) (Updated, error) {
	if err := words.check(); err != nil {
		return Updated{}, err
	}
	return change(ctx, a, a.openOrManifest, "update", func(w *engine.Writer) (Updated, error) {
		if versions.HasOnlyManifest(w.Workspace) {
			changed, err := a.resolve(ctx, w, words.Solving, resolver.Request{UpdateAll: true}, engine.Request{})
			return Updated{Changed: changed}, err
		}
		updating := update.Options{Components: words.Components, Landed: words.Landed, From: words.From, Versions: a.versions(words.Solving)}
		updating.PinnedBy = importer.PinnedBy
		typed := append([]string{"update"}, words.Components...)
		if words.Landed {
			typed = append(typed, "--landed")
		} else if words.From != "" {
			typed = append(typed, "--from", words.From)
		}
		report, err := update.Run(ctx, w, updating, a.integrating(words.Integrating, typed...))
		if report == nil {
			return Updated{}, err
		}
		wayBack := "\nto go back: git scmproj undo"
		if a.DryRun {
			// Here that would take back the command before.
			wayBack = ""
		}
		for _, pin := range report.Pins {
			if len(pin.Lost) > 0 {
				a.warnLast(integrate.SayLost(pin.Path, pin.Lost) + wayBack)
			}
		}
		return Updated{Changed: Changed{Result: report.Result}, Report: report}, err
	})
}

func (a *App) warnOfDropped(pins []workspace.DroppedPin) {
	for _, pin := range pins {
		a.warnLast(pin.Warning)
	}
}
