package handlers

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"rondo/handlers/document"
	"rondo/handlers/listing"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/filter"
	"rondo/service/graph"
	"rondo/service/memory"
	"rondo/store"
)

const maxIncludes = 50

// queryRatio is how much more memory than its text a filter can take, when it lists short values for several attributes.
const queryRatio = 100

// query is the parameters of a call, checked against the kinds that it answers with.
type query struct {
	values  url.Values
	include graph.Include
	filters store.And
	sort    []store.Order
	page    page
	// summed is the attribute that a list gives the total of, if any.
	summed string
}

// query reads the parameters. Only a list takes filters, a sort and a page.
func (c *call) query(kinds []*schema.Kind, isList bool) (*query, error) {
	if err := memory.Of(c.Context()).Hold(c.Context(), queryRatio*len(c.URL.RawQuery)); err != nil {
		return nil, err
	}
	values, err := url.ParseQuery(c.URL.RawQuery)
	if err != nil {
		return nil, problem.New(problem.BadRequest, "the query string is broken; percent-encode any %% or ; in a value")
	}
	q := &query{values: values, page: page{number: 1, size: defaultPageSize}, summed: kinds[0].Summed}
	c.writer.Fields = map[string][]string{}
	var problems problem.List
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if refusal := c.parameter(q, kinds, name, isList); refusal != nil {
			problems.Add(refusal.In(problem.Clip(name)))
		}
		if len(problems) == maxProblems {
			break
		}
	}
	if q.sort == nil && kinds[0].DerivedIDs {
		q.sort = []store.Order{{Field: "created_at"}}
		q.filters = append(q.filters, store.Null{Field: "created_at", Not: true}) // So that its index serves the sort.
	}
	if len(problems) == 0 && isList {
		problems.Add(q.page.resolve(kinds[0], q.sort, values))
	}
	return q, problems.Err()
}

func (c *call) parameter(q *query, kinds []*schema.Kind, name string, isList bool) *problem.Problem {
	list := commaList(q.values[name])
	if typ, ok := between(name, "fields[", "]"); ok {
		return c.sparse(typ, list)
	}
	predicate, isFilter := between(name, "filter[q][", "]")
	switch {
	case name == "include":
		return c.include(q, kinds, list)
	case !isList:
		return problem.New(problem.ParamNotAllowed, "%q is not a parameter of this route, which takes include and fields[type]", problem.Clip(name))
	case isFilter:
		return c.filter(q, kinds[0], predicate, q.values[name])
	case strings.HasPrefix(name, "filter"):
		return problem.New(problem.FilterNotAllowed, "%q is not a filter; write filter[q][<attribute>_<predicate>]", problem.Clip(name))
	case name == "sort":
		sort, refusal := listing.Sort(c.who.Role, kinds[0], list)
		q.sort = sort
		return refusal
	case strings.HasPrefix(name, "page"):
		return q.page.set(name, q.values.Get(name))
	default:
		return problem.New(problem.ParamNotAllowed, "%q is not a parameter%s", problem.Clip(name),
			problem.Hint(name, []string{"include", "sort", "page[number]", "page[size]", "page[after]", "fields[type]", "filter[q][…]"}))
	}
}

func between(text, prefix, suffix string) (string, bool) {
	inner, starts := strings.CutPrefix(text, prefix)
	inner, ends := strings.CutSuffix(inner, suffix)
	return inner, starts && ends
}

func commaList(values []string) []string {
	return strings.FieldsFunc(strings.Join(values, ","), func(r rune) bool { return r == ',' || r == ' ' })
}

func (c *call) include(q *query, kinds []*schema.Kind, paths []string) *problem.Problem {
	if len(paths) > maxIncludes {
		return problem.New(problem.InvalidInclude, "a request can include at most %d paths", maxIncludes)
	}
	for _, path := range paths {
		followed, refusal := graph.Resolve(kinds, path)
		if refusal != nil {
			return refusal
		}
		if err := c.who.MayInclude(followed); err != nil {
			return problem.Of(err)[0]
		}
	}
	q.include = graph.NewInclude(paths)
	return nil
}

func (c *call) filter(q *query, kind *schema.Kind, name string, values []string) *problem.Problem {
	for _, value := range values {
		if len(q.filters) == filter.Max {
			return problem.New(problem.FilterNotAllowed, "a request can have at most %d filters", filter.Max)
		}
		cond, refusal := filter.Parse(c.who, kind, name, value)
		if refusal != nil {
			return refusal
		}
		q.filters = append(q.filters, cond)
	}
	return nil
}

// named is every kind that a request can name.
var named = slices.Concat(resources.Served, resources.Absent, schema.Catalog{resources.Organizations})

func (c *call) sparse(typ string, names []string) *problem.Problem {
	if typ == "organization" && c.kind == resources.Organizations {
		return nil // The hosted cart spells it so, and then reads fields that it has not named.
	}
	kind := named.Kind(typ)
	if kind == nil {
		return problem.New(problem.InvalidField, "%q is not a type%s", problem.Clip(typ), problem.Hint(typ, named.Types()))
	}
	valid := append(relationshipNames(kind), "id", "type")
	for _, attribute := range document.Attributes(kind) {
		if attribute.Readers.Has(c.who.Role) {
			valid = append(valid, attribute.Name)
		}
	}
	for _, name := range names {
		if !slices.Contains(valid, name) {
			return problem.New(problem.InvalidField, "%q is not a field of %s%s", problem.Clip(name), typ, problem.Hint(name, valid))
		}
	}
	c.writer.Fields[typ] = names
	return nil
}

func relationshipNames(kind *schema.Kind) (names []string) {
	for _, r := range kind.Followable() {
		names = append(names, r.Name)
	}
	return names
}
