package tests

import (
	"strings"
	"testing"
)

// giveMailServer fills in the Mail page with a server of the test's own, and any changes.
func giveMailServer(t *testing.T, owner *visitor, url, address string, pairs ...string) webPage {
	host, port, _ := strings.Cut(address, ":")
	return owner.send(url+"/admin/settings/mail", owner.get(url+"/admin/settings/mail").filled(t, `value="server`, append([]string{
		"server", host, "port", port, "user", "rondo", "password", smtpPassword, "sender", "shop@example.com", "test_address", "olive@example.com",
	}, pairs...)...))
}

func TestAMailServerIsGivenInTheDashboard(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		office, address := openPostOffice(t)
		owner, _ := s.hire("olive", "owner")
		result := func() string {
			s.advanceTo("2027-01-01")
			return owner.get(s.url + "/admin/settings/mail").body
		}
		refusal := giveMailServer(t, owner, s.url, address, "server", "smtp://mail", "port", "0", "sender", "shop").text()
		for _, want := range []string{"Server: must be a name", "Port: must be a number", "Sender: must be an email address"} {
			mentions(t, refusal, want)
		}
		giveMailServer(t, owner, s.url, address, "password", "wrong one")
		mentions(t, result(), "did not go out")
		office.want(s)

		giveMailServer(t, owner, s.url, address)
		mentions(t, result(), "The server took the test")
		giveMailServer(t, owner, s.url, address, "password", "")
		office.want(s, "olive: Your mail works", "olive: Your mail works")
		mentions(t, giveMailServer(t, owner, s.url, address, "password", "", "user", "another").text(), "Password: goes together")
		equal(t, "the page has the password", strings.Contains(result(), smtpPassword), false)

		s.subscribe(coffee)
		equal(t, "a customer's emails", len(office.take(s)), 1)
		owner.send(s.url+"/admin/settings/mail", owner.get(s.url+"/admin/settings/mail").form(t, `value="drop`))
		s.subscribe(coffee)
		office.want(s)
	})
}

func TestALiveShopsMailServerIsNotOnItsOwnMachine(t *testing.T) {
	onBothSites(t, func(t *testing.T, s *site) {
		s.start()
		_, address := openPostOffice(t)
		owner, _ := join(t, s.firstRunLink(), "email", "olive@example.com")
		mentions(t, giveMailServer(t, owner, s.url, address).text(), "--allow-private-urls")
	})
}
