package handlers

import (
	"encoding/json"
	"net/http"
	"strconv"

	"rondo/handlers/graphql"
	"rondo/resources/problem"
)

type graphQLAnswer struct {
	Data   json.RawMessage `json:"data,omitempty"`
	Errors []graphQLError  `json:"errors,omitempty"`
}

type graphQLError struct {
	Message    string `json:"message"`
	Locations  any    `json:"locations,omitempty"`
	Path       []any  `json:"path,omitempty"`
	Extensions struct {
		Code   problem.Code `json:"code"`
		Status string       `json:"status"`
		Field  string       `json:"field,omitempty"`
	} `json:"extensions"`
}

func (s *server) graphQL(r *http.Request) (reply, error) {
	who, err := s.admit(r)
	if err != nil {
		return reply{}, err
	}
	request, err := readGraphQL(r)
	if err != nil {
		return reply{}, err
	}
	request.Who, request.URL = who, s.site(r).URL
	result, err := graphql.Answer(r.Context(), s.Service, request)
	if err != nil {
		return reply{}, err
	}
	return plainJSON(graphQLAnswer{result.Data, graphQLErrors(result.Errors)})
}

func readGraphQL(r *http.Request) (request graphql.Request, err error) {
	if media := r.Header.Get("Content-Type"); media != "" && !isJSON(media) {
		return request, problem.New(problem.UnsupportedMedia, "the Content-Type must be application/json, not %q", problem.Clip(media))
	}
	body, err := readBody(r)
	if err != nil {
		return request, err
	}
	members, err := parseObject(body)
	if err != nil {
		return request, err
	}
	request.Query, request.OperationName, request.Key = members.text("query"), members.text("operationName"), r.Header.Get("Idempotency-Key")
	switch {
	case request.Query == "":
		err = problem.New(problem.BadRequest, `the body needs a query, such as {"query":"{ subscriptions { totalCount } }"}`)
	case !isNull(members["variables"]) && json.Unmarshal(members["variables"], &request.Variables) != nil:
		err = problem.New(problem.BadRequest, "variables must be an object")
	case len(request.Key) > maxKeyLength:
		err = errLongKey()
	}
	return request, err
}

func graphQLErrors(failures []graphql.Error) (all []graphQLError) {
	for _, failure := range failures {
		e := graphQLError{Message: failure.Error(), Path: failure.Path}
		if failure.Locations != nil {
			e.Locations = failure.Locations
		}
		e.Extensions.Code, e.Extensions.Status, e.Extensions.Field = failure.Code, strconv.Itoa(statusOf(failure.Problem)), failure.Field
		all = append(all, e)
	}
	return all
}

// inGraphQL gives the refusal of a whole request the form that a GraphQL client reads. It keeps its status.
func inGraphQL(answer reply) reply {
	if answer.problems == nil {
		return answer
	}
	var failures []graphql.Error
	for _, p := range answer.problems {
		failures = append(failures, graphql.Error{Problem: p})
	}
	answer.body, _ = json.Marshal(graphQLAnswer{Errors: graphQLErrors(failures)}) // It holds only strings.
	return answer.with("Content-Type", "application/json")
}
