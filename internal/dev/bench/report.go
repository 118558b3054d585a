package main

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// describe says what was measured, on what and with what.
func (b *bench) describe(tools []tool) string {
	machine := fmt.Sprintf("%s/%s, %d cores", runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	info, _ := os.ReadFile("/proc/cpuinfo")
	if _, rest, ok := strings.Cut(string(info), "model name\t: "); ok {
		model, _, _ := strings.Cut(rest, "\n")
		machine += " (" + model + ")"
	}
	versions := []string{runtime.Version()}
	for _, t := range tools[:len(tools)-1] {
		if t.name == repo().name {
			// The program on the PATH only launches this source, and has a version of its own.
			versions = append(versions, "repo "+b.box.Git(b.box.Getenv("REPO_URL"), "describe", "--always"))
			continue
		}
		words := strings.Fields(t.version)
		versions = append(versions, b.box.Must(".", words[0], words[1:]...))
	}
	return fmt.Sprintf("%d components of %d files and %d commits; %s added to each HTTP request.\n"+
		"Seconds: medians of %d runs, or of %d for quick work. A peer that is over twice as slow as another stops after %s.\n%s; %s.",
		b.components, b.files, b.commits, b.latency, b.runs, b.quickRuns, patience, machine, strings.Join(versions, "; "))
}

// ratio is how many times faster than the fastest peer we were, or 0 if no peer has a figure.
func (r result) ratio() float64 {
	var best time.Duration
	for name, took := range r.times {
		if name != ourName && (best == 0 || took < best) {
			best = took
		}
	}
	return float64(best) / float64(r.times[ourName])
}

func printResults(out io.Writer, title string, tools []tool, results []result) {
	heading := []string{"work"}
	for _, t := range tools {
		heading = append(heading, t.name)
	}
	hasPeers := len(tools) > 1
	if hasPeers {
		heading = append(heading, "faster than the best peer")
	}
	var lines [][]string
	for _, r := range results {
		line := []string{r.name}
		for _, t := range tools {
			cell := ""
			if took, ok := r.times[t.name]; ok {
				cell = seconds(took)
			}
			line = append(line, cell)
		}
		if hasPeers {
			line = append(line, fmt.Sprintf("%.2f×", r.ratio()))
		}
		lines = append(lines, line)
	}
	printTable(out, title, heading, lines)
}

func printFigures(out io.Writer, figures []figure) {
	var lines [][]string
	for _, f := range figures {
		lines = append(lines, []string{f.name, f.value})
	}
	printTable(out, "With no peer", []string{"work", ourName}, lines)
}

// printVerdicts holds each figure to its target. The docs give no targets, so this is a table of its own.
func printVerdicts(out io.Writer, figures []figure) {
	var lines [][]string
	for _, f := range figures {
		lines = append(lines, []string{f.name, f.value, f.target, verdict(f.isMet)})
	}
	printTable(out, "Targets", []string{"work", "measured", "target", "verdict"}, lines)
}

func printTable(out io.Writer, title string, heading []string, lines [][]string) {
	if len(lines) == 0 {
		return
	}
	fmt.Fprintf(out, "### %s\n\n", title)
	for _, line := range slices.Concat([][]string{heading, slices.Repeat([]string{"---"}, len(heading))}, lines) {
		fmt.Fprintln(out, "| "+strings.Join(line, " | ")+" |")
	}
	fmt.Fprintln(out)
}

func verdict(isMet bool) string {
	if isMet {
		return "met"
	}
	return "**missed**"
}

// seconds gives about three digits.
func seconds(took time.Duration) string {
	switch {
	case took < 100*time.Millisecond:
		return fmt.Sprintf("%.4f", took.Seconds())
	case took < time.Second:
		return fmt.Sprintf("%.3f", took.Seconds())
	default:
		return fmt.Sprintf("%.2f", took.Seconds())
	}
}

// grouped writes a count with commas between the thousands.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
