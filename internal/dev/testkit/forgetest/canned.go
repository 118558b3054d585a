package forgetest

import (
	"io"
	"net/http"
	"slices"
	"strings"
)

type cannedAnswer struct {
	pathEnd string
	status  int
	body    string
}

// cannedAnswers is a transport in which the newest that fits wins.
type cannedAnswers []cannedAnswer

func (c *cannedAnswers) RoundTrip(r *http.Request) (*http.Response, error) {
	for _, answer := range slices.Backward(*c) {
		if strings.HasSuffix(r.URL.Path, answer.pathEnd) {
			return &http.Response{StatusCode: answer.status, Body: io.NopCloser(strings.NewReader(answer.body)), Request: r}, nil
		}
	}
	return http.DefaultTransport.RoundTrip(r)
}
