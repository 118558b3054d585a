package journal

import "os"

// Rename is os.Rename for a directory that may have to go to another device, or up from an overlay's lower layer.
func Rename(from, to string) error {
	err := os.Rename(from, to)
	if isCrossDevice(err) {
		return copyAcross(from, to)
	}
	return err
}
