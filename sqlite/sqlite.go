// Package sqlite is the embedded store: one file, with a table for each kind
// and a column for each field.
package sqlite

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
	"rondo/store/squeeze"
)

// Store is a store.Store on a SQLite file. Several processes may open the same one.
type Store struct {
	readers *readers
	writer  *writer
	path    string
	room    room
	// older is set on a file that is only read, and may lack some columns.
	older *tables
}

// Open opens the file, and creates it and its tables where they are missing.
func Open(ctx context.Context, path string, catalog schema.Catalog) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// The file holds secrets. SQLite gives its journal the same permissions.
	// Only a new file is opened here: closing one would drop this process's locks on it.
	if file, err := os.OpenFile(filepath.Clean(path), os.O_CREATE|os.O_EXCL|os.O_RDWR, 0o600); err == nil {
		_ = file.Close()
	}
	w, err := openWriter(ctx, source(path, "journal_mode(WAL)", "synchronous(FULL)", writerCache, "wal_autocheckpoint(2000)", "secure_delete(1)"), catalog)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, err)
	}
	return &Store{readers: newReaders(path), writer: w, path: path, room: room{scratch: path + "-probe"}}, nil
}

// OpenToRead opens a file that exists, and changes nothing in it.
func OpenToRead(ctx context.Context, path string) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); err != nil {
		return nil, fmt.Errorf("there is no Rondo database at %s; name its folder with --data", path)
	}
	s := &Store{readers: newReaders(path)}
	err = s.readers.use(ctx, func(c *connection) error {
		found, err := checkFile(ctx, c)
		s.older = &found
		return err
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot open %s: %w", path, err), s.Close())
	}
	return s, nil
}

func source(path string, pragmas ...string) string {
	query := url.Values{"_pragma": append([]string{"busy_timeout(30000)"}, pragmas...)}
	return "file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() + "?" + query.Encode()
}

// Commit implements store.Store.
func (s *Store) Commit(ctx context.Context, writes []store.Write) error {
	if s.writer == nil {
		return store.ErrReadOnly
	}
	deadline := store.CommitDeadline(ctx, writes)
	rows, err := bundle.Pack(ctx, s, writes)
	if err != nil {
		return err
	}
	rows = store.InOrder(rows)
	squeeze.Writes(rows)
	steps := stepsOf(rows)
	err = s.writer.commit(ctx, deadline, len(rows), func(ctx context.Context, c *connection) error { return apply(ctx, c, steps) })
	return s.room.note(len(writes), err)
}

// Ping implements store.Store.
func (s *Store) Ping(ctx context.Context) error {
	ctx, cancel := store.Within(ctx, store.CallTimeout)
	defer cancel()
	if s.writer == nil {
		return s.readers.use(ctx, func(c *connection) error {
			_, err := c.number(ctx, "PRAGMA user_version")
			return err
		})
	}
	return s.room.note(0, s.writer.commit(ctx, store.CommitDeadline(ctx, nil), 0, s.probe))
}

// probe writes the file's format over itself.
func (s *Store) probe(ctx context.Context, c *connection) error {
	if err := s.room.check(); err != nil {
		return err
	}
	format, err := c.number(ctx, "PRAGMA user_version")
	if err == nil {
		_, err = c.exec(ctx, fmt.Sprintf("PRAGMA user_version=%d", format))
	}
	return err
}

// Close implements store.Store.
func (s *Store) Close() error {
	if s.writer == nil {
		return s.readers.close()
	}
	return errors.Join(s.readers.close(), s.writer.close())
}
