package tests

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"rondo/tests/servers"
)

// fillDisk has the server's writes fail from some place in each file, until it has noticed.
func (s *storm) fillDisk() {
	refusals := func() int { return strings.Count(s.server.Output(), "the disk is full") }
	before := refusals()
	must(s.t, s.server.LimitFiles(s.roll(1<<19)))
	eventually(s.t, "the server says that it is not ready", func() bool { return s.anonymous().get("/readyz").Status == 503 && refusals() > before })
	time.Sleep(time.Duration(100+s.roll(400)) * time.Millisecond)
	must(s.t, s.server.UnlimitFiles())
}

// fillDiskOf has a mongod's writes fail, which ends it, and starts it again with room.
func (s *storm) fillDiskOf(database *servers.Server) {
	must(s.t, database.LimitFiles(s.roll(1<<12)))
	eventually(s.t, "mongod has met the full disk", func() bool {
		s.anonymous().get("/readyz") // It writes, in case nothing else does.
		return database.Ended()
	})
	must(s.t, database.Restart())
}

func (s *storm) restartOf(server *servers.Server) func() {
	return func() {
		server.Kill()
		must(s.t, server.Restart())
	}
}

func (s *storm) freezeOf(server *servers.Server) func() {
	return func() {
		server.Signal(syscall.SIGSTOP)
		time.Sleep(s.freezeTime())
		server.Signal(syscall.SIGCONT)
	}
}

// primaryFaults each leave the set whole, under whichever primary it has elected.
func (s *storm) primaryFaults(set *servers.ReplicaSet) []fault {
	primary := func(apartFrom *servers.Server) *servers.Server {
		member, err := set.Primary(apartFrom)
		must(s.t, err)
		return member
	}
	onPrimary := func(strike func(*servers.Server)) func() {
		return func() {
			struck := primary(nil)
			strike(struck)
			must(s.t, struck.AwaitJoined())
		}
	}
	faults := []fault{
		{"primary killed", onPrimary(func(p *servers.Server) { s.restartOf(p)() })},
		{"primary frozen", onPrimary(func(p *servers.Server) {
			p.Signal(syscall.SIGSTOP)
			primary(p)
			time.Sleep(s.freezeTime())
			p.Signal(syscall.SIGCONT)
		})},
		{"primary stepped down", func() {
			eventually(s.t, "a primary has stepped down", func() bool { return primary(nil).StepDown() == nil })
		}},
	}
	return append(faults, ifDisksFill(onPrimary(s.fillDiskOf))...)
}

func ifDisksFill(strike func()) []fault {
	if !servers.CanLimitFiles() {
		return nil
	}
	return []fault{{"disk full", strike}}
}

// goBack backs the shop up, lets a month's first renewals be charged, loses the store, and restores the backup.
// Only renewals survive that, so no customer pays by hand meanwhile.
func (s *storm) goBack(to time.Time) {
	file := filepath.Join(s.t.TempDir(), "shop.backup")
	s.mustRun("backup", file)
	s.doomed.Store(true)
	s.setCalm(false)
	calls := len(s.gateway.seen()) + s.size.subscriptions/s.size.waves
	s.nudge(to)
	eventually(s.t, "renewals have been charged since the backup", func() bool { return len(s.gateway.seen()) > calls })
	s.kill()
	if s.onMongo {
		s.flags[slices.Index(s.flags, "--mongo-url")+1] += "_restored"
	} else {
		must(s.t, os.RemoveAll(filepath.Join(s.dir, "rondo-data")))
	}
	s.mustRun("restore", file)
	s.start()
	s.doomed.Store(false)
	s.mustRun("release")
	s.note("restores", 1)
}

func (s *storm) mustRun(args ...string) {
	if output, code := s.run(args...); code != 0 {
		s.t.Fatalf("rondo %s: %s", args[0], output)
	}
}
