package engine

import "context"

// Operation is one command that may change the workspace.
type Operation struct {
	// Command is the name that history shows.
	Command string
	// DryRun takes no lock and records nothing.
	DryRun bool
	// Permanent marks an operation that cannot be taken back, as a clone cannot.
	Permanent bool
}

// Operate runs do as one operation, under the workspace's lock.
func (w *Workspace) Operate(ctx context.Context, operation Operation, do func() error) error {
	unlock, err := w.LockUnless(ctx, operation.DryRun)
	if err != nil {
		return err
	}
	defer unlock()
	if err := do(); err != nil || !operation.Permanent || operation.DryRun {
		return err
	}
	return w.Site().ForgetLast()
}
