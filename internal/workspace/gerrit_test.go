package workspace

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func TestReviewURL(t *testing.T) {
	w := &Workspace{}
	for _, c := range []struct{ review, url, want string }{
		{"true", "https://example.com/os/build", ""},
		{"example.com", "https://me@example.com/a/os/build", ""},
		{"http://example.com:8080", "ssh://me@example.com:29418/os/build", ""},
		{"https://example.com/r/", "https://example.com/r/os/build", ""},
		{"example.com", "git://example.com/os/build", "https://example.com/os/build"},
		{"ssh://example.com:29418", "https://example.com/os/build", "ssh://example.com:29418/os/build"},
		{"persistent-https://review.example.com/", "https://example.org/mirror/os/build.git", "https://review.example.com/os/build"},
		{"review.example.com", "git@example.org:tools/make.git", "https://review.example.com/tools/make"},
	} {
		project := &Project{Origin: "https://example.com/shop"}
		config := &meta.Component{Variables: map[string]string{"Review": c.review}}
		component := &Component{Name: "os/build", Config: config, Project: project, Source: vcs.Source{URL: c.url}}
		if got, err := w.ReviewURL(t.Context(), project, component, component.Review(), c.url); got != c.want || err != nil {
			t.Errorf("review = %s for %s gives %q, %v; want %q", c.review, c.url, got, err, c.want)
		}
	}
}

func TestASubprojectHandsItsReviewOn(t *testing.T) {
	component := func(owner *Component, url, review string) *Component {
		return &Component{Project: &Project{Owner: owner}, Source: vcs.Source{URL: url}, Config: &meta.Component{Variables: map[string]string{"review": review}}}
	}
	owner := component(nil, "https://example.com/platform", "true")
	for _, c := range []struct {
		url, review string
		want        bool
	}{{"https://example.com/kernel", "", true}, {"https://example.com/kernel", "none", false}, {"https://example.org/zlib", "", false}} {
		if got := component(owner, c.url, c.review).Review().IsRequired; got != c.want {
			t.Errorf("%s with review = %q is under review: %v", c.url, c.review, got)
		}
	}
}
