package tasks

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/alicebob/miniredis/v2"
	"github.com/redis/go-redis/v9"
)

// Redis is a connection to the server that carries the queue.
type Redis struct {
	*redis.Client
	embedded    *miniredis.Miniredis
	viaSentinel bool
}

// OpenRedis connects to a server, or to Sentinel if the URL has master_name.
// With no URL it starts one inside this process. No error holds a password.
func OpenRedis(ctx context.Context, url string) (*Redis, error) {
	redis.SetLogger(silence{})
	r, address, err := dial(url)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	if err := r.check(ctx); err != nil {
		_ = r.Close()
		return nil, fmt.Errorf("cannot use Redis at %s: %w", address, err)
	}
	return r, nil
}

// check refuses a server that answers, but could never carry the queue.
func (r *Redis) check(ctx context.Context) error {
	hello := redis.NewMapStringInterfaceCmd(ctx, "hello")
	err := r.Ping(ctx).Err()
	if err == nil {
		_ = r.Process(ctx, hello) // A proxy may not know the command.
	}
	switch mode := hello.Val()["mode"]; {
	case mode == "cluster" || err != nil && strings.Contains(err.Error(), "in cluster mode"):
		return errors.New("it is a Redis Cluster, which Rondo does not support; use a single server, or Sentinel for failover")
	case mode == "sentinel":
		return errors.New("it is a Sentinel; name its master in the URL, as ?master_name=main")
	case r.viaSentinel && redis.IsAuthError(err):
		return fmt.Errorf("%w; give the sentinels' password before the @ and the master's as a parameter: "+
			"redis://:SENTINELS@host:26379?master_name=main&password=MASTER", err)
	}
	return err
}

// errBadURL leaves out the parser's message, which can quote any part of the URL.
var errBadURL = errors.New("the Redis URL is not valid; write it as redis://user:password@host:6379/0, " +
	"with any of @ : / ? % & + # in the password percent-encoded")

func dial(url string) (r *Redis, address string, err error) {
	switch {
	case url == "":
		server, password := miniredis.NewMiniRedis(), rand.Text()
		server.RequireAuth(password)
		if err := server.StartAddr("127.0.0.1:0"); err != nil {
			return nil, "", fmt.Errorf("cannot start the embedded queue: %w", err)
		}
		return &Redis{Client: redis.NewClient(&redis.Options{Addr: server.Addr(), Password: password}), embedded: server}, server.Addr(), nil
	case strings.Contains(url, "master_name="):
		options, err := redis.ParseFailoverURL(url)
		if err != nil {
			return nil, "", errBadURL
		}
		options.ContextTimeoutEnabled = true
		return &Redis{Client: redis.NewFailoverClient(options), viaSentinel: true}, strings.Join(options.SentinelAddrs, ","), nil
	default:
		options, err := redis.ParseURL(url)
		if err != nil {
			return nil, "", errBadURL
		}
		options.ContextTimeoutEnabled = true
		return &Redis{Client: redis.NewClient(options)}, options.Addr, nil
	}
}

// Close ends the connection, and the server if it is the embedded one.
func (r *Redis) Close() error {
	err := r.Client.Close()
	if r.embedded != nil {
		r.embedded.Close()
	}
	return err
}

// silence drops the driver's own lines. Every failure also reaches its caller, who logs it.
type silence struct{}

func (silence) Printf(context.Context, string, ...any) {}
