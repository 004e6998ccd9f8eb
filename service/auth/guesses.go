package auth

import (
	"maps"
	"sync"
	"time"

	"rondo/resources/problem"
)

const (
	guessWindow = 5 * time.Minute
	// An address gets few wrong guesses at one account, and more at all accounts together.
	guessesPerPair    = 10
	guessesPerAddress = 200
	// A password also has a limit from everywhere. A client secret does not, or
	// anyone who knew a client's id could lock it out.
	guessesPerPassword = 100
)

// guesses counts the wrong secrets that this process has seen.
type guesses struct {
	mu     sync.Mutex
	counts map[string]tally
	pruned time.Time
	// turns makes the guesses at one account take turns, so that a burst cannot outrun the count.
	turns [256]sync.Mutex
}

type tally struct {
	count int
	until time.Time
}

// check runs verify unless too many guesses have been wrong, and counts a wrong one.
func (g *guesses) check(account, address string, isPassword bool, now time.Time, verify func() bool) (bool, error) {
	account = Digest(account)
	turn := &g.turns[account[0]<<4^account[1]]
	turn.Lock()
	defer turn.Unlock()

	limits := map[string]int{account + address: guessesPerPair, address: guessesPerAddress}
	if isPassword {
		limits[account] = guessesPerPassword
	}
	if wait := g.wait(limits, now); wait > 0 {
		refusal := problem.New(problem.TooManyRequests, "too many wrong guesses; try again in %s", wait.Round(time.Second))
		refusal.RetryAfter = wait
		return false, refusal
	}
	if verify() {
		return true, nil
	}
	g.count(limits, now)
	return false, nil
}

func (g *guesses) wait(limits map[string]int, now time.Time) time.Duration {
	g.mu.Lock()
	defer g.mu.Unlock()
	var wait time.Duration
	for key, limit := range limits {
		if t := g.counts[key]; t.count >= limit {
			wait = max(wait, t.until.Sub(now))
		}
	}
	return wait
}

func (g *guesses) count(limits map[string]int, now time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if now.Sub(g.pruned) > guessWindow {
		g.pruned = now
		maps.DeleteFunc(g.counts, func(_ string, t tally) bool { return !t.until.After(now) })
	}
	for key := range limits {
		t := g.counts[key]
		if !t.until.After(now) {
			t = tally{until: now.Add(guessWindow)}
		}
		t.count++
		g.counts[key] = t
	}
}
