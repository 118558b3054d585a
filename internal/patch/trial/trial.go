package trial

import (
	"context"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// The limits keep a report far below record.MaxSize, however its text is escaped.
const (
	keptLines = 20
	keptRunes = 300
	keptBytes = 64 << 10

	// shortestSecret is the length below which a line, such as "}" or "end", tells nothing.
	shortestSecret = 4
	withheld       = "[withheld: it quotes unpublished code]"
)

// A Test is a line for sh.
type Test struct {
	Runner  *proc.Runner
	Command string
	Env     []string
	// Log is the file that gets all of the output.
	Log string
}

// Run runs the test in dir. An error means that it could not be run to its end.
func (t Test) Run(ctx context.Context, dir string) (record.Outcome, error) {
	door, name := files.Beside(t.Log)
	log, err := door.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return record.Outcome{}, err
	}
	defer log.Close()
	_, err = t.Runner.Run(ctx, proc.Command{Dir: dir, Name: "sh", Args: []string{"-c", t.Command}, Env: t.Env, Stdout: log, Stderr: log})
	status := proc.ExitCode(err)
	if status < 0 {
		return record.Outcome{Result: record.Passed}, err
	}
	text, err := tail(log)
	return record.Outcome{Result: record.Failed, Status: status, Output: lastLines(strings.ReplaceAll(text, dir, "."))}, err
}

func tail(log *os.File) (string, error) {
	info, err := log.Stat()
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(io.NewSectionReader(log, max(0, info.Size()-keptBytes), keptBytes))
	return string(data), err
}

func lastLines(text string) []string {
	var lines []string
	for line := range strings.Lines(strings.ToValidUTF8(text, "?")) {
		if line = strings.TrimRightFunc(line, unicode.IsSpace); line != "" {
			lines = append(lines, line)
		}
	}
	return lines[max(0, len(lines)-keptLines):]
}

// Scrub withholds each line of output that quotes one of the secret lines, as compilers and test
// runners do, and masks the others and cuts them short.
func Scrub(output, secrets []string) []string {
	scrubbed := slices.Clone(output)
	squeezed := make([]string, len(output))
	for i, line := range output {
		squeezed[i] = squeeze(line)
	}
	for _, secret := range secrets {
		if secret = squeeze(secret); len(secret) < shortestSecret {
			continue
		}
		for i, line := range squeezed {
			if strings.Contains(line, secret) || len(line) >= shortestSecret && strings.Contains(secret, line) {
				scrubbed[i] = withheld
			}
		}
	}
	for i, line := range scrubbed {
		scrubbed[i] = repourl.Mask(line)
		if runes := []rune(scrubbed[i]); len(runes) > keptRunes {
			scrubbed[i] = string(runes[:keptRunes]) + "..."
		}
	}
	return scrubbed
}

// squeeze drops white space, which tools change as they quote.
func squeeze(line string) string { return strings.Join(strings.Fields(line), "") }
