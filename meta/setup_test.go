package meta_test

import (
	"testing"

	"github.com/scmproj/git-scmproj/meta"
)

func TestSetupCommandsKeepTheirOwnersThroughAMigration(t *testing.T) {
	v1 := []byte("[PROJECT]\nsetup-command = whole\n[COMPONENTS]\nBRANCH_URL = lp:{COMPONENT}\n[COMPONENT a]\nsetup-command = own {COMPONENT}\n[COMPONENT b]\n")
	v2, _, err := meta.Migrate("project.cfg", v1, func(meta.Component) bool { return true })
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range [][]byte{v1, v2} {
		config, err := meta.ParseConfig("project.cfg", text)
		if err != nil {
			t.Fatal(err)
		}
		p, err := config.Project(nil, "")
		if err != nil {
			t.Fatal(err)
		}
		if p.SetupCommand() != "whole" || p.Components[0].SetupCommand != "own {COMPONENT}" || p.Components[1].SetupCommand != "" {
			t.Errorf("%s\ngives %+v", text, p)
		}
	}
}
