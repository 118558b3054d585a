package archive

import (
	"bytes"
	"cmp"
	"context"
	"io"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitattr"
	"github.com/scmproj/git-scmproj/meta"
)

// A conversion holds what .gitattributes asks for a file and, after prepareConversions, the result.
type conversion struct {
	// name is the path in its repository, also for a copy.
	name                                      string
	isLFS, substitutes, wantsCRLF, onlyIfText bool

	// At most one is set: the content is in git-lfs, or is text, or is the blob with addedCRs more carriage returns.
	lfs      *git.LFSFile
	text     []byte
	addedCRs int64
}

func conversionFor(name string, values gitattr.Values) *conversion {
	// crlf is the older name of text.
	text := cmp.Or(values["text"], values["crlf"])
	c := conversion{
		name: name, isLFS: values["filter"] == "lfs", substitutes: values["export-subst"] == gitattr.Set,
		wantsCRLF: values["eol"] == "crlf" && text != gitattr.Unset, onlyIfText: text == "auto",
	}
	if !c.isLFS && !c.substitutes && !c.wantsCRLF {
		return nil
	}
	return new(c)
}

// prepareConversions reads each converted file before it is written, as its header needs the size. It downloads from git-lfs.
func (p *plan) prepareConversions(ctx context.Context) error {
	bySource := map[*source][]*entry{}
	for _, e := range p.entries {
		if e.converted != nil {
			bySource[e.from] = append(bySource[e.from], e)
		}
	}
	for _, s := range p.sources {
		if entries := bySource[s]; entries != nil {
			if err := p.prepareIn(ctx, s, entries); err != nil {
				return refuse(s.Path, err)
			}
		}
	}
	return nil
}

func (p *plan) prepareIn(ctx context.Context, s *source, entries []*entry) error {
	commit, err := s.repo.StoredCommit(ctx, s.Commit)
	if err != nil {
		return err
	}
	var large []git.LFSFile
	err = s.repo.StreamBlobs(ctx, blobsOf(entries), func(i int, size int64, content io.Reader) error {
		c := entries[i].converted
		if !c.isLFS {
			return c.prepare(entries[i].path, size, content, commit)
		}
		if file, isPointer := git.ReadLFSPointer(c.name, size, content); isPointer {
			c.lfs, large = &file, append(large, file)
		}
		return nil
	})
	if err != nil {
		return err
	}
	missing, err := s.repo.LFSNotHere(ctx, large)
	if len(missing) == 0 || err != nil {
		return err
	}
	if p.dryRun {
		p.wouldDownload += len(missing)
		return nil
	}
	return s.repo.FetchStoredLFS(ctx, s.URL, s.Commit, missing)
}

func (c *conversion) prepare(place string, size int64, content io.Reader, commit git.StoredCommit) (err error) {
	if c.substitutes {
		if size > meta.MaxFileSize {
			return refusal.New(place+" is too large for export-subst", "take that attribute off it, and commit that")
		}
		if c.text, err = io.ReadAll(content); err != nil {
			return err
		}
		content = bytes.NewReader(c.text)
	}
	if c.wantsCRLF {
		var counts lineEnds
		if _, err := io.Copy(&counts, content); err != nil {
			return err
		}
		if !c.onlyIfText || counts.isPlainText() {
			c.addedCRs = counts.loneLFs
		}
	}
	if !c.substitutes {
		return nil
	}
	if c.addedCRs > 0 {
		var converted bytes.Buffer
		_, err = (&crlfWriter{to: &converted}).Write(c.text)
		c.text, c.addedCRs = converted.Bytes(), 0
	}
	c.text = substitute(c.text, commit)
	return err
}
