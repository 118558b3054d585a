package patch

import "testing"

func TestMeantBranch(t *testing.T) {
	branches := []string{"1.x", "main", "release-1.0", "stable"}
	for name, meant := range map[string]string{
		"stabel": "stable", "stables": "stable", "Stable": "stable", "mian": "main", "master": "main", "origin/main": "main",
		"relaese-1.0": "release-1.0", "release/1.0": "release-1.0",
		"beta": "", "critical": "", "maint": "", "2.x": "", "release-1.1": "", "release-2": "", "stable2": "", "unstable": "", "stable-rc": "",
	} {
		if got := meantBranch(name, branches); got != meant {
			t.Errorf("%s is taken for %q, and not for %q", name, got, meant)
		}
	}
}
