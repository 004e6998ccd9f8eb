package backup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

const restoreBatch = 1000

// Dump is a file that has been read through and found whole.
type Dump struct {
	Header
	Records int
	// SkipNumbers and RealTime are for Rewind. Without RealTime, the shop counts as restored when the dump was made.
	SkipNumbers *int64
	RealTime    time.Time
	file        io.ReadSeeker
}

// Check reads a whole dump, so that a bad one is refused before anything is written.
func Check(file io.ReadSeeker) (*Dump, error) {
	d := &Dump{file: file}
	var err error
	d.Header, err = read(file, func(schema.Record) error {
		d.Records++
		return nil
	})
	if err == nil && d.Records == 0 {
		err = ErrNotADump
	}
	return d, err
}

// Restore loads the dump into an empty store, with its runs held. Until it has
// finished, no server starts on that store, and restoring the same dump goes on where it stopped.
func (d *Dump) Restore(ctx context.Context, s store.Store, progress func(more int)) error {
	installation, err := d.begun(ctx, s)
	if err != nil {
		return err
	}
	if _, err := d.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	var batch []store.Write
	var seen int64
	flush := func() error {
		installation.Restored += int64(len(batch))
		mark := store.Updating(installation, resources.Installations.Field("restored"))
		err := s.Commit(ctx, append(batch, mark))
		progress(len(batch))
		batch = nil
		return err
	}
	_, err = read(d.file, func(record schema.Record) error {
		seen++
		switch first, _ := record.(*resources.Installation); {
		case installation == nil:
			installation = first
			installation.Held, installation.Restoring, installation.Restored = true, d.ID, 1
			progress(1)
			return s.Commit(ctx, []store.Write{store.Inserting(installation)})
		case seen <= installation.Restored:
			progress(1)
		default:
			batch = append(batch, store.Inserting(record))
			// A whole batch of pictures or files would be more than one transaction can hold.
			if len(batch) == restoreBatch || record.Kind() == resources.Images || record.Kind() == resources.FileParts {
				return flush()
			}
		}
		return nil
	})
	if err == nil {
		err = flush()
	}
	if err == nil {
		batch, err = Rewind(ctx, s, installation, d.SkipNumbers, cmp.Or(d.RealTime, d.CreatedAt))
	}
	if err == nil {
		err = s.Commit(ctx, batch)
	}
	if errors.Is(err, store.ErrConflict) {
		return errors.New("something else is writing to the store; stop it, and restore again")
	}
	return err
}

// begun returns the installation of a store that this dump is partly in, or nil for an empty store.
func (d *Dump) begun(ctx context.Context, s store.Store) (*resources.Installation, error) {
	for _, kind := range append([]*schema.Kind{resources.Installations}, resources.Catalog...) {
		found, err := s.Find(ctx, store.Query{Kind: kind, Limit: 1})
		if err != nil {
			return nil, err
		}
		for _, record := range found {
			if installation, ok := record.(*resources.Installation); ok && installation.Restoring == d.ID {
				return installation, nil
			}
			return nil, fmt.Errorf("the store is not empty; restore into a new --data folder or database, that no server has started on")
		}
	}
	return nil, nil
}
