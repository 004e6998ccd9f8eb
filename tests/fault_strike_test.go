package tests

import (
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	"rondo/tests/servers"

	"github.com/redis/go-redis/v9"
)

func (s *storm) roll(sides int) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.dice.IntN(sides)
}

func (s *storm) note(what string, n int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tally[what] += n
}

func (s *storm) happens(what string, oneIn int) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	happens := !s.calm && s.dice.IntN(oneIn) == 0
	if happens {
		s.tally[what]++
	}
	return happens
}

// misbehave fails, delays or drops some calls, before or after they take effect. It reports whether an answer is still to be written.
func (s *storm) misbehave(who string, w http.ResponseWriter, act func()) bool {
	if s.happens(who+" failed", 50) {
		w.WriteHeader(http.StatusBadGateway)
		return false
	}
	if s.happens(who+" delayed", 200) {
		time.Sleep(time.Duration(s.roll(1500)) * time.Millisecond)
	}
	if act(); s.happens(who+" dropped", 50) {
		panic(http.ErrAbortHandler)
	}
	return true
}

// processFaults are those of Rondo's own processes on MongoDB, and of their queue.
func (s *storm) processFaults(queue *servers.Server) []fault {
	return []fault{
		{"worker killed", s.killWorker}, {"Redis emptied", func() { emptyRedis(s.t, queue.URL) }}, {"server killed", s.killServer},
		{"Redis killed", s.restartOf(queue)}, {"worker frozen", s.freezeWorker}, {"Redis frozen", s.freezeOf(queue)},
	}
}

func (s *storm) killServer() {
	s.server.Kill()
	s.startServer()
}

func (s *storm) killWorker() {
	s.workers[0].Kill()
	s.workers = s.workers[1:]
	s.addWorker()
}

func (s *storm) freezeWorker() {
	worker := s.workers[len(s.workers)-1] // The next kill takes the other one, so that this one wakes to what has happened since.
	worker.Signal(syscall.SIGSTOP)
	time.AfterFunc(time.Duration(s.roll(30))*time.Second, func() { worker.Signal(syscall.SIGCONT) })
}

// freezeTime is how long a server stays frozen: mostly a moment, and in the long test now and then past every deadline.
func (s *storm) freezeTime() time.Duration {
	if *longFaults && s.happens("long freezes", 25) {
		return 12 * time.Second
	}
	return time.Duration(s.roll(1000)) * time.Millisecond
}

func emptyRedis(t *testing.T, url string) {
	client := redis.NewClient(&redis.Options{Addr: strings.TrimPrefix(url, "redis://")})
	must(t, client.FlushAll(t.Context()).Err())
	must(t, client.Close())
}
