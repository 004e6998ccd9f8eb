package handlers

import (
	"encoding/json"
	"net/http"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

const maxKeyLength = 255

func errLongKey() error {
	return problem.New(problem.BadRequest, "the Idempotency-Key is longer than %d bytes", maxKeyLength)
}

func (s *server) save(c *call) (reply, error) {
	return s.write(c, func(edit service.Edit) (schema.Record, error) { return s.Service.Save(c.Context(), c.who, edit) })
}

func (s *server) getClock(c *call) (reply, error) {
	clock, err := s.Service.Clock(c.Context(), c.who)
	if err != nil {
		return reply{}, err
	}
	return s.one(c, nil, clock)
}

func (s *server) setClock(c *call) (reply, error) {
	if _, err := s.Service.Clock(c.Context(), c.who); err != nil {
		return reply{}, err
	}
	c.id = resources.ClockID
	return s.write(c, func(edit service.Edit) (schema.Record, error) { return s.Service.SetClock(c.Context(), c.who, edit) })
}

// write reads a POST or a PATCH, and has it done once for each Idempotency-Key.
// A request that cannot be read does not use up its key.
func (s *server) write(c *call, do func(service.Edit) (schema.Record, error)) (reply, error) {
	body, err := c.body()
	if err != nil {
		return reply{}, err
	}
	q, err := c.query([]*schema.Kind{c.kind}, false)
	if err != nil {
		return reply{}, err
	}
	edit, err := decode(c.kind, c.id, body)
	if err != nil {
		return reply{}, err
	}
	status := http.StatusOK
	if edit.Creates() {
		status = http.StatusCreated
	}
	answer := func(record schema.Record, err error) (service.Answer, error) {
		var r reply
		if err == nil {
			r, err = s.written(c, status, q.include, record)
		}
		if problems := problem.Of(err); problems == nil || statusOf(problems[0]) < http.StatusInternalServerError {
			r, err = c.settle(r, err)
		}
		return service.Answer{Status: r.status, Body: r.body}, err
	}

	var first service.Answer
	switch key := c.Header.Get("Idempotency-Key"); {
	case key == "":
		first, err = answer(do(edit))
	case len(key) > maxKeyLength:
		err = errLongKey()
	default:
		edit.Key = service.NewKey(c.who, key, c.Method, c.URL.Path, q.values.Encode(), canonical(body))
		first, err = s.Service.Once(c.Context(), edit.Key, service.Request{
			Do:   func() (service.Answer, error) { return answer(do(edit)) },
			Redo: func(id string) (service.Answer, error) { return answer(s.Service.Resave(c.Context(), edit, id)) },
		})
	}
	return located(reply{status: first.Status, body: first.Body}), err
}

// canonical returns a body with its keys sorted and its spacing gone, which do not make a request another one.
func canonical(body json.RawMessage) string {
	var members object
	if json.Unmarshal(body, &members) != nil || members == nil {
		return string(body)
	}
	for name, member := range members {
		members[name] = json.RawMessage(canonical(member))
	}
	text, _ := json.Marshal(members) // Its members are JSON already.
	return string(text)
}

// located adds the Location of a new record, if it can be read there. It reads the body, which is all that a repeat has.
func located(r reply) reply {
	var created struct {
		Data struct {
			Type  string
			Links struct{ Self string }
		}
	}
	if r.status != http.StatusCreated || json.Unmarshal(r.body, &created) != nil {
		return r
	}
	if kind := resources.Catalog.Kind(created.Data.Type); kind != nil && kind.Ops&schema.Read == 0 {
		return r
	}
	return r.with("Location", created.Data.Links.Self)
}
