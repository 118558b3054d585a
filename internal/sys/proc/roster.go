package proc

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// A Roster is a file that lists the processes which a command has started to change things. They can outlive a
// kill -9 of the command, and would then write while the next one repairs. A line has a process's id and its
// birth, as ids are used again.
type Roster string

const (
	survivorPatience = 10 * time.Second
	survivorPoll     = 10 * time.Millisecond
)

type rosterKey struct{}

// Enrolling returns a context under which each process that starts is entered in the roster, if that file exists.
func (r Roster) Enrolling(ctx context.Context) context.Context {
	return context.WithValue(ctx, rosterKey{}, r)
}

func enrol(ctx context.Context, id int) {
	roster, _ := ctx.Value(rosterKey{}).(Roster)
	if roster == "" {
		return
	}
	born := birth(id)
	if born == "" {
		return
	}
	if file, err := os.OpenFile(string(roster), os.O_WRONLY|os.O_APPEND, 0); err == nil {
		_, _ = fmt.Fprintln(file, id, born)
		_ = file.Close()
	}
}

// EndSurvivors asks those that still run to end, waits until they have, and empties the roster.
func (r Roster) EndSurvivors(ctx context.Context) error {
	data, _ := os.ReadFile(string(r))
	survivors := map[int]string{}
	for line := range strings.Lines(string(data)) {
		number, born, _ := strings.Cut(strings.TrimSpace(line), " ")
		if id, _ := strconv.Atoi(number); id > 1 && born != "" && birth(id) == born {
			askToEnd(id)
			survivors[id] = born
		}
	}
	deadline := time.Now().Add(survivorPatience)
	for id, born := range survivors {
		for ; birth(id) == born; time.Sleep(survivorPoll) {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if time.Now().After(deadline) {
				return refusal.New(fmt.Sprintf("process %d of an interrupted command is still at work here, and does not end", id),
					fmt.Sprintf("wait for it, or end it: kill -9 %d\nthen run this command again", id))
			}
		}
	}
	r.Clear()
	return nil
}

// Clear empties the roster. Call it once all of a command's processes have ended.
func (r Roster) Clear() {
	if info, err := os.Stat(string(r)); err == nil && info.Size() > 0 {
		_ = os.Truncate(string(r), 0)
	}
}
