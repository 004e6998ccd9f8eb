package handlers

import (
	"maps"
	"net/url"
	"strconv"

	"github.com/google/jsonapi"

	"rondo/handlers/listing"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

const (
	defaultPageSize = 10
	maxPageSize     = listing.MaxPageSize
	maxPageNumber   = 10_000_000
)

// page is a numbered page, or with walks set, the one after a cursor.
type page struct {
	number, size int
	walks        bool
	after        store.Cond
}

func (p *page) set(name, value string) *problem.Problem {
	target, most := &p.number, maxPageNumber
	switch name {
	case "page[after]":
		p.walks = true
		return nil
	case "page[size]":
		target, most = &p.size, maxPageSize
	case "page[number]":
	default:
		return problem.New(problem.InvalidPage, "%q is not a parameter%s", problem.Clip(name),
			problem.Hint(name, []string{"page[number]", "page[size]", "page[after]"}))
	}
	n, err := strconv.Atoi(value)
	if err != nil || n < 1 || n > most {
		return problem.New(problem.InvalidPage, "%s must be a whole number from 1 to %d, not %q", name, most, problem.Clip(value))
	}
	*target = n
	return nil
}

// resolve reads the cursor.
func (p *page) resolve(kind *schema.Kind, sort []store.Order, values url.Values) *problem.Problem {
	const name = "page[after]"
	if p.walks && values.Has("page[number]") {
		return problem.New(problem.InvalidPage, "page[after] and page[number] cannot be used together").In(name)
	}
	if values.Get(name) == "" {
		return nil
	}
	after, ok := listing.After(kind, sort, values.Get(name))
	if !ok {
		return problem.New(problem.InvalidPage, "page[after] must be empty, or come from links.next of a list with the same sort").In(name)
	}
	p.after = after
	return nil
}

// listing asks for one more record than a walk shows, to learn whether there is a next page.
func (q *query) listing(kind *schema.Kind) service.Listing {
	l := service.Listing{Query: store.Query{Kind: kind, Where: q.filters, Sort: q.sort, Limit: q.page.size}}
	if q.page.walks {
		l.After, l.Limit = q.page.after, l.Limit+1
	} else {
		l.Offset, l.Count = (q.page.number-1)*q.page.size, true
	}
	return l
}

// paginate returns the records to show, with the list's links and meta.
func (q *query) paginate(path string, records []schema.Record, count int64) ([]schema.Record, *jsonapi.Links, *jsonapi.Meta) {
	link := func(name, value string) string {
		values := maps.Clone(q.values)
		values.Set(name, value)
		values.Set("page[size]", strconv.Itoa(q.page.size))
		return path + "?" + values.Encode()
	}
	if q.page.walks {
		links := jsonapi.Links{"first": link("page[after]", "")}
		if len(records) > q.page.size {
			records = records[:q.page.size]
			links["next"] = link("page[after]", listing.Cursor(records[len(records)-1], q.sort))
		}
		return records, &links, nil
	}
	pages := int((count + int64(q.page.size) - 1) / int64(q.page.size))
	numbered := func(n int) string { return link("page[number]", strconv.Itoa(max(n, 1))) }
	links := jsonapi.Links{"first": numbered(1), "last": numbered(pages)}
	if q.page.number > 1 {
		links["prev"] = numbered(min(q.page.number-1, pages))
	}
	if q.page.number < pages {
		links["next"] = numbered(q.page.number + 1)
	}
	return records, &links, &jsonapi.Meta{"record_count": count, "page_count": pages}
}
