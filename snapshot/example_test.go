package snapshot_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/scmproj/git-scmproj/snapshot"
)

func Example() {
	pins, err := snapshot.Parse("snapshot", []byte("manual = docs@example.com-20100309101500-x1y2z3a4b5c6d7e8\n"))
	if err != nil {
		log.Fatal(err)
	}
	pins["engine"] = "3f786850e387550fdab836ed7e6dc881de23001b"
	fmt.Print(string(snapshot.Format(pins, snapshot.Compact)))
	// Output:
	// engine = 3f786850e387550fdab836ed7e6dc881de23001b
	// manual = docs@example.com-20100309101500-x1y2z3a4b5c6d7e8
}

func ExampleParse_conflict() {
	_, err := snapshot.Parse("snapshot", []byte("<<<<<<< HEAD\nengine = a\n=======\nengine = b\n>>>>>>> topic\n"))
	fmt.Println(errors.Is(err, snapshot.ErrConflict))
	fmt.Println(err)
	// Output:
	// true
	// snapshot:1: the snapshot has an unresolved merge conflict
	// resolve it with: git scmproj snapshot --resolve
}
