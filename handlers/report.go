package handlers

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/google/jsonapi"

	"rondo/handlers/document"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/graph"
)

// onlyNumber reads the one parameter that a report takes. With no name it takes none.
func (c *call) onlyNumber(name string, usual, most int) (int, error) {
	values := c.URL.Query()
	for _, given := range slices.Sorted(maps.Keys(values)) {
		if given != name {
			return 0, problem.New(problem.ParamNotAllowed, "%q is not a parameter of this route, which takes %s", problem.Clip(given), cmp.Or(name, "none")).In(problem.Clip(given))
		}
	}
	if !values.Has(name) {
		return usual, nil
	}
	n, err := strconv.Atoi(values.Get(name))
	if err != nil || n < 1 || n > most {
		code := problem.BadRequest
		if name == "page[size]" {
			code = problem.InvalidPage
		}
		return 0, problem.New(code, "%s must be a whole number from 1 to %d, not %q", name, most, problem.Clip(values.Get(name))).In(name)
	}
	return n, nil
}

func (s *server) upcomingRuns(c *call) (reply, error) {
	size, err := c.onlyNumber("page[size]", defaultPageSize, maxPageSize)
	if err != nil {
		return reply{}, err
	}
	runs, err := s.Service.UpcomingRuns(c.Context(), c.who, c.id, size)
	if err != nil {
		return reply{}, err
	}
	return wholeList(c, runs)
}

func (s *server) paymentOptions(c *call) (reply, error) {
	if _, err := c.onlyNumber("", 0, 0); err != nil {
		return reply{}, err
	}
	options, err := s.Service.PaymentOptions(c.Context(), c.who, c.id)
	if err != nil {
		return reply{}, err
	}
	return wholeList(c, options)
}

// wholeList answers with records that are worked out for the request, and have no further page.
func wholeList[R schema.Record](c *call, records []R) (reply, error) {
	g := &graph.Graph{}
	for _, record := range records {
		g.Primary = append(g.Primary, record)
	}
	return c.document(g, document.Frame{Many: true, Links: &jsonapi.Links{"first": c.writer.Site.URL + c.URL.RequestURI()}})
}

func (s *server) forecast(c *call) (reply, error) {
	days, err := c.onlyNumber("days", 90, service.MaxForecastDays)
	if err != nil {
		return reply{}, err
	}
	forecast, err := s.Service.Forecast(c.Context(), c.who, days)
	if err != nil {
		return reply{}, err
	}
	return s.one(c, nil, forecast)
}

func (s *server) statistics(c *call) (reply, error) {
	if _, err := c.onlyNumber("", 0, 0); err != nil {
		return reply{}, err
	}
	figures, err := s.Service.Statistics(c.Context(), c.who)
	if err != nil {
		return reply{}, err
	}
	return s.one(c, nil, figures)
}

func (s *server) organization(c *call) (reply, error) {
	if _, err := c.query([]*schema.Kind{c.kind}, false); err != nil {
		return reply{}, err
	}
	organization, err := s.Service.OrganizationIn(c.Context(), c.who.MarketID)
	if err != nil {
		return reply{}, err
	}
	return s.one(c, nil, organization)
}
