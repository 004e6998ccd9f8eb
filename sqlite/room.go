package sqlite

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	engine "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"rondo/store"
)

const (
	// spareRoom is what the disk must still take for the store to count as ready.
	spareRoom = 1 << 20
	// refusalLasts is longer than the workers wait before they try a failed batch again.
	refusalLasts = 12 * time.Second
)

// room knows whether the disk is full. A probe's own commit cannot tell, as it fits in what the journal has left when a renewal does not.
type room struct {
	// scratch names a file beside the database.
	scratch string

	mu sync.Mutex
	// refused is how many writes the disk last had no room for, and at when.
	refused int
	at      time.Time
}

// note takes in the outcome of a commit, and returns it with store.ErrFull if the disk refused it.
func (r *room) note(writes int, err error) error {
	failure, ok := errors.AsType[*engine.Error](err)
	// A quota, or a limit on a file's size, shows as a failed write.
	full := ok && (failure.Code() == codes.SQLITE_FULL || failure.Code() == codes.SQLITE_IOERR_WRITE || failure.Code() == codes.SQLITE_IOERR_SHMSIZE)
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case full && writes > 0:
		r.refused, r.at = writes, time.Now() //nolint:forbidigo // The disk is in real time.
	case err == nil && writes >= r.refused:
		r.refused = 0
	}
	if full {
		return fmt.Errorf("%w: %w", store.ErrFull, err)
	}
	return err
}

// check fails if the disk has lately refused a commit and taken none as large since, or has no room to spare.
func (r *room) check() error {
	r.mu.Lock()
	refusing := r.refused > 0 && time.Since(r.at) < refusalLasts //nolint:forbidigo // The disk is in real time.
	r.mu.Unlock()
	if refusing {
		return store.ErrFull
	}
	// The file is never synced, so it takes its room without wearing the disk.
	err := os.WriteFile(r.scratch, make([]byte, spareRoom), 0o600)
	_ = os.Remove(r.scratch) // The next check writes over it.
	if err != nil {
		return fmt.Errorf("%w: %w", store.ErrFull, err)
	}
	return nil
}
