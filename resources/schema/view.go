package schema

import "cmp"

// View shows some records of a stored kind as another type, under the same ids.
// Each field of the view has the value of the stored field of the same name.
type View struct {
	Of *Kind
	// Flag names a boolean of the stored kind. The view has the records in which that is When.
	Flag string
	When bool
	// Renamed gives the stored field of each one whose name differs.
	Renamed map[string]string
}

// Stored returns the kind and the field that hold a field of this kind.
func (k *Kind) Stored(field string) (*Kind, string) {
	if k.View == nil {
		return k, field
	}
	return k.View.Of, cmp.Or(k.View.Renamed[field], field)
}

// Show returns stored records as this kind has them. It leaves out those that are not in its view.
func (k *Kind) Show(stored []Record) []Record {
	if k.View == nil {
		return stored
	}
	var shown []Record
	for _, record := range stored {
		if !k.View.Of.Field(k.View.Flag).Holds(record, k.View.When) {
			continue
		}
		view := k.Blank()
		for _, f := range k.Fields {
			of, name := k.Stored(f.Name)
			f.mustSet(view, of.Field(name).Get(record))
		}
		shown = append(shown, view)
	}
	return shown
}
