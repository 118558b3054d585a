// Package refusal holds the error that tells a user what cannot be done, why, and what to type next.
// It prints nothing itself.
package refusal
