// Package repos reads vcstool's .repos and .rosinstall files, and writes .repos files.
package repos
