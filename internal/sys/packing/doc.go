// Package packing writes tar, tar.gz and zip files whose bytes follow from their entries alone. It knows no repositories.
package packing
