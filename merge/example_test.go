package merge_test

import (
	"fmt"
	"log"

	"github.com/scmproj/git-scmproj/merge"
)

func ExampleSnapshot() {
	base := []byte("engine = e1\nmanual = m1\nnet = n1\n")
	this := []byte("engine = e2\nmanual = m1\nnet = n2\n")
	other := []byte("engine = e1\nmanual = m2\nnet = n3\n")
	result, err := merge.Snapshot(base, this, other, merge.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(result.Data))
	for _, c := range result.Settled {
		fmt.Printf("%s: kept %s, dropped %s\n", c.Name, c.Kept(), c.Dropped())
	}
	// Output:
	// engine = e2
	// manual = m2
	// net = n2
	// net: kept n2, dropped n3
}

func ExampleConfig() {
	base := "[project]\nname = shop\n"
	this := base + "\n[component \"engine\"]\nurl = ../engine.git\n"
	other := base + "\n[component \"manual\"]\nurl = ../manual.git\n"
	result, err := merge.Config([]byte(base), []byte(this), []byte(other))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(result.Data))
	// Output:
	// [project]
	// name = shop
	//
	// [component "engine"]
	// url = ../engine.git
	//
	// [component "manual"]
	// url = ../manual.git
}
