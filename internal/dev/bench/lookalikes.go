package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"sort"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A shape is the size of a repository that looks like a real one.
type shape struct {
	commits, files, branches, tags int
	// fileKB is the mean size of a file of text, and assetKB the size of one that does not compress, such as an image.
	fileKB, assetKB int
}

// shapes follow 19 public libraries of C, C++, Go and Python, in no order of size.
func shapes() []shape {
	return []shape{
		{1200, 230, 10, 49, 6, 0}, {3300, 170, 2, 71, 9, 100}, {1100, 70, 7, 29, 10, 0}, {160, 20, 3, 13, 4, 0},
		{5600, 240, 3, 69, 6, 1000}, {8100, 140, 3, 58, 22, 0}, {530, 60, 1, 26, 9, 0}, {4700, 250, 9, 30, 17, 1300},
		{170, 60, 1, 33, 2, 0}, {680, 50, 1, 32, 3, 0}, {190, 12, 2, 2, 4, 0}, {5900, 470, 11, 250, 9, 1600},
		{390, 70, 25, 20, 8, 200}, {150, 7, 2, 1, 10, 0}, {3700, 210, 6, 33, 8, 0}, {830, 50, 1, 37, 3, 0},
		{400, 90, 6, 12, 4, 0}, {1300, 270, 20, 20, 11, 400}, {680, 260, 1, 76, 15, 900},
	}
}

// generateLookalikes makes a folder of bare repositories, packed as on a server. The shapes are
// whole at the default sizes, and follow those.
func (b *bench) generateLookalikes() (folder string) {
	folder = b.box.Path("histories")
	var dirs []string
	var waits []func() testkit.Result
	for i, s := range shapes()[:min(b.components, len(shapes()))] {
		s.commits = max(2, s.commits*b.commits/defaultCommits)
		s.files = max(1, s.files*b.files/defaultFiles)
		s.assetKB = s.assetKB * b.files / defaultFiles
		dir := b.box.Path(folder, fmt.Sprintf("%02d.git", i))
		b.box.Git(".", "init", "--quiet", "--bare", "--template=", dir)
		cmd := b.box.Command(dir, "git", "fast-import", "--quiet", "--done")
		stream, err := cmd.StdinPipe()
		b.box.Check(err)
		dirs, waits = append(dirs, dir), append(waits, b.box.Start(cmd))
		go writeLookalike(stream, s, uint64(i))
	}
	for i, wait := range waits {
		wait().Expect(0)
		b.box.Git(dirs[i], "gc", "--quiet")
	}
	return folder
}

// A lookalike writes one repository as input for git fast-import.
type lookalike struct {
	shape
	*prose
	out *bufio.Writer
	// marks counts the names that were given to blobs and commits.
	marks int
	// changes hold the lines of each commit of main that set its files.
	changes [][]string
}

// writeLookalike reports no error: git fails if the stream is cut short.
func writeLookalike(stream io.WriteCloser, s shape, seed uint64) {
	defer stream.Close()
	l := lookalike{shape: s, prose: newProse(seed), out: bufio.NewWriterSize(stream, 1<<16), changes: make([][]string, s.commits)}
	l.writeSources()
	l.writeAssets()
	l.writeCommits()
	fmt.Fprintln(l.out, "done")
	_ = l.out.Flush()
}

// writeSources gives the files sizes with a long tail, and changes the large ones most often.
func (l *lookalike) writeSources() {
	const spread, changesPerCommit = 1.3, 1.9
	sizes := make([]float64, l.files)
	total := 0.0
	for i := range sizes {
		sizes[i] = math.Exp(spread * l.random.NormFloat64())
		total += sizes[i]
	}
	// A file's share of the line from 0 to the last end is its chance to change.
	ends := make([]float64, l.files)
	end := 0.0
	for i := range sizes {
		sizes[i] *= float64(l.files*l.fileKB<<10) / total
		end += math.Pow(sizes[i], 0.8)
		ends[i] = end
	}
	changedIn := make([][]int, l.files)
	for commit := range l.commits {
		for range 1 + int(l.random.ExpFloat64()*(changesPerCommit-0.5)) {
			file := sort.SearchFloat64s(ends, l.random.Float64()*end)
			changedIn[file] = append(changedIn[file], commit)
		}
	}
	for file, commits := range changedIn {
		if len(commits) == 0 {
			commits = []int{l.random.IntN(l.commits)}
		}
		l.writeVersions(l.path(file), int(sizes[file]), slices.Compact(commits))
	}
}

