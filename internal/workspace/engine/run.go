package engine

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Run plans a Request, fetches what it needs and applies it, all or nothing. A refusal is a
// *refusal.Error that lists every component in the way.
func (w *Writer) Run(ctx context.Context, request Request) (*Result, error) {
	return w.excuseHalfChanged(w.planAndApply(ctx, request))
}

func (w *Writer) planAndApply(ctx context.Context, request Request) (*Result, error) {
	p, err := w.newPlanner(&request)
	if err != nil {
		return nil, err
	}
	defer p.reader.FlushWarnings()
	defer p.giveBackRevived()
	for file := range request.Files {
		w.RelyOn(file)
	}
	if err := p.planRoot(ctx); err != nil {
		return nil, err
	}
	if err := p.plan(ctx); err != nil {
		return nil, unchanged(ctx, err)
	}
	for {
		result, retry, err := p.carryOut(ctx)
		if retry {
			continue
		}
		if result != nil {
			if failure := w.recordDropped(p.joiner); failure != nil {
				err = errors.Join(err, failure)
			}
		}
		return result, err
	}
}

// carryOut lays the plan out and applies it. Under --keep-going a component that fails to apply is
// set aside, and retry asks for another round without it.
func (p *planner) carryOut(ctx context.Context) (result *Result, retry bool, err error) {
	l, err := p.arrange(ctx)
	if err != nil {
		return nil, false, unchanged(ctx, err)
	}
	reasons := l.failures()
	if len(reasons) > 0 && (!p.request.KeepGoing || p.root.err != nil || p.willPlanAgain()) {
		return nil, false, p.cannotMove(refusal.NothingChanged, reasons)
	}
	changes, err := l.fileChanges()
	if err != nil {
		return nil, false, unchanged(ctx, err)
	}
	if p.request.DryRun {
		err = l.rehearse(ctx)
	} else {
		err = l.applySavingEdits(ctx, changes)
	}
	if failed, ok := errors.AsType[journal.StageError](err); ok {
		if p.request.KeepGoing && !p.willPlanAgain() && l.setAside(failed) {
			return nil, true, nil
		}
		return nil, false, p.cannotMove(refusal.NothingChanged, append(reasons, p.reasons(failed)...))
	}
	if err != nil {
		return nil, false, err
	}
	if len(reasons) > 0 {
		err = p.cannotMove("the rest "+p.request.is()+" done, but ", reasons)
	}
	l.tellOutlook()
	return l.result(ctx, changes), false, err
}

func (p *planner) cannotMove(lead string, reasons []refusal.Reason) error {
	subject := refusal.Count(len(reasons), "component")
	if len(reasons) == 1 && reasons[0].Subject == p.RepoPath {
		subject = "the root"
	}
	verb := " cannot move"
	if p.request.Wording.FirstCheckout {
		verb = " cannot be checked out"
	}
	return &refusal.Error{Summary: lead + subject + verb, Reasons: reasons}
}

func (l *layout) failures() []refusal.Reason {
	var reasons []refusal.Reason
	if l.root.err != nil {
		reasons = append(reasons, refusal.Because(l.RepoPath, l.root.err))
	}
	for _, n := range l.order {
		if n.err != nil {
			l.noteOutdated(n.err)
			reasons = append(reasons, refusal.Because(n.Path, l.explained(n)))
		}
	}
	return reasons
}

// explained fits the advice for a URL that cannot be reached to the component.
func (l *layout) explained(n *node) error {
	switch {
	case !vcs.FailedAs(n.err, vcs.Refused):
		return n.err
	case n.isBeingAdded():
		return refusal.New(n.err.Error(), vcs.CheckAccess(n.vcsKind(), n.Source.URL))
	default:
		return refusal.New(n.err.Error(), "check the URL; to use another on this machine: git scmproj override "+l.WordFor(n.Component)+" url=URL")
	}
}

// setAside marks the components whose steps failed, and reports whether that explains every failure.
func (l *layout) setAside(failed journal.StageError) bool {
	for _, failure := range failed {
		if t := l.final[failure.Step.Subject()]; t == nil || !t.match.active() {
			return false
		}
	}
	for _, failure := range failed {
		l.final[failure.Step.Subject()].match.err = failure.Err
	}
	return true
}
