package web

import (
	"cmp"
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
	for id, app := range byID[*resources.Application](v, ids...) {
		names["application:"+id] = app.Name
	}
	for id, member := range byID[*resources.StaffMember](v, ids...) {
		names["staff:"+id] = member.Called()
	}
	for id, customer := range byID[*resources.Customer](v, ids...) {
		names["customer:"+id] = cmp.Or(customer.Name(), customer.Email)
	}
	return names
}

// Person returns the name of the member of staff who is signed in, or "".
func (v *visit) Person() string {
	if member := get[*resources.StaffMember](v, v.who.StaffID); member != nil {
		return member.Called()
	}
	return ""
}