// writeVersions starts with a file's newest text. git stores each blob as a delta of the one before
// it, so the chains lead back in time and are 50 deep, as after a repack.
func (l *lookalike) writeVersions(path string, size int, commits []int) {
	text := l.code(nil, size)
	for _, commit := range slices.Backward(commits) {
		l.changes[commit] = append(l.changes[commit], l.writeBlob(path, text))
		text = l.earlier(text, size/2/len(commits))
	}
}

func (l *lookalike) writeAssets() {
	const versions = 2
	if l.assetKB == 0 {
		return
	}
	for range versions {
		noise := make([]byte, l.assetKB<<10)
		for i := range noise {
			noise[i] = byte(l.random.Uint32())
		}
		commit := l.random.IntN(l.commits)
		l.changes[commit] = append(l.changes[commit], l.writeBlob("docs/manual.pdf", noise))
	}
}

// writeBlob returns the line of a commit that puts the blob at path.
func (l *lookalike) writeBlob(path string, text []byte) string {
	l.marks++
	fmt.Fprintf(l.out, "blob\nmark :%d\ndata %d\n", l.marks, len(text))
	_, _ = l.out.Write(text)
	return fmt.Sprintf("M 100644 :%d %s\n", l.marks, path)
}

// writeCommits writes main, and then tags and short branches at random places of it.
func (l *lookalike) writeCommits() {
	const commitsPerBranch = 3
	first := l.marks + 1
	for i, changes := range l.changes {
		l.writeCommit("main", i, changes...)
	}
	for tag := range min(l.tags, l.commits) {
		at := l.random.IntN(l.commits)
		fmt.Fprintf(l.out, "tag v%d.%d\nfrom :%d\ntagger %s\ndata 8\nRelease\n", tag/10, tag%10, first+at, l.signature(at))
	}
	for branch := range l.branches {
		name, at := fmt.Sprint("topic", branch), l.random.IntN(l.commits)
		fmt.Fprintf(l.out, "reset refs/heads/%s\nfrom :%d\n\n", name, first+at)
		for i := range commitsPerBranch {
			l.writeCommit(name, at+1+i, l.writeBlob(l.path(l.files+i), l.code(nil, 1<<10)))
		}
	}
}

func (l *lookalike) writeCommit(branch string, day int, changes ...string) {
	l.marks++
	message := l.words(6) + "\n\n" + l.words(l.random.IntN(90)) + "\n"
	fmt.Fprintf(l.out, "commit refs/heads/%s\nmark :%d\ncommitter %s\ndata %d\n%s", branch, l.marks, l.signature(day), len(message), message)
	for _, line := range changes {
		_, _ = l.out.WriteString(line)
	}
	_ = l.out.WriteByte('\n')
}

// signature is someone's name, and a time that many days after the start of 2000.
func (l *lookalike) signature(day int) string {
	const start, secondsPerDay = 946684800, 24 * 60 * 60
	return fmt.Sprintf("%s <%s@example.com> %d +0000", l.words(2), l.word(), start+day*secondsPerDay)
}

func (l *lookalike) path(file int) string {
	dirs := []string{"src/", "test/", "include/", "src/core/", "docs/", "src/port/", "test/unit/", ""}
	dir := dirs[file%len(dirs)]
	if group := file / (filesPerDir * len(dirs)); group > 0 {
		dir += fmt.Sprintf("part%d/", group)
	}
	return fmt.Sprintf("%s%s_%d.c", dir, l.word(), file)
}
