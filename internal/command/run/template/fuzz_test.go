package template

import (
	"strings"
	"testing"
)

// However a line is quoted, what the shell gets to read does not depend on the values.
func FuzzShell(f *testing.F) {
	for _, line := range []string{
		`printf '[%s]' {URL} "<URL>" '{my-owner}' \{URL} $<URL> @{URL} # {URL}`,
		"echo \"$( (true); echo `echo {URL}`)\" $(( ({jobs} + 1) << 2 )) <<<{URL}",
		"cat <<E <<-'E F'\n$(cat <<\\X\n{URL}\nX\n)\nE\n\t\\{URL}\n\tE F\n",
		"echo $(( {URL} ))", `{URL}\`, "{URL} <<",
	} {
		f.Add(line)
	}
	valuesWith := func(text, number string) Values {
		return New(map[string]string{"URL": text}, map[string]string{"my-owner": text, "jobs": number})
	}
	harmless, hostile := valuesWith("text", "2"), valuesWith(awkward, "3")
	f.Fuzz(func(t *testing.T, line string) {
		want, wantErr := harmless.Shell(line)
		got, err := hostile.Shell(line)
		if got != want || (err == nil) != (wantErr == nil) {
			t.Fatalf("with other values, %q, %v became %q, %v", want, wantErr, got, err)
		}
		if err != nil && !strings.Contains(line, "$((") {
			t.Errorf("refused with no arithmetic: %v", err)
		}
		if len(hostile.UsedIn(line)) == 0 && (got != line || hostile.Expand(line) != line) {
			t.Errorf("a line with no template became %q and %q", got, hostile.Expand(line))
		}
	})
}
