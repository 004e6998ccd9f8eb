// Package staff owns the people who run the shop: inviting and removing them, and the links by which they choose a password.
package staff

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Save invites a new member, and takes _invite and _remove. No edit can leave a shop that had an owner without one.
func Save(c *change.Change, m *resources.StaffMember, edit change.Edit) error {
	switch {
	case m.AskRemove && (m.AskInvite || edit.Creates()):
		return problem.Invalid("_remove", "cannot go together with an invitation")
	case m.AskRemove:
		remove(c, m)
	case m.AskInvite || edit.Creates():
		Invite(c, m)
	}
	wasLimited := len(resources.StaffMembers.Relationship("markets").IDs(c.Before(m, "markets_id"))) > 0
	wasOwner := c.Before(m, "role") == resources.Owner && c.Before(m, "password_hash") != nil && !wasLimited
	if !wasOwner || m.Owns() {
		return nil
	}
	// So two owners cannot each remove the other.
	c.Touch(change.Installation(c))
	if !HasOwner(c) && c.Changed(m, "markets_id") {
		return problem.Invalid("markets", "%s is the only owner of the whole shop; make someone else that first", m.Called())
	}
	if !HasOwner(c) {
		return problem.Invalid("role", "%s is the only owner; make someone else an owner first", m.Called())
	}
	return nil
}

// HasOwner reports whether some owner can sign in.
func HasOwner(c *change.Change) bool {
	return slices.ContainsFunc(unit.Every[*resources.StaffMember](c), (*resources.StaffMember).Owns)
}

// Invite gives a member a new link in place of any that they had, and brings back one who was removed. A password that they have works until they use it.
func Invite(c *change.Change, m *resources.StaffMember) {
	c.Touch(m)
	dropLinks(c, m)
	m.RemovedAt = time.Time{}
	life, letter := resources.InvitationLife, resources.InvitationLetter
	if m.PasswordHash != "" {
		life, letter = resources.ResetLife, resources.PasswordLetter
	}
	m.Token = c.Shop.Auth.NewStaffLink(c.Unit, m.ID, life)
	c.Email(resources.Email{Letter: letter, To: m.Email, StaffID: m.ID})
}

func remove(c *change.Change, m *resources.StaffMember) {
	if !m.Removed() {
		m.RemovedAt, m.PasswordHash = c.Now, ""
		lockOut(c, m)
	}
}

// lockOut ends a member's sign-ins and links.
func lockOut(c *change.Change, m *resources.StaffMember) {
	dropLinks(c, m)
	for _, session := range unit.All[*resources.Session](c, "staff_id", m.ID) {
		c.Delete(session)
	}
}

func dropLinks(c *change.Change, m *resources.StaffMember) {
	for _, link := range unit.All[*resources.StaffLink](c, "staff_id", m.ID) {
		c.Delete(link)
	}
}
