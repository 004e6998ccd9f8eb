package hooks

import (
	"context"
	"sync"

	"rondo/gateways/hook"
	"rondo/service/access"
	"rondo/service/internal/change"
)

// requestRounds allows for a draft that is edited while its hook is asked. In a batch, such a record just stays due.
const requestRounds, batchRounds = 3, 1

// Asker commits the use cases whose rules may have questions.
type Asker struct {
	Shop   *change.Shop
	Client *hook.Client
}

// Commit is Shop.Commit, with the questions asked on the way. Its context has to come from Begin.
func (a Asker) Commit(ctx context.Context, who access.Caller, useCase func(*change.Change) error) error {
	return a.converse(ctx, requestRounds, func() error {
		return a.Shop.Commit(ctx, who, func(c *change.Change) error { return unlessAsking(c, useCase(c)) })
	})
}

// InBatch is Shop.InBatch, with all the questions of the batch asked at once.
func (a Asker) InBatch(ctx context.Context, ids []string, work func(*change.Change, []string) error) error {
	ctx = Begin(ctx)
	return a.converse(ctx, batchRounds, func() error {
		return a.Shop.InBatch(ctx, ids, func(c *change.Change, ids []string) error { return unlessAsking(c, work(c, ids)) })
	})
}

func unlessAsking(c *change.Change, err error) error {
	if Asking(c) {
		return change.ErrThrownAway
	}
	return err
}

func (a Asker) converse(ctx context.Context, rounds int, try func() error) error {
	talk := conversationOf(ctx)
	defer func() { talk.rounds, talk.open = 0, nil }()
	for talk.rounds = rounds; ; talk.rounds-- {
		err := try()
		if len(talk.open) == 0 {
			return err
		}
		a.askAll(ctx, talk)
		if ctx.Err() != nil {
			return ctx.Err() // A call that was given up says nothing of the hook.
		}
	}
}

func (a Asker) askAll(ctx context.Context, talk *conversation) {
	if talk.replies == nil {
		talk.replies = map[string]*Reply{}
	}
	var calls sync.WaitGroup
	turns := map[string]chan struct{}{} // By URL. A lane's batch fits its limit, but a bulk change need not.
	for digest, question := range talk.open {
		if turns[question.URL] == nil {
			turns[question.URL] = make(chan struct{}, question.AtOnce)
		}
		turn := turns[question.URL]
		reply := &Reply{Question: question}
		talk.replies[digest] = reply
		calls.Go(func() {
			turn <- struct{}{}
			defer func() { <-turn }()
			a.ask(ctx, reply)
		})
	}
	talk.open = nil
	calls.Wait()
}

func (a Asker) ask(ctx context.Context, reply *Reply) {
	began, outcome := a.Shop.DB.RealTime(), "answered"
	if reply.ForUsage {
		reply.Usage, reply.Failure = a.Client.AskUsage(ctx, reply.Message)
	} else {
		reply.HookAnswer, reply.Failure = a.Client.Ask(ctx, reply.Message)
	}
	reply.Body = nil
	if reply.Failure != nil {
		outcome = "failed"
	}
	a.Shop.Metrics.Hooks.WithLabelValues(reply.Topic, outcome).Observe(a.Shop.DB.RealTime().Sub(began).Seconds())
}
