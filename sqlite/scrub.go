package sqlite

import (
	"context"
	"database/sql"
	"errors"

	"rondo/store"
)

// quickRewrite is the size in bytes up to which a file is rewritten at every scrub, as that takes well under a second.
const quickRewrite = 16 << 20

// Scrub implements store.Scrubber. The writer zeroes what it frees, but a page that SQLite has rearranged can keep a stale copy until the file is rewritten.
func (s *Store) Scrub(ctx context.Context, thorough bool) error {
	if s.writer == nil {
		return store.ErrReadOnly
	}
	db := sql.OpenDB(connector(source(s.path, "synchronous(FULL)")))
	defer func() { _ = db.Close() }()
	db.SetMaxOpenConns(1)
	var size, busy int64
	err := db.QueryRowContext(ctx, "SELECT page_count*page_size FROM pragma_page_count, pragma_page_size").Scan(&size)
	if err == nil && (thorough || size <= quickRewrite) {
		_, err = db.ExecContext(ctx, "VACUUM")
	}
	if err == nil && !thorough {
		_, err = db.ExecContext(ctx, "PRAGMA busy_timeout=1000") // Writers wait as long as this does.
	}
	if err == nil {
		err = db.QueryRowContext(ctx, "PRAGMA wal_checkpoint(TRUNCATE)").Scan(&busy, new(int64), new(int64))
	}
	if err == nil && busy != 0 {
		return errors.New("a long read, such as a backup, keeps the journal from being emptied")
	}
	return err
}
