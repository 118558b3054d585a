// Package manual turns the command tree into help, man pages and the command reference, and holds the
// completion scripts. It writes no file. cobra's own generators would bring a Markdown engine, and its
// start-up time, into every command.
package manual
