package bzr

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A dirstate begins with five lines: signature, checksum, number of rows, parents and ghosts. From
// the fourth on, fields end in NUL, and each line begins with the NUL that follows the line before.
const (
	dirstateFile      = "checkout/dirstate"
	dirstateSignature = "#bazaar dirstate flat format 3\n"
	countLine         = 2
	parentsLine       = 3
	headerLines       = 5
)

// A row holds directory, name and file id, then five fields for the working tree and for each parent.
const (
	keyFields  = 3
	treeFields = 5
	rowEnd     = "\x00\n\x00"
)

// parents returns the revision that is checked out, and after it those of a pending merge.
func (r *Repository) parents() ([]vcs.Revision, error) {
	file, err := os.Open(r.control(dirstateFile))
	if err != nil {
		return nil, r.unreadable(err)
	}
	defer func() { _ = file.Close() }()
	return r.readHeader(bufio.NewReader(file))
}

func (r *Repository) readHeader(state *bufio.Reader) ([]vcs.Revision, error) {
	var header [headerLines]string
	for i := range header {
		line, err := state.ReadString('\n')
		if err != nil {
			return nil, r.unreadable(err)
		}
		header[i] = line
	}
	fields := strings.Split(strings.TrimSuffix(header[parentsLine], "\x00\n"), "\x00")
	if header[0] != dirstateSignature || fields[0] != strconv.Itoa(len(fields)-1) {
		return nil, r.unreadable(nil)
	}
	parents := make([]vcs.Revision, len(fields)-1)
	for i, id := range fields[1:] {
		parents[i] = vcs.Revision(id)
	}
	return parents, nil
}

func (r *Repository) unreadable(cause error) error {
	switch {
	case errors.Is(cause, fs.ErrPermission):
		return cause
	case files.Exists(r.control("checkout/inventory")):
		return refusal.New("its working tree has a format from before Bazaar 0.15", "brz upgrade "+refusal.Word(r.dir))
	default:
		return refusal.New(r.control(dirstateFile)+" is damaged", "brz repair-workingtree --force -r -1 -d "+refusal.Word(r.dir))
	}
}

// A row is what the dirstate knows of one file id at one path.
type row struct {
	path           string
	working, basis details
}

type details struct {
	// kind is 'f', 'd', 'l' or 't' (a nested tree); or 'a' or 'r' if the id is absent or elsewhere.
	kind byte
	// digest is a file's SHA-1 or a link's target. In the working tree it is only a cache.
	digest     string
	size       int64
	executable bool
}

func (d details) isThere() bool { return d.kind != 'a' && d.kind != 'r' }

// rows reads the whole dirstate. A tree with no commit has an absent basis in each row.
func (r *Repository) rows() ([]row, error) {
	r.busy.Lock()
	data, err := os.ReadFile(r.control(dirstateFile))
	r.busy.Unlock()
	if err != nil {
		return nil, r.unreadable(err)
	}
	text := string(data)
	if _, err := r.readHeader(bufio.NewReader(strings.NewReader(text))); err != nil {
		return nil, err
	}
	lines := strings.SplitN(text, "\n", headerLines+1)
	body, isWhole := strings.CutSuffix(strings.TrimPrefix(lines[headerLines], "\x00"), rowEnd)
	var rows []row
	for line := range strings.SplitSeq(body, rowEnd) {
		fields := strings.Split(line, "\x00")
		if len(fields) < keyFields+treeFields || (len(fields)-keyFields)%treeFields != 0 {
			return nil, r.unreadable(nil)
		}
		path := strings.TrimPrefix(fields[0]+"/"+fields[1], "/")
		rows = append(rows, row{path, parseDetails(fields[keyFields:]), parseDetails(fields[keyFields+treeFields:])})
	}
	if !isWhole || lines[countLine] != "num_entries: "+strconv.Itoa(len(rows)) {
		return nil, r.unreadable(nil)
	}
	return rows, nil
}

func parseDetails(fields []string) details {
	if len(fields) == 0 || fields[0] == "" {
		return details{kind: 'a'}
	}
	size, _ := strconv.ParseInt(fields[2], 10, 64)
	return details{kind: fields[0][0], digest: fields[1], size: size, executable: fields[3] == "y"}
}
