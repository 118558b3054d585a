// Package inifile is a lossless index of an INI file: its sections, nesting and settings with their
// line numbers, and every byte between them, so that an edit changes nothing else. It knows the
// syntax of project.cfg and local, and nothing of what their keys mean. go-ini reads the values.
package inifile
