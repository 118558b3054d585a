package wire

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// FuzzBundleHeader checks that git is handed only ids and names of refs, and that what is read can be written again.
func FuzzBundleHeader(f *testing.F) {
	short, long := strings.Repeat("1a", 20), strings.Repeat("2b", 32)
	f.Add(bundleV2 + "\n-" + short + " A subject\n" + short + " refs/heads/patch/reads\n" + short + " " + recordRefs + short + "\n\nPACK")
	f.Add(bundleV3 + "\n@object-format=sha256\n-" + long + "\n" + long + " refs/heads/patch/a/b\n" + long + " HEAD\n\n")
	f.Fuzz(func(t *testing.T, text string) {
		bundle, err := readHeader(strings.NewReader(text))
		if err != nil {
			return
		}
		refs := bundle.fullNames()
		for name := range refs {
			if !gitref.ValidName(name) {
				t.Errorf("accepted the ref %q", name)
			}
		}
		for _, id := range slices.AppendSeq(slices.Clone(bundle.Needs), maps.Values(refs)) {
			if !id.IsGit() {
				t.Errorf("accepted the id %q", id)
			}
		}
		header := bundle.header()
		if again, err := readHeader(strings.NewReader(header)); len(header) <= maxBundleHeader && !reflect.DeepEqual(again, bundle) {
			t.Errorf("%+v reads back as %+v, %v", bundle, again, err)
		}
	})
}
