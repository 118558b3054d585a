// Package ryppl reads and edits .ryppl/METADATA, whose mail-style headers follow PEP 345.
package ryppl
