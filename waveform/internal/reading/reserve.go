package reading

import "unsafe"

// Reserve returns an empty slice with room for n values. For a long recording,
// the first touch of each small page of memory would cost as much as decoding
// what goes into it, so the system is asked for large ones.
func Reserve[T byte | float64](n int) []T {
	room := make([]T, 0, n)
	if size := n * int(unsafe.Sizeof(T(0))); size >= 4<<20 {
		adviseLargePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(room))), size))
	}
	return room
}
