package forges

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A standInCall is one request to an API. Its handler runs under the lock, and answers it once.
type standInCall struct {
	*http.Request
	w http.ResponseWriter
	// user is empty for a stranger.
	user       string
	repository *hostedRepository
	pull       *hostedPull
}

// A standInFace is what one forge's API does differently before a request reaches its handler.
type standInFace struct {
	// locate sets the repository and the pull request that the path names, or answers and returns false.
	locate    func(*standInCall) bool
	limitRate func(c *standInCall, wait time.Duration)
}

// route takes the names of all the query's parameters, and refuses any other.
func (s *StandIn) route(face standInFace, pattern string, handle func(*standInCall), parameters ...string) {
	s.routes.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		defer s.lock()()
		header := r.Header.Get("Authorization")
		c := &standInCall{Request: r, w: w, user: s.users[strings.TrimPrefix(header, "Bearer ")]}
		if limit := s.limits[c.user]; limit.requests > 0 {
			s.limits[c.user] = standInLimit{limit.requests - 1, limit.wait}
			face.limitRate(c, limit.wait)
			return
		}
		if c.user == "" && (header != "" || r.Method != http.MethodGet) {
			c.refuse(http.StatusUnauthorized, "Bad credentials")
			return
		}
		for name := range r.URL.Query() {
			if !slices.Contains(parameters, name) {
				c.refuse(http.StatusBadRequest, "unknown parameter "+name)
				return
			}
		}
		if face.locate(c) {
			handle(c)
		}
	})
}

// locatePull reports whether the pull request in the path, if it names one, is there.
func (c *standInCall) locatePull() bool {
	number, _ := strconv.Atoi(c.PathValue("number"))
	c.pull = c.repository.pull(number)
	return c.pull != nil || c.PathValue("number") == ""
}

func (c *standInCall) query(name string) string { return c.URL.Query().Get(name) }

func (c *standInCall) answer(status int, document any) {
	c.w.Header().Set("Content-Type", "application/json")
	c.w.WriteHeader(status)
	_ = json.NewEncoder(c.w).Encode(document)
}

type standInMessage struct {
	Message string `json:"message"`
}

func (c *standInCall) refuse(status int, message string) { c.answer(status, standInMessage{message}) }

// read refuses a body that has a field which into lacks.
func (c *standInCall) read(into any) (ok bool) {
	decoder := json.NewDecoder(c.Body)
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if err != nil {
		c.refuse(http.StatusBadRequest, err.Error())
	}
	return err == nil
}

// setLimitHeaders says that the limit ends after wait, by the clock in the Date header.
func (c *standInCall) setLimitHeaders(prefix string, wait time.Duration) {
	now := time.Now()
	c.w.Header().Set("Date", now.UTC().Format(http.TimeFormat))
	c.w.Header().Set(prefix+"Remaining", "0")
	c.w.Header().Set(prefix+"Reset", strconv.FormatInt(now.Unix()+int64(wait.Seconds()), 10))
}

// standInPage returns the page that is asked for, and links to the next. Pages are tiny whatever is asked.
func standInPage[Item any](c *standInCall, items []Item) []Item {
	const size = 2
	number, _ := strconv.Atoi(c.query("page"))
	number = max(number, 1)
	if number*size < len(items) {
		query := c.URL.Query()
		query.Set("page", strconv.Itoa(number+1))
		c.w.Header().Set("Link", fmt.Sprintf(`<http://%s%s?%s>; rel="next"`, c.Host, c.URL.EscapedPath(), query.Encode()))
	}
	return append([]Item{}, items[min((number-1)*size, len(items)):min(number*size, len(items))]...)
}

// standInNull makes JSON's null of an empty text.
func standInNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}
