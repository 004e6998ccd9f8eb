package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rondo/resources/problem"
	"rondo/service/intake/layout"
	"rondo/service/sheet"
)

// exact marks a cell that the file held as a number. No text has it, or the separator of a packed row.
const exact, separator = "\x01", "\x00"

var unprintable = strings.NewReplacer(exact, "", separator, "", "\u200B", "", "\uFEFF", "")

func tidy(text string) string {
	if strings.ContainsAny(text, exact+separator) || strings.Contains(text, "\u200B") || strings.Contains(text, "\uFEFF") {
		text = unprintable.Replace(text)
	}
	return strings.TrimSpace(text)
}

func at(list []string, i int) string {
	if i < len(list) {
		return list[i]
	}
	return ""
}

// add turns one row of the file into Rondo's, which are one for each item.
func (f *File) add(row sheet.Row) error {
	f.Rows++
	if f.Rows > MaxRows {
		return fmt.Errorf("the file has more than %d rows; split it", MaxRows)
	}
	if err := f.bind(row.Names); err != nil {
		return err
	}
	cellAt := func(i int) layout.Cell {
		return layout.Cell{Header: f.bound.headers[i].Name, Text: tidy(at(row.Cells, i)), Number: at(row.Numbers, i)}
	}
	rows, group, flaw := [][]string{make([]string, len(everyColumn))}, "", flawOf(row)
	if f.Layout != nil {
		s := f.Layout.Read(func(column string) (none layout.Cell) {
			if i, has := f.bound.theirs[column]; has {
				return cellAt(i)
			}
			return none
		})
		rows, group, flaw = f.rowsOf(s, row), s.Group, cmp.Or(flaw, refusalOf(s, row))
	}
	for i, h := range f.bound.headers {
		if h.ours == "" {
			continue
		}
		cell := cellAt(i)
		for n, cells := range rows {
			if cell.Text != "" && (n == 0 || ofItem[places[h.ours]]) {
				cells[places[h.ours]] = f.study(places[h.ours], cell, row)
			}
		}
	}
	for i, h := range f.bound.headers {
		if !h.isSettled() || h.Sample == "" {
			f.watch(h, cellAt(i).Text, rows[0])
		}
	}
	return f.enter(row.Number, rows, group, flaw)
}

// flawOf says why a row's cells may not be under their headers.
func flawOf(row sheet.Row) *Fault {
	last := len(row.Cells) - 1
	if last < 0 {
		return nil
	}
	text := tidy(row.Cells[last])
	if row.Flaw == "" && (last < len(row.Names) || text == "") {
		return nil
	}
	return &Fault{row.Number, cmp.Or(strings.Clone(at(row.Names, last)), "after the last"), strings.Clone(problem.Clip(text)), cmp.Or(row.Flaw, "has no header; give its column one, or empty it")}
}

// refusalOf is nil for a subscription that has ended, as what Rondo cannot express no longer matters to it.
func refusalOf(s *layout.Subscription, row sheet.Row) *Fault {
	if s.Why == "" || s.Cells["status"].Text == "cancelled" {
		return nil
	}
	return &Fault{row.Number, s.Refused.Header, strings.Clone(problem.Clip(s.Refused.Text)), s.Why}
}

// rowsOf returns a row for each item. The first has the subscription's cells too.
func (f *File) rowsOf(s *layout.Subscription, row sheet.Row) [][]string {
	rows := make([][]string, max(len(s.Items), 1))
	put := func(into []string, cells layout.Cells) {
		for column, cell := range cells {
			place := places[column]
			cell.Text, cell.Number = tidy(cell.Text), tidy(cell.Number)
			into[place], f.called[place] = f.study(place, cell, row), cmp.Or(f.called[place], cell.Header)
		}
	}
	for i := range rows {
		rows[i] = make([]string, len(everyColumn))
		if i < len(s.Items) {
			put(rows[i], s.Items[i])
		}
	}
	put(rows[0], s.Cells)
	for _, notice := range s.Notices {
		rows[0][places["notices"]] += f.noticeMark(notice)
	}
	return rows
}

// noticeMark returns what stands for a notice in the column notices.
func (f *File) noticeMark(notice string) string {
	if !slices.Contains(f.notices, notice) {
		f.notices = append(f.notices, notice)
	}
	return strconv.Itoa(slices.Index(f.notices, notice)) + " "
}
