package vcs

import "context"

// A Nested is a submodule that a checkout of a revision gets.
type Nested struct {
	// Name and URL are as .gitmodules has them, so URL may be relative or empty.
	Name, Path, URL string
	Commit          Revision
}

// A Nester finds submodules without a checkout. Only git is one.
type Nester interface {
	// NestedAt lists those of rev in path order, but none with "update = none".
	NestedAt(ctx context.Context, rev Revision) ([]Nested, error)
	// HolderOf returns the submodule's repository if that is here and has the commit, or else nil.
	HolderOf(ctx context.Context, submodule Nested) Repository
}
