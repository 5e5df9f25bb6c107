package pages

import "syscall"

// adviseHuge is only advice, so a refusal changes nothing.
func adviseHuge(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
