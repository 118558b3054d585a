package archive

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"runtime/debug"

	"github.com/scmproj/git-scmproj/internal/sys/packing"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Options say what is written, and where.
type Options struct {
	Format packing.Format
	// Prefix has passed CleanPrefix.
	Prefix string
	// File is absolute. If it is empty, Stream gets the archive.
	File   string
	Stream io.Writer
	DryRun bool
}

// A Result tells what is in the archive.
type Result struct {
	Commit vcs.Revision `json:"commit"`
	// Repositories are the root, the components and the submodules.
	Repositories []Repository `json:"repositories"`
	// Unpinned has the paths of the components for which the revision gives only a branch.
	Unpinned []string `json:"unpinned"`
	// Files counts links too.
	Files int `json:"files"`
	// Size and SHA256 are those of the archive, and are left out by a dry run.
	Size   int64  `json:"size,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
	// WouldDownload counts the files in git-lfs that a dry run has not asked for.
	WouldDownload int `json:"-"`
}

// A Repository is one that the archive has files of. Its commit has the carried patches.
type Repository struct {
	Path   string       `json:"path"`
	Commit vcs.Revision `json:"commit"`
}

// Write checks every path and downloads all that is missing before it writes the first byte.
func Write(ctx context.Context, w *workspace.Workspace, contents *workspace.Contents, root git.StoredCommit, options Options) (*Result, error) {
	// Go lets the heap grow to twice what is live, and here that is an entry for every file. A soft limit collects sooner.
	const leastLimit, limitPerEntry = 64 << 20, 330
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(leastLimit))
	if err := checkOutput(ctx, w, options.File); err != nil {
		return nil, err
	}
	p := &plan{w: w, contents: contents, dryRun: options.DryRun}
	if err := p.make(ctx); err != nil {
		return nil, err
	}
	debug.SetMemoryLimit(max(leastLimit, limitPerEntry*int64(len(p.entries))))
	result := &Result{Commit: root.ID, Unpinned: append([]string{}, contents.WarnOfUnpinned(ctx)...), WouldDownload: p.wouldDownload}
	for _, s := range p.sources {
		result.Repositories = append(result.Repositories, Repository{s.Path, s.Commit})
	}
	for _, e := range p.entries {
		if e.kind != vcs.Submodule {
			result.Files++
		}
		// A prefix that is no directory becomes part of the first name.
		if err := checkPath(options.Prefix + e.path); err != nil {
			return nil, refuse(e.path, err)
		}
	}
	if options.DryRun {
		return result, nil
	}
	return result, deliver(options, func(to io.Writer) error {
		digest := newDigest()
		buffered := bufio.NewWriterSize(io.MultiWriter(to, digest), 256<<10)
		writer, err := options.Format.NewWriter(buffered, root.Committer.When, string(root.ID))
		if err != nil {
			return err
		}
		k := &packer{to: writer, prefix: options.Prefix, buffer: make([]byte, 64<<10)}
		if err := k.addAll(ctx, p.entries); err != nil {
			return err
		}
		if err := writer.Close(); err != nil {
			return err
		}
		err = buffered.Flush()
		result.Size, result.SHA256 = digest.size, digest.String()
		return cmp.Or(err, context.Cause(ctx))
	})
}
