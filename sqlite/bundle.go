package sqlite

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"rondo/resources"
	"rondo/store"
	"rondo/store/bundle"
)

// countOfEvents counts the events in some rows, without unfolding them.
const countOfEvents = "count(*)+coalesce(sum(length(" + bundle.Places + ")),0)"

// unfolded returns the columns of an event, from its row r and its place e in that.
var unfolded = sync.OnceValue(func() string {
	subject := "CASE substr(r." + bundle.Places + ",e.key,1)"
	for place, field := range bundle.Subjects {
		subject += fmt.Sprintf(" WHEN '%d' THEN r.%s", place, field)
	}
	ofFollower := map[string]string{
		"id":            fmt.Sprintf("substr(r.id,1,length(r.id)-1)||char(%d+e.key)", bundle.FirstLetter),
		"name":          "e.value",
		"resource_type": "substr(e.value,1,instr(e.value,'.')-1)",
		"resource_id":   subject + " END",
		"message":       listOf(bundle.Messages) + "->>e.key",
	}
	columns := []string{"r.id AS row_id", "iif(r." + bundle.Places + " IS NULL,r.version,1) AS version"}
	for _, f := range resources.Events.Fields {
		if name := quote(f.Name); !slices.Contains(bundle.Own, f.Name) {
			columns = append(columns, "r."+name+" AS "+name)
		} else if ofFollower[f.Name] != "" {
			columns = append(columns, "iif(e.key=0,r."+name+","+ofFollower[f.Name]+") AS "+name)
		}
	}
	return strings.Join(columns, ",")
})

// listOf returns one of a row's lists as a JSON array, with a place for the leader first.
func listOf(field string) string {
	return `coalesce('[0,"'||replace(r.` + field + `,'` + bundle.Separator + `','","')||'"]','[0]')`
}

// events adds a table of the events in the rows that can meet a condition.
func (s *statement) events(where store.Cond) {
	s.add("(SELECT " + unfolded() + " FROM (SELECT *")
	s.from(bundle.Rows, bundle.Narrow(where))
	s.add(") r CROSS JOIN json_each(" + listOf(bundle.Names) + ") e)")
}
