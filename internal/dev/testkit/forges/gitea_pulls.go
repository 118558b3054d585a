package forges

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/snapshot"
)

type giteaPull struct {
	Number             int
	Title, Body, State string
	Draft, Merged      bool
	URL                string            `json:"html_url"`
	Landed             snapshot.Revision `json:"merge_commit_sha"`
	Head, Base         struct {
		Label string
		SHA   snapshot.Revision
		Repo  struct {
			Name string `json:"full_name"`
		}
	}
}

func giteaPullPath(repository string, number int) string {
	return fmt.Sprintf("/repos/%s/pulls/%d", repository, number)
}

func (g *giteaServer) Review(repository string, number int, user string, approves bool) error {
	type review struct {
		Event string `json:"event"`
		Body  string `json:"body"`
	}
	verdict := review{"REQUEST_CHANGES", "Please change this."}
	if approves {
		verdict = review{Event: "APPROVED"}
	}
	if err := g.settle(); err != nil {
		return err
	}
	return giteaSend(g, giteaCall{user, http.MethodPost, giteaPullPath(repository, number) + "/reviews"}, verdict)
}

func (g *giteaServer) Rewrite(repository string, number int, body string) error {
	type edit struct {
		Body string `json:"body"`
	}
	return giteaSend(g, giteaCall{ownerOf(repository), http.MethodPatch, giteaPullPath(repository, number)}, edit{body})
}

func (g *giteaServer) CloseByHand(repository string, number int) error {
	type edit struct {
		State string `json:"state"`
	}
	return giteaSend(g, giteaCall{ownerOf(repository), http.MethodPatch, giteaPullPath(repository, number)}, edit{"closed"})
}

func (g *giteaServer) MergeByHand(repository string, number int, style forge.Style) error {
	type merge struct{ Do forge.Style }
	if err := g.settle(); err != nil {
		return err
	}
	return giteaAwait("a pull request that it is still checking, or that is in conflict", func() (bool, error) {
		err := giteaSend(g, giteaCall{ownerOf(repository), http.MethodPost, giteaPullPath(repository, number) + "/merge"}, merge{style})
		if err != nil && strings.Contains(err.Error(), "try again later") {
			return false, nil
		}
		return true, err
	})
}

// PullRequests first lets Gitea take in the pushes so far.
func (g *giteaServer) PullRequests(repository string) (all []forge.PullRequest, _ error) {
	if err := g.settle(); err != nil {
		return nil, err
	}
	for page := 1; ; page++ {
		pulls, err := giteaGet[[]giteaPull](g, fmt.Sprintf("/repos/%s/pulls?state=all&sort=oldest&page=%d", repository, page))
		if err != nil || len(pulls) == 0 {
			slices.SortFunc(all, func(a, b forge.PullRequest) int { return a.Number - b.Number })
			return all, err
		}
		for _, p := range pulls {
			if p.Merged {
				p.State = string(forge.Merged)
			}
			all = append(all, forge.PullRequest{
				Number: p.Number, URL: p.URL, State: forge.State(p.State), Title: p.Title, Body: p.Body, IsDraft: p.Draft,
				Head: forge.Branch{Repository: p.Head.Repo.Name, Name: p.Head.Label}, Tip: p.Head.SHA, Base: p.Base.Label, Landed: p.Landed,
			})
		}
	}
}
