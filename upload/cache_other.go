//go:build !linux

package upload

import "os"

func bypassCache(*os.File) {}
