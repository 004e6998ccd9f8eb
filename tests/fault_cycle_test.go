package tests

import (
	"context"
	"math/rand/v2"
	"net/http"
	"time"

	"rondo/fixtures"
	"rondo/resources/schema"
	"rondo/service/unit"
)

func (s *storm) askClock(ctx context.Context, to time.Time) (*fixtures.Reply, error) {
	return s.Client.Call(ctx, http.MethodPatch, "/api/clock", fixtures.Body("clocks", "clock", fields{"now": to, "_jump": true}))
}

// jump sets the clock and waits for the work, and keeps asking while the server or its store is down.
func (s *storm) jump(to time.Time) {
	for unit.Pause(s.t.Context(), 50*time.Millisecond) == nil {
		if _, err := s.askClock(s.t.Context(), to); err == nil {
			return
		}
	}
}

// nudge sets the clock, and does not wait for the work.
func (s *storm) nudge(to time.Time) {
	ctx, leave := context.WithCancel(s.t.Context())
	defer leave()
	go func() {
		for unit.Pause(ctx, 20*time.Millisecond) == nil {
			_, _ = s.askClock(ctx, to) // The clock itself says whether it was set.
		}
	}()
	eventually(s.t, "the clock is set", func() bool {
		reply, err := s.Client.Call(ctx, http.MethodGet, "/api/clock", nil)
		return err == nil && reply.Data[0].Text("now") == schema.FormatTime(to)
	})
}

// playCycle strikes while a month's renewals and their retries are under way.
func (s *storm) playCycle(date time.Time) {
	s.setCalm(false)
	pace := rand.New(rand.NewPCG(*faultSeed, uint64(date.Month())))
	minutes := func(n int) time.Time { return date.Add(time.Duration(n) * time.Minute) }
	for wave := range s.size.waves {
		s.nudge(minutes(wave))
		for i := range s.size.faultsPerWave {
			s.strike(pace, i < roundsPerWave)
		}
	}
	// A session lasts an hour, and the clock is about to pass that.
	eventually(s.t, "every checkout has its pages", func() bool { return s.opening.Load() == 0 })
	moved := make(chan struct{})
	go func() {
		defer close(moved)
		for _, hours := range []time.Duration{0, 1, 2, 3, 4, 30, 31, 32, 33, 34, 60, 61, 62, 63, 240} {
			s.jump(minutes(s.size.waves).Add(hours * time.Hour))
		}
	}()
	for range s.size.faultsPerCycle - s.size.faultsPerWave*s.size.waves {
		s.strike(pace, false)
	}
	<-moved
	s.windDown(date.AddDate(0, 0, 11))
}

// strike lets the shop make a few calls to its gateway, may start a round of errands, and strikes the next fault.
func (s *storm) strike(pace *rand.Rand, withErrands bool) {
	calls, patience := len(s.gateway.seen())+pace.IntN(callsPerSecond), time.Now().Add(500*time.Millisecond)
	for len(s.gateway.seen()) < calls && time.Now().Before(patience) {
		time.Sleep(5 * time.Millisecond)
	}
	if withErrands {
		s.startErrands()
	}
	time.Sleep(time.Duration(pace.IntN(80)) * time.Millisecond)
	next := s.faults[s.struck%len(s.faults)]
	next.strike()
	s.struck++
	s.note(next.name, 1)
}

// windDown lets what the errands have left be done without faults, so that nothing holds the next cycle back.
func (s *storm) windDown(from time.Time) {
	s.setCalm(true)
	for i := range 3 {
		s.awaitErrands()
		s.jump(from.AddDate(0, 0, 2*i))
	}
	s.awaitErrands()
}

func (s *storm) setCalm(calm bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.calm = calm
}
