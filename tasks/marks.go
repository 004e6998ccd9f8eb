package tasks

import (
	"context"
	"crypto/rand"
	mathrand "math/rand/v2"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"

	"rondo/service"
)

// markLife is how long a mark lasts without renewal, and so how soon the work of a killed process is queued again.
const markLife = 8 * time.Second

// batch is the payload of one task: some due records of one lane.
type batch struct {
	Job  service.Job `json:"job"`
	Key  string      `json:"key"`
	IDs  []string    `json:"ids"`
	Mark string      `json:"mark"`
	// Until is when the batch's marks lapse if no worker has begun it, in milliseconds of Redis time.
	Until int64 `json:"until"`
}

// fractions is how many parts of a millisecond a mark's time can have. A process uses them in turn, from a random one.
const fractions = 1024

var (
	firstFraction = mathrand.Uint64N(fractions)
	takes         atomic.Uint64
)

// marks notes in Redis which records are queued or in hand, so that sweeps do
// not queue them again. They only save work: the database's guards are what
// make a renewal happen once, so losing them is harmless.
type marks struct {
	redis  *redis.Client
	prefix string
}

func (m marks) key(job service.Job, key string) string {
	return m.prefix + ":" + string(job) + ":" + key
}

// batchesKey names a lane's marks of whole batches. They are few, so a sweep can tell cheaply that the lane has no room.
func (m marks) batchesKey(job service.Job, key string) string { return m.key(job, key) + ":batches" }

// now is Redis's time, which every process shares.
func (m marks) now(ctx context.Context) (int64, error) {
	now, err := m.redis.Time(ctx).Result()
	return now.UnixMilli(), err
}

// batches returns how many of a lane's batches are queued or in hand.
func (m marks) batches(ctx context.Context, lane service.Lane, now int64) (int, error) {
	live, err := m.live(ctx, m.batchesKey(lane.Job, lane.Key), now)
	return len(live), err
}

// records returns a lane's marked records.
func (m marks) records(ctx context.Context, lane service.Lane, now int64) (map[string]bool, error) {
	live, err := m.live(ctx, m.key(lane.Job, lane.Key), now)
	ids := make(map[string]bool, len(live))
	for _, id := range live {
		ids[id] = true
	}
	return ids, err
}

// live drops the marks of a set that have lapsed, and returns the others.
func (m marks) live(ctx context.Context, key string, now int64) ([]string, error) {
	pipe := m.redis.Pipeline()
	pipe.ZRemRangeByScore(ctx, key, "-inf", strconv.FormatInt(now, 10))
	members := pipe.ZRange(ctx, key, 0, -1)
	_, err := pipe.Exec(ctx)
	return members.Val(), err
}

// take marks the records that no other sweep has taken, and returns them as a batch.
func (m marks) take(ctx context.Context, lane service.Lane, ids []string, now int64) (batch, error) {
	b := batch{Job: lane.Job, Key: lane.Key, IDs: ids, Mark: rand.Text(), Until: now + markLife.Milliseconds()}
	key := m.key(b.Job, b.Key)
	// With one command, two sweeps that race for a batch do not split it between them.
	// The fraction tells this sweep's marks from those of another in the same millisecond.
	until := float64(b.Until) + float64((firstFraction+takes.Add(1))%fractions)/fractions
	added, err := m.redis.ZAddNX(ctx, key, lasting(until, ids...)...).Result()
	if err != nil || added == 0 {
		return batch{}, err
	}
	if int(added) < len(ids) {
		own, err := m.redis.Do(ctx, "ZRANGEBYSCORE", key, until, until).StringSlice()
		b.IDs = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !slices.Contains(own, id) })
		if err != nil || len(b.IDs) == 0 {
			return batch{}, err
		}
	}
	return b, m.redis.ZAdd(ctx, m.batchesKey(b.Job, b.Key), lasting(until, b.Mark)...).Err()
}

func lasting(until float64, members ...string) []redis.Z {
	marks := make([]redis.Z, len(members))
	for i, member := range members {
		marks[i] = redis.Z{Score: until, Member: member}
	}
	return marks
}

// renew makes a batch's marks last another markLife.
func (m marks) renew(ctx context.Context, b batch, now int64) error {
	until, pipe := float64(now+markLife.Milliseconds()), m.redis.Pipeline()
	pipe.ZAdd(ctx, m.key(b.Job, b.Key), lasting(until, b.IDs...)...)
	pipe.ZAdd(ctx, m.batchesKey(b.Job, b.Key), lasting(until, b.Mark)...)
	_, err := pipe.Exec(ctx)
	return err
}

// release frees a batch's place. After a failure its records stay marked, which spaces out the next try.
// A batch that took a mark's whole life to fail, as one does in an outage, has waited enough.
func (m marks) release(ctx context.Context, b batch, failed bool) error {
	var wait bool
	if failed {
		now, err := m.now(ctx)
		if err != nil {
			return err
		}
		wait = now < b.Until
	}
	pipe := m.redis.Pipeline()
	if !wait {
		pipe.ZRem(ctx, m.key(b.Job, b.Key), b.IDs)
	}
	pipe.ZRem(ctx, m.batchesKey(b.Job, b.Key), b.Mark)
	_, err := pipe.Exec(ctx)
	return err
}
