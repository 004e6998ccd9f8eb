package mongo

import (
	"context"
	"errors"
	"net"
	"testing"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/event"
	"go.mongodb.org/mongo-driver/v2/mongo/address"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
	"rondo/tests/servers"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestOnlyAPrimaryThatWasReplacedInSilenceIsCutOff(t *testing.T) {
	for _, row := range []struct {
		former, other string
		cut           bool
	}{
		{"Unknown", "RSPrimary", true},
		{"Unknown", "RSSecondary", false},
		{"RSSecondary", "RSPrimary", false},
		{"RSPrimary", "Unknown", false},
	} {
		listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
		must(t, err)
		d := &dialer{open: map[*connection]bool{}}
		conn, err := d.DialContext(t.Context(), "tcp", listener.Addr().String())
		must(t, err)
		for _, kinds := range [][2]string{{"RSPrimary", "RSSecondary"}, {row.former, row.other}} {
			members := []event.ServerDescription{{Addr: address.Address(listener.Addr().String()), Kind: kinds[0]}, {Addr: "other:1", Kind: kinds[1]}}
			d.follow(&event.TopologyDescriptionChangedEvent{NewDescription: event.TopologyDescription{Servers: members}})
		}
		if cut := errors.Is(conn.Close(), net.ErrClosed); cut != row.cut || len(d.open) > 0 {
			t.Errorf("%+v: cut is %v, and %d connections are kept", row, cut, len(d.open))
		}
		must(t, listener.Close())
	}
}

func TestACommitKeepsItsDeadlineAndIsMadeOnce(t *testing.T) {
	servers.NeedPrograms(t, "mongod")
	server, err := servers.StartMongo(t.TempDir(), true)
	must(t, err)
	defer server.Kill()
	// The failures below are only acted, so the server does not announce their end. The driver learns of it at its next heartbeat.
	s, err := Open(t.Context(), server.URL+"/?heartbeatFrequencyMS=500", schema.Catalog{resources.Counters})
	must(t, err)
	defer func() { _ = s.Close() }()
	must(t, s.Commit(t.Context(), []store.Write{store.Inserting(&resources.Counter{Base: schema.Base{ID: "a"}})}))
	addOne := []store.Write{store.Incrementing(resources.Counters, "a", "taken", 1)}
	failNext := func(command string, how bson.M) {
		how["failCommands"] = bson.A{command}
		failPoint := bson.D{{Key: "configureFailPoint", Value: "failCommand"}, {Key: "mode", Value: bson.M{"times": 2}}, {Key: "data", Value: how}}
		must(t, s.client.Database("admin").RunCommand(t.Context(), failPoint).Err())
	}

	failNext("update", bson.M{"closeConnection": true})
	must(t, s.Commit(t.Context(), addOne))
	failNext("commitTransaction", bson.M{"closeConnection": true})
	must(t, s.Commit(t.Context(), addOne))
	failNext("commitTransaction", bson.M{"writeConcernError": bson.M{"code": 91, "errmsg": "it committed, and was not confirmed"}})
	if err := s.Commit(t.Context(), addOne); errors.Is(err, store.ErrConflict) {
		t.Error("a commit that was not confirmed says that it wrote nothing")
	}
	if sum, err := s.Sum(t.Context(), store.Query{Kind: resources.Counters}, "taken"); sum != 3 {
		t.Errorf("three commits added %d: %v", sum, err)
	}

	failNext("commitTransaction", bson.M{"blockConnection": true, "blockTimeMS": 30_000})
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	if err := s.Commit(ctx, addOne); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a commit that got no answer gave %v", err)
	}
}
