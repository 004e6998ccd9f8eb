package staff

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// resetPause is how long an address is left alone after a new password has been asked for.
const resetPause = 5 * time.Minute

// Account is what someone fills in at their link. The email counts only on the first run's.
type Account struct{ Name, Email, Password string }

// FirstRunLink returns the path of a link that makes the owner. It is "" if the shop has staff or a market,
// as whoever can read the log of a running shop must not be able to take it over.
func FirstRunLink(c *change.Change) string {
	if len(unit.Every[*resources.StaffMember](c)) > 0 || len(c.Query(store.Query{Kind: resources.Markets, Limit: 1})) > 0 {
		return ""
	}
	return resources.StaffLinkPath + c.Shop.Auth.NewStaffLink(c.Unit, "", resources.FirstRunLife)
}

// Invited returns who a link is for. For the first run's that is an owner who is not stored yet, and has no id.
func Invited(c *change.Change, token string) (*resources.StaffMember, error) {
	link := c.Shop.Auth.StaffLink(c.Unit, token)
	switch {
	case link == nil:
	case link.StaffID == "" && len(unit.Every[*resources.StaffMember](c)) == 0:
		return &resources.StaffMember{Role: resources.Owner}, nil
	case !unit.Get[*resources.StaffMember](c, link.StaffID).Removed():
		return unit.Get[*resources.StaffMember](c, link.StaffID), nil
	}
	return nil, auth.ErrLinkSpent
}

// ChoosePassword spends a link, ends the member's other sign-ins, and signs them in with a cookie. A repeat with the same cookie does nothing.
func ChoosePassword(c *change.Change, token string, account Account, cookie string) error {
	if auth.HasSession(c.Unit, cookie) {
		return nil
	}
	m, err := Invited(c, token)
	if err != nil {
		return err
	}
	c.Delete(c.Shop.Auth.StaffLink(c.Unit, token))
	if m.ID == "" {
		c.Touch(change.Installation(c)) // Of two first-run links, one makes the owner.
		c.Insert(m)
		m.Email = resources.StaffMembers.Field("email").Tidy(account.Email)
	}
	var problems problem.List
	problems.Add(resources.StaffMembers.Field("email").Check(m.Email), m.CheckPassword(account.Password))
	if name := resources.StaffMembers.Field("name").Tidy(account.Name); name != "" {
		m.Name = name
		problems.Add(resources.StaffMembers.Field("name").Check(name))
	}
	if len(problems) > 0 {
		return problems
	}
	m.PasswordHash = auth.Hash(account.Password)
	lockOut(c, m)
	c.Shop.Auth.StartStaffSession(c.Unit, cookie, m)
	return nil
}

// AskForPassword has a link sent to an address, if it is a member's and has not just had one.
func AskForPassword(c *change.Change, address string) {
	m, now := unit.First[*resources.StaffMember](c, "email", address), c.RealTime()
	if !m.Removed() && now.Sub(m.LinkAskedAt) >= resetPause {
		m.LinkAskedAt = now
		c.Email(resources.Email{Letter: resources.PasswordLetter, To: m.Email, StaffID: m.ID})
	}
}

// ResetLink returns the path of a link by which the member with an address chooses a new password.
func ResetLink(c *change.Change, address string) (string, error) {
	m := unit.First[*resources.StaffMember](c, "email", address)
	if m.Removed() {
		return "", problem.New(problem.NotFound, "no member of staff has the email %q; rondo invite adds one", problem.Clip(address))
	}
	return resources.StaffLinkPath + c.Shop.Auth.NewStaffLink(c.Unit, m.ID, resources.ResetLife), nil
}
