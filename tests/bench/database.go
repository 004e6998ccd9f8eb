package main

import (
	"context"
	"crypto/rand"
	"net/url"
	"path/filepath"
	"time"
)

// row is a record as its database has it. Its id is under "id".
type row map[string]any

// bulk is some rows of one table that have the same columns. They are inserted, or set on the rows with their ids.
type bulk struct {
	table  string
	update bool
	rows   []row
}

// database is reached through its driver alone. So the benchmark can fill that of any build of Rondo, and its floor owes Rondo nothing.
type database interface {
	// create makes a table for rows like a sample, with a unique index and another. Either may be nil.
	create(ctx context.Context, table string, sample row, unique, indexed []string) error
	find(ctx context.Context, table, column string, value any) ([]row, error)
	// commit writes in one transaction, as durably as Rondo does.
	commit(ctx context.Context, bulks ...bulk) error
	// timeOf returns a time as it is stored.
	timeOf(time.Time) any
	// bytes is what the records and their indexes take.
	bytes(ctx context.Context) (int64, error)
	close()
}

// place is where one database is kept: a folder, or a name on the MongoDB server.
type place struct{ folder, name, mongoURL string }

func (b *bench) newPlace() place {
	name := "rondo_bench_" + rand.Text()[:8]
	p := place{folder: filepath.Join(b.dir, name), name: name, mongoURL: b.mongoURL}
	if u, err := url.Parse(b.mongoURL); err == nil && b.mongoURL != "" {
		u.Path = "/" + name
		p.mongoURL = u.String()
	}
	return p
}

// use opens the database for some work.
func (p place) use(work func(database) error) error {
	open := openSQLite
	if p.mongoURL != "" {
		open = openMongo
	}
	db, err := open(p)
	if err != nil {
		return err
	}
	defer db.close()
	return work(db)
}

func (p place) bytes(ctx context.Context) (bytes int64, err error) {
	err = p.use(func(db database) error {
		bytes, err = db.bytes(ctx)
		return err
	})
	return bytes, err
}

func (p place) remove() {
	removeSQLite(p)
	if p.mongoURL != "" {
		removeMongo(p)
	}
}
