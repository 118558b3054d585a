package gitrun

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// Logins holds what the user has answered during one command, once a server has accepted it. So they are asked
// once for each server, and the other transfers still run in parallel. The zero value is ready to use.
type Logins struct {
	mutex sync.Mutex
	known []login
}

// A login is for a server, or under credential.useHttpPath for a path there.
type login struct{ url, user, password string }

func (l login) isOn(url string) bool { return repourl.Server(l.url) == repourl.Server(url) }

func (l *Logins) all() []login {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Clone(l.known)
}

func (l *Logins) add(accepted login) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.known = withLogin(l.known, accepted)
}

func withLogin(logins []login, newer login) []login {
	// git takes the first that answers.
	return slices.Insert(slices.DeleteFunc(logins, func(known login) bool { return known.url == newer.url && known.user == newer.user }), 0, newer)
}

// asHelpers returns a credential helper for each login, and the variables from which those read. A helper
// keeps silent if git asks for another user.
func asHelpers(logins []login) (helpers gitconfig.Config, env []string) {
	for i, l := range logins {
		user, password := "SCMPROJ_USER_"+strconv.Itoa(i), "SCMPROJ_PASSWORD_"+strconv.Itoa(i)
		script := `!f() { while IFS= read -r l; do case $l in "username=$` + user + `") ;; username=*) return ;; esac; done; ` +
			`test "$1" != get || printf 'username=%s\npassword=%s\n' "$` + user + `" "$` + password + `"; }; f`
		helpers = append(helpers, gitconfig.Entry{Key: "credential." + l.url + ".helper", Value: script})
		env = append(env, user+"="+l.user, password+"="+l.password)
	}
	return helpers, env
}

// askLogin has git ask the user's helpers, and then the user, as it would have in the transfer.
func (s Site) askLogin(ctx context.Context, url string, how Call) (login, error) {
	how.Args, how.Stdin = []string{"credential", "fill"}, []byte("url="+url+"\n\n")
	out, err := s.Exec(ctx, how)
	answer := login{url: repourl.Server(url)}
	for line := range strings.Lines(string(out.Stdout)) {
		switch key, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "="); key {
		case "path":
			answer.url += "/" + value
		case "username":
			answer.user = value
		case "password":
			answer.password = value
		}
	}
	return answer, err
}

// Login returns what git would send to url, for a request that we make ourselves. The password is "" if nobody has
// one. Only with mayAsk is the user asked.
func (s Site) Login(ctx context.Context, config gitconfig.Config, url string, mayAsk bool) (user, password string, err error) {
	for _, known := range s.Logins.all() {
		if repourl.IsWithin(url, known.url) {
			return known.user, known.password, nil
		}
	}
	var answer login
	if !mayAsk {
		answer, err = s.askLogin(ctx, url, Call{Env: []string{"GIT_ASKPASS="}})
	} else if t := (&transferring{site: s, config: config, Transfer: Transfer{URL: url}}); t.canAsk() {
		err = s.Runner.WithTerminal(func() (err error) {
			if answer, err = s.askLogin(ctx, url, Call{Env: t.askingEnvironment(), Foreground: s.Runner.Interactive}); answer.password != "" {
				s.Logins.add(answer)
			}
			return err
		})
	}
	if _, gaveNone := errors.AsType[*proc.ExitError](err); gaveNone {
		return "", "", nil
	}
	return answer.user, answer.password, err
}
