package loopback

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// An lfsBatch is a request of git-lfs's batch API, or the answer.
type lfsBatch struct {
	Operation string      `json:"operation,omitempty"`
	Objects   []lfsObject `json:"objects"`
}

type lfsObject struct {
	OID     string               `json:"oid"`
	Size    int64                `json:"size"`
	Actions map[string]lfsAction `json:"actions,omitempty"`
	Error   *lfsError            `json:"error,omitempty"`
}

type lfsAction struct {
	Href string `json:"href"`
}

type lfsError struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

var lfsOID = regexp.MustCompile(`^[0-9a-f]{64}$`)

// handleLFS answers a request below a repository's info/lfs. The objects lie where git-lfs keeps them for a
// file: URL.
func (s *HTTPServer) handleLFS(w http.ResponseWriter, r *http.Request, repo, request string, body []byte) {
	oid := strings.TrimPrefix(request, "objects/")
	var batch lfsBatch
	switch {
	case oid == "batch" && json.Unmarshal(body, &batch) == nil:
		s.answerBatch(w, repo, batch)
	case !lfsOID.MatchString(oid):
		http.NotFound(w, r)
	case r.Method == http.MethodGet:
		http.ServeFile(w, r, s.lfsFile(repo, oid))
	case os.MkdirAll(filepath.Dir(s.lfsFile(repo, oid)), 0o777) != nil || os.WriteFile(s.lfsFile(repo, oid), body, 0o666) != nil:
		http.Error(w, "cannot store it", http.StatusInternalServerError)
	}
}

func (s *HTTPServer) answerBatch(w http.ResponseWriter, repo string, batch lfsBatch) {
	isUpload := batch.Operation == "upload"
	if isUpload && s.options.ReadOnly {
		http.Error(w, "read only", http.StatusForbidden)
		return
	}
	for i, object := range batch.Objects {
		_, err := os.Stat(s.lfsFile(repo, object.OID))
		if isThere := err == nil; isThere != isUpload {
			batch.Objects[i].Actions = map[string]lfsAction{batch.Operation: {Href: s.URL + repo + "/info/lfs/objects/" + object.OID}}
		} else if !isThere {
			batch.Objects[i].Error = &lfsError{Code: http.StatusNotFound, Message: "no such object"}
		}
	}
	w.Header().Set("Content-Type", "application/vnd.git-lfs+json")
	_ = json.NewEncoder(w).Encode(lfsBatch{Objects: batch.Objects})
}

func (s *HTTPServer) lfsFile(repo, oid string) string {
	return filepath.Join(s.root, filepath.Clean("/"+repo), "lfs", "objects", oid[:2], oid[2:4], oid)
}
