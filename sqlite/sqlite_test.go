package sqlite

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/storetest"
)

func TestContract(t *testing.T) {
	storetest.Run(t, func(t *testing.T) storetest.Opener {
		path := filepath.Join(t.TempDir(), "odd ?name#.db")
		return func(catalog schema.Catalog) (store.Store, error) { return Open(t.Context(), path, catalog) }
	})
}

func TestTheFileIsDurableAndPrivate(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rondo.db")
	s, err := Open(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	for pragma, want := range map[string]string{"journal_mode": "wal", "synchronous": "2"} {
		var got string
		err := s.writer.conn.query(t.Context(), "PRAGMA "+pragma, nil, func(cells []driver.Value) error {
			got = fmt.Sprint(cells[0])
			return nil
		})
		if got != want {
			t.Errorf("%s is %q (%v), want %q", pragma, got, err, want)
		}
	}
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file is %v (%v), want it readable by its owner alone", info.Mode(), err)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rondo.db")
	db := sql.OpenDB(connector(source(path)))
	defer func() { _ = db.Close() }()
	if _, err := db.ExecContext(t.Context(), "PRAGMA user_version=99"); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), path, nil); err == nil || !strings.Contains(err.Error(), "format 99, written by a newer Rondo") {
		t.Errorf("got %v", err)
	}
}
