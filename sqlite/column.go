package sqlite

import (
	"strings"
	"sync"
	"time"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/squeeze"
)

// column is one column of a table.
type column struct{ name, typ string }

// columnsOf returns those of a kind's table. A squeezed field has two: earlier releases wrote its text, and a text column takes no bytes.
func columnsOf(kind *schema.Kind) (columns []column) {
	for _, f := range kind.Fields {
		if f.Type == schema.String || f.Type == schema.JSON {
			columns = append(columns, column{f.Name, "TEXT"})
		} else {
			columns = append(columns, column{f.Name, "INTEGER"})
		}
		if f.Squeezed {
			columns = append(columns, column{squeezed(f), "BLOB"})
		}
	}
	return columns
}

func squeezed(f *schema.Field) string { return f.Name + "__squeezed" }

// wholeCells has the result of cells for all the fields of each kind.
var wholeCells sync.Map

// cells returns what a query selects.
func cells(q store.Query) string {
	if known, ok := wholeCells.Load(q.Kind); ok && q.Only == nil {
		list, _ := known.(string)
		return list
	}
	var each []string
	for _, f := range q.Fields() {
		if f.Squeezed {
			each = append(each, "coalesce("+quote(squeezed(f))+","+quote(f.Name)+")")
		} else {
			each = append(each, "+"+quote(f.Name)+" ``") // The driver copies each column's name and declared type, at every read.
		}
	}
	list := strings.Join(each, ",")
	if q.Only == nil {
		wholeCells.Store(q.Kind, list)
	}
	return list
}

// toColumn stores a time as milliseconds and a boolean as 0 or 1.
func toColumn(value any) any {
	switch v := value.(type) {
	case time.Time:
		return v.UnixMilli()
	case int:
		return int64(v)
	case bool:
		if v {
			return int64(1)
		}
		return int64(0)
	}
	return value
}

func fromColumn(f *schema.Field, cell any) (any, error) {
	switch v := cell.(type) {
	case []byte:
		return squeeze.Restore(v)
	case int64:
		switch f.Type {
		case schema.Time:
			return time.UnixMilli(v).UTC(), nil
		case schema.Bool:
			return v != 0, nil
		}
	}
	return cell, nil
}

// quote takes only declared names. Backticks make an unknown column an error, where double quotes would make it a string.
func quote(name string) string { return "`" + name + "`" }
