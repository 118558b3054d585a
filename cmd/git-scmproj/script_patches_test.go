package main

import "os"

func init() {
	action("person NAME PROJECT", actAsPerson)
}

// actAsPerson goes to NAME's workspace, which it clones the first time, and makes git know the user
// as NAME@example.com.
func actAsPerson(s script, args []string) {
	s.require(len(args) == 2)
	name, project := args[0], args[1]
	s.box.Git(s.Getenv("WORK"), "config", "--global", "user.name", name)
	s.box.Git(s.Getenv("WORK"), "config", "--global", "user.email", name+"@example.com")
	dir := s.Getenv("WORK") + "/" + name
	if _, err := os.Stat(dir); err != nil {
		scriptCommands["workspace"](s.TestScript, false, []string{project, name})
	}
	s.Check(s.Chdir(dir))
}
