package exactjson_test

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/scmproj/git-scmproj/internal/text/exactjson"
)

type note struct {
	Name   string
	Paths  []string
	ByPath map[string]string
	Data   []byte
	Inner  *note
}

func TestEveryStringComesBackAsItWas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "e9", "\x00", "\xe9", "\xff", "é", "\ufffd", `\u0000`, `"`, "\xc3"}
	text := func() (text string) {
		for range random.IntN(5) {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}
	for range 2000 {
		name := text()
		want := &note{Name: name, Paths: []string{text()}, Inner: &note{ByPath: map[string]string{text(): text()}, Data: []byte(text() + ".")}}
		data, err := exactjson.Marshal(want)
		if err != nil || want.Name != name {
			t.Fatalf("storing %#v gave %v, or changed it", want, err)
		}
		got := &note{}
		if err := exactjson.Unmarshal(data, got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s came back as %#v, %v; want %#v", data, got, err, want)
		}
	}
}

func TestUTF8IsStoredAsPlainJSON(t *testing.T) {
	value := note{Name: "café \ufffd"}
	want, _ := json.Marshal(value)
	if got, err := exactjson.Marshal(value); err != nil || string(got) != string(want) {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}
