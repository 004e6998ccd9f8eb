package service

import (
	"context"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/internal/staff"
	"rondo/service/unit"
	"rondo/store"
)

// These take no caller: a link's token is the proof, or they are the operator's own commands.

// Account is what someone fills in at the link by which they choose a password.
type Account = staff.Account

// FirstRunLink returns the path of a link that makes the shop's owner, or "" if the shop is no longer empty.
func (s *Service) FirstRunLink(ctx context.Context) (path string, err error) {
	err = s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		path = staff.FirstRunLink(c)
		return nil
	})
	return path, err
}

// HasStaff reports whether anyone has ever had an account.
func (s *Service) HasStaff(ctx context.Context) (bool, error) {
	c := s.shop.Look(ctx)
	return len(c.Query(store.Query{Kind: resources.StaffMembers, Limit: 1})) > 0, c.Result(nil)
}

// Invited returns who a link is for, without using it. For the first run's that is an owner with no id.
func (s *Service) Invited(ctx context.Context, token string) (*resources.StaffMember, error) {
	c := s.shop.Look(ctx)
	member, err := staff.Invited(c, token)
	return member, c.Result(err)
}

// ChoosePassword spends a link, and returns the cookie of its sign-in. nonce is a secret of the page, so that a double click gets the same cookie twice.
func (s *Service) ChoosePassword(ctx context.Context, token, nonce string, account Account) (string, error) {
	cookie := auth.Digest(token, nonce, account.Password)
	return cookie, s.shop.Commit(ctx, access.System, func(c *change.Change) error { return staff.ChoosePassword(c, token, account, cookie) })
}

// AskForPassword emails a link to choose a new one. It answers the same whether or not the address is a member's.
func (s *Service) AskForPassword(ctx context.Context, address string) error {
	return s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		staff.AskForPassword(c, resources.StaffMembers.Field("email").Tidy(address))
		return nil
	})
}

// ResetLink returns the path of a link by which a member of staff chooses a new password.
func (s *Service) ResetLink(ctx context.Context, address string) (path string, err error) {
	err = s.shop.Commit(ctx, access.System, func(c *change.Change) (err error) {
		path, err = staff.ResetLink(c, resources.StaffMembers.Field("email").Tidy(address))
		return err
	})
	return path, err
}

// Invite adds a member of staff, or gives one who is there a role and a new link. It returns the path of that link.
func (s *Service) Invite(ctx context.Context, address, role string) (path string, err error) {
	address = resources.StaffMembers.Field("email").Tidy(address)
	err = s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		edit := change.NewEdit(resources.StaffMembers, "", change.Fields{"email": address, "role": role, "_invite": true})
		if known := unit.First[*resources.StaffMember](c, "email", address); known != nil {
			edit.ID = known.ID
		}
		member, err := change.Save(c, edit, staff.Save)
		if err == nil {
			path = string(member.InvitationURL())
		}
		return err
	})
	return path, err
}
