package git

import "context"

// A Proposal is one new file, to be committed on a new branch of a remote.
type Proposal struct {
	Branch, Path, Message string
	Data                  []byte
	// Author is the repository whose settings say who commits.
	Author *Repository
}

// Propose commits on top of the remote's default branch, and pushes the commit as a new branch. It
// returns what the server said, which often tells how to ask for a review.
func (m *Mirror) Propose(ctx context.Context, p Proposal) (said string, err error) {
	config, err := p.Author.config(ctx)
	if err != nil {
		return "", err
	}
	var commit []string
	for _, key := range []string{"user.name", "user.email"} {
		if value := config.Get(key); value != "" {
			commit = append(commit, "-c", key+"="+value)
		}
	}
	commit = append(commit, "commit-tree", "-m", p.Message)
	base := "--empty"
	if tip := m.branches[m.defaultBranch]; tip != "" {
		base, commit = string(tip), append(commit, "-p", string(tip))
	}
	tree, err := m.treeWith(ctx, base, p.Path, p.Data)
	if err != nil {
		return "", err
	}
	id, err := m.repo.run(ctx, append(commit, tree)...)
	if err != nil {
		return "", err
	}
	pushed, err := m.repo.push(ctx, unnamedRemote(m.url), []string{id + ":" + branchRefs + p.Branch}, noFollowTags)
	return pushed.Said, err
}

func (m *Mirror) treeWith(ctx context.Context, base, path string, data []byte) (string, error) {
	if _, err := m.repo.run(ctx, "read-tree", base); err != nil {
		return "", err
	}
	blob, err := m.repo.WriteBlob(ctx, data)
	if err != nil {
		return "", err
	}
	if _, err := m.repo.run(ctx, "update-index", "--add", "--cacheinfo", "100644", string(blob), path); err != nil {
		return "", err
	}
	return m.repo.run(ctx, "write-tree")
}
