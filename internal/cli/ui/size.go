package ui

import "fmt"

// Size writes a number of bytes as git does, such as "12.3 MiB".
func Size(bytes int64) string {
	const step = 1024
	if bytes < step {
		return fmt.Sprintf("%d B", bytes)
	}
	size, units := float64(bytes)/step, "KMGT"
	for ; size >= step && len(units) > 1; units = units[1:] {
		size /= step
	}
	return fmt.Sprintf("%.1f %ciB", size, units[0])
}
