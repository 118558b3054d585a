package ui

import (
	"context"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// Page calls show, and on a terminal sends what it writes to Out through the pager that git would use.
func (c *Console) Page(ctx context.Context, runner *proc.Runner, show func()) {
	pager := ""
	if c.OutIsTerminal() {
		pager = findPager(ctx, runner)
	}
	if pager == "" {
		show()
		return
	}
	reader, writer, err := os.Pipe()
	if err != nil {
		show()
		return
	}
	terminal, ended := c.Out, make(chan struct{})
	go func() {
		defer close(ended)
		// Ctrl-C belongs to the pager while it runs.
		_, _ = runner.Run(context.WithoutCancel(ctx), proc.Command{
			Name: "sh", Args: []string{"-c", pager}, Env: pagerDefaults(),
			Stdin: reader, Stdout: terminal, Stderr: c.Err, Foreground: true,
		})
		_ = reader.Close()
	}()
	c.Out, c.pagedTerminal = writer, true
	show()
	_ = writer.Close()
	<-ended
	c.Out, c.pagedTerminal = terminal, false
}

func findPager(ctx context.Context, runner *proc.Runner) string {
	out, err := runner.Run(ctx, proc.Command{Name: "git", Args: []string{"var", "GIT_PAGER"}})
	pager := strings.TrimSpace(string(out.Stdout))
	if err != nil || pager == "cat" {
		return ""
	}
	// git names its default pager whether or not that is installed.
	if _, err := runner.Find(pager); err != nil && !strings.ContainsAny(pager, " |") {
		return ""
	}
	return pager
}

// pagerDefaults makes less keep colours and quit when all fits on one screen, as it does under git.
func pagerDefaults() []string {
	if _, isSet := os.LookupEnv("LESS"); isSet {
		return nil
	}
	return []string{"LESS=FRX"}
}
