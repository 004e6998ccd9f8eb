package web

import (
	"slices"

	"rondo/resources/problem"
	"rondo/store"
)

// table is any list of the dashboard. On a phone each row becomes a card.
type table struct {
	Headings []heading
	Rows     []row
	// Empty says what to do when there are no rows.
	Empty string
	Pager pager
	// Picks gives each row a checkbox.
	Picks bool
	// Brief has a phone run a row's cells together under its first, without their headings where those are plain.
	Brief bool
}

type heading struct {
	Text string
	// Href sorts by the column, and Sorted is how it is sorted now.
	Href, Sorted string
	Numeric      bool
}

type row struct {
	ID, Name string
	Picked   bool
	Cells    []cell
}

type cell struct {
	Text, Href, Note string
	// Image comes from visit.picture.
	Image string
	Lines []string
	Badge badge
	Forms []*form
}

// newTable takes a heading that starts with # as one of numbers.
func newTable(empty string, headings ...string) *table {
	t := &table{Empty: empty}
	for _, text := range headings {
		h := heading{Text: text, Numeric: text[0] == '#'}
		if h.Numeric {
			h.Text = text[1:]
		}
		t.Headings = append(t.Headings, h)
	}
	return t
}

func (t *table) add(cells ...cell) { t.Rows = append(t.Rows, row{Cells: cells}) }

// fact is a line of a list of details. One with no text is left out.
type fact struct{ Label, Text, Href string }

// list is a page that is one table, with filters above it.
type list struct {
	About   string
	Filters []*input
	Actions []*form
	// Links lead to other pages, and look as the actions do.
	Links []fact
	Table *table
}

// filteredList is a list with a search, further filters that a phone folds away, and an export.
type filteredList struct {
	Search *input
	More   []*input
	Export string
	Table  *table
}

// Narrowed reports whether any of the further filters is set.
func (l filteredList) Narrowed() bool {
	return slices.ContainsFunc(l.More, func(in *input) bool { return in.Value != "" })
}

// filter is an input of a search form, showing its parameter.
func (v *visit) filter(name, label, typ string, options ...option) *input {
	return &input{ID: "filter-" + name, Name: name, Label: label, Type: typ, Value: v.param(name), Options: options}
}

// picker is a filter with options, of which the first takes all.
func (v *visit) picker(name, label string, options []option) *input {
	return v.filter(name, label, "select", append([]option{{"", "All"}}, options...)...)
}

// equals selects by a parameter that is named as its field, if it is given.
func (v *visit) equals(field string) store.Cond {
	if value := v.param(field); value != "" {
		return store.Eq(field, value)
	}
	return nil
}

func isNotFound(err error) bool {
	problems := problem.Of(err)
	return problems != nil && problems[0].Code == problem.NotFound
}
