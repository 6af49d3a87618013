//go:build !linux

package reading

func adviseLargePages([]byte) {}
