package bzr

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// configure gives the user those lines in breezy.conf. Workers that start meanwhile end with the test.
func (w *world) configure(lines ...string) {
	w.Write("config/breezy/breezy.conf", "[DEFAULT]\n"+strings.Join(lines, "\n")+"\n")
	w.t.Setenv("BRZ_HOME", w.Path("config"))
	w.t.Cleanup(system.Close)
}

func failsAs(t *testing.T, want vcs.Failure, err error) {
	t.Helper()
	if failed, ok := errors.AsType[*vcs.NetworkError](err); !ok || failed.Failure != want {
		t.Errorf("got %#v, want failure %d", err, want)
	}
}

func TestSmartServer(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	w.commit(up, fileSet{"a": "1\n"})
	server := w.ServeBazaar()
	proxy := w.Proxy(server, loopback.Reset, loopback.Reset)
	from := vcs.Source{URL: proxy.URL + "/up"}

	w.configure("scmproj.retryDelay = 1ms")
	r := must(system.Clone(ctx, w.Path("tree"), from, "", ""))(t)
	equal(t, "origin", must(r.Origin(ctx))(t), from.URL)
	second := w.commit(up, fileSet{"a": "2\n"})
	w.brz.Must(up, "tag", "v2")
	equal(t, "fetched", must(r.Fetch(ctx, from, "v2"))(t), second)
	equal(t, "the fetched tag", must(r.Resolve(ctx, "v2"))(t), second)

	if _, err := r.Fetch(ctx, from, "never-pushed"); !errors.Is(err, vcs.ErrUnknownRevision) {
		t.Errorf("Fetch gave %v", err)
	}
	w.Check(system.Reach(ctx, from.URL))
	failsAs(t, vcs.Refused, system.Reach(ctx, server+"/none"))
	_, err := New(&proc.Runner{}, Options{Offline: true}).Clone(ctx, w.Path("offline"), from, "", "")
	failsAs(t, vcs.Offline, err)
	offline := New(&proc.Runner{}, Options{Offline: true})
	defer offline.Close()
	w.brz.Must(".", "checkout", "--lightweight", server+"/up", "light")
	_, err = offline.Clone(ctx, w.Path("offline"), vcs.Source{URL: w.Path("light")}, "", "")
	failsAs(t, vcs.Offline, err)

	w.configure("scmproj.retries = 0", "scmproj.timeout = 300ms")
	w.Check(proxy.Plan(loopback.Stall))
	_, err = r.Fetch(ctx, from, "")
	failsAs(t, vcs.Transient, err)
	sameList(t, "locks", r.Locks())

	proxy.Close()
	w.configure()
	_, err = r.Fetch(ctx, from, "")
	failsAs(t, vcs.Refused, err)
}

func TestPlainHTTP(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	tip := w.commit(up, fileSet{"a": "1\n"})
	w.configure("scmproj.retries = 0")
	branches := http.FileServer(http.Dir(w.Path(testkit.RemoteDir)))
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, in *http.Request) {
		_, password, _ := in.BasicAuth()
		switch {
		case strings.HasPrefix(in.URL.Path, "/busy"):
			out.WriteHeader(http.StatusServiceUnavailable)
		case password != "secret":
			out.Header().Set("WWW-Authenticate", `Basic realm="test"`)
			out.WriteHeader(http.StatusUnauthorized)
		default:
			branches.ServeHTTP(out, in)
		}
	}))
	defer server.Close()
	at := func(login, path string) vcs.Source {
		return vcs.Source{URL: strings.Replace(server.URL, "://", "://"+login, 1) + path}
	}

	r := must(system.Clone(ctx, w.Path("tree"), at("me:secret@", "/up"), "", ""))(t)
	equal(t, "position", must(r.Position(ctx))(t).Revision, tip)
	w.brz.Must(".", "checkout", "--lightweight", up, testkit.RemoteDir+"/light")
	if _, err := r.Fetch(ctx, at("me:secret@", "/light"), ""); err == nil || !strings.Contains(err.Error(), "on this machine") {
		t.Errorf("a remote that refers to a local branch gave %v", err)
	}
	for from, want := range map[*vcs.Source]vcs.Failure{
		new(at("", "/up")):             vcs.Denied,
		new(at("me:wrong@", "/up")):    vcs.Denied,
		new(at("me:secret@", "/none")): vcs.Refused,
		new(at("me:secret@", "/busy")): vcs.Transient,
	} {
		_, err := r.Fetch(ctx, *from, "")
		failsAs(t, want, err)
		if err != nil && (strings.Contains(err.Error(), "secret") || strings.Contains(err.Error(), "wrong")) {
			t.Errorf("a password shows in %v", err)
		}
	}
}

func TestSSH(t *testing.T) {
	w, ctx := newWorld(t), t.Context()
	tip := w.commit(up, fileSet{"a": "1\n"})
	server := w.ServeSSH()
	w.Write("ssh", "#!/bin/sh\nexec "+server.Command+` "$@"`+"\n")
	t.Setenv("BRZ_SSH", w.Path("ssh"))
	t.Setenv("BZR_REMOTE_PATH", "env HOME="+w.Home+" PATH="+w.Getenv("PATH")+" brz")
	w.configure("scmproj.retries = 0")
	system.Close()
	from := vcs.Source{URL: "bzr+" + server.URL + "/up"}

	r := must(system.Clone(ctx, w.Path("tree"), from, "", ""))(t)
	equal(t, "position", must(r.Position(ctx))(t).Revision, tip)
	w.Write(server.AuthorizedKeys, "")
	_, err := r.Fetch(ctx, from, "")
	failsAs(t, vcs.Denied, err)
}
