package web

import (
	"rondo/resources"
	"rondo/resources/schema"
)

var (
	staffRoles = []option{{resources.Support, "Support"}, {resources.ReadOnly, "Read-only"}, {resources.Owner, "Owner"}}
	roleHelp   = map[string]string{
		resources.Owner:    "Can do everything, and invite or remove others.",
		resources.Support:  "Looks after customers, subscriptions and orders, refunds too. Cannot change products or settings, or see keys.",
		resources.ReadOnly: "Can look and export, and change nothing.",
	}
)

func teamPage(v *visit) view {
	t := newTable("Nobody has an account yet. Invite yourself as an owner, to sign in with an email and a password.", "Person", "Role", "State", "#Change")
	markets := all[*resources.Market](v, nil)
	for _, m := range all[*resources.StaffMember](v, nil) {
		person := cell{Text: m.Called()}
		if m.Name != "" {
			person.Note = m.Email
		}
		t.add(person, cell{Text: labelAmong(staffRoles, m.Role), Note: limitAmong(markets, m.Limited)}, cell{Badge: stateOfMember(m)}, cell{Forms: v.memberControls(m, markets)})
	}
	if v.ReadOnly() {
		t.Headings = t.Headings[:3]
	}
	invite := v.form("invite", "Invite someone", &resources.StaffMember{Role: resources.Support}).dialog("Invite someone", "Invite").tone("primary").
		ask("email", "name").pick("role", staffRoles, roleHelp).askForMarkets(markets)
	invite.then = v.showInvitation
	return view{template: "list", Title: "Team", Section: "/settings", Data: list{Actions: []*form{invite}, Table: t}}
}

func stateOfMember(m *resources.StaffMember) badge {
	switch {
	case m.Removed():
		return badge{Text: "Removed"}
	case !m.HasPassword:
		return badge{"Invited", "warn"}
	}
	return badgeOf("active")
}

func (v *visit) memberControls(m *resources.StaffMember, markets []*resources.Market) []*form {
	link := v.trigger("_invite", "New link", m).of("for " + m.Called()).about("They can choose a password there. Earlier links stop working.")
	link.then = v.showInvitation
	if m.Removed() {
		link.Label = "Invite again"
		return []*form{link.dialog("Invite "+m.Called()+" again", "Invite").pick("role", staffRoles, roleHelp).askForMarkets(markets)}
	}
	return []*form{
		v.editor("member", m.Called(), m).ask("name").pick("role", staffRoles, roleHelp).askForMarkets(markets),
		link.dialog("A new link for "+m.Called(), "Make the link"),
		v.trigger("_remove", "Remove", m).of(m.Called()).dialog("Remove "+m.Called(), "Remove").tone("danger").
			about("They are signed out at once. The history still names them. Any API key that they know works until you replace it.").says(m.Called() + " is removed."),
	}
}

func (v *visit) showInvitation(record schema.Record) outcome {
	m, _ := record.(*resources.StaffMember) // The form is of one.
	notice := "Send this link to " + m.Email + ". It works once, and is shown only now."
	if v.Shop.Mails {
		notice = "We are emailing a link to " + m.Email + ". You can also pass on this one, which is shown only now."
	}
	return outcome{Notice: withCopy(notice, v.origin()+string(m.InvitationURL()))}
}
