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

// StartMongo starts a mongod, as a one-node replica set or standalone.
func StartMongo(dir string, replicaSet bool) (*Server, error) {
	address, err := FreeAddress()
	if err != nil {
		return nil, err
	}
	_, port, _ := net.SplitHostPort(address)
	s := &Server{URL: "mongodb://" + address, program: "mongod"}
	s.args = []string{
		"--dbpath", dir, "--port", port, "--bind_ip", "127.0.0.1", "--nounixsocket", "--quiet",
		"--setParameter", "enableTestCommands=1", "--setParameter", "diagnosticDataCollectionEnabled=false",
	}
	if replicaSet {
		s.args = append(s.args, "--replSet", "rs0")
	}
	s.ready = func() bool { return isPrimary(address) }
	return s, s.Restart()
}

// isPrimary also initiates a replica set that is waiting for that.
func isPrimary(address string) bool {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	client, err := mongo.Connect(options.Client().SetHosts([]string{address}).SetDirect(true))
	if err != nil {
		return false
	}
	defer func() { _ = client.Disconnect(ctx) }()
	var hello struct {
		Primary     bool `bson:"isWritablePrimary"`
		Uninitiated bool `bson:"isreplicaset"`
	}
	admin := client.Database("admin")
	if admin.RunCommand(ctx, bson.M{"hello": 1}).Decode(&hello) == nil && hello.Uninitiated {
		admin.RunCommand(ctx, bson.M{"replSetInitiate": bson.M{"_id": "rs0", "members": bson.A{bson.M{"_id": 0, "host": address}}}})
	}
	return hello.Primary
}
