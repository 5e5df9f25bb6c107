package yard

import (
	"os"
	"runtime/debug"
	"syscall"
)

// forgetPeak resets this process's own peak, since Linux starts a child's peak at its parent's.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // At worst, a small peak is overstated.
}

func peakBytes(state *os.ProcessState) int64 {
	return 1024 * int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some systems
}
