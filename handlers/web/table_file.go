package web

import (
	"cmp"
	"encoding/json"
	"io"
	"time"

	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/memory"
	"rondo/service/sheet"
	"rondo/store"
)

const filePage = 200

// listFile is a list as a CSV file, read and sent a page at a time. rowsOf gives texts and numbers, in the order of the headings.
func (v *visit) listFile(name string, headings []string, q store.Query, rowsOf func([]schema.Record) [][]any) view {
	return view{filename: name, download: func(out io.Writer) error {
		w, where := sheet.NewWriter(out, sheet.CSV, headings), q.Where
		q.Limit = filePage
		for {
			memory.Of(v.Context()).NextPage()
			page := v.list(q)
			for _, values := range rowsOf(page) {
				w.Write(jsonCells(values))
			}
			if err := cmp.Or(v.err, w.Flush()); err != nil || len(page) < filePage {
				return err
			}
			var last []any
			for _, order := range q.Orders() {
				last = append(last, q.Kind.Field(order.Field).Get(page[len(page)-1]))
			}
			q.Where = store.And{where, store.After(q.Orders(), last)}
		}
	}}
}

func jsonCells(values []any) []json.RawMessage {
	cells := make([]json.RawMessage, len(values))
	for i, value := range values {
		cells[i], _ = json.Marshal(value) // Texts and numbers cannot fail.
	}
	return cells
}

// sheetAmount and sheetTime are as a spreadsheet can add and sort them.
func sheetAmount(amount int64, currency string) json.Number {
	return json.Number(money.Plain(amount, currency))
}

func (v *visit) sheetTime(t time.Time) string { return format(t.In(v.zone), "2006-01-02 15:04") }

// filePath returns the address of a file with the page's own filters.
func (v *visit) filePath(name string) string {
	params := v.URL.Query()
	params.Del("page")
	if len(params) == 0 {
		return "/admin/" + name
	}
	return "/admin/" + name + "?" + params.Encode()
}
