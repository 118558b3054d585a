package forges

import (
	"bytes"
	"io"
	"log"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
)

// standInHook reads its lists of refs from the environment. A ref has no spaces.
const standInHook = `#!/bin/sh
case $1 in refs/pull/*|refs/merge-requests/*) echo "$1 belongs to the forge" >&2; exit 1;; esac
if [ "$1" = "$PROTECTED_REF" ]; then echo "$PROTECTED_MESSAGE" >&2; exit 1; fi
case " ${ONLY_REFS:-$1} " in *" $1 "*) exit 0;; esac
echo "you may not push to $1" >&2
exit 1
`

func (s *StandIn) hooksDir() string { return filepath.Join(s.dir, "hooks") }

func (s *StandIn) writeHook() error {
	if err := os.MkdirAll(s.hooksDir(), 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.hooksDir(), "update"), []byte(standInHook), 0o755)
}

// serveGit answers all that is not a route of the API.
func (s *StandIn) serveGit(w http.ResponseWriter, r *http.Request) {
	// CGI needs the length first, and git sends large requests in chunks.
	body, err := io.ReadAll(r.Body)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	r.Body, r.ContentLength, r.TransferEncoding = io.NopCloser(bytes.NewReader(body)), int64(len(body)), nil
	unlock := s.lock()
	repository, backend, status := s.admitGit(r)
	if status != http.StatusOK {
		unlock()
		w.Header().Set("WWW-Authenticate", `Basic realm="forge"`)
		http.Error(w, http.StatusText(status), status)
		return
	}
	if !strings.HasSuffix(r.URL.Path, "/git-receive-pack") {
		unlock()
		backend.ServeHTTP(w, r)
		return
	}
	defer unlock()
	// The answer is held back, so that a push ends only once its pull requests have followed.
	answer := httptest.NewRecorder()
	backend.ServeHTTP(answer, r)
	if err := s.refresh(repository); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", answer.Header().Get("Content-Type"))
	w.WriteHeader(answer.Code)
	_, _ = answer.Body.WriteTo(w)
}

// admitGit turns the request's path into that below the repository.
func (s *StandIn) admitGit(r *http.Request) (_ *hostedRepository, backend http.Handler, status int) {
	services := []string{"/info/refs", "/git-upload-pack", "/git-receive-pack"}
	i := slices.IndexFunc(services, func(service string) bool { return strings.HasSuffix(r.URL.Path, service) })
	if i < 0 {
		return nil, nil, http.StatusNotFound
	}
	repository := s.repository(strings.TrimSuffix(strings.TrimSuffix(r.URL.Path[1:], services[i]), ".git"))
	isPush := services[i] == "/git-receive-pack" || r.URL.Query().Get("service") == "git-receive-pack"
	_, password, hasLogin := r.BasicAuth()
	user := s.users[password]
	isVisible := repository != nil && (repository.mayRead(user) || len(s.openBranches(repository, user)) > 0)
	switch {
	case user == "" && (hasLogin || isPush || !isVisible):
		return nil, nil, http.StatusUnauthorized
	case !isVisible:
		return nil, nil, http.StatusNotFound
	case isPush && !repository.mayWrite(user) && len(s.openBranches(repository, user)) == 0:
		return nil, nil, http.StatusForbidden
	}
	r.URL.Path = "/" + filepath.Base(repository.dir) + services[i]
	return repository, &cgi.Handler{
		Path: s.gitPath,
		Args: []string{
			"-c", "http.receivepack=true", "-c", "receive.autogc=false", "-c", "core.hooksPath=" + s.hooksDir(),
			"-c", "uploadpack.allowFilter=true", "-c", "uploadpack.allowAnySHA1InWant=true", "http-backend",
		},
		Env: slices.Concat(s.env, s.hookEnvironment(repository, user),
			[]string{"GIT_PROJECT_ROOT=" + s.dir, "GIT_HTTP_EXPORT_ALL=1", "GIT_PROTOCOL=" + r.Header.Get("Git-Protocol")}),
		Stderr: io.Discard,
		Logger: log.New(io.Discard, "", 0),
	}, http.StatusOK
}

func (s *StandIn) hookEnvironment(r *hostedRepository, user string) (env []string) {
	if r.rules.IsProtected {
		message := "error: GH006: Protected branch update failed for refs/heads/main."
		if s.kind == forge.GitLab {
			message = "GitLab: You are not allowed to push code to protected branches on this project."
		}
		env = append(env, "PROTECTED_REF=refs/heads/main", "PROTECTED_MESSAGE="+message)
	}
	if !r.mayWrite(user) {
		env = append(env, "ONLY_REFS=refs/heads/"+strings.Join(s.openBranches(r, user), " refs/heads/"))
	}
	return env
}
