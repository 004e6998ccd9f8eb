package tests

import (
	"testing"

	"github.com/emersion/go-smtp"
)

func TestAFailedEmailCanBeSentAgain(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		office.answer(func(string) error { return &smtp.SMTPError{Code: 550, Message: "no such user"} })
		s.subscribe(coffee)
		s.advanceTo("2027-01-20")
		email := s.One("/api/emails")
		has(t, email, "status=failed attempts_count=1")

		office.answer(func(string) error { return &smtp.SMTPError{Code: 554, Message: "Relay access denied"} })
		admin, page := s.staff(adminID, adminSecret), s.url+"/admin/emails"
		mentions(t, admin.send(page, admin.get(page).form(t, "Resend")).body, "It is on its way again.")
		s.advanceTo("2027-01-25")
		has(t, s.fresh(email), "status=failed attempts_count=12")

		office.answer(nil)
		has(t, s.Update(email, fields{"_resend": true}), "status=pending")
		equal(t, "letters", len(office.take(s)), 1)
		refused(t, s.patch(email, fields{"_resend": true}), 422, "this one is delivered")
	})
}
