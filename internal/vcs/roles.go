package vcs

// Complete is all that a system's repositories do. The engine needs only the Repository. A command
// that needs more takes that one role, through a function below; for what only git has, it calls git.From.
type Complete interface {
	Repository
	Names
	Puller
	Committer
	Publisher
	Reviewer
	Lender
}

// complete cannot fail for a repository that a System made: System.Open holds its type to Complete.
func complete(repo Repository) Complete { return repo.(Complete) }

func NamesOf(repo Repository) Names         { return complete(repo) }
func PullerOf(repo Repository) Puller       { return complete(repo) }
func CommitterOf(repo Repository) Committer { return complete(repo) }
func PublisherOf(repo Repository) Publisher { return complete(repo) }
func ReviewerOf(repo Repository) Reviewer   { return complete(repo) }
func LenderOf(repo Repository) Lender       { return complete(repo) }
