package handlers

import (
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"rondo/resources/problem"
)

// limiter gives each public client a minute's worth of requests, which fills up again evenly.
type limiter struct {
	mu      sync.Mutex
	buckets map[string]*rate.Limiter
	pruned  time.Time
}

// limit counts a request of a customer or an address, and refuses it if there have been too many.
func (s *server) limit(client string) error {
	if s.RateLimit == 0 {
		return nil
	}
	l, now := &s.limiter, s.RealTime()
	l.mu.Lock()
	defer l.mu.Unlock()
	if now.Sub(l.pruned) > time.Minute {
		l.pruned = now
		maps.DeleteFunc(l.buckets, func(_ string, b *rate.Limiter) bool { return b.TokensAt(now) >= float64(s.RateLimit) })
	}
	every := time.Minute / time.Duration(s.RateLimit)
	if l.buckets[client] == nil {
		l.buckets[client] = rate.NewLimiter(rate.Every(every), s.RateLimit)
	}
	if l.buckets[client].AllowN(now, 1) {
		return nil
	}
	refusal := problem.New(problem.TooManyRequests, "a storefront may send %d requests a minute; wait as Retry-After says", s.RateLimit)
	refusal.RetryAfter = max(every, time.Second)
	return refusal
}
