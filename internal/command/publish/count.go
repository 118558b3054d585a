package publish

import (
	"slices"
)

// HasPushed reports whether any remote got something new, or in a dry run would.
func (r *Report) HasPushed() bool {
	return slices.ContainsFunc(r.Pushes, func(push Push) bool { return !push.UpToDate })
}

// AdvisesRecheck reports whether nothing was pushed while some pins were taken on trust. A user who expected a push
// may be missing one of those.
func (r *Report) AdvisesRecheck() bool {
	return !r.HasPushed() && slices.ContainsFunc(r.Pins, func(pin *AskedPin) bool { return pin.Unchanged })
}

// CountPins returns how many pins are accounted for, how many of those only a fork has, and how many belong to
// skipped components.
func (r *Report) CountPins() (asked, forked, unasked int) {
	for _, pin := range r.Pins {
		switch pin.State {
		case Unasked:
			unasked++
		case Forked:
			forked++
		default:
		}
	}
	return len(r.Pins) - unasked, forked, unasked
}
