package openssh

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// marks are settings for sharing that nobody would choose. We give them last, and ssh keeps the first value that it
// gets. So if ssh -G prints them, the user has set none of their own.
var marks = [...]string{"controlmaster autoask", "controlpath /scmproj/unset", "controlpersist 86399"}

// settings are what ssh would do on a route.
type settings struct {
	// text is that of ssh -G.
	text string
	// allowSharing is false if the user has set sharing up or off, or we cannot tell.
	allowSharing bool
	// varyByDir is set if they may be others in another directory.
	varyByDir bool
}

func (s settings) values(name string) (values []string) {
	for line := range strings.Lines(s.text) {
		if value, ok := strings.CutPrefix(line, name+" "); ok {
			values = append(values, strings.TrimSpace(value))
		}
	}
	return values
}

func (s settings) value(name string) string { return strings.Join(s.values(name), " ") }

func (s settings) hasMarks() bool {
	return !slices.ContainsFunc(marks[:], func(mark string) bool { return !strings.Contains(s.text, "\n"+mark+"\n") })
}

// hasKeyOfItsDir reports whether the same words name another key in another repository.
func (s settings) hasKeyOfItsDir() bool {
	return slices.ContainsFunc(slices.Concat(s.values("identityfile"), s.values("certificatefile"), s.values("identityagent")), func(path string) bool {
		return strings.IndexAny(path, "/~$") != 0 && !strings.HasPrefix(path, "%d") && path != "none" && path != "SSH_AUTH_SOCK"
	})
}

// settingsOf asks ssh once for each destination, and for each directory only where that may matter.
func (c *Client) settingsOf(ctx context.Context, runner *proc.Runner, route Route) settings {
	key := route.Command + "\x00" + strings.Join(route.destination(), " ")
	read := func() (settings, error) { return c.readSettings(ctx, runner, route), nil }
	found, _ := c.settings.Get(key, read)
	if found.varyByDir {
		found, _ = c.settings.Get(key+"\x00"+route.Dir, read)
	}
	return found
}

func (c *Client) readSettings(ctx context.Context, runner *proc.Runner, route Route) settings {
	if runtime.GOOS == "windows" || route.destination() == nil || !isOpenSSH(runner, route.Command) {
		return settings{}
	}
	options := []string{"-v"}
	for _, mark := range marks {
		options = append(options, "-o", mark)
	}
	found, log := ask(ctx, runner, route, options...)
	_, banner, _ := strings.Cut(log, "OpenSSH_")
	version := versionIn("OpenSSH_" + banner)
	if version.isBefore(8, 0) {
		return settings{}
	}
	if programOf(route.Command) == "ssh" {
		c.asking.Do(func() { c.heedsAskpass = version.heedsAskpass() })
	}
	var files []string
	for line := range strings.Lines(log) {
		if file, ok := strings.CutPrefix(strings.TrimSpace(line), "debug1: Reading configuration data "); ok {
			files = append(files, file)
		}
	}
	found.varyByDir = strings.ContainsAny(route.Command, "$`") || strings.Contains(log, " not accessible: ") ||
		strings.Contains(log, "Executing command: ") || slices.ContainsFunc(files, func(file string) bool { return !filepath.IsAbs(file) })
	// With a -v of the user's, the shared connection would keep git's standard error open.
	found.allowSharing = found.hasMarks() && found.value("loglevel") == "DEBUG" && !found.hasKeyOfItsDir() && leaveSharingOpen(ctx, runner, route, files)
	return found
}

// isOpenSSH is false for a wrapper, even one named ssh: it may pick a key by the repository's path.
func isOpenSSH(runner *proc.Runner, command string) bool {
	program := programOf(command)
	if filepath.Base(program) != "ssh" {
		return false
	}
	path, _ := runner.Find(program)
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 2))
	return len(start) == 2 && string(start) != "#!"
}

// ask has ssh print its settings, for which it makes no connection.
func ask(ctx context.Context, runner *proc.Runner, route Route, options ...string) (found settings, log string) {
	const patience = 10 * time.Second
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	args := slices.Concat([]string{"-c", "exec " + route.Command + ` "$@"`, "ssh", "-G"}, options, route.destination(), []string{"git-upload-pack"})
	out, err := runner.Run(ctx, proc.Command{Dir: route.Dir, Name: "sh", Args: args})
	if err != nil {
		return settings{}, ""
	}
	return settings{text: string(out.Stdout)}, string(out.Stderr)
}

// leaveSharingOpen reports whether ssh's files say nothing of sharing for the route. ssh -G prints the same for
// "ControlMaster no" as for no such line, so it is given a file that has the marks after all of those.
func leaveSharingOpen(ctx context.Context, runner *proc.Runner, route Route, files []string) bool {
	if !slices.ContainsFunc(files, mayTellOfSharing) {
		return true
	}
	var text strings.Builder
	for _, file := range files {
		if !filepath.IsAbs(file) || !isPlain(file, "/ @+") {
			return false
		}
		text.WriteString(`Include "` + file + "\"\n")
	}
	text.WriteString("Match final all\n" + strings.Join(marks[:], "\n") + "\n")
	file, err := os.CreateTemp("", "git-scmproj-")
	if err != nil {
		return false
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if _, err := file.WriteString(text.String()); err != nil {
		return false
	}
	found, _ := ask(ctx, runner, route, "-F", file.Name())
	return found.hasMarks()
}

func mayTellOfSharing(file string) bool {
	text, err := os.ReadFile(file)
	for line := range strings.Lines(strings.ToLower(string(text))) {
		if strings.HasPrefix(strings.TrimLeft(line, " \t\""), "control") {
			return true
		}
	}
	return err != nil || !filepath.IsAbs(file)
}
