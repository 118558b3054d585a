package convert

import "github.com/scmproj/git-scmproj/meta"

// maxComparisons is about a second's work, and far more than the largest real manifests take.
const maxComparisons = 20_000_000

// A Budget bounds the work where one list in a manifest multiplies another, such as filters and projects.
type Budget struct {
	spent int
}

// Spend counts comparisons, and returns an error once there have been too many.
func (b *Budget) Spend(at meta.Position, comparisons int) error {
	if b.spent += comparisons; b.spent > maxComparisons {
		return at.Errorf("the manifest has too many filters, groups or amendments for its number of projects")
	}
	return nil
}
