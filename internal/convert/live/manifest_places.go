package live

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A place is where a commit id stands in one of the manifest's own files.
type place struct {
	file         string
	offset, line int
}

// indexPlaces finds each run of hexadecimal digits that is long enough to hold an id, and files it under each id that it
// could hold, in lower case. Each list is in the order of the files and their lines.
func (r *reading) indexPlaces() map[vcs.Revision][]place {
	lengths := map[int]bool{}
	for _, entry := range r.entries {
		if entry.Pin != "" {
			lengths[len(entry.Pin)] = true
		}
	}
	places := map[vcs.Revision][]place{}
	for _, file := range r.Paths() {
		file = path.Join(r.repoPath, file)
		text, line, digits := string(r.own[file].data), 1, 0
		for end := 1; end <= len(text); end++ {
			if digits++; strings.IndexByte("0123456789abcdefABCDEF", text[end-1]) < 0 {
				if digits = 0; text[end-1] == '\n' {
					line++
				}
				continue
			}
			for length := range lengths {
				if digits >= length {
					id := vcs.Revision(strings.ToLower(text[end-length : end]))
					places[id] = append(places[id], place{file: file, offset: end - length, line: line})
				}
			}
		}
	}
	return places
}

// placesOf yields where an entry's id stands, the likeliest first: those from its own line on.
func (r *reading) placesOf(entry convert.Entry) iter.Seq[place] {
	var likely, others [][]place
	all := r.places()[entry.Pin]
	for _, file := range r.Paths() {
		file = path.Join(r.repoPath, file)
		from := func(line int) int {
			i, _ := slices.BinarySearchFunc(all, line, func(at place, line int) int {
				return cmp.Or(strings.Compare(at.file, file), cmp.Compare(at.line, line))
			})
			return i
		}
		start, own, end := from(0), from(math.MaxInt), from(math.MaxInt)
		if r.label(file) == entry.At.File {
			own = from(entry.At.Line)
		}
		likely, others = append(likely, all[own:end]), append(others, all[start:own])
	}
	return func(yield func(place) bool) {
		for _, places := range slices.Concat(likely, others) {
			for _, at := range places {
				if !yield(at) {
					return
				}
			}
		}
	}
}

// put writes an id at a place of texts, which get a copy of a file that they lack. An id of another length is for the
// next reading to refuse.
func (r *reading) put(texts map[string][]byte, at place, id vcs.Revision) {
	if texts[at.file] == nil {
		texts[at.file] = slices.Clone(r.own[at.file].data)
	}
	copy(texts[at.file][at.offset:], id)
}

// with is put on a copy of the texts.
func (r *reading) with(texts map[string][]byte, at place, id vcs.Revision) map[string][]byte {
	changed := map[string][]byte{}
	maps.Copy(changed, texts)
	changed[at.file] = slices.Clone(changed[at.file])
	r.put(changed, at, id)
	return changed
}
