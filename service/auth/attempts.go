package auth

import (
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"rondo/resources/problem"
)

// Attempt is something that anyone may try without signing in, and how often in an hour from one address.
type Attempt struct {
	What    string
	PerHour int
}

type attemptKey struct {
	Attempt
	address string
}

// attempts gives each address an hour's worth of each attempt, which fills up again evenly. It counts for this process.
type attempts struct {
	mu      sync.Mutex
	buckets map[attemptKey]*rate.Limiter
	pruned  time.Time
}

// Try counts an attempt from an address, and refuses it if there have been too many.
func (a *Authority) Try(attempt Attempt, address string) error {
	all, now, key := &a.attempts, a.db.RealTime(), attemptKey{attempt, address}
	all.mu.Lock()
	defer all.mu.Unlock()
	if now.Sub(all.pruned) > time.Minute {
		all.pruned = now
		maps.DeleteFunc(all.buckets, func(k attemptKey, b *rate.Limiter) bool { return b.TokensAt(now) >= float64(k.PerHour) })
	}
	every := time.Hour / time.Duration(attempt.PerHour)
	if all.buckets[key] == nil {
		all.buckets[key] = rate.NewLimiter(rate.Every(every), attempt.PerHour)
	}
	if all.buckets[key].AllowN(now, 1) {
		return nil
	}
	refusal := problem.New(problem.TooManyRequests, "there have been too many %s from your network; please try again in a few minutes", attempt.What)
	refusal.RetryAfter = every
	return refusal
}
