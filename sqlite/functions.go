package sqlite

import (
	"context"
	"database/sql/driver"
	"slices"
	"strings"
	"sync"
	"unicode"

	engine "modernc.org/sqlite"

	"rondo/store"
)

// withFunctions is the driver with the two SQL functions that filters need.
// No table or index uses them, so any SQLite tool can open the file.
var withFunctions = sync.OnceValue(func() driver.Driver {
	d := &engine.Driver{}
	d.MustRegisterDeterministicScalarFunction("fold", 1, func(_ *engine.FunctionContext, args []driver.Value) (driver.Value, error) {
		if text, ok := args[0].(string); ok {
			return fold(text), nil
		}
		return args[0], nil
	})
	d.MustRegisterDeterministicScalarFunction("holds", 2, func(_ *engine.FunctionContext, args []driver.Value) (driver.Value, error) {
		document, _ := args[0].(string)
		wanted, _ := args[1].(string)
		leaves := store.Leaves(document)
		for leaf := range strings.FieldsSeq(wanted) {
			if _, found := slices.BinarySearch(leaves, leaf); !found {
				return int64(0), nil
			}
		}
		return int64(1), nil
	})
	return d
})

// fold maps every case of a letter to one. SQLite's own lower() knows only ASCII.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		least := r
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			least = min(least, other)
		}
		return least
	}, text)
}

// connector is a data source name.
type connector string

func (c connector) Connect(context.Context) (driver.Conn, error) { return c.Driver().Open(string(c)) }

func (connector) Driver() driver.Driver { return withFunctions() }
