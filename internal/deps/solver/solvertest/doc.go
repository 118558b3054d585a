// Package solvertest builds graphs of packages in memory, for the solver's tests and the benchmark.
package solvertest
