// Package spdx describes a revision of the root as a bill of materials in SPDX 2.3 JSON. It only reads.
package spdx
