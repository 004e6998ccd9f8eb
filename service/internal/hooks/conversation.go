// Package hooks owns asking a model's before_run_url and before_subscribe_url, and a plan's usage_url. A rule cannot wait on a call, so
// it only looks for the reply, and leaves its question if there is none. The use case is then thrown
// away, the questions are asked outside any transaction, and the use case runs again with the replies in hand.
package hooks

import (
	"context"

	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/service/internal/change"
)

// Question is one call to a hook.
type Question struct {
	// Message has the idempotency key as its id.
	webhook.Message
	// AtOnce is the most calls that its model allows together.
	AtOnce int64
	// ForUsage is true if it goes to a usage_url.
	ForUsage bool
	// Draft is the order that a run's hook is shown, and Lines are its lines.
	Draft *resources.Order
	Lines []*resources.LineItem
}

// Reply is a question with what came of it.
type Reply struct {
	Question
	resources.HookAnswer
	// Usage is the answer of a usage_url.
	Usage int64
	// Failure is why there is no answer to go by.
	Failure error
}

// conversation is the questions of one request or batch, by the digest of what each is about. It travels in the context.
type conversation struct {
	replies map[string]*Reply
	// open are the questions that have not been asked.
	open map[string]Question
	// rounds is how often more the use case may be thrown away to ask some.
	rounds int
	// dry is true if no hook is called, and each counts as having changed nothing.
	dry bool
}

type conversationKey struct{}

// Begin returns a context under which each question is asked only once.
func Begin(ctx context.Context) context.Context {
	return context.WithValue(ctx, conversationKey{}, &conversation{})
}

// Dry returns a context for a dry run.
func Dry(ctx context.Context) context.Context {
	return context.WithValue(ctx, conversationKey{}, &conversation{dry: true})
}

func conversationOf(ctx context.Context) *conversation {
	if talk, ok := ctx.Value(conversationKey{}).(*conversation); ok {
		return talk
	}
	return &conversation{}
}

// ReplyTo returns the reply about a draft, or nil if the hook has not been asked.
func ReplyTo(c *change.Change, digest string) *Reply {
	talk := conversationOf(c.Context())
	if talk.dry {
		return &Reply{}
	}
	return talk.replies[digest]
}

// Ask leaves a question about a draft, if someone is there to ask it. The rule then goes on as if the hook were still to answer.
func Ask(c *change.Change, digest string, question func() Question) {
	talk := conversationOf(c.Context())
	if _, left := talk.open[digest]; left || !MayAsk(c) {
		return
	}
	if talk.open == nil {
		talk.open = map[string]Question{}
	}
	talk.open[digest] = question()
}

// MayAsk reports whether a question that is left now would be asked.
func MayAsk(c *change.Change) bool { return conversationOf(c.Context()).rounds > 0 }

// Asking reports whether the change will be thrown away, for the questions that have been left.
func Asking(c *change.Change) bool { return len(conversationOf(c.Context()).open) > 0 }

// Message returns a call to one of a model's hooks.
func Message(c *change.Change, model *resources.SubscriptionModel, url, topic, key string, body []byte) webhook.Message {
	return webhook.Message{URL: url, Secret: model.SharedSecret, PreviousSecret: model.Overlapping(c.RealTime()), ID: key, Topic: topic, Body: body}
}
