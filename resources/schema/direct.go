package schema

import (
	"reflect"
	"time"
	"unsafe"
)

// layout says which fields can be reached by their offset. A renewal reads and writes about a thousand, and reflection was a tenth of its time.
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
	p, typ := spot{owner: reflect.PointerTo(record)}, record
	for _, i := range index {
		p.offset += typ.Field(i).Offset
		typ = typ.Field(i).Type
	}
	switch {
	case typ.Kind() == reflect.String:
		p.layout = directText
	case typ.Kind() == reflect.Int64:
		p.layout = directInt
	case typ.Kind() == reflect.Bool:
		p.layout = directBool
	case typ == reflect.TypeFor[time.Time]():
		p.layout = directTime
	}
	return p
}

// locate returns a field's address, and what is there. For a record of another type it says indirect.
func (p *spot) locate(record Record) (unsafe.Pointer, layout) {
	value := reflect.ValueOf(record)
	if p.layout == indirect || value.Type() != p.owner || value.IsNil() {
		return nil, indirect
	}
	return unsafe.Add(value.UnsafePointer(), p.offset), p.layout
}

func (p *spot) text(record Record) (text string, ok bool) {
	if at, layout := p.locate(record); layout == directText {
		return *(*string)(at), true
	}
	return "", false
}

func (p *spot) get(record Record) (value any, ok bool) {
	switch at, layout := p.locate(record); layout {
	case directText:
		if text := *(*string)(at); text != "" {
			return text, true
		}
	case directInt:
		return *(*int64)(at), true
	case directBool:
		return *(*bool)(at), true
	case directTime:
		if t := *(*time.Time)(at); !t.IsZero() {
			return time.UnixMilli(t.UnixMilli()).UTC(), true
		}
	default:
		return nil, false
	}
	return nil, true
}

// set reports false if the value is not of the field's own type.
func (p *spot) set(record Record, value any) (ok bool) {
	switch at, layout := p.locate(record); layout {
	case directText:
		*(*string)(at), ok = value.(string)
	case directInt:
		*(*int64)(at), ok = value.(int64)
	case directBool:
		*(*bool)(at), ok = value.(bool)
	case directTime:
		*(*time.Time)(at), ok = value.(time.Time)
	}
	return ok
}

// identical reports whether two records surely hold the same.
func (p *spot) identical(a, b Record) bool {
	x, layout := p.locate(a)
	y, other := p.locate(b)
	switch {
	case layout != other:
	case layout == directText:
		return *(*string)(x) == *(*string)(y)
	case layout == directInt:
		return *(*int64)(x) == *(*int64)(y)
	case layout == directBool:
		return *(*bool)(x) == *(*bool)(y)
	case layout == directTime:
		return (*time.Time)(x).Equal(*(*time.Time)(y))
	}
	return false
}
