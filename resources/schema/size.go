package schema

import "reflect"

// Size estimates the bytes of memory that a record takes: its struct, and the texts and lists that it points to.
func Size(record Record) int {
	value := reflect.ValueOf(record).Elem()
	return int(value.Type().Size()) + pointedTo(value)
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
