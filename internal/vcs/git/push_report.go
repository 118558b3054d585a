package git

import (
	"cmp"
	"slices"
	"strings"
)

// A pushOutcome is the line that git push --porcelain prints for one ref.
type pushOutcome struct {
	// flag is '!' for a ref that was turned down, and '=' for one that was up to date.
	flag byte
	// summary is such as "[rejected] (fetch first)".
	summary string
	// ref is the one that the server wrote.
	ref string
}

func pushOutcomes(porcelain string) []pushOutcome {
	var outcomes []pushOutcome
	for _, line := range splitLines(porcelain) {
		if fields := strings.SplitN(line, "\t", 3); len(fields) == 3 && len(fields[0]) == 1 {
			_, ref, _ := strings.Cut(fields[1], ":")
			outcomes = append(outcomes, pushOutcome{flag: line[0], summary: fields[2], ref: ref})
		}
	}
	return outcomes
}

// wroteTarget reports whether refspec names a branch or tag, and the server wrote that.
func wroteTarget(outcomes []pushOutcome, refspec string) bool {
	_, target, _ := strings.Cut(refspec, ":")
	return (strings.HasPrefix(target, branchRefs) || strings.HasPrefix(target, tagRefs)) &&
		slices.ContainsFunc(outcomes, func(o pushOutcome) bool { return o.ref == target })
}

// rejectionReason returns git's reason for turning a push down, or "" if no ref was.
func rejectionReason(outcomes []pushOutcome) (reason string) {
	for _, outcome := range outcomes {
		// In an atomic push one ref has the reason, and the others only failed with it.
		if outcome.flag == '!' && (reason == "" || strings.HasPrefix(reason, "atomic")) {
			_, reason, _ = strings.Cut(strings.TrimSuffix(outcome.summary, ")"), "(")
			reason = cmp.Or(reason, outcome.summary)
		}
	}
	return reason
}

// rejectionInWords also reports whether the reason is that the remote's branch has moved on.
func rejectionInWords(reason string) (words string, isBehind bool) {
	switch reason {
	case "fetch first", "non-fast-forward":
		return "the remote's branch has commits that yours lacks", true
	case "stale info":
		return "the remote's branch has commits that you have not seen", true
	}
	return reason, false
}

// pushRemarks keeps what the server and the hooks said, and drops git's own account and hints.
func pushRemarks(stdout, stderr string) string {
	own := []string{
		"hint:", "To ", failedToPush, "branch '", "Branch '", "Everything up-to-date", "remote: Resolving deltas",
		"error: atomic push failed", "error: update_ref failed for ref 'refs/remotes/", "fatal: the remote end hung up",
	}
	var lines []string
	for _, line := range splitLines(stdout + stderr) {
		isOutcome := len(line) > 1 && line[1] == '\t' || line == "Done"
		isOwn := slices.ContainsFunc(own, func(start string) bool { return strings.HasPrefix(line, start) })
		if line = strings.TrimSpace(line); !isOutcome && !isOwn && line != "" && line != "remote:" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}
