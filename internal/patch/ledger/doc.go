// Package ledger keeps what one user knows of a component's patches and no remote does: which they
// hold, which forks they watch, and which notices they have dealt with. It is one file in the
// component's git directory.
package ledger
