// Package files reads small files quickly, and replaces files whole. Read does what os.ReadFile does in
// four system calls rather than ten, which shows with a hundred components.
package files
