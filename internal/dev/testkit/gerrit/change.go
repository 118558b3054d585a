package gerrit

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// A Git runs git in the repository, and returns what it printed, without the last line break.
type Git func(args ...string) string

// A Change is stored as the message of refs/changes/NN/N/meta.
type Change struct {
	Number    int      `json:"number"`
	ID        string   `json:"id"`
	Branch    string   `json:"branch"`
	Topic     string   `json:"topic"`
	Reviewers []string `json:"reviewers"`
	// PatchSets holds their commits, the first one first.
	PatchSets []string `json:"patchSets"`
	IsClosed  bool     `json:"closed"`
}

// Changes lists those of a repository.
func Changes(git Git) []*Change {
	changes := []*Change{}
	for line := range strings.Lines(git("for-each-ref", "--sort=version:refname", "--format=%(subject)", "refs/changes/*/*/meta")) {
		change := &Change{}
		if err := json.Unmarshal([]byte(line), change); err != nil {
			panic(err)
		}
		changes = append(changes, change)
	}
	return changes
}

func (c *Change) ref(name string) string {
	return fmt.Sprintf("refs/changes/%02d/%d/%s", c.Number%100, c.Number, name)
}

// Current is the commit of the newest patch set.
func (c *Change) Current() string { return c.PatchSets[len(c.PatchSets)-1] }

// Save writes the refs of the newest patch set and of the change.
func (c *Change) Save(git Git) {
	text, _ := json.Marshal(c)
	git("update-ref", c.ref(strconv.Itoa(len(c.PatchSets))), c.Current())
	git("update-ref", c.ref("meta"), git("-c", "user.name=Gerrit", "-c", "user.email=gerrit@example.com", "commit-tree", "-m", string(text), c.Current()+"^{tree}"))
}
