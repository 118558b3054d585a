// Package template fills in {NAME} and <NAME> in the commands of run. In a shell line a template
// becomes a reference to an environment variable, so the shell never reads a value as code.
// It starts no process.
package template
