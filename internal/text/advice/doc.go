// Package advice finds the commands in a message, and rewords them for the shell that they will be pasted into.
//
// An advised command starts a line or follows ": ", and runs to the end of that line. It is written for
// the directory in which the command at hand started, with refusal.Word around the user's text.
package advice
