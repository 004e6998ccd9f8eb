package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
)

// Names returns those of the applications and the members of staff with some ids, by how an event names its actor.
// It tells staff with a limit too, who can read neither kind.
func (s *Service) Names(ctx context.Context, who access.Caller, ids ...string) (map[string]string, error) {
	if err := who.May(schema.Read, resources.Events); err != nil {
		return nil, err
	}
	c, names := s.shop.Look(ctx), map[string]string{}
	for _, app := range unit.All[*resources.Application](c, "id", ids...) {
		names[access.Caller{ApplicationID: app.ID}.Actor()] = app.Name
	}
	for _, member := range unit.All[*resources.StaffMember](c, "id", ids...) {
		names[access.Caller{StaffID: member.ID}.Actor()] = member.Called()
	}
	return names, c.Result(nil)
}
