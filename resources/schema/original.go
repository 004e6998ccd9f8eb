package schema

import "reflect"

// Original is the stored fields of a record as they once were.
type Original struct {
	shallow Record
	// behind has the values, other than null, that the record points to and can change in place.
	behind map[*Field]any
}

// Remember returns a record as it is now.
func Remember(record Record) *Original {
	kind := record.Kind()
	o := &Original{shallow: kind.Blank()}
	reflect.ValueOf(o.shallow).Elem().Set(reflect.ValueOf(record).Elem())
	for _, f := range kind.Fields {
		if f.spot.layout != indirect {
			continue
		}
		if value := f.Get(record); value != nil {
			if o.behind == nil {
				o.behind = map[*Field]any{}
			}
			o.behind[f] = value
		}
	}
	return o
}

// Get returns what a field held.
func (o *Original) Get(f *Field) any {
	if f.spot.layout == indirect {
		return o.behind[f]
	}
	return f.Get(o.shallow)
}

// Count has a number, which cannot be null, count as having been another.
func (o *Original) Count(f *Field, n int64) { f.spot.set(f.spot.startOf(o.shallow), n) }

// Changes returns the fields in which a record differs.
func (o *Original) Changes(record Record) (changed []*Field) {
	kind := record.Kind()
	was, is := kind.startOf(o.shallow), kind.startOf(record)
	for _, f := range kind.Fields {
		if !f.spot.identical(was, is) && f.get(record, is) != o.Get(f) {
			changed = append(changed, f)
		}
	}
	return changed
}
