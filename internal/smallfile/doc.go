// Package smallfile reads the little files that every command reads in every component. It does what
// os.ReadFile does in four system calls rather than ten, which shows with a hundred components.
package smallfile
