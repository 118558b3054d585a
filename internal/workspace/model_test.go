package workspace

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func TestTheOrderThatDecidesARevision(t *testing.T) {
	for _, row := range []struct {
		config meta.Component
		pin    string
		want   string
		by     Authority
	}{
		{meta.Component{Revision: "v2", LocalRevision: true, Branch: "mine", LocalBranch: true}, "pin", "v2", ByLocal},
		{meta.Component{Revision: "v1", Branch: "mine", LocalBranch: true}, "pin", "", ByLocal},
		{meta.Component{Revision: "v1", Branch: "stable"}, "pin", "v1", ByConfig},
		{meta.Component{Branch: "stable"}, "pin", "pin", BySnapshot},
		{meta.Component{Branch: "stable"}, "", "", ByBranch},
	} {
		if got, by := wanted(&row.config, vcs.Revision(row.pin)); got != row.want || by != row.by {
			t.Errorf("%+v with pin %q gave %q by %s, want %q by %s", row.config, row.pin, got, by, row.want, row.by)
		}
	}
}
