package advice

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// A Place says how a command found its project, if that was not simply where the user's shell is.
type Place struct {
	// Dir is the way from the shell to where the command started, as with -C. It may be empty.
	Dir string
	// Top is set for --top.
	Top bool
	// Typed, if known, is all that the user typed after "git scmproj", ready for a shell.
	Typed string
}

// Again stands, after "git scmproj", for the arguments of the command at hand.
const Again = "..."

// Below returns the place that dir leads to from p.
func (p Place) Below(dir string) Place {
	if p.Dir != "" && !filepath.IsAbs(dir) {
		dir = path.Join(p.Dir, filepath.ToSlash(dir))
	}
	if p.Dir = path.Clean(filepath.ToSlash(dir)); p.Dir == "." {
		p.Dir = ""
	}
	return p
}

// Reword makes each command in text do, from the user's shell, what it would have done at p.
func (p Place) Reword(text string) string {
	if p == (Place{}) {
		return text
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if lead, command := Cut(line); !isForElsewhere(lead) {
			for _, step := range slices.Backward(Steps(command)) {
				command = p.rewordStep(command, step)
			}
			lines[i] = lead + command
		}
	}
	return strings.Join(lines, "\n")
}

// RewordRefusal is Reword for all the advice of a refusal.
func (p Place) RewordRefusal(refused *refusal.Error) *refusal.Error {
	// A problem's first line may be what git said. Those below it may be advice.
	belowFirst := func(problem string) string {
		first, _, _ := strings.Cut(problem, "\n")
		return first + p.Reword(problem[len(first):])
	}
	reworded := &refusal.Error{Summary: belowFirst(refused.Summary), Reasons: slices.Clone(refused.Reasons), Next: p.Reword(refused.Next)}
	for i, reason := range refused.Reasons {
		reworded.Reasons[i].Problem, reworded.Reasons[i].Next = belowFirst(reason.Problem), p.Reword(reason.Next)
	}
	return reworded
}

// isForElsewhere tells by its lead that a command is somebody else's to run, or is for another repository.
func isForElsewhere(lead string) bool {
	signs := []string{" should run: ", " runs: ", " runs once: ", "users get it", "to be read with", ", in a ", "usage: "}
	return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(lead, sign) })
}

// rewordStep changes nothing in line before the step.
func (p Place) rewordStep(line string, step Step) string {
	words := step.Words
	first, last := words[0], words[len(words)-1]
	join := func(dir Word) string { return line[:dir.Start] + Dir(p.Below(dir.Text).Dir) + line[dir.End:] }
	args, isOurs := step.Ours()
	switch {
	case step.Entered, step.has("--global"), first.Text == "curl", len(words) == 1:
		return line
	case isOurs && len(args) == 1 && args[0].Text == Again && p.Typed != "":
		return line[:last.Start] + p.Typed + line[last.End:]
	case isOurs && len(args) > 1 && args[0].Text == "-C":
		return join(args[1])
	case isOurs:
		end := words[len(words)-len(args)-1].End
		return line[:end] + p.flags(step) + line[end:]
	case p.Dir == "":
		return line
	case first.Text == "cd":
		return join(words[1])
	case first.Text == "git" && len(words) > 2 && words[1].Text == "-C":
		return join(words[2])
	case first.Text == "git":
		return line[:first.End] + " -C " + Dir(p.Dir) + line[first.End:]
	default:
		return line[:first.Start] + "(cd " + Dir(p.Dir) + " && " + line[first.Start:last.End] + ")" + line[last.End:]
	}
}

func (p Place) flags(ours Step) (flags string) {
	if p.Dir != "" {
		flags = " -C " + Dir(p.Dir)
	}
	if p.Top && !ours.has("--top") {
		flags += " --top"
	}
	return flags
}

// Dir returns a directory as a word of a command.
func Dir(dir string) string {
	if dir == "" {
		return "."
	}
	return refusal.Word(NoOption(dir))
}

// NoOption spells a path so that no program takes it for an option.
func NoOption(name string) string {
	if strings.HasPrefix(name, "-") {
		return "./" + name
	}
	return name
}
