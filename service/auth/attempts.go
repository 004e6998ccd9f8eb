package auth

import (
	"time"

	"rondo/resources/problem"
)

// Attempt is something that anyone may try without signing in, and how often in an hour from one address.
type Attempt struct {
	What    string
	PerHour int
}

// Try counts an attempt from an address, and refuses it if there have been too many.
func (a *Authority) Try(attempt Attempt, address string) error {
	if a.attempts.Allow(attempt.What+" "+address, attempt.PerHour, time.Hour, a.db.RealTime()) {
		return nil
	}
	refusal := problem.New(problem.TooManyRequests, "there have been too many %s from your network; please try again in a few minutes", attempt.What)
	refusal.RetryAfter = time.Hour / time.Duration(attempt.PerHour)
	return refusal
}
