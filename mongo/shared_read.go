package mongo

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"

	"rondo/store"
)

const (
	// maxSharedKeys and maxSharedBytes keep sharing to small lookups.
	maxSharedKeys, maxSharedBytes = 8, 32 << 10
	// longestSharing is how long a read waits for others before it goes by itself.
	longestSharing = 100 * time.Millisecond
)

// sharedReads lets requests that come together share a lookup, such as that of their application or their market.
// It is no cache: a caller gets only the answer to a read that began after it asked.
type sharedReads struct {
	mu sync.Mutex
	// latest has the newest read of each lookup that is under way or waiting.
	latest map[string]*sharedRead
}

type sharedRead struct {
	// before is the read that this one waits for, until this one has begun. Others can join it until then.
	before *sharedRead
	done   chan struct{}
	// documents are the answer, if it is whole.
	documents []bson.Raw
	bytes     int
	whole     bool
}

// lookupKey returns "" for a query that is not worth sharing.
func lookupKey(q store.Query) string {
	in, isLookup := q.Where.(store.In)
	if !isLookup && q.Where != nil || in.Not || len(in.Values) > maxSharedKeys || q.Sort != nil || q.Only != nil || q.Offset != 0 || q.Limit != 0 {
		return ""
	}
	key := fmt.Sprintf("%p %s", q.Kind, in.Field)
	for _, value := range in.Values {
		text, isText := value.(string)
		if !isText {
			return ""
		}
		key += strconv.Quote(text)
	}
	return key
}

// do passes on the documents of a lookup, from a read of its own or from another's.
func (r *sharedReads) do(ctx context.Context, key string, read func(each func(bson.Raw) error) error, each func(bson.Raw) error) error {
	shared, leads := r.join(key)
	if leads {
		defer r.end(key, shared)
		r.begin(ctx, shared)
		err := read(func(document bson.Raw) error {
			shared.keep(document)
			return each(document)
		})
		shared.whole = err == nil && shared.bytes <= maxSharedBytes
		return err
	}
	if !await(ctx, shared.done, 2*longestSharing) || !shared.whole {
		return read(each)
	}
	for _, document := range shared.documents {
		if err := each(document); err != nil {
			return err
		}
	}
	return nil
}

func (r *sharedReads) join(key string) (shared *sharedRead, leads bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	latest := r.latest[key]
	if latest != nil && latest.before != nil {
		return latest, false
	}
	r.latest[key] = &sharedRead{before: latest, done: make(chan struct{})}
	return r.latest[key], true
}

func (r *sharedReads) begin(ctx context.Context, shared *sharedRead) {
	if shared.before == nil {
		return
	}
	await(ctx, shared.before.done, longestSharing)
	r.mu.Lock()
	defer r.mu.Unlock()
	shared.before = nil
}

func (r *sharedReads) end(key string, shared *sharedRead) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.latest[key] == shared {
		delete(r.latest, key)
	}
	close(shared.done)
}

func (s *sharedRead) keep(document bson.Raw) {
	s.bytes += len(document)
	if s.bytes <= maxSharedBytes {
		s.documents = append(s.documents, slices.Clone(document))
	}
}

// await reports whether something is done in time.
func await(ctx context.Context, done <-chan struct{}, longest time.Duration) bool {
	select {
	case <-done:
		return true
	case <-time.After(longest):
	case <-ctx.Done():
	}
	return false
}
