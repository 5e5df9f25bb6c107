package dbgraph

import (
	"cmp"
	"reflect"
	"slices"
)

// pointerDepth bounds how many pointers a comparison follows, since keys may refer to each other.
const pointerDepth = 2

// sortKeys puts keys of any comparable type in an order that depends on their contents alone.
func sortKeys[K comparable](keys []K) {
	switch plain := any(keys).(type) {
	case []string:
		slices.Sort(plain)
	case []int:
		slices.Sort(plain)
	case []int64:
		slices.Sort(plain)
	default:
		slices.SortFunc(keys, func(a, b K) int {
			return compare(reflect.ValueOf(a), reflect.ValueOf(b), pointerDepth)
		})
	}
}

// compare orders two values field by field. Maps, channels and functions count as equal.
func compare(a, b reflect.Value, depth int) int {
	switch {
	case !a.IsValid() || !b.IsValid():
		return compareBools(a.IsValid(), b.IsValid())
	case a.Type() != b.Type():
		return cmp.Or(cmp.Compare(a.Type().String(), b.Type().String()), cmp.Compare(a.Type().PkgPath(), b.Type().PkgPath()))
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.CanComplex():
		return cmp.Or(cmp.Compare(real(a.Complex()), real(b.Complex())), cmp.Compare(imag(a.Complex()), imag(b.Complex())))
	}
	switch a.Kind() {
	case reflect.String:
		return cmp.Compare(a.String(), b.String())
	case reflect.Bool:
		return compareBools(a.Bool(), b.Bool())
	case reflect.Interface:
		return compare(a.Elem(), b.Elem(), depth)
	case reflect.Pointer:
		if depth > 0 {
			return compare(a.Elem(), b.Elem(), depth-1)
		}
	case reflect.Struct:
		for i := range a.NumField() {
			if c := compare(a.Field(i), b.Field(i), depth); c != 0 {
				return c
			}
		}
	case reflect.Array, reflect.Slice:
		if a.Kind() == reflect.Slice {
			if depth--; depth < 0 {
				return 0
			}
		}
		for i := range min(a.Len(), b.Len()) {
			if c := compare(a.Index(i), b.Index(i), depth); c != 0 {
				return c
			}
		}
		return cmp.Compare(a.Len(), b.Len())
	}
	return 0
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}
