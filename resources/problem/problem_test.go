package problem

import (
	"errors"
	"fmt"
	"testing"
)

func TestAListKeepsTheFirstProblemOfEachField(t *testing.T) {
	for _, c := range []struct {
		story    string
		problems []*Problem
		want     string
	}{
		{"two fields", []*Problem{Invalid("name", "is blank"), nil, Invalid("size", "is unknown")}, "name - is blank; size - is unknown"},
		{"one field twice", []*Problem{Invalid("name", "is blank"), Invalid("name", "is too short")}, "name - is blank"},
		{"two about the whole request", []*Problem{New(BadRequest, "no data"), New(BadRequest, "no type")}, "no data; no type"},
		{"the same one twice", []*Problem{New(BadRequest, "no data"), New(BadRequest, "no data")}, "no data"},
	} {
		t.Run(c.story, func(t *testing.T) {
			var list List
			list.Add(c.problems...)
			if list.Error() != c.want {
				t.Errorf("got %q, want %q", list.Error(), c.want)
			}
		})
	}
}

func TestAnEmptyListIsNoError(t *testing.T) {
	err := List{}.Err()
	if err != nil {
		t.Errorf("got %#v", err)
	}
}

func TestOnlyRefusalsAreFoundInAnError(t *testing.T) {
	blank := Invalid("name", "is blank")
	for _, c := range []struct {
		story string
		err   error
		want  string
	}{
		{"no error", nil, ""},
		{"a fault of the service", errors.New("the disk is full"), ""},
		{"a wrapped problem", fmt.Errorf("row 3: %w", blank), "name - is blank"},
		{"a wrapped list", fmt.Errorf("row 3: %w", List{blank, Invalid("size", "is unknown")}), "name - is blank; size - is unknown"},
	} {
		t.Run(c.story, func(t *testing.T) {
			got := Of(c.err).Error()
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
