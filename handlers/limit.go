package handlers

import (
	"time"

	"rondo/resources/problem"
)

// limit counts a request of a customer or an address, and refuses it if there have been too many.
func (s *server) limit(client string) error {
	if s.RateLimit == 0 || s.limiter.Allow(client, s.RateLimit, time.Minute, s.RealTime()) {
		return nil
	}
	refusal := problem.New(problem.TooManyRequests, "a storefront may send %d requests a minute; wait as Retry-After says", s.RateLimit)
	refusal.RetryAfter = max(time.Minute/time.Duration(s.RateLimit), time.Second)
	return refusal
}
