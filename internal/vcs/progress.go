package vcs

import "context"

// A Transfer is how far a download has come.
type Transfer struct {
	// Phase is a word or two, such as "receiving" or "retry in 2s".
	Phase string
	Bytes int64
}

type progressKey struct{}

// WithProgress returns a context under which downloads call report as they go.
func WithProgress(ctx context.Context, report func(Transfer)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Progress returns the function that WithProgress stored, or nil.
func Progress(ctx context.Context) func(Transfer) {
	report, _ := ctx.Value(progressKey{}).(func(Transfer))
	return report
}
