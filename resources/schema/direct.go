package schema

import (
	"reflect"
	"time"
	"unsafe"
)

// layout says how a field is reached. A renewal reads and writes about a thousand, so the plain ones go by their offset.
// This file has the package's only unsafe code: each address is a field's own, in a record whose type has been checked.
type layout uint8

const (
	// indirect is a pointer, a slice, a map or a struct. Only reflection reaches it.
	indirect layout = iota
	directText
	directInt
	directBool
	directTime
)

// spot is where a field is in the struct that declares it.
type spot struct {
	owner  reflect.Type
	offset uintptr
	layout layout
}

func spotOf(record reflect.Type, index []int) spot {
	s, typ := spot{owner: reflect.PointerTo(record)}, record
	for _, i := range index {
		s.offset += typ.Field(i).Offset
		typ = typ.Field(i).Type
	}
	switch {
	case typ.Kind() == reflect.String:
		s.layout = directText
	case typ.Kind() == reflect.Int64:
		s.layout = directInt
	case typ.Kind() == reflect.Bool:
		s.layout = directBool
	case typ == reflect.TypeFor[time.Time]():
		s.layout = directTime
	}
	return s
}

// start is the address of a record. It is nil for one of another type than its fields were declared in, which is left to reflection.
type start = unsafe.Pointer

// startOf returns a start that serves every field of the same struct.
func (s *spot) startOf(record Record) start {
	if reflect.TypeOf(record) != s.owner {
		return nil
	}
	return reflect.ValueOf(record).UnsafePointer()
}

func (s *spot) layoutIn(record start) layout {
	if record == nil {
		return indirect
	}
	return s.layout
}

func at[T any](record start, s *spot) *T { return (*T)(unsafe.Add(record, s.offset)) }

func (s *spot) get(record start) (value any, ok bool) {
	switch s.layoutIn(record) {
	case directText:
		if text := *at[string](record, s); text != "" {
			return text, true
		}
	case directInt:
		return *at[int64](record, s), true
	case directBool:
		return *at[bool](record, s), true
	case directTime:
		if t := at[time.Time](record, s); !t.IsZero() {
			return time.UnixMilli(t.UnixMilli()).UTC(), true
		}
	default:
		return nil, false
	}
	return nil, true
}

// set reports false if the value is not of the field's own type.
func (s *spot) set(record start, value any) (ok bool) {
	switch s.layoutIn(record) {
	case directText:
		*at[string](record, s), ok = value.(string)
	case directInt:
		*at[int64](record, s), ok = value.(int64)
	case directBool:
		*at[bool](record, s), ok = value.(bool)
	case directTime:
		*at[time.Time](record, s), ok = value.(time.Time)
	}
	return ok
}

// identical reports whether two records surely hold the same.
func (s *spot) identical(a, b start) bool {
	switch min(s.layoutIn(a), s.layoutIn(b)) {
	case directText:
		return *at[string](a, s) == *at[string](b, s)
	case directInt:
		return *at[int64](a, s) == *at[int64](b, s)
	case directBool:
		return *at[bool](a, s) == *at[bool](b, s)
	case directTime:
		return at[time.Time](a, s).Equal(*at[time.Time](b, s))
	}
	return false
}

// Handle reads the texts of a record faster than Field.Text, for a search through many.
type Handle struct {
	record Record
	kind   *Kind
	start  start
}

// HandleOf returns the handle of a record.
func HandleOf(record Record) Handle {
	kind := record.Kind()
	return Handle{record, kind, kind.startOf(record)}
}

// Text is Field.Text.
func (h *Handle) Text(f *Field) string {
	if f.kind != h.kind || f.spot.layoutIn(h.start) != directText {
		return f.Text(h.record)
	}
	return *at[string](h.start, &f.spot)
}
