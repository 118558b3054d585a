package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

const defaultFiles, defaultCommits = 200, 50

// options are the size of the benchmark.
type options struct {
	components, files, commits int
	latency                    time.Duration
	runs, quickRuns            int
	// only picks the rows and surveys whose names it matches. Nil picks all.
	only  *regexp.Regexp
	peers bool
	// histories is a folder of bare repositories to use in place of the generated ones.
	histories string
	// binary is a build to time in place of this checkout's.
	binary              string
	keeps, keepsServing bool
}

func main() {
	var o options
	flag.IntVar(&o.components, "components", 100, "how many components the workspace has")
	flag.IntVar(&o.files, "files", defaultFiles, "how many files each component has")
	flag.IntVar(&o.commits, "commits", defaultCommits, "how many commits each component has")
	flag.DurationVar(&o.latency, "latency", 50*time.Millisecond, "the time added to each HTTP request")
	flag.IntVar(&o.runs, "runs", 3, "how often a first checkout is timed")
	flag.IntVar(&o.quickRuns, "quick-runs", 11, "how often other work is timed")
	flag.Func("only", "measure only what this `regexp` finds in a name, such as '^status$' or 'real histories: grep'", func(text string) (err error) {
		o.only, err = regexp.Compile(text)
		return err
	})
	flag.BoolVar(&o.peers, "peers", true, "run the peers that are on the PATH; repo also needs REPO_URL to name a local clone of its source")
	flag.StringVar(&o.histories, "histories", "", "measure the real histories on the bare repositories in this `folder`, which are only read")
	flag.StringVar(&o.binary, "binary", "", "time the git-scmproj at this `path`, and build none")
	flag.BoolVar(&o.keeps, "keep", false, "leave the workspaces in the temporary directory, to profile in")
	flag.BoolVar(&o.keepsServing, "serve", false, "at the end, keep the workspaces and their servers until interrupted")
	flag.Parse()
	if flag.NArg() > 0 || o.components < 1 || o.files < 1 || o.commits < 2 || o.runs < 1 || o.quickRuns < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := runIn(o); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func runIn(o options) (err error) {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	var cleanups []func()
	defer func() {
		for _, cleanup := range cleanups {
			cleanup()
		}
		if o.keeps {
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
	if o.binary != "" {
		if err := useBinary(o.binary, filepath.Join(dir, "bin")); err != nil {
			return err
		}
	}
	box := testkit.NewIn(failure(""), dir, func(cleanup func()) { cleanups = append(cleanups, cleanup) })
	b := &bench{options: o, box: box, log: os.Stderr}
	b.run(os.Stdout)
	b.writeUserScript()
	if o.keepsServing {
		interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		fmt.Fprintf(b.log, "Serving as process %d. To work as the benchmark's user: %s COMMAND\n", os.Getpid(), box.Path(userScript))
		<-interrupted.Done()
	}
	return nil
}

// useBinary times a copy of a build, which so has the name that git looks for and cannot change during the run.
func useBinary(path, dir string) error {
	program, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	copied := filepath.Join(dir, ourName)
	if runtime.GOOS == "windows" {
		copied += ".exe"
	}
	testkit.UseBinary(copied)
	return errors.Join(os.Mkdir(dir, 0o777), os.WriteFile(copied, program, 0o777))
}

// userScript runs its arguments with the environment that the tools had.
const userScript = "as-user"

func (b *bench) writeUserScript() {
	words := []string{"#!/bin/sh\nexec env -i"}
	for _, entry := range b.box.Env() {
		words = append(words, refusal.Word(entry))
	}
	b.box.Write(userScript, strings.Join(words, " ")+" \"$@\"\n")
}
