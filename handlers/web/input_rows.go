package web

import (
	"encoding/json"
	"fmt"
	"net/url"
)

// spareRows is how many blank rows an input of the type rows ends with.
const spareRows = 3

// rowsInput is a list to fill in. Each column is an input, whose own value is what a blank row has. The value of the whole is its rows as JSON.
func rowsInput(name, label, hint string, rows [][]string, columns ...*input) *input {
	return &input{Name: name, Label: label, Hint: hint, Type: "rows", Value: packRows(rows), columns: columns}
}

func packRows(rows [][]string) string {
	if len(rows) == 0 {
		return ""
	}
	text, _ := json.Marshal(rows) // Strings cannot fail.
	return string(text)
}

// unpack returns the rows of a value, each with a text for every column.
func (in *input) unpack(value string) [][]string {
	var rows [][]string
	_ = json.Unmarshal([]byte(value), &rows) // What is not rows leaves none.
	for i, row := range rows {
		rows[i] = make([]string, len(in.columns))
		copy(rows[i], row)
	}
	return rows
}

func (in *input) cellName(row int, column *input) string {
	return fmt.Sprintf("%s.%d.%s", in.Name, row, column.Name)
}

// Rows returns the inputs of each row, and of the spare ones.
func (in *input) Rows() [][]*input {
	filled := in.unpack(in.Value)
	rows := make([][]*input, len(filled)+spareRows)
	for r := range rows {
		for c, column := range in.columns {
			cell := *column
			cell.Name = in.cellName(r, column)
			cell.ID, cell.Hint = in.ID+"-"+cell.Name, fmt.Sprintf("%s, row %d", column.Label, r+1)
			if r < len(filled) {
				cell.Value = filled[r][c]
			}
			rows[r] = append(rows[r], &cell)
		}
	}
	return rows
}

// postedRows leaves out the rows in which nothing is typed or chosen. The first column must be one that a browser always sends.
func (in *input) postedRows(post url.Values) string {
	var rows [][]string
	for r := 0; post.Has(in.cellName(r, in.columns[0])); r++ {
		row, blank := make([]string, len(in.columns)), true
		for c, column := range in.columns {
			row[c] = column.tidy(post.Get(in.cellName(r, column)))
			blank = blank && (row[c] == "" || column.Value != "" || column.Type == "checkbox")
		}
		if !blank {
			rows = append(rows, row)
		}
	}
	return packRows(rows)
}

// rows returns those that were posted in an input.
func (d *draft) rows(name string) [][]string {
	return d.form.inputNamed(name).unpack(d.form.typed(name))
}

// putList sets a field that holds a list. An empty one clears it, unless that would bring a default back.
func putList[T any](d *draft, name string, list []T) {
	if len(list) == 0 && d.Kind.Field(name).Default == nil {
		d.put(name, nil)
		return
	}
	text, _ := json.Marshal(append([]T{}, list...)) // Texts and numbers cannot fail.
	d.put(name, string(text))
}
