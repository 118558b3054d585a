package subscription

import "github.com/scmproj/git-scmproj/internal/sys/notefile"

// OwnFile holds the subscription of a library's own clone. It lies in the git directory, as that clone has
// no local file.
const OwnFile = "scmproj-subscription.json"

// Only its owner may read the file, since a fork's URL may hold a password.
var ownFile = notefile.File[Subscription]{
	Name: OwnFile, Format: 1, Mode: 0o600, Durable: true,
	IfDamaged: "delete it, then: git scmproj subscribe . --maintain",
}

// ReadOwn returns the subscription of the clone with this control directory, which is empty if it has none.
func ReadOwn(controlDir string) (*Subscription, error) {
	s, err := ownFile.Read(controlDir)
	return &s, err
}

// WriteOwn replaces that subscription or, with nil, removes it.
func WriteOwn(controlDir string, s *Subscription) error {
	if s == nil {
		return ownFile.Remove(controlDir)
	}
	return ownFile.Write(controlDir, *s)
}
