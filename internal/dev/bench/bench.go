package main

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// A bench is one run of the benchmark.
type bench struct {
	options
	box *testkit.Sandbox
	// out gets the report, and log the progress.
	out, log io.Writer

	upstreams []upstream
	urls      map[transport]string
	server    *loopback.HTTPServer
	// counts are the figures that rows have taken beside their times.
	counts []figure
	// edits counts the commits that were made to be published or pulled.
	edits int
}

func (b *bench) run(out io.Writer) {
	b.out = out
	// Every tool gets git's usual template, as it would from a user.
	b.box.Git(".", "config", "--global", "--unset", "init.templateDir")
	testkit.Binary(failure(""))
	b.serve()
	tools := b.installedTools()
	fmt.Fprintf(b.out, "%s\n\n", b.describe(tools))
	var ratios []figure
	for _, t := range tables(tools) {
		ratios = append(ratios, b.compare(t)...)
	}
	figures := slices.Concat(b.counts, b.measureFigures())
	printFigures(b.out, figures)
	printVerdicts(b.out, slices.Concat(ratios, figures))
}

func (b *bench) wants(name string) bool {
	isWanted := b.only == nil || b.only.MatchString(name)
	if isWanted {
		fmt.Fprintln(b.log, time.Now().Format(time.TimeOnly), "measuring:", name)
	}
	return isWanted
}

func (b *bench) leaveOut(name, reason string) {
	fmt.Fprintf(b.out, "%s is left out: %s.\n\n", name, reason)
}

// stop ends the benchmark, as a result is wrong.
func (b *bench) stop(format string, args ...any) { b.box.Check(fmt.Errorf(format, args...)) }

// A failure ends the benchmark. It is also what the test kit reports to.
type failure string

func (f failure) Error() string                   { return string(f) }
func (failure) Helper()                           {}
func (failure) Fatalf(format string, args ...any) { panic(failure(fmt.Sprintf(format, args...))) }
func (failure) Skipf(format string, args ...any)  { panic(failure(fmt.Sprintf(format, args...))) }
