// Package text has no code. The packages below it read, check and write text, and know nothing of repositories.
package text
