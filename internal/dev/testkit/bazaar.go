package testkit

import (
	"bufio"
	_ "embed" // for bazaar.py
	"encoding/json"
	"io"
	"path/filepath"
	"strings"
	"sync"
)

//go:embed bazaar.py
var forkingPlugin string

// A Bazaar runs real brz commands for a sandbox, each in a fork of one Breezy that has started
// already. It loads no plugin that is installed later: use Run(dir, "brz", ...) to test one.
type Bazaar struct {
	box *Sandbox
	*forker
}

// A forker runs one command at a time.
type forker struct {
	sync.Mutex
	commands io.Writer
	results  *json.Decoder
}

// Bazaar starts Breezy, which runs until the test ends. Without it the test is skipped.
func (s *Sandbox) Bazaar() *Bazaar {
	s.t.Helper()
	Need(s.t, "brz")
	plugin := filepath.Join(s.Home, "forking.py")
	s.Write(plugin, forkingPlugin)
	cmd := s.With("BRZ_PLUGINS_AT=forking@"+plugin, "BRZ_PROGRESS_BAR=none").Command(".", "brz", "fork-commands")
	commands, err := cmd.StdinPipe()
	s.Check(err)
	results, err := cmd.StdoutPipe()
	s.Check(err)
	s.Check(cmd.Start())
	s.cleanup(func() {
		_ = commands.Close()
		_ = cmd.Wait()
	})
	return &Bazaar{box: s, forker: &forker{commands: commands, results: json.NewDecoder(results)}}
}

// In returns the same Breezy, taking paths from another sandbox and reporting to its test.
func (b *Bazaar) In(box *Sandbox) *Bazaar {
	return &Bazaar{box: box, forker: b.forker}
}

// Run runs a brz command in dir. It may fail.
func (b *Bazaar) Run(dir string, args ...string) Result {
	b.box.t.Helper()
	b.Lock()
	defer b.Unlock()
	b.box.Check(json.NewEncoder(b.commands).Encode(struct {
		Directory string   `json:"directory"`
		Args      []string `json:"args"`
	}{b.box.Path(dir), args}))
	result := Result{t: b.box.t, command: "brz " + strings.Join(args, " ") + "  (in " + b.box.Path(dir) + ")"}
	b.box.Check(b.results.Decode(&result))
	return result
}

// Must runs a brz command that has to succeed, and returns its output without the last line end.
func (b *Bazaar) Must(dir string, args ...string) string {
	b.box.t.Helper()
	return strings.TrimRight(b.Run(dir, args...).Expect(0).Stdout, "\n")
}

// Head returns the revision of the tree at dir.
func (b *Bazaar) Head(dir string) string {
	b.box.t.Helper()
	_, id, _ := strings.Cut(b.Must(dir, "revision-info", "--tree"), " ")
	return id
}

// A Survey is what Breezy knows of a tree.
type Survey struct {
	// State lists the tree's parents and versioned paths, and the branch's tip, tags and parent.
	State string
	// Committed holds the text of each file in the history of the tree, its branch and its tags.
	Committed []string
}

// Survey looks at the tree at dir.
func (b *Bazaar) Survey(dir string) (survey Survey) {
	b.box.t.Helper()
	b.Run(dir, "survey").Expect(0).Decode(&survey)
	return survey
}

// Commit writes files in the tree at dir, which it makes if need be, commits all that is versioned,
// and returns the id.
func (b *Bazaar) Commit(dir, message string, files Files) string {
	b.box.t.Helper()
	if !b.box.Exists(filepath.Join(dir, ".bzr")) {
		b.Must(".", "init", "--create-prefix", b.box.Path(dir))
	}
	var added []string
	for path, text := range files {
		b.box.Write(filepath.Join(dir, path), Deleted)
		if text != Deleted {
			added = append(added, path)
		}
	}
	for _, path := range added {
		b.box.Write(filepath.Join(dir, path), files[path])
	}
	if len(added) > 0 {
		b.Must(dir, append([]string{"add", "--no-recurse", "--"}, added...)...)
	}
	b.Must(dir, "commit", "--unchanged", "--message", message)
	return b.Head(dir)
}

// ServeBazaar runs `brz serve` for the sandbox's upstreams until the test ends, and returns the URL
// of their directory. Anyone may push.
func (s *Sandbox) ServeBazaar() string {
	s.t.Helper()
	Need(s.t, "brz")
	cmd := s.Command(".", "brz", "serve", "--allow-writes", "--listen=127.0.0.1", "--port=0", "--directory", s.Path(RemoteDir))
	stderr, err := cmd.StderrPipe()
	s.Check(err)
	s.Check(cmd.Start())
	s.cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	var said []string
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		if port, ok := strings.CutPrefix(lines.Text(), "listening on port: "); ok {
			go func() { _, _ = io.Copy(io.Discard, stderr) }()
			return "bzr://127.0.0.1:" + port
		}
		said = append(said, lines.Text())
	}
	s.t.Fatalf("brz serve ended:\n%s", strings.Join(said, "\n"))
	return ""
}
