// Package newt reads and edits the files of Mynewt's newt: project.yml, which asks for
// repositories; repository.yml, which lists the versions of one; pkg.yml, which may ask for more;
// and project.state.
package newt
