package layout

import "encoding/json"

// decode reads a cell that holds JSON, and refuses the subscription if it has another shape.
func decode[T any](s *Subscription, cell Cell) (value T) {
	if cell.Text != "" && json.Unmarshal([]byte(cell.Text), &value) != nil {
		s.refuse(cell, "is not as this system writes it; export the file again")
	}
	return value
}

// scalar is a string, a number or a boolean, as text. Anything else is empty.
type scalar string

func (s *scalar) UnmarshalJSON(text []byte) error {
	switch text[0] {
	case '"':
		return json.Unmarshal(text, (*string)(s))
	case '{', '[', 'n':
	default:
		*s = scalar(text)
	}
	return nil
}

// link is an object that may have been written as its id alone.
type link[T any] struct {
	ID     string
	Object T
}

func (l *link[T]) UnmarshalJSON(text []byte) error {
	if text[0] != '{' {
		return json.Unmarshal(text, &l.ID)
	}
	if err := json.Unmarshal(text, &struct{ ID *string }{&l.ID}); err != nil {
		return err
	}
	return json.Unmarshal(text, &l.Object)
}
