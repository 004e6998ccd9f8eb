package messages

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// needlessPassword says why an email that lets staff choose a password should not go out. It is "" for any other email.
func needlessPassword(c *change.Change, e *resources.Email) string {
	switch m := unit.Get[*resources.StaffMember](c, e.StaffID); {
	case e.StaffID == "":
	case m.Removed():
		return "they have been removed since"
	case e.Letter == resources.InvitationLetter && m.HasPassword:
		return "they have joined since"
	}
	return ""
}

// staffLink returns the path of a new link, for an email with a StaffID.
func staffLink(c *change.Change, e *resources.Email) string {
	life := resources.ResetLife
	if e.Letter == resources.InvitationLetter {
		life = resources.InvitationLife
	}
	c.Touch(unit.Get[*resources.StaffMember](c, e.StaffID)) // A removal must find this link, to end it.
	return resources.StaffLinkPath + c.Shop.Auth.NewStaffLink(c.Unit, e.StaffID, life)
}
