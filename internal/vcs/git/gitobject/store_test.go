package gitobject

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestEveryObjectHashesToItsID(t *testing.T) {
	box := testkit.New(t)
	for _, format := range []string{"sha1", "sha256"} {
		up := box.EmptyUpstream(format, "--object-format="+format)
		var commits []testkit.Commit
		for i := range 30 {
			commits = append(commits, testkit.Commit{Files: testkit.Files{fmt.Sprint("dir/", i%3): strings.Repeat("a long line\n", 100+i)}})
		}
		ids := up.Import(commits...)
		up.Git("tag", "-a", "-m", "Last", "last", "main")
		for _, offsets := range []string{"", "true", "false"} {
			if offsets != "" {
				up.Git("-c", "repack.useDeltaBaseOffset="+offsets, "repack", "-q", "-a", "-d", "-f")
			}
			readsAll(t, up, ids)
		}
	}
}

func readsAll(t *testing.T, up *testkit.Upstream, ids []string) {
	store := Open(up.Dir + "/objects")
	defer store.Close()
	for id := range strings.FieldsSeq(up.Git("cat-file", "--batch-all-objects", "--batch-check=%(objectname)")) {
		kind, data, err := store.Read(ID(id))
		sum := NewObjectHash(len(id)/2, kind, int64(len(data)))
		if sum.Write(data); err != nil || hex.EncodeToString(sum.Sum(nil)) != id {
			t.Fatalf("%s was misread: %v", id, err)
		}
	}
	if _, _, err := store.Read(ID(strings.Repeat("f", len(ids[0])))); !errors.Is(err, ErrNotFound) {
		t.Errorf("a missing object gave %v", err)
	}
	if found, err := store.Reaches([]ID{ID(up.Git("rev-parse", "last"))}, ID(ids[0]), nil); !found || err != nil {
		t.Errorf("the tag does not reach the first commit: %v", err)
	}
	if found, err := store.Reaches([]ID{ID(ids[9])}, ID(ids[0]), map[ID]bool{ID(ids[5]): true}); found || err != nil {
		t.Errorf("a walk passed the end of a shallow clone: %v", err)
	}
}

func TestALargeIndexIsSearched(t *testing.T) {
	box := testkit.New(t)
	up := box.EmptyUpstream("large")
	files := testkit.Files{}
	for i := 0; len(files) < 3*scannedNames; i++ {
		sum := NewObjectHash(20, 3, int64(len(fmt.Sprint(i))))
		if fmt.Fprint(sum, i); sum.Sum(nil)[0] == 7 {
			files[hex.EncodeToString(sum.Sum(nil))] = fmt.Sprint(i)
		}
	}
	up.Commit(files)
	up.Git("repack", "-q", "-a", "-d")
	store := Open(up.Dir + "/objects")
	defer store.Close()
	for id, text := range files {
		if _, data, err := store.Read(ID(id)); string(data) != text {
			t.Fatalf("%s reads as %q, %v", id, data, err)
		}
	}
}
