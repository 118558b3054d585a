package workspace

import (
	"cmp"
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/meta"
)

// Review returns the Gerrit review that applies to a component. For a subproject its own [project] counts too.
func (c *Component) Review() meta.Review {
	review := c.Config.Review()
	if !review.IsRequired && c.Sub != nil {
		own := c.Sub.Review()
		review.IsRequired, review.Server = own.IsRequired, own.Server
	}
	// A subproject under review may have nothing to say of its components on the same server.
	if owner := c.Project.Owner; !review.IsRequired && !review.IsGiven && owner != nil && repourl.Server(owner.Source.URL) == repourl.Server(c.Source.URL) {
		outer := owner.Review()
		review.IsRequired, review.Server = outer.IsRequired, outer.Server
	}
	return review
}

// Review returns the Gerrit review of the project's own repository. A manifest cannot name one, so there it is
// taken from the components.
func (p *Project) Review() meta.Review {
	if p.Kind == Manifest && p.Repo != nil {
		return ReviewBeside(p.Origin, p.Config.Components)
	}
	return p.Config.Review()
}

// ReviewBeside returns the review of the repository at url: that of a component which comes from the same server.
func ReviewBeside(url string, components []meta.Component) meta.Review {
	for i := range components {
		c := &components[i]
		if review := c.Review(); review.IsRequired && (repourl.IsRelative(c.URL) || repourl.Host(c.URL) == repourl.Host(url)) {
			return meta.Review{IsRequired: true, Server: review.Server}
		}
	}
	return meta.Review{}
}

// ReviewURL returns where the Gerrit of a review has the repository that comes from url, or "" if url leads there
// already. c is nil for the project's own repository.
func (w *Workspace) ReviewURL(ctx context.Context, p *Project, c *Component, review meta.Review, url string) (string, error) {
	server := strings.TrimRight(strings.TrimPrefix(review.Server, "persistent-"), "/")
	isHost := !strings.Contains(server, "://") && !isAbsolute(server) && !repourl.IsRelative(server)
	if isHost {
		server = "https://" + server
	}
	// Such a URL has the user's login, and for ssh the port, which repo would ask the server for.
	isSameHost := repourl.Host(url) == repourl.Host(server) && !repourl.IsLocal(url)
	if review.Server == "" || repourl.IsWithin(url, server) || isSameHost && (repourl.IsSSH(url) || isHost && strings.HasPrefix(url, "http")) {
		return "", nil
	}
	var name string
	if c == nil {
		c, name = &Component{Project: p, Config: &meta.Component{At: meta.Position{File: w.FromCwd(p.ConfigPath)}}}, p.nameBesideComponents(url)
	} else if name = review.Project; name == "" && c.urlBeforeName() != "" {
		name = c.Name
	}
	_, path, _ := strings.Cut(repourl.Identity(url), "/")
	return w.furtherURL(ctx, c, meta.ReviewKey, server+"/"+cmp.Or(name, path), false)
}

// urlBeforeName returns the start of the component's URL if that ends in its name, as with repo, and else "".
func (c *Component) urlBeforeName() string {
	if start, isNamed := strings.CutSuffix(repourl.Identity(c.Source.URL), "/"+strings.TrimSuffix(c.Name, ".git")); isNamed {
		return start + "/"
	}
	return ""
}

// nameBesideComponents returns the rest of url after the start that it shares with a component under review, or "".
// A mirror may put all names below a path of its own.
func (p *Project) nameBesideComponents(url string) string {
	for _, c := range p.Components {
		if name, isBeside := strings.CutPrefix(repourl.Identity(url), c.urlBeforeName()); isBeside && c.urlBeforeName() != "" && c.Review().IsRequired {
			return name
		}
	}
	return ""
}
