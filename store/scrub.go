package store

import "context"

// Scrubber is a store that can wipe old values from its files.
type Scrubber interface {
	// Scrub wipes them from its journal. With thorough it also rewrites the whole store, for what was freed before it wiped what it frees.
	Scrub(ctx context.Context, thorough bool) error
}

// Scrub has a store wipe old values, if it can.
func Scrub(ctx context.Context, s Store, thorough bool) error {
	if scrubber, can := s.(Scrubber); can {
		return scrubber.Scrub(ctx, thorough)
	}
	return nil
}
