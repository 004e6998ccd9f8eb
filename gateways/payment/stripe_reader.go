package payment

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/stripe/stripe-go/v85"
	"golang.org/x/sync/errgroup"
	"golang.org/x/time/rate"

	"rondo/resources"
)

const (
	stripePage = 100
	// A read is tried readTries times. The wait before the next try doubles from firstRest, unless Stripe names one.
	readTries              = 6
	firstRest, longestRest = 250 * time.Millisecond, time.Minute
)

// StripeReader reads an account for an import, within the gateway's limits. It sends nothing but GET.
type StripeReader struct {
	account account
	backend stripe.Backend
	pace    *rate.Limiter
	now     func() time.Time
}

// ReadStripe returns a reader of a gateway's account.
func (c *Client) ReadStripe(gateway *resources.StripeGateway) *StripeReader {
	return &StripeReader{account{gateway: gateway}, stripeBackend(c.http, gateway), rate.NewLimiter(rate.Limit(gateway.PerSecond), 1), c.now}
}

// refusedRead is an answer that asking again would not change.
type refusedRead struct {
	status int
	why    string
}

func (e refusedRead) Error() string { return e.why }

func wasRefused(err error, status int) bool {
	refusal, ok := errors.AsType[refusedRead](err)
	return ok && refusal.status == status
}

func (r *StripeReader) get(ctx context.Context, path string, query url.Values) (json.RawMessage, error) {
	params := r.account.params("")
	params.Context, params.Extra = ctx, &stripe.ExtraValues{Values: query}
	for try := 1; ; try++ {
		if err := r.pace.Wait(ctx); err != nil {
			return nil, err
		}
		var answer stripe.APIResource
		err := r.backend.Call(http.MethodGet, path, r.account.gateway.Login, &params, &answer)
		if err == nil {
			return answer.LastResponse.RawJSON, nil
		}
		why, wait := tidy(r.account.noAnswer(err)).Message, firstRest<<(try-1)
		if refusal, ok := errors.AsType[*stripe.Error](err); ok {
			if status := refusal.HTTPStatusCode; status < http.StatusInternalServerError && status != http.StatusTooManyRequests {
				return nil, refusedRead{status, why}
			}
			if refusal.LastResponse != nil {
				wait = max(wait, rest(0, refusal.LastResponse.Header, r.now()))
			}
		}
		if try == readTries {
			return nil, errors.New(why)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(min(wait, longestRest)):
		}
	}
}

// listed is an object of a list.
type listed struct {
	id  string
	raw json.RawMessage
}

// pages yields a list, 100 objects at a time. Its expansions are those of one object.
func (r *StripeReader) pages(ctx context.Context, path string, filter url.Values, expand []string) iter.Seq2[[]listed, error] {
	return func(yield func([]listed, error) bool) {
		query := expanding("data.", expand)
		query.Set("limit", fmt.Sprint(stripePage))
		for name, values := range filter {
			query[name] = values
		}
		for more := true; more; {
			var page []listed
			raw, err := r.get(ctx, path, query)
			if err == nil {
				page, more, err = readPage(raw, query.Get("starting_after"))
			}
			if !yield(page, err) || err != nil {
				return
			}
			if more {
				query.Set("starting_after", page[len(page)-1].id)
			}
		}
	}
}

var errUnreadable = errors.New("the answer from Stripe could not be read")

func readPage(raw json.RawMessage, after string) (page []listed, more bool, err error) {
	var list struct {
		Data    []json.RawMessage
		HasMore bool `json:"has_more"`
	}
	if json.Unmarshal(raw, &list) != nil {
		return nil, false, errUnreadable
	}
	for _, object := range list.Data {
		var head struct{ ID string }
		if json.Unmarshal(object, &head) != nil || head.ID == "" || head.ID == after {
			return nil, false, errUnreadable
		}
		page = append(page, listed{head.ID, object})
	}
	if list.HasMore && len(page) == 0 {
		return nil, false, errUnreadable
	}
	return page, list.HasMore, nil
}

func expanding(prefix string, links []string) url.Values {
	query := url.Values{}
	for i, link := range links {
		query.Set(fmt.Sprintf("expand[%d]", i), prefix+link)
	}
	return query
}

// collection is one type of Stripe's objects. It has a filter if all of them can be listed.
type collection struct {
	path   string
	filter url.Values
	expand []string
}

// gather passes on each of some objects that the account has, one at a time, and reports each that is settled.
// It goes through the list of all for as long as that is fewer requests than asking for each.
func (r *StripeReader) gather(ctx context.Context, from collection, ids []string, take func(json.RawMessage) error, progress func(int)) error {
	wanted := make(map[string]bool, len(ids))
	for _, id := range ids {
		wanted[id] = true
	}
	progress(len(ids) - len(wanted))
	if from.filter != nil && len(wanted) > stripePage {
		if err := r.gatherFromList(ctx, from, wanted, take, progress); err != nil {
			return err
		}
	}
	var turn sync.Mutex
	calls, ctx := errgroup.WithContext(ctx)
	calls.SetLimit(int(r.account.gateway.AtOnce))
	for id := range wanted {
		calls.Go(func() error {
			raw, err := r.get(ctx, from.path+"/"+url.PathEscape(id), expanding("", from.expand))
			turn.Lock()
			defer turn.Unlock()
			progress(1)
			switch {
			case wasRefused(err, http.StatusNotFound):
				return nil
			case err != nil:
				return err
			}
			return take(raw)
		})
	}
	return calls.Wait()
}

// gatherFromList leaves in wanted what has still to be asked for.
func (r *StripeReader) gatherFromList(ctx context.Context, from collection, wanted map[string]bool, take func(json.RawMessage) error, progress func(int)) error {
	requests := 0
	for page, err := range r.pages(ctx, from.path, from.filter, from.expand) {
		if wasRefused(err, http.StatusNotFound) {
			break
		} else if err != nil {
			return err
		}
		for _, object := range page {
			if !wanted[object.id] {
				continue
			}
			delete(wanted, object.id)
			progress(1)
			if err := take(object.raw); err != nil {
				return err
			}
		}
		requests++
		if requests >= len(wanted) {
			return nil
		}
	}
	progress(len(wanted))
	clear(wanted)
	return nil
}
