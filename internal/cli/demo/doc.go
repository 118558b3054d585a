// Package demo builds a few small repositories and really runs a story on them, one shell line at a
// time. It writes only inside the directory that it is given, and uses no network.
package demo
