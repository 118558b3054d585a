package doctor

// Count returns how many problems remain, and how many findings Options.Fix would repair. With wouldFix, as in a dry
// run of --fix, those count as repaired.
func Count(findings []Finding, wouldFix bool) (problems, fixable int) {
	for _, finding := range findings {
		if finding.Verdict == Problem && (!wouldFix || !finding.Fixable) {
			problems++
		}
		if finding.Fixable {
			fixable++
		}
	}
	return problems, fixable
}
