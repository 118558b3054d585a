package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// SendLFS uploads the content of files that are here to a remote, given by name or URL.
func (r *Repository) SendLFS(ctx context.Context, address string, wanted []LFSFile) error {
	oids := make([]lfsID, len(wanted))
	for i, file := range wanted {
		oids[i] = file.oid
	}
	return r.uploadLFS(ctx, address, oids)
}

// sendNewLFS uploads the objects of the unpublished commits that refspecs push. That is the work of
// git-lfs's hook, which a repository may lack.
func (r *Repository) sendNewLFS(ctx context.Context, to remote, refspecs []string) error {
	config, err := r.config(ctx)
	if err != nil || !files.Exists(r.lfsStore(config)) {
		return err
	}
	published, err := r.publishedTips(ctx)
	if err != nil {
		return err
	}
	revs := negated(published)
	for _, refspec := range refspecs {
		source, _, _ := strings.Cut(refspec, ":")
		revs = append(revs, source)
	}
	listed, err := r.text(ctx, call{Args: []string{"rev-list", noLazyFetch, "--ignore-missing", "--objects", "--no-object-names", "--stdin"}, Stdin: joinLines(revs)})
	if err != nil {
		return err
	}
	pointers, err := r.readPointers(ctx, splitIDs(listed))
	if err != nil {
		return err
	}
	var here []lfsID
	for _, pointer := range pointers {
		if files.Exists(pointer.oid.in(r.lfsStore(config))) {
			here = append(here, pointer.oid)
		}
	}
	return r.uploadLFS(ctx, to.address, here)
}

func (r *Repository) uploadLFS(ctx context.Context, address string, oids []lfsID) error {
	// maxIDs keeps a command line short enough for every system.
	const maxIDs = 100
	if len(oids) == 0 {
		return nil
	}
	if !r.hasLFSProgram(ctx) {
		return ErrNoLFS
	}
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	to := lfsRemoteAt(config, address)
	slices.Sort(oids)
	for some := range slices.Chunk(slices.Compact(oids), maxIDs) {
		args := slices.Concat(to.settings, []string{"-c", "lfs.allowincompletepush=false", "lfs", "push", "--object-id", to.name})
		for _, oid := range some {
			args = append(args, string(oid))
		}
		if _, err := r.transfer(ctx, transfer{URL: to.url, Call: call{Args: args}, MayBeSilent: true}); err != nil {
			return err
		}
	}
	return nil
}

// RunLFSHook does what git-lfs's hook of that name would, and returns what it said.
func (r *Repository) RunLFSHook(ctx context.Context, name string, args []string, input []byte) (said string, err error) {
	// Called by hand, a hook lacks what git would give it.
	isFromGit := len(args) > 0 || name == "post-commit"
	if uses, err := r.usesLFS(ctx); !uses || !isFromGit {
		return "", err
	}
	if !r.hasLFSProgram(ctx) {
		return "", ErrNoLFS
	}
	var output strings.Builder
	// It may have to ask for a password.
	run := call{Args: append([]string{"lfs", name}, args...), Stdin: input, Stdout: &output, Stderr: &output, Foreground: true}
	err = r.system.runner.WithTerminal(func() error {
		_, err := r.exec(ctx, run)
		return err
	})
	return strings.TrimSpace(output.String()), err
}

// RestoreLFSHooks lets git-lfs write those of its hooks that are missing. It stops at a hook of the user's,
// which is no failure.
func (r *Repository) RestoreLFSHooks(ctx context.Context) {
	if uses, _ := r.usesLFS(ctx); uses {
		_, _ = r.run(ctx, "lfs", "update")
	}
}
