//go:build !linux

package yard

import "os"

func peakBytes(*os.ProcessState) int64 { return 0 }
