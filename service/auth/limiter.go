package auth

import (
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// Limiter gives each client an allowance, which fills up again evenly. It counts for this process. The zero one is ready.
type Limiter struct {
	mu      sync.Mutex
	buckets map[string]*rate.Limiter
	pruned  time.Time
}

// Allow counts one try of a client who has most in each period, and reports whether that is within them.
func (l *Limiter) Allow(client string, most int, period time.Duration, now time.Time) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.buckets == nil {
		l.buckets = map[string]*rate.Limiter{}
	}
	if now.Sub(l.pruned) > time.Minute {
		l.pruned = now
		maps.DeleteFunc(l.buckets, func(_ string, b *rate.Limiter) bool { return b.TokensAt(now) >= float64(b.Burst()) })
	}
	if l.buckets[client] == nil {
		l.buckets[client] = rate.NewLimiter(rate.Every(period/time.Duration(most)), most)
	}
	return l.buckets[client].AllowN(now, 1)
}
