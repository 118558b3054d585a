package git

import "path/filepath"

// Around returns the repository that dir lies in, or nil, and the way down to dir, with slashes.
func (s *System) Around(dir string) (*Repository, string) {
	for at := dir; ; at = filepath.Dir(at) {
		if repo, err := s.At(at); err == nil {
			below, _ := filepath.Rel(at, dir)
			return repo, filepath.ToSlash(below)
		}
		if at == filepath.Dir(at) {
			return nil, ""
		}
	}
}
