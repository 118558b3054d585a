// Package trust decides whether a file that a stranger may have written can name a repository on
// this machine. It reads one git setting, and touches nothing.
package trust
