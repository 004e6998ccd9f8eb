package web

import (
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

var activityKinds = []option{
	{"create", "New subscriptions"}, {"last_run_succeeded", "Renewals"}, {"last_run_failed", "Failed renewals"}, {"update", "Changes"}, {"skip", "Skips"},
	{"deactivate", "Pauses and stops"}, {"activate", "Starts and resumptions"}, {"cancel", "Cancellations"}, {"destroy", "Deletions"}, {resources.NoteVerb, "Notes"}, {"renewal", "Advance notices"},
}

// actorKinds go by how an event's actor starts.
var actorKinds = []option{{"customer:", "Customers"}, {"staff:", "Staff"}, {"application:", "Integrations"}, {"system", "Rondo"}}

// ofSubscriptions selects the events of one verb, or with none all but the advance notices.
func ofSubscriptions(verb string) store.Cond {
	switch verb {
	case "":
		return store.And{store.Eq("resource_type", resources.Subscriptions.Type), store.In{Field: "name", Values: []any{"order_subscriptions.renewal"}, Not: true}}
	case "skip":
		return store.Eq("name", "order_subscriptions.skip", "order_subscriptions.undo_skip")
	}
	return store.Eq("name", resources.Subscriptions.Type+"."+verb)
}

// activitySelection is the events that the page's parameters ask for.
func (v *visit) activitySelection() store.Cond {
	where := append(v.between("created_at"), ofSubscriptions(v.param("what")))
	if who := v.param("who"); who != "" {
		where = append(where, store.Match{Field: "actor", Parts: []string{who, ""}})
	}
	text := v.param("q")
	if text == "" {
		return where
	}
	found := v.pointsAt("resource_id", resources.Subscriptions, "id", v.search(text))
	number := strings.TrimPrefix(text, "#")
	if ids, few := found.(store.In); few && len(ids.Values) == 0 && isDigits(number) {
		// Only its events still have the number of one that is deleted.
		ofDeleted := store.And{ofSubscriptions("destroy"), store.Match{Field: "message", Parts: []string{"Subscription " + number + " ", ""}}}
		found = v.pointsAt("resource_id", resources.Events, "resource_id", ofDeleted)
	}
	return append(where, found)
}

func activityPage(v *visit) view {
	l := filteredList{Search: v.filter("q", "Name, email or number", "search"), Export: v.filePath("activity.csv"), More: []*input{
		v.picker("what", "Show", activityKinds), v.picker("who", "Done by", actorKinds), v.filter("from", "From", "date"), v.filter("to", "To", "date"),
	}}
	entries, pages := v.history("page", v.activitySelection())
	return view{template: "activity", Title: "Activity", Section: "/activity", Data: struct {
		filteredList
		Entries  []entry
		Pager    pager
		Filtered bool
	}{l, entries, pages, len(v.params) > 0}}
}

func activityFile(v *visit) view {
	q := store.Query{Kind: resources.Events, Where: v.activitySelection(), Sort: newestFirst}
	return v.listFile("activity.csv", []string{"Time", "Who", "What", "Details", "Customer", "Email"}, q, func(page []schema.Record) (rows [][]any) {
		for _, e := range v.entriesOf(schema.Typed[*resources.Event](page)) {
			what := capital(e.Did) + " " + e.What + e.After
			rows = append(rows, []any{v.sheetTime(e.At), e.Who, what, strings.Join(e.Details, " "), e.name, e.email})
		}
		return rows
	})
}
