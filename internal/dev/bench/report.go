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
		words := strings.Fields(t.version)
		versions = append(versions, b.box.Must(".", words[0], words[1:]...))
	}
	return fmt.Sprintf("%d components of %d files and %d commits; %s added to each HTTP request.\nSeconds: medians of %d runs, or of %d for quick work.\n%s; %s.",
		b.components, b.files, b.commits, b.latency, b.runs, b.quickRuns, machine, strings.Join(versions, "; "))
}

func printRows(out io.Writer, tools []tool, rows []row) {
	heading := []string{"work"}
	for _, t := range tools {
		heading = append(heading, t.name)
	}
	hasPeers := len(tools) > 1
	if hasPeers {
		heading = append(heading, "faster than the best peer", "target")
	}
	var lines [][]string
	for _, r := range rows {
		line := []string{r.name}
		for _, took := range r.times {
			line = append(line, seconds(took))
		}
		if last := len(tools) - 1; hasPeers {
			ratio := float64(slices.Min(r.times[:last])) / float64(r.times[last])
			line = append(line, fmt.Sprintf("%.2f×", ratio), fmt.Sprintf("%g×: %s", r.target, verdict(ratio >= r.target)))
		}
		lines = append(lines, line)
	}
	printTable(out, heading, lines)
}

func printFigures(out io.Writer, figures []figure) {
	var lines [][]string
	for _, f := range figures {
		lines = append(lines, []string{f.name, f.value, f.target + ": " + verdict(f.isMet)})
	}
	printTable(out, []string{"work", "git-scmproj", "target"}, lines)
}

func printTable(out io.Writer, heading []string, lines [][]string) {
	if len(lines) == 0 {
		return
	}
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
