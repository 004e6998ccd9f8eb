package servers

import (
	"context"
	"os"
	"strings"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
)

// ReplicaSet is three mongods that elect a primary.
type ReplicaSet struct {
	Members []*Server
	// URL names them all.
	URL string
}

// StartReplicaSet returns a set that has a primary. Its members call an election after that much silence; MongoDB's default is 10 seconds.
// Even after an error, the caller must Kill it.
func StartReplicaSet(dir string, electAfter time.Duration) (*ReplicaSet, error) {
	set := &ReplicaSet{}
	var hosts []string
	var members bson.A
	for id := range 3 {
		member, err := startMember(dir)
		if err != nil {
			return set, err
		}
		set.Members = append(set.Members, member)
		hosts = append(hosts, member.Address())
		members = append(members, bson.M{"_id": id, "host": member.Address()})
	}
	set.URL = "mongodb://" + strings.Join(hosts, ",")
	settings := bson.M{"electionTimeoutMillis": electAfter.Milliseconds(), "heartbeatIntervalMillis": electAfter.Milliseconds() / 5}
	initiate := bson.D{{Key: "replSetInitiate", Value: bson.M{"_id": "rs0", "members": members, "settings": settings}}}
	if err := command(set.Members[0].Address(), time.Minute, initiate, nil); err != nil {
		return set, err
	}
	_, err := set.Primary(nil)
	return set, err
}

func startMember(parent string) (*Server, error) {
	dir, err := os.MkdirTemp(parent, "member")
	if err != nil {
		return nil, err
	}
	s, err := mongod(dir, "--replSet", "rs0", "--wiredTigerCacheSizeGB", "1")
	if err != nil {
		return nil, err
	}
	s.ready = func() bool { return hello(s.Address()).Answers }
	return s, s.Restart()
}

// Primary waits until a member takes writes. It does not ask apartFrom, which may be nil.
func (set *ReplicaSet) Primary(apartFrom *Server) (*Server, error) {
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		for _, member := range set.Members {
			if member != apartFrom && hello(member.Address()).Primary {
				return member, nil
			}
		}
	}
	return nil, context.DeadlineExceeded
}

// Kill ends every member.
func (set *ReplicaSet) Kill() {
	for _, member := range set.Members {
		member.Kill()
	}
}

// StepDown has a primary hand over to another member.
func (s *Server) StepDown() error {
	stepDown := bson.D{{Key: "replSetStepDown", Value: 3}, {Key: "secondaryCatchUpPeriodSecs", Value: 2}, {Key: "force", Value: true}}
	return command(s.Address(), time.Minute, stepDown, nil)
}

// Write returns once a primary has had a write confirmed by a majority.
func (s *Server) Write() error {
	insert := bson.D{{Key: "insert", Value: "probes"}, {Key: "documents", Value: bson.A{bson.M{}}}, {Key: "writeConcern", Value: bson.M{"w": "majority"}}}
	return command(s.Address(), time.Minute, insert, nil)
}

// AwaitJoined waits until a member is a primary or a secondary.
func (s *Server) AwaitJoined() error {
	return s.Until(func() bool {
		state := hello(s.Address())
		return state.Primary || state.Secondary
	})
}
