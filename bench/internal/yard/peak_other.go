//go:build !linux

package yard

import "os"

func forgetPeak() {}

func peakBytes(*os.ProcessState) int64 { return 0 }
