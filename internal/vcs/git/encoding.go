package git

import (
	"context"
	"unicode/utf8"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// inCommitEncoding converts text that we read as UTF-8 to what i18n.commitEncoding says that a message is in. Only
// git knows what the names of encodings mean to it, so it is given a commit to convert.
func (r *Repository) inCommitEncoding(ctx context.Context, text string) (string, error) {
	config, err := r.config(ctx)
	encoding := config.Get("i18n.commitEncoding")
	if err != nil || encoding == "" || !utf8.ValidString(text) || utf8.RuneCountInString(text) == len(text) {
		return text, err
	}
	tree, err := r.run(ctx, "mktree")
	if err != nil {
		return "", err
	}
	const nobody = " nobody <nobody> 0 +0000\n"
	commit := "tree " + tree + "\nauthor" + nobody + "committer" + nobody + "\n" + text
	id, err := r.text(ctx, call{Args: []string{"hash-object", "-t", "commit", "-w", "--stdin"}, Stdin: []byte(commit)})
	if err != nil {
		return "", err
	}
	return r.formatCommit(ctx, vcs.Revision(id), "%B", "--encoding="+encoding)
}
