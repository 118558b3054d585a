// Package sequence is the commands rebase, merge, revert and cherry-pick, which can stop at a conflict.
//
// Each works out all of its commits away from the trees, as pull does, and has the engine check the result out.
// At a conflict it detaches the trees, writes the markers, and notes what was asked for. To go on, it notes what
// the user has staged, puts the trees back, and works it all out again. So no branch moves before the end.
package sequence
