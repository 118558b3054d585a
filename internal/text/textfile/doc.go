// Package textfile is the one decoder of the text files that we read. It accepts UTF-8 as editors
// save it, and names the encoding and the line of anything else. It writes nothing.
package textfile
