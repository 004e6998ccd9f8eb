package tests

import (
	"net/url"
	"regexp"
	"strconv"
	"testing"
)

const staffPassword = "correct horse battery"

// join chooses a password at a link, and is then signed in.
func join(t *testing.T, link string, pairs ...string) (*visitor, webPage) {
	v := newVisitor(t)
	return v, v.send(link, v.get(link).filled(t, "Continue", append([]string{"password", staffPassword}, pairs...)...))
}

// hire returns someone who is signed in with a role.
func (s *shop) hire(name, role string) (*visitor, *resource) {
	member := s.Create("staff_members", fields{"name": name, "email": name + "@example.com", "role": role})
	v, page := join(s.t, member.Text("invitation_url"))
	mentions(s.t, page.body, "Sign out")
	return v, member
}

func (s *site) signInAs(email, password string) webPage {
	return newVisitor(s.t).send(s.url+"/admin/sign-in", url.Values{"email": {email}, "password": {password}})
}

func (s *site) firstRunLink() string { return s.await(s.server, `24 hours:\s+(\S+)\n`)[1] }

func TestTheFirstRunsLinkMakesOneOwner(t *testing.T) {
	onBothSites(t, func(t *testing.T, s *site) {
		s.start()
		earlier := regexp.MustCompile(`/admin/.*`).FindString(s.firstRunLink())
		s.stop()
		s.start()
		link := s.firstRunLink()
		mentions(t, newVisitor(t).send(s.url+"/", nil, "Accept", "text/html,*/*").text(), "Open the link that Rondo printed")
		mentions(t, newVisitor(t).get(s.url+"/").body, `"openapi"`)

		_, page := join(t, link, "email", "olive@example.com", "password", "short")
		mentions(t, page.text(), "Password: must have from 10")
		form := newVisitor(t).get(link).filled(t, "Continue", "email", "Olive@example.com", "name", "Olive", "password", staffPassword)
		together(2, func(int) { mentions(t, newVisitor(t).send(link, form).text(), "Olive Sign out") })
		for _, spent := range []string{link, s.url + earlier} {
			mentions(t, newVisitor(t).get(spent).text(), "That link has been used")
			mentions(t, newVisitor(t).send(spent, url.Values{"nonce": form["nonce"], "email": {"eve@example.com"}, "password": {"another password"}}).url, "/sign-in")
		}
		equal(t, "staff", column(s.admin().Get("/api/staff_members").Data, "email"), words("olive@example.com"))
		mentions(t, s.signInAs("OLIVE@example.com", staffPassword).text(), "Sign out")

		s.stop()
		s.start()
		equal(t, "a link once there is an owner", regexp.MustCompile("welcome").FindString(s.server.Output()), "")
		for i := range 11 {
			page = s.signInAs("olive@example.com", "guess "+strconv.Itoa(i))
		}
		equal(t, "the eleventh guess", page.status, 429)
	})
}

func TestStaffAreInvitedNamedAndRemoved(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		sub := s.subscribe(coffee)
		owner, olive := s.hire("olive", "owner")
		office.take(s)
		team, address := s.url+"/admin/settings/team", s.url+"/admin/subscriptions/"+sub.ID
		shown := owner.send(team, owner.get(team).filled(t, `value="invite"`, "email", "sam@example.com", "name", "Sam Ode")).text()
		mailed := office.want(s, "sam: You are invited to help run Subscriptions")[0].link()
		sam, _ := join(t, mailed)
		mentions(t, newVisitor(t).get(regexp.MustCompile(`http://\S+`).FindString(shown)).text(), "That link has been used")

		sam.send(address, sam.get(address).form(t, "_skip"))
		member := s.One("/api/staff_members?filter[q][role_eq]=support")
		refused(t, s.patch(olive, fields{"role": "support"}), 422, "only owner")
		refused(t, s.patch(olive, fields{"_remove": true}), 422, "only owner")
		s.Update(member, fields{"role": "read_only"})
		equal(t, "a post after a change of role", sam.send(address, sam.get(address).filled(t, "Sign out", "do", "_deactivate"+sub.ID)).status, 403)

		owner.send(team, owner.get(team).form(t, `value="_remove`+member.ID))
		mentions(t, sam.get(address).url, "/admin/sign-in")
		equal(t, "signing in when removed", s.signInAs("sam@example.com", staffPassword).status, 403)
		mentions(t, owner.get(address).text(), "Sam Ode skipped")
		newVisitor(t).send(s.url+"/admin/lost-password", url.Values{"email": {"sam@example.com"}})
		office.want(s)
	})
}

func TestALostPasswordIsResetByEmailOrByACommand(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		before, _ := s.hire("olive", "owner")
		office.take(s)
		for _, email := range words("olive@example.com olive@example.com nobody@example.com") {
			mentions(t, newVisitor(t).send(s.url+"/admin/lost-password", url.Values{"email": {email}}).text(), "If that address has an account")
		}
		link := office.want(s, "olive: Choose a new password")[0].link()
		mentions(t, before.get(s.url+"/admin").text(), "Sign out")
		join(t, link, "password", "the second password")
		mentions(t, before.get(s.url+"/admin").url, "/sign-in")
		equal(t, "the old password", s.signInAs("olive@example.com", staffPassword).status, 403)

		printed := regexp.MustCompile(`http://\S+`).FindString
		join(t, printed(s.succeed("reset-password", "Olive@example.com")), "password", "the third password")
		mentions(t, s.signInAs("olive@example.com", "the third password").text(), "Sign out")
		output, code := s.run("reset-password", "nobody@example.com")
		mentions(t, output+strconv.Itoa(code), "rondo invite adds one\n1")
		_, page := join(t, printed(s.succeed("invite", "--role", "read_only", "rita@example.com")))
		mentions(t, page.text(), "Read-only")
	})
}
