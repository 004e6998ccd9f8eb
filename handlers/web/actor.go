package web

import (
	"cmp"
	"maps"
	"strings"

	"rondo/resources"
)

// actorsOf names whoever did each of some events, by the event's actor.
func (v *visit) actorsOf(events []*resources.Event) map[string]string {
	names := map[string]string{"system": "Rondo"}
	var ids []string
	for _, e := range events {
		if role, id, found := strings.Cut(e.Actor, ":"); found {
			names[e.Actor], ids = "A deleted "+role, append(ids, id)
		}
	}
	maps.Copy(names, v.names(ids...))
	for id, customer := range byID[*resources.Customer](v, ids...) {
		names["customer:"+id] = cmp.Or(customer.Name(), customer.Email)
	}
	return names
}

func (v *visit) names(ids ...string) map[string]string {
	names, err := v.site.Service.Names(v.Context(), v.who, ids...)
	v.fail(err)
	return names
}

// Person returns the name of the member of staff who is signed in, or "".
func (v *visit) Person() string {
	if v.who.StaffID == "" || v.err != nil {
		return ""
	}
	return v.names(v.who.StaffID)[v.who.Actor()]
}
