package servers

import (
	"context"
	"net"
	"slices"
	"strings"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
)

// Server is a database server that can be killed and started again on the same port and data.
type Server struct {
	*Process
	URL string

	program string
	args    []string
	ready   func() bool
}

// Restart starts the server, and waits until it takes writes.
func (s *Server) Restart() (err error) {
	if s.Process, err = Start("", nil, s.program, s.args...); err != nil {
		return err
	}
	if err = s.Until(s.ready); err != nil {
		s.Kill()
	}
	return err
}

// StartRedis starts a redis-server that keeps nothing on disk.
func StartRedis(dir string, args ...string) (*Server, error) {
	address, err := FreeAddress()
	if err != nil {
		return nil, err
	}
	_, port, _ := net.SplitHostPort(address)
	s := &Server{URL: "redis://" + address, program: "redis-server"}
	s.args = slices.Concat(args, []string{"--bind", "127.0.0.1", "--port", port, "--dir", dir, "--save", ""})
	s.ready = func() bool {
		return strings.Contains(s.Output(), "Ready to accept connections") || strings.Contains(s.Output(), "Sentinel ID")
	}
	return s, s.Restart()
}

// Address returns the server's host and port.
func (s *Server) Address() string {
	_, address, _ := strings.Cut(s.URL, "://")
	return address
}

// StartMongo starts a mongod, as a one-node replica set or standalone.
func StartMongo(dir string, replicaSet bool) (*Server, error) {
	s, err := mongod(dir)
	if err != nil {
		return nil, err
	}
	if replicaSet {
		s.args = append(s.args, "--replSet", "rs0")
	}
	s.ready = func() bool { return isPrimary(s.Address()) }
	return s, s.Restart()
}

// mongod returns a server that is not started yet.
func mongod(dir string, args ...string) (*Server, error) {
	address, err := FreeAddress()
	if err != nil {
		return nil, err
	}
	_, port, _ := net.SplitHostPort(address)
	return &Server{URL: "mongodb://" + address, program: "mongod", args: slices.Concat(args, []string{
		"--dbpath", dir, "--port", port, "--bind_ip", "127.0.0.1", "--nounixsocket", "--quiet",
		"--setParameter", "enableTestCommands=1", "--setParameter", "diagnosticDataCollectionEnabled=false",
		// The transaction of a killed process keeps its records until then. The default is a minute.
		"--setParameter", "transactionLifetimeLimitSeconds=15",
	})}, nil
}

// isPrimary also initiates a replica set that is waiting for that.
func isPrimary(address string) bool {
	state := hello(address)
	if state.Uninitiated {
		config := bson.M{"_id": "rs0", "members": bson.A{bson.M{"_id": 0, "host": address}}}
		_ = command(address, time.Second, bson.D{{Key: "replSetInitiate", Value: config}}, nil) // The next look tries again.
	}
	return state.Primary
}

type mongoState struct {
	Answers     bool `bson:"ok"`
	Primary     bool `bson:"isWritablePrimary"`
	Secondary   bool `bson:"secondary"`
	Uninitiated bool `bson:"isreplicaset"`
}

func hello(address string) (state mongoState) {
	_ = command(address, time.Second, bson.D{{Key: "hello", Value: 1}}, &state) // Silence is a state too.
	return state
}

// command runs an admin's command on one mongod. answer may be nil.
func command(address string, timeout time.Duration, body bson.D, answer any) error {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	client, err := mongo.Connect(options.Client().SetHosts([]string{address}).SetDirect(true))
	if err != nil {
		return err
	}
	defer func() { _ = client.Disconnect(ctx) }()
	result := client.Database("admin").RunCommand(ctx, body)
	if answer == nil {
		return result.Err()
	}
	return result.Decode(answer)
}
