package tasks

import (
	"context"
	"crypto/rand"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"rondo/service"
)

// markLife is how long a mark lasts without renewal, and so how soon the work of a killed process is queued again.
const markLife = 8 * time.Second

// batchMark starts the mark that stands for a whole batch. No record id starts with it.
const batchMark = "#"

// batch is the payload of one task: some due records of one lane.
type batch struct {
	Job  service.Job `json:"job"`
	Key  string      `json:"key"`
	IDs  []string    `json:"ids"`
	Mark string      `json:"mark"`
	// Until is when the batch's marks lapse if no worker has begun it, in milliseconds of Redis time.
	Until int64 `json:"until"`
}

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

// now is Redis's time, which every process shares.
func (m marks) now(ctx context.Context) (int64, error) {
	now, err := m.redis.Time(ctx).Result()
	return now.UnixMilli(), err
}

// current returns a lane's marked records, and the number of batches that they are in.
func (m marks) current(ctx context.Context, lane service.Lane, now int64) (ids map[string]bool, batches int, err error) {
	key := m.key(lane.Job, lane.Key)
	pipe := m.redis.Pipeline()
	pipe.ZRemRangeByScore(ctx, key, "-inf", strconv.FormatInt(now, 10))
	members := pipe.ZRange(ctx, key, 0, -1)
	_, err = pipe.Exec(ctx)
	ids = map[string]bool{}
	for _, member := range members.Val() {
		if strings.HasPrefix(member, batchMark) {
			batches++
		} else {
			ids[member] = true
		}
	}
	return ids, batches, err
}

// take marks the records that no other sweep has taken, and returns them as a batch.
func (m marks) take(ctx context.Context, lane service.Lane, ids []string, now int64) (batch, error) {
	b := batch{Job: lane.Job, Key: lane.Key, IDs: ids, Mark: batchMark + rand.Text(), Until: now + markLife.Milliseconds()}
	key := m.key(b.Job, b.Key)
	// With one command, two sweeps that race for a batch do not split it between them.
	added, err := m.redis.ZAddNX(ctx, key, b.marks(b.Until)...).Result()
	switch {
	case err != nil || int(added) == len(ids)+1:
		return b, err
	case added == 1:
		return batch{}, m.redis.ZRem(ctx, key, b.Mark).Err()
	}
	// Those that another sweep has are told by their time. If that is the same too, some work is only done twice.
	until := strconv.FormatInt(b.Until, 10)
	own, err := m.redis.Do(ctx, "ZRANGEBYSCORE", key, until, until).StringSlice()
	b.IDs = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !slices.Contains(own, id) })
	return b, err
}

// marks returns the batch's own mark and those of its records.
func (b batch) marks(until int64) []redis.Z {
	members := []redis.Z{{Score: float64(until), Member: b.Mark}}
	for _, id := range b.IDs {
		members = append(members, redis.Z{Score: float64(until), Member: id})
	}
	return members
}

// renew makes a batch's marks last another markLife.
func (m marks) renew(ctx context.Context, b batch, now int64) error {
	return m.redis.ZAdd(ctx, m.key(b.Job, b.Key), b.marks(now+markLife.Milliseconds())...).Err()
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
	members := []any{b.Mark}
	for _, id := range b.IDs {
		if !wait {
			members = append(members, id)
		}
	}
	return m.redis.ZRem(ctx, m.key(b.Job, b.Key), members...).Err()
}
