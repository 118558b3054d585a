package run

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/command/run/template"
)

func TestAValueThatCmdWouldRunIsNotGivenToABatchFile(t *testing.T) {
	values := template.New(map[string]string{"NAME": "a&calc", "PATH": "libs/my engine (old)", "URL": "%PATH%", "BRANCH": "f(x)", "SCRIPT": "b.bat"}, nil)
	for line, isRefused := range map[string]bool{
		"build.cmd {NAME}": true, `"./tools/Build.BAT" "$SCMPROJ_URL"`: true, "cd x && ./build.cmd. {BRANCH}": true, "{SCRIPT} {NAME}": true,
		"build.cmd {PATH} && echo done": false, "build.exe {NAME}": false, "cmd.sh {URL}": false,
	} {
		if err := checkBatchLine(line, values); (err != nil) != isRefused {
			t.Errorf("%s: %v", line, err)
		}
	}
}
