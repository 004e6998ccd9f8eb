package change

import (
	"encoding/json"
	"errors"
	"math"
	"strings"

	"golang.org/x/sync/semaphore"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/nocopy"
	"rondo/store"
)

// These bound the bytes of the deliveries in one commit.
const (
	// A batch that has more is halved.
	maxBatchBytes = 4 << 20
	// Any other commit that has more gives each delivery an even share, and a body over its share goes without its includes.
	maxCommitBytes = 16 << 20
	// A subject that is over its share of this even so goes without its attributes.
	maxSubjectBytes = 32 << 20
	// smallBody is the least that a share can be.
	smallBody = 32 << 10
	// deliveryOverhead is about what a delivery takes beside its body.
	deliveryOverhead = 1 << 10
)

// errTooMuch has a batch halved.
var errTooMuch = errors.New("the deliveries are too large for one commit")

// Sending is an event that is to go to a webhook.
type Sending struct {
	Notice
	Hook *resources.Webhook
}

// bodyLimits are the most bytes of a body with its includes, and without.
type bodyLimits struct{ whole, subject int }

// Deliver adds a delivery for each sending, with its subject as it is now. No size makes it fail,
// except in a batch that can be halved.
func (c *Change) Deliver(sendings []Sending) error {
	if len(sendings) == 0 {
		return nil
	}
	most := maxCommitBytes
	if c.divisible {
		most = maxBatchBytes
	}
	if !c.preloadIncludes(sendings) && c.divisible {
		return errTooMuch
	}
	bodies, err := c.bodies(sendings, bodyLimits{resources.MaxBody, resources.MaxBody}, most)
	if errors.Is(err, errTooMuch) && !c.divisible {
		share := func(bytes int) int { return min(max(bytes/len(sendings), smallBody), resources.MaxBody) }
		bodies, err = c.bodies(sendings, bodyLimits{share(maxCommitBytes), share(maxSubjectBytes)}, math.MaxInt)
	}
	for i, body := range bodies {
		c.Insert(resources.NewDelivery(sendings[i].Hook, sendings[i].Event, body))
		c.deliveryBytes += len(body) + deliveryOverhead
	}
	c.Wake()
	return err
}

// preloadIncludes reports false if some were too large to read together.
func (c *Change) preloadIncludes(sendings []Sending) bool {
	subjects := map[*resources.Webhook][]schema.Record{}
	var hooks []*resources.Webhook
	for _, s := range sendings {
		if subjects[s.Hook] == nil {
			hooks = append(hooks, s.Hook)
		}
		subjects[s.Hook] = append(subjects[s.Hook], s.Subject)
	}
	for _, hook := range hooks {
		if !c.PreloadIfSmall(subjects[hook], hook.IncludeResources...) {
			return false
		}
	}
	return true
}

// bodies stops with errTooMuch once they take more than most bytes. It renders a subject
// once for each set of includes, however many events and webhooks there are.
func (c *Change) bodies(sendings []Sending, limits bodyLimits, most int) ([]string, error) {
	type view struct {
		subject  schema.Record
		includes string
	}
	rendered := map[view]string{}
	bodies := make([]string, len(sendings))
	for i, s := range sendings {
		v := view{s.Subject, strings.Join(s.Hook.IncludeResources, ",")}
		if rendered[v] == "" {
			body, err := c.body(s.Subject, s.Hook.IncludeResources, limits)
			if err != nil {
				return nil, err
			}
			rendered[v] = nocopy.Text(body)
		}
		bodies[i] = rendered[v]
		most -= len(bodies[i]) + deliveryOverhead
		if most < 0 {
			return nil, errTooMuch
		}
	}
	return bodies, nil
}

// body returns as much of a subject's document as the limits allow. Its meta says what is left out.
func (c *Change) body(subject schema.Record, include []string, limits bodyLimits) ([]byte, error) {
	body, err := c.DocumentWithin(limits.whole, subject, include, schema.Reader)
	if !errors.Is(err, ErrTooLarge) {
		return body, err
	}
	meta := Omitting(include, limits.whole)
	body, err = c.DocumentWithin(limits.subject, subject, nil, schema.Reader)
	if errors.Is(err, ErrTooLarge) {
		meta["attributes_omitted"] = true
		head := subject.Head()
		body, err = json.Marshal(map[string]any{"data": map[string]any{"type": subject.Kind().Type, "id": head.ID, "meta": map[string]any{"version": head.Version}}})
	} else if len(include) == 0 {
		return body, err
	}
	if err != nil {
		return nil, err
	}
	return WithMeta(body, meta)
}

// committing has the commits of a process take turns once their deliveries are large, as a store may copy every body to write it.
var committing = semaphore.NewWeighted(maxCommitBytes / 2)

// awaitTurn waits until the change's deliveries may be written. Call done after the commit.
func (c *Change) awaitTurn() (done func(), err error) {
	if c.deliveryBytes < smallRead {
		return func() {}, nil
	}
	weight := int64(min(c.deliveryBytes, maxCommitBytes/2))
	if err := committing.Acquire(c.Context(), weight); err != nil {
		return func() {}, err
	}
	return func() { committing.Release(weight) }, nil
}

// BatchSize returns how many records to put in a commit that cannot be halved: the usual number, or fewer if many webhooks multiply their events.
func (c *Change) BatchSize(usual int) int {
	const few = 4
	hooks := c.Query(store.Query{Kind: resources.Webhooks, Where: store.Null{Field: "disabled_at"}})
	return max(usual*few/max(len(hooks), few), 1)
}
