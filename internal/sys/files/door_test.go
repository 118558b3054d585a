package files

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// linkedDoor returns a door with links to a directory outside it. Those named "brought" are not the user's.
func linkedDoor(t *testing.T) (door Door, outside string) {
	door = Door{Root: t.TempDir(), Brought: func(link string) (bool, error) { return filepath.Base(link) == "brought", nil }}
	outside = t.TempDir()
	must(t, errors.Join(
		Replace(filepath.Join(outside, "file"), []byte("kept"), 0o666), os.Mkdir(filepath.Join(outside, "empty"), 0o777),
		door.Replace("inner/file", nil, 0o666), door.Symlink(outside, "brought"), door.Symlink(outside, "mine"),
		door.Symlink("inner/../brought", "indirect"), door.Symlink("../inner", "inside/brought"), door.Symlink("loop", "loop"),
	))
	return door, outside
}

func TestADoorFollowsNoLinkThatWasBrought(t *testing.T) {
	door, outside := linkedDoor(t)
	for _, dir := range []string{"brought", "indirect", "inside/brought", "loop", "../" + filepath.Base(outside)} {
		_, opened := door.OpenFile(dir+"/file", os.O_WRONLY|os.O_TRUNC, 0)
		for change, err := range map[string]error{
			"open": opened, "replace": door.Replace(dir+"/file", nil, 0o666), "link": door.Symlink("file", dir+"/new"),
			"mkdir": door.MkdirAll(dir + "/new"), "remove": door.Remove(dir + "/file"), "remove all": door.RemoveAll(dir + "/file"),
			"take": door.Rename(dir+"/file", door, "taken"), "give": door.Move("inner/file", door, dir+"/new"),
		} {
			if err == nil {
				t.Errorf("%s went through %s", change, dir)
			}
		}
		door.RemoveEmpty(dir)
		door.RemoveEmpty(dir + "/empty")
		door.PruneAbove(dir + "/empty/gone")
	}
	entries, _ := os.ReadDir(outside)
	if data, _ := Read(filepath.Join(outside, "file")); string(data) != "kept" || len(entries) != 2 || !Exists(door.Name("inner/file")) {
		t.Errorf("outside are %v, and the file holds %q", entries, data)
	}
}

func TestADoorFollowsTheUsersLink(t *testing.T) {
	door, outside := linkedDoor(t)
	must(t, door.Replace("mine/new", nil, 0o666))
	if !Exists(filepath.Join(outside, "new")) {
		t.Error("the file did not arrive")
	}
	if err := (Door{Root: door.Root}).Check("mine/new"); !IsLinked(err) {
		t.Errorf("a door that follows no link gave %v", err)
	}
}

func TestALinkAtTheEndIsNeverWrittenThrough(t *testing.T) {
	door, outside := linkedDoor(t)
	target := filepath.Join(outside, "file")
	must(t, errors.Join(door.Symlink(target, "end/brought"), door.Symlink(target, "end/brought"+TempSuffix)))
	if _, err := door.OpenFile("end/brought", os.O_WRONLY|os.O_TRUNC, 0); !IsLinked(err) {
		t.Errorf("opening it gave %v", err)
	}
	must(t, errors.Join(door.Replace("end/brought", []byte("new"), 0o666), door.RemoveAll("brought")))
	if data, _ := Read(target); string(data) != "kept" {
		t.Errorf("the link's target holds %q", data)
	}
}

func TestWritersOfOneFileLoseNothing(t *testing.T) {
	const writers = 40
	name := filepath.Join(t.TempDir(), "shared")
	must(t, os.WriteFile(name+TempSuffix, []byte("left by a killed writer\n"), 0o666))
	var running sync.WaitGroup
	for i := range writers {
		running.Go(func() {
			if err := Update(name, 0o666, func(old []byte) ([]byte, error) { return fmt.Appendf(nil, "%s%d\n", old, i), nil }); err != nil {
				t.Error(err)
			}
		})
	}
	running.Wait()
	if data, _ := Read(name); strings.Count(string(data), "\n") != writers || Exists(name+TempSuffix) {
		t.Errorf("the file holds %q", data)
	}
}

func TestACopyBetweenDevicesKeepsModesAndLinks(t *testing.T) {
	door := Door{Root: t.TempDir()}
	must(t, errors.Join(door.Replace("from/bin/run", []byte("#!"), 0o777), door.Symlink("bin/run", "from/run")))
	must(t, copyAcross(door.Name("from"), door.Name("to")))
	target, _ := os.Readlink(door.Name("to/run"))
	if info, err := os.Stat(door.Name("to/run")); err != nil || target != "bin/run" || info.Mode()&0o100 == 0 || info.Size() != 2 {
		t.Errorf("the link leads to %q: %v, %v", target, info, err)
	}
	if left, _ := filepath.Glob(door.Name("*")); len(left) != 1 {
		t.Errorf("left behind: %q", left)
	}
}
