// Package testkit gives a test a private user account in a temporary directory, real repositories
// in it, the real binary, and servers on loopback. Only tests and the benchmark import it.
//
//	box := testkit.New(t)
//	engine := box.Upstream("engine")
//	pin := engine.Commit(testkit.Files{"io.c": "int main;\n"})
//	shop := box.Project("shop", testkit.Component{Name: "engine", Pin: pin})
//	box.Scmproj(".", "clone", shop.Dir).Expect(0)
package testkit
