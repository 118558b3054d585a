// Package versions connects the resolver to a workspace, for the commands that choose, list or release
// versions. It hands each solution to the engine, and itself changes only a library that is released.
package versions
