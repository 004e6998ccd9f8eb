package web

import (
	"io"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/sheet"
	"rondo/store"
)

// subscriptionListFile has the list's columns. The email and the currency, which the list shows within other cells, get their own.
func subscriptionListFile(v *visit) view {
	chosen := v.chosenColumns()
	shown := shownColumns(chosen)
	if !chosen.Has(emailColumn.name) {
		shown = slices.Insert(shown, 1, emailColumn)
	}
	if chosen.Has("subtotal_amount_cents") {
		shown = slices.Insert(shown, len(shown)-1, currencyColumn)
	}
	headings := pluck(shown, func(c column) string { return strings.TrimPrefix(c.heading, "#") })
	return v.listFile("subscriptions-list.csv", headings, v.listQuery(), func(page []schema.Record) (rows [][]any) {
		for _, r := range v.listedRows(page) {
			values := make([]any, len(shown))
			for i, c := range shown {
				values[i] = c.value(v, r)
			}
			rows = append(rows, values)
		}
		return rows
	})
}

// movingFile is what an import reads, card tokens too. Of the staff only owners get it. An integration gets it as it does from the API.
func movingFile(v *visit) view {
	if v.who.StaffID != "" || v.who.Support {
		v.fail(v.who.MustOwnMarkets("download the file for moving"))
	}
	q := store.Query{Kind: resources.Subscriptions, Where: v.selection(), Sort: v.sort()}
	return view{filename: "subscriptions.csv", download: func(out io.Writer) error {
		return v.site.Service.Export(v.Context(), v.who.Looking(), q, sheet.CSV, out)
	}}
}
