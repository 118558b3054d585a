package git

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
)

const cutPackCause = "the pack is missing or cut short"

// cutPack returns a pack of the bare repository that does not end with the checksum which its index has for it, or "".
func cutPack(gitDir string) string {
	dir := filepath.Join(gitDir, "objects", "pack")
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		stem, isIndex := strings.CutSuffix(entry.Name(), ".idx")
		id, isPack := strings.CutPrefix(stem, "pack-")
		if !isIndex || !isPack {
			continue
		}
		size, pack := len(id)/2, filepath.Join(dir, stem+".pack")
		if sum := lastBytes(pack, size); sum == nil || !bytes.HasPrefix(lastBytes(filepath.Join(dir, entry.Name()), 2*size), sum) {
			return pack
		}
	}
	return ""
}
