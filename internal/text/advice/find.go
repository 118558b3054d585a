package advice

import (
	"slices"
	"strings"
)

// verbs tell "git fetch" from a sentence about git, and the same for brz.
const verbs = " -C -c scmproj add branch branches break-lock checkout cherry-pick commit config diff fetch init lfs log ls-remote merge" +
	" pull push rebase remerge remote repair-workingtree reset resolve restore revert rm send shelve show stash status submodule" +
	" switch tag tags uncommit unshelve update upgrade whoami worktree "

// Cut splits a line before the command that it advises. command is empty if there is none.
func Cut(line string) (lead, command string) {
	for at := len(line) - len(strings.TrimLeft(line, " ")); ; {
		// What stands in double quotes is somebody's text, such as a commit's subject.
		if lead = line[:at]; startsCommand(line[at:]) && (strings.Count(lead, `"`)-strings.Count(lead, `\"`))%2 == 0 {
			return lead, line[at:]
		}
		next := strings.Index(line[at:], ": ")
		if next < 0 {
			return line, ""
		}
		at += next + len(": ")
	}
}

func startsCommand(text string) bool {
	program, rest, _ := strings.Cut(strings.TrimPrefix(text, "("), " ")
	verb, _, _ := strings.Cut(rest, " ")
	switch program {
	case "git", "brz":
		return strings.Contains(verbs, " "+verb+" ")
	case "cd":
		return strings.Contains(rest, " && ")
	default:
		return rest != "" && slices.Contains([]string{"chmod", "curl", "ls", "mv", "rm"}, program)
	}
}

// A Step is one program's part of a command line.
type Step struct {
	Words []Word
	// Entered is set where an earlier cd holds.
	Entered bool
}

// A Word is one argument as the program gets it. Start and End are its place in the line, quotes included.
type Word struct {
	Text       string
	Start, End int
}

// Steps splits a command line at &&, | and parentheses. It returns nil if a quote or a parenthesis is left open.
func Steps(line string) []Step {
	var steps []Step
	// entered has an entry for the shell, and one for each subshell that is open.
	entered, isNew := []bool{false}, true
	for at := 0; at < len(line); {
		depth := len(entered) - 1
		switch line[at] {
		case ' ':
		case '&', '|':
			isNew = true
		case '(':
			entered, isNew = append(entered, entered[depth]), true
		case ')':
			if entered = entered[:depth]; depth == 0 {
				return nil
			}
		default:
			word, isWhole := readWord(line, at)
			if !isWhole {
				return nil
			}
			if isNew {
				steps, isNew = append(steps, Step{Entered: entered[depth]}), false
				entered[depth] = entered[depth] || word.Text == "cd"
			}
			last := &steps[len(steps)-1]
			last.Words, at = append(last.Words, word), word.End
			continue
		}
		at++
	}
	if len(entered) > 1 {
		return nil
	}
	return steps
}

func readWord(line string, start int) (word Word, isWhole bool) {
	var text strings.Builder
	at := start
	for ; at < len(line) && !strings.ContainsRune(" &|()", rune(line[at])); at++ {
		switch c := line[at]; {
		case c == '\'' || c == '"':
			quoted, _, isClosed := strings.Cut(line[at+1:], line[at:at+1])
			if !isClosed {
				return Word{}, false
			}
			text.WriteString(quoted)
			at += len(quoted) + 1
		case c == '\\' && at+1 < len(line):
			at++
			text.WriteByte(line[at])
		default:
			text.WriteByte(c)
		}
	}
	return Word{Text: text.String(), Start: start, End: at}, true
}

// Ours returns the arguments of a step that runs git scmproj.
func (s Step) Ours() (args []Word, isOurs bool) {
	if s.Words[0].Text != "git" {
		return nil, false
	}
	rest := s.Words[1:]
	for len(rest) > 2 && rest[0].Text == "-c" {
		rest = rest[2:]
	}
	if len(rest) == 0 || rest[0].Text != "scmproj" {
		return nil, false
	}
	return rest[1:], true
}

func (s Step) has(text string) bool {
	return slices.ContainsFunc(s.Words, func(word Word) bool { return word.Text == text })
}
