package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// options are the size of the benchmark.
type options struct {
	components, files, commits int
	latency                    time.Duration
	runs, quickRuns            int
	// only, unless empty, picks the rows and figures whose names hold it.
	only  string
	peers bool
}

// A bench is one run of the benchmark.
type bench struct {
	options
	box *testkit.Sandbox
	log io.Writer

	upstreams []upstream
	urls      map[transport]string
	server    *loopback.HTTPServer
}

func main() {
	var o options
	flag.IntVar(&o.components, "components", 100, "how many components the workspace has")
	flag.IntVar(&o.files, "files", 200, "how many files each component has")
	flag.IntVar(&o.commits, "commits", 50, "how many commits each component has")
	flag.DurationVar(&o.latency, "latency", 50*time.Millisecond, "the time added to each HTTP request")
	flag.IntVar(&o.runs, "runs", 3, "how often a first checkout is timed")
	flag.IntVar(&o.quickRuns, "quick-runs", 11, "how often other work is timed")
	flag.StringVar(&o.only, "only", "", "measure only what has this `text` in its name; | separates several")
	flag.BoolVar(&o.peers, "peers", true, "run the peers that are on the PATH")
	keep := flag.Bool("keep", false, "leave the workspaces in the temporary directory, to profile in")
	flag.Parse()
	if flag.NArg() > 0 || o.components < 1 || o.files < 1 || o.commits < 2 || o.runs < 1 || o.quickRuns < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := runIn(o, *keep); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func runIn(o options, keep bool) (err error) {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	var cleanups []func()
	defer func() {
		for _, cleanup := range cleanups {
			cleanup()
		}
		if keep {
			fmt.Fprintln(os.Stderr, "The workspaces are in", dir)
		} else {
			_ = os.RemoveAll(dir)
		}
		if cause := recover(); cause != nil {
			stopped, ok := cause.(failure)
			if !ok {
				panic(cause)
			}
			err = stopped
		}
	}()
	box := testkit.NewIn(failure(""), dir, func(cleanup func()) { cleanups = append(cleanups, cleanup) })
	(&bench{options: o, box: box, log: os.Stderr}).run(os.Stdout)
	return nil
}

// A failure ends the benchmark. It is also what the test kit reports to.
type failure string

func (f failure) Error() string                   { return string(f) }
func (failure) Helper()                           {}
func (failure) Fatalf(format string, args ...any) { panic(failure(fmt.Sprintf(format, args...))) }
func (failure) Skipf(format string, args ...any)  { panic(failure(fmt.Sprintf(format, args...))) }

func (b *bench) run(out io.Writer) {
	// Every tool gets git's usual template, as it would from a user.
	b.box.Git(".", "config", "--global", "--unset", "init.templateDir")
	testkit.Binary(failure(""))
	b.publish()
	tools := b.installedTools()
	fmt.Fprintln(out, b.describe(tools))
	fmt.Fprintln(out)
	printRows(out, tools, b.compare(rows(), tools))
	if tools = unconvertedTools(); !b.peers {
		tools = tools[1:]
	}
	printRows(out, tools, b.compare(unconvertedRows(), tools))
	printFigures(out, b.measureFigures())
}

func (b *bench) wants(name string) bool {
	for text := range strings.SplitSeq(b.only, "|") {
		if strings.Contains(name, text) {
			fmt.Fprintln(b.log, "measuring:", name)
			return true
		}
	}
	return false
}
