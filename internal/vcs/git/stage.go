package git

import (
	"context"
)

// Add is Stage for files of the user's, to which core.safecrlf applies.
func (r *Repository) Add(ctx context.Context, paths []string) error {
	_, err := r.exec(ctx, call{Args: []string{"update-index", "--add", "--remove", "--replace", "-z", "--stdin"}, Stdin: joinNUL(paths)})
	return err
}

// Unstage gives the index these paths as HEAD has them. The files stay.
func (r *Repository) Unstage(ctx context.Context, paths []string) error {
	_, err := r.exec(ctx, call{Args: []string{"--literal-pathspecs", "reset", "-q", "--pathspec-from-file=-", "--pathspec-file-nul"}, Stdin: joinNUL(paths)})
	return err
}

// Stage makes the index hold these files as they are on disk, or their removal. It is for files that we wrote: see Add.
func (r *Repository) Stage(ctx context.Context, paths ...string) error {
	if len(paths) == 0 {
		return nil
	}
	// We write our files with LF, which core.safecrlf would refuse where a checkout has CRLF.
	_, err := r.exec(ctx, call{Args: []string{"-c", "core.safecrlf=false", "update-index", "--add", "--remove", "-z", "--stdin"}, Stdin: joinNUL(paths)})
	return err
}
