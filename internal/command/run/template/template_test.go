package template

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const awkward = "it's  \"a\" $(echo ran) `echo ran`; * \\n {URL} $HOME"

func TestAValueStaysTextInEveryKindOfQuotes(t *testing.T) {
	values := New(map[string]string{"URL": awkward, "BRANCH": ""}, map[string]string{"jobs": "2"})
	// V stands for the value in what each line must print.
	lines := map[string]string{
		`printf '[%s]' {URL} <URL> {BRANCH} a{URL}b`:                        "[V][V][][aVb]",
		`printf '[%s]' "a {URL}" 'b <URL>' "'{URL}'" '"{URL}"'`:             `[a V][b V]['V']["V"]`,
		`printf '[%s]' "$(printf '(%s)' {URL} '{URL}' "{URL}") '{URL}'"`:    "[(V)(V)(V) 'V']",
		"printf '[%s]' \"`printf %s {URL} '{URL}'`\"":                       "[VV]",
		`printf '[%s]' "$(case a in a) printf %s {URL};; esac)"`:            "[V]",
		`printf '[%s]' "$( (true); printf %s '{URL}')"`:                     "[V]",
		`printf '[%s]' \'{URL} "\"{URL}" "\{URL}" '\{URL}' \{URL}`:          `['V]["V][\V][\V][{URL}]`,
		`printf '[%s]' ${unset:-{URL}} "${unset:-{URL}}" $<URL>`:            "[V][V][$V]",
		`printf '[%s]' "$SCMPROJ_URL" {print} {url} @{URL} ^{URL} '${URL}'`: "[V][{print}][{url}][@{URL}][^{URL}][${URL}]",
		`printf '[%s]' $(( ({jobs} + 1) << <JOBS> )) '{URL}'`:               "[12][V]",
		"# it's a comment\nprintf '[%s]' a#'{URL}'":                         "[a#V]",
		"cat <<E; printf %s '{URL}'\nit's \"{URL}\" $(echo x)\nE":           "it's \"V\" x\nV",
		"cat <<-'E F'\n\t$(echo x) \\{URL} ${URL}\n\tE F\nprintf %s {URL}":  "$(echo x) \\V ${URL}\nV",
	}
	for _, shell := range []string{"sh", "bash"} {
		if _, err := exec.LookPath(shell); err != nil {
			t.Logf("%s is not installed", shell)
			continue
		}
		for line, want := range lines {
			rewritten, err := values.Shell(line)
			if err != nil {
				t.Fatal(err)
			}
			command := exec.Command(shell, "-c", rewritten)
			command.Env = append(os.Environ(), values.Environment()...)
			out, err := command.CombinedOutput()
			if got := strings.ReplaceAll(string(out), awkward, "V"); got != want || err != nil {
				t.Errorf("%s -c %s\nprinted %q, %v\nwant    %q", shell, rewritten, got, err, want)
			}
		}
	}
}

func TestArithmeticTakesOnlyNumbers(t *testing.T) {
	if _, err := New(map[string]string{"URL": "a[0]"}, nil).Shell("echo $(( {URL} ))"); err == nil {
		t.Error("text was let into arithmetic")
	}
}

func TestExpand(t *testing.T) {
	values := New(map[string]string{"URL": "{HEAD}", "HEAD": "h"}, map[string]string{"my-owner": "tools", "url": "mine", "HEAD": "mine"})
	if got := values.Expand("{URL} <HEAD> {{HEAD}} @{HEAD} {my-owner} {MY-OWNER} {url} {x} {HEAD"); got != "{HEAD} h {h} @{HEAD} tools tools mine {x} {HEAD" {
		t.Errorf("got %q", got)
	}
}

func TestAProjectsVariablesCannotSteerTheTool(t *testing.T) {
	values := New(map[string]string{"URL": "u"}, map[string]string{"cache": "/x", "my-owner": "tools", "url": "mine"})
	want := []string{"SCMPROJ_MY_OWNER=tools", "SCMPROJ_URL=u", "SCMPROJ_value0=/x", "SCMPROJ_value2=mine"}
	if got := slices.Sorted(slices.Values(values.Environment())); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
