// Package files reads small files quickly, and changes files safely. Read does what os.ReadFile does in
// four system calls rather than ten, which shows with a hundred components.
//
// Whatever is written, renamed or deleted in a working tree or a state directory goes through a Door.
// The functions that take a whole name trust it, and are for git's own directory and the user's own paths.
package files
