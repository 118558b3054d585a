package pr

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// refuse says what has landed, in this run or before, and what holds up the rest.
func (l *lander) refuse(reasons []refusal.Reason, next string) *refusal.Error {
	var landed, left []string
	for _, m := range l.members {
		if m.landed == "" && !slices.Contains(m.actions, Merged) {
			left = append(left, m.title())
		} else if m.pr != nil {
			landed = append(landed, m.title())
		}
	}
	summary := "nothing was merged"
	if len(landed) > 0 {
		summary = "landed: " + strings.Join(landed, ", ") + "; still to land: " + cmp.Or(strings.Join(left, ", "), "nothing")
	}
	return &refusal.Error{Summary: summary, Reasons: reasons, Next: next}
}

// refuseAfter is refuse for a failure to look at the pull requests.
func (l *lander) refuseAfter(err error) error {
	if reasons := refusal.From(err).Reasons; len(reasons) > 0 {
		return l.refuse(reasons, "")
	}
	return fmt.Errorf("%s: %w", l.refuse(nil, "").Summary, err)
}

func (l *lander) refuseBlocked(blocked []*member) error {
	var reasons []refusal.Reason
	for _, m := range blocked {
		reasons = append(reasons, m.reasons()...)
	}
	isWaitedFor := func(m *member) bool { return m.isBlocked(byWaiting) }
	if slices.ContainsFunc(blocked, func(m *member) bool { return m.isBlocked(byWork) }) || !slices.ContainsFunc(blocked, isWaitedFor) {
		return l.refuse(reasons, "")
	}
	blocked = slices.DeleteFunc(blocked, func(m *member) bool { return !isWaitedFor(m) })
	return &Waiting{Refusal: l.refuse(reasons, "To merge as soon as that is over: git scmproj pr merge"+l.flags()+" --wait"), members: blocked, terms: l.Terms}
}
