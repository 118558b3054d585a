package git

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// An Editing is the message of a commit or a tag, for the user to write.
type Editing struct {
	// Dir is where the settings are read. File is where the message is edited, and stays.
	Dir, File string
	// Message is what they start from, in place of commit.template. Remarks become comments below it.
	Message, Remarks string
	// Tag is the name of the tag that the message is for, or "".
	Tag string
	// In, Out and Err are the user's own streams.
	In       io.Reader
	Out, Err io.Writer
}

// HasEditor reports whether the user has named an editor for dir, or has a terminal for git's default one.
func (s *System) HasEditor(ctx context.Context, dir string) bool {
	return s.siteAround(dir).editor(ctx) != ""
}

func (s site) editor(ctx context.Context) string {
	config, _ := s.settings(ctx)
	editor := cmp.Or(os.Getenv("GIT_EDITOR"), config.Get("core.editor"), os.Getenv("VISUAL"), os.Getenv("EDITOR"))
	if editor == "" && s.system.runner.Interactive {
		editor, _ = s.run(ctx, "var", "GIT_EDITOR")
	}
	return editor
}

// EditMessage opens the editor that git would, and returns the message without comments. It is "" if the user wrote none.
func (s *System) EditMessage(ctx context.Context, e Editing) (string, error) {
	at := s.siteAround(e.Dir)
	config, err := at.settings(ctx)
	if err != nil {
		return "", err
	}
	template, err := readTemplate(config, e)
	if err != nil {
		return "", err
	}
	strip := func(how string, text []byte) ([]byte, error) {
		out, err := at.exec(ctx, call{Args: []string{"stripspace", how}, Stdin: append([]byte{}, text...)})
		return out.Stdout, err
	}
	comments, err := strip("--comment-lines", []byte(e.Remarks))
	if err != nil {
		return "", err
	}
	start := strings.TrimRight(cmp.Or(e.Message, template), "\n")
	if err := files.Replace(e.File, append([]byte(start+"\n\n"), comments...), 0o666); err != nil {
		return "", err
	}
	if err := s.runEditor(ctx, at.editor(ctx), e); err != nil {
		return "", err
	}
	data, err := textfile.ReadBytes(e.File)
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(e.File, data)
	if err != nil {
		return "", err
	}
	message, err := strip("--strip-comments", []byte(text))
	if unfilled, _ := strip("--strip-comments", []byte(template)); err != nil || bytes.Equal(message, unfilled) {
		return "", err
	}
	return string(message), files.Replace(e.File, message, 0o666)
}

func readTemplate(config gitconfig.Config, e Editing) (string, error) {
	if config.Get("commit.template") == "" || e.Message != "" || e.Tag != "" {
		return "", nil
	}
	name, err := gitconfig.ExpandPath(config.Get("commit.template"))
	if err != nil {
		return "", err
	}
	data, err := textfile.ReadBytes(files.Absolute(e.Dir, name))
	return string(data), err
}

func (s *System) runEditor(ctx context.Context, editor string, e Editing) error {
	err := s.runner.WithTerminal(func() error {
		// Ctrl-C belongs to the editor while it runs.
		_, err := s.runner.Run(context.WithoutCancel(ctx), proc.Command{
			Dir: e.Dir, Name: "sh", Args: []string{"-c", editor + ` "$@"`, editor, e.File}, Stdin: e.In, Stdout: e.Out, Stderr: e.Err, Foreground: true,
		})
		return err
	})
	if status := proc.ExitCode(err); status > 0 {
		done, command := "committed", "commit"
		if e.Tag != "" {
			done, command = "tagged", "tag "+refusal.Word(e.Tag)
		}
		return refusal.New(fmt.Sprintf("nothing was %s: the editor, %s, ended with status %d", done, editor, status), "give the message yourself: git scmproj "+command+" -m MESSAGE")
	}
	return err
}
