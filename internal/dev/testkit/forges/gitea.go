package forges

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/forge"
)

type giteaServer struct {
	url, dir, program string
	env               []string
	account           giteaAccount
	client            *http.Client
	process           *os.Process
	ended             chan struct{}

	adding sync.Mutex
	tokens map[string]string
}

func (*giteaServer) Kind() forge.Kind { return forge.Gitea }

func (g *giteaServer) URL() string { return g.url }

// AddUser returns the same token for a user who is there already. It has only the scopes that the tool needs.
func (g *giteaServer) AddUser(name string) (string, error) {
	type user struct {
		Name       string `json:"username"`
		Email      string `json:"email"`
		Password   string `json:"password"`
		MustChange bool   `json:"must_change_password"`
	}
	type token struct {
		Name   string   `json:"name"`
		Scopes []string `json:"scopes"`
		Secret string   `json:"sha1,omitempty"`
	}
	g.adding.Lock()
	defer g.adding.Unlock()
	if secret, isThere := g.tokens[name]; isThere {
		return secret, nil
	}
	err := giteaSend(g, giteaCall{giteaAdmin, http.MethodPost, "/admin/users"}, user{Name: name, Email: name + "@example.com", Password: GiteaPassword})
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(g.storage(name), 0o777); err != nil {
		return "", err
	}
	if err := g.account.own(g.storage(name)); err != nil {
		return "", err
	}
	made, err := giteaAsk[token](g, giteaCall{name, http.MethodPost, "/users/" + name + "/tokens"}, token{Name: "tests", Scopes: []string{"write:repository", "read:issue"}})
	if err == nil {
		g.tokens[name] = made.Secret
	}
	return made.Secret, err
}

func (g *giteaServer) storage(path string) string {
	return filepath.Join(g.dir, "repositories", strings.ToLower(path))
}

// Host has Gitea adopt a copy, which is much quicker than a push. It adds the owner if need be.
func (g *giteaServer) Host(repository, bareDir string) error {
	if _, err := g.AddUser(ownerOf(repository)); err != nil {
		return err
	}
	dir := g.storage(repository + ".git")
	clone := exec.Command("git", "clone", "--quiet", "--bare", "--no-hardlinks", "--dissociate", "--template=", "--", bareDir, dir)
	clone.Env = g.env
	if said, err := clone.CombinedOutput(); err != nil {
		return fmt.Errorf("cannot copy %s: %w: %s", bareDir, err, said)
	}
	if err := os.WriteFile(filepath.Join(dir, "HEAD"), []byte("ref: refs/heads/main\n"), 0o666); err != nil {
		return err
	}
	if err := g.account.own(dir); err != nil {
		return err
	}
	if err := g.send(giteaCall{giteaAdmin, http.MethodPost, "/admin/unadopted/" + repository}); err != nil {
		return err
	}
	return g.setOptions(repository, Rules{})
}

func (g *giteaServer) Fork(repository, user string) error {
	return g.send(giteaCall{user, http.MethodPost, "/repos/" + repository + "/forks"})
}

func (g *giteaServer) Admit(repository, user string) error {
	type collaborator struct {
		Permission string `json:"permission"`
	}
	return giteaSend(g, giteaCall{giteaAdmin, http.MethodPut, "/repos/" + repository + "/collaborators/" + user}, collaborator{"write"})
}

func (g *giteaServer) Report(repository, commit, check string, state forge.CheckState) error {
	type status struct {
		Context string `json:"context"`
		State   string `json:"state"`
	}
	return giteaSend(g, giteaCall{giteaAdmin, http.MethodPost, "/repos/" + repository + "/statuses/" + commit}, status{check, commitStatus(state)})
}
