package schema

import "reflect"

// Size estimates the bytes of memory that a record takes: its struct, and the texts and lists that it points to.
func Size(record Record) int {
	handle := HandleOf(record)
	bytes := int(reflect.TypeOf(record).Elem().Size())
	for _, fields := range [][]*Field{handle.kind.Fields, handle.kind.Inputs} {
		for _, f := range fields {
			switch f.spot.layoutIn(handle.start) {
			case directText:
				bytes += len(handle.Text(f))
			case indirect:
				bytes += pointedTo(f.in(record))
			}
		}
	}
	return bytes
}

func pointedTo(value reflect.Value) (bytes int) {
	switch value.Kind() {
	case reflect.String:
		return value.Len()
	case reflect.Struct:
		for i := range value.NumField() {
			bytes += pointedTo(value.Field(i))
		}
	case reflect.Slice, reflect.Array:
		for i := range value.Len() {
			bytes += int(value.Type().Elem().Size()) + pointedTo(value.Index(i))
		}
	case reflect.Map:
		for entry := value.MapRange(); entry.Next(); {
			bytes += pointedTo(entry.Key()) + pointedTo(entry.Value())
		}
	}
	return bytes
}
