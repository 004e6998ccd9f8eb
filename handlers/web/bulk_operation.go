package web

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/auth"
	"rondo/store"
)

// bulkActions are those that the visitor may ask for.
func (v *visit) bulkActions() []option {
	actions := []option{{"run_now", "Run now"}, {"pause", "Pause"}, {"resume", "Resume"}, {"retry", "Retry payment"}, {"ask_for_card", "Ask for a card"}, {"add_plan", "Add a plan"}, {"cancel", "Cancel"}}
	if v.who.OwnsMarkets() {
		return append(actions, option{"delete", "Delete"})
	}
	return actions
}

var bulkWarnings = map[string]string{
	"run_now":      "Each places and charges its next order now, in place of its next date.",
	"pause":        "They place no orders until they are resumed.",
	"resume":       "They go on as their model's resume policy says, which may place an order at once.",
	"retry":        "Each that owes something has its card tried again now. Its scheduled retries stay as they are.",
	"ask_for_card": "Each that is pending sends its customer an email with a link to add a card, unless one went out within the last day.",
	"add_plan":     "Each of their customers who lacks the product gets it, paid and sent as their newest subscription is. An add-on goes beside its plan.",
	"delete":       "They are deleted for good, with their items and any credit. Their orders stay, and their customers are not told. To keep the history, cancel them instead.",
	"cancel":       "Cancelling is final, and ends any subscriptions below these too.",
}

func confirmBulkPage(v *visit) view {
	action := labelAmong(v.bulkActions(), v.param("action"))
	chosen := all[*resources.Subscription](v, store.Eq("id", v.params["id"]...))
	if action == "" || len(chosen) == 0 {
		v.setCookie(noticeCookie, "Select one or more subscriptions first.", 60)
		return view{goTo: "/admin/subscriptions"}
	}
	ids, _ := json.Marshal(schema.IDsOf(chosen)) // Strings cannot fail.
	title := action + ": " + counted(int64(len(chosen)), "subscription")
	// The form names the runs that the page shows, so that it is refused once one of them has happened.
	runs := pluck(chosen, func(s *resources.Subscription) string { return s.ID + schema.FormatTime(s.NextRunAt) })
	f := v.form("bulk"+auth.Digest(runs...)[:16], title, schema.New[*resources.BulkOperation]()).set("action", v.param("action")).set("ids", string(ids)).
		about(bulkWarnings[v.param("action")]).says("").opens("/admin/bulk/")
	f.Submit = "Confirm"
	switch v.param("action") {
	case "cancel":
		f.ask("cancellation_reason").tone("danger")
	case "add_plan":
		v.askForPlan(f, chosen)
	case "delete":
		f.tone("danger").Submit = "Delete " + counted(int64(len(chosen)), "subscription")
	}
	return view{template: "confirm", Title: title, Section: "/subscriptions", Data: struct {
		Form    *form
		Warning string
		Table   *table
	}{f, v.justRun(chosen), v.subscriptionTable(v.subscriptionRows(chosen), shownColumns(&input{Value: usualColumns}))}}
}

// justRun warns of running subscriptions that have only just been run, or are about to be, as after the Back button.
func (v *visit) justRun(chosen []*resources.Subscription) string {
	if v.param("action") != "run_now" {
		return ""
	}
	var waiting []string
	for _, op := range all[*resources.BulkOperation](v, store.And{store.Eq("action", "run_now"), store.Null{Field: "due_at", Not: true}}) {
		waiting = append(waiting, op.IDs...)
	}
	recent := slices.DeleteFunc(slices.Clone(chosen), func(s *resources.Subscription) bool {
		return v.Shop.Now.Sub(s.LastRunAt) >= 24*time.Hour && s.UnpaidOrderID == "" && !slices.Contains(waiting, s.ID)
	})
	if len(recent) == 0 {
		return ""
	}
	return "These have been run within the last day, and would be charged again: " + strings.Join(pluck(recent, func(s *resources.Subscription) string { return s.Number }), ", ") + "."
}

func bulkPage(v *visit) view {
	op := get[*resources.BulkOperation](v, v.id())
	if op == nil {
		return v.missing("bulk change")
	}
	ids := slices.Sorted(maps.Keys(op.ErrorsLog))
	refused, subscriptions := newTable("", "Subscription", "Why not"), byID[*resources.Subscription](v, ids...)
	customers := byID[*resources.Customer](v, ids...)
	if op.Subjects() == resources.Customers {
		refused = newTable("", "Customer", "Why not")
	}
	for _, id := range ids {
		why := op.ErrorsLog[id][0]
		if _, detail, blamesAField := strings.Cut(why, " - "); blamesAField {
			why = detail
		}
		if s := subscriptions[id]; s != nil {
			refused.add(cell{Text: s.Number, Href: "/admin/subscriptions/" + id, Note: cmp.Or(s.CustomerName, s.CustomerEmail)}, cell{Text: capital(why)})
		} else if c := customers[id]; c != nil {
			refused.add(cell{Text: c.Email, Href: customerPath(id)}, cell{Text: capital(why)})
		} else {
			refused.add(cell{Text: id}, cell{Text: capital(why)})
		}
	}
	return view{template: "bulk", Title: "Bulk change: " + strings.ToLower(labelOf(op.Action)), Section: "/subscriptions", refresh: op.CompletedAt.IsZero(), Data: struct {
		*resources.BulkOperation
		Refused *table
	}{op, refused}}
}
