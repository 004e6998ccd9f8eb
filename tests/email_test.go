package tests

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
	"net"
	"net/http/httptest"
	"net/mail"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

const smtpPassword = "hunter2"

type letter struct {
	to, subject, text, html string
	header                  mail.Header
}

// postOffice is a real SMTP server that asks for a password.
type postOffice struct {
	t *testing.T

	mu      sync.Mutex
	letters []letter
	// refuse, if set, answers each recipient.
	refuse func(to string) error
}

func openPostOffice(t *testing.T) (office *postOffice, address string) {
	office = &postOffice{t: t}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &counter{office: office}, nil }))
	server.AllowInsecureAuth = true
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	return office, listener.Addr().String()
}

// withMail runs a scenario in a shop that has a mail server.
func withMail(t *testing.T, templates map[string]string, scenario func(*testing.T, *shop, *postOffice)) {
	onBothSites(t, func(t *testing.T, s *site) {
		office, address := openPostOffice(t)
		s.env = append(slices.Clone(s.env), "RONDO_SMTP_URL=smtp://rondo:"+smtpPassword+"@"+address,
			"RONDO_MAIL_FROM=shop@example.com", "RONDO_MAIL_TEMPLATES="+folderOf(t, templates))
		scenario(t, openShop(s, "2027-01-01"), office)
	})
}

func folderOf(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	return folder
}

func (o *postOffice) answer(refuse func(to string) error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.refuse = refuse
}

// take waits until no email is due, and returns those that have come since it was last called.
func (o *postOffice) take(s *shop) []letter {
	s.advanceTo(s.One("/api/clock").Text("now"))
	o.mu.Lock()
	defer o.mu.Unlock()
	letters := o.letters
	o.letters = nil
	slices.SortFunc(letters, func(a, b letter) int { return strings.Compare(a.to+a.subject, b.to+b.subject) })
	return letters
}

func (o *postOffice) want(s *shop, want ...string) []letter {
	o.t.Helper()
	letters, got := o.take(s), []string{}
	for _, l := range letters {
		got = append(got, strings.TrimSuffix(l.to, "@example.com")+": "+regexp.MustCompile(`order \d+`).ReplaceAllString(l.subject, "order N"))
	}
	if equal(o.t, "the letters", got, want); len(got) != len(want) {
		o.t.FailNow()
	}
	return letters
}

func (l letter) link() string { return regexp.MustCompile(`http://\S+`).FindString(l.text) }

// counter is one connection to the post office.
type counter struct {
	office   *postOffice
	signedIn bool
	to       []string
}

func (c *counter) AuthMechanisms() []string { return []string{sasl.Plain} }
func (c *counter) Reset()                   { c.to = nil }
func (c *counter) Logout() error            { return nil }

func (c *counter) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		c.signedIn = user == "rondo" && password == smtpPassword
		return nil
	}), nil
}

func (c *counter) Mail(string, *smtp.MailOptions) error {
	if !c.signedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (c *counter) Rcpt(to string, _ *smtp.RcptOptions) error {
	c.office.mu.Lock()
	refuse := c.office.refuse
	c.office.mu.Unlock()
	if c.to = append(c.to, to); refuse != nil {
		return refuse(to)
	}
	return nil
}

func (c *counter) Data(r io.Reader) error {
	raw, _ := io.ReadAll(r)
	message, err := mail.ReadMessage(bytes.NewReader(raw))
	if err != nil {
		return err
	}
	l := letter{to: strings.Join(c.to, ","), header: message.Header}
	l.subject, _ = new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	_, parameters, _ := mime.ParseMediaType(message.Header.Get("Content-Type"))
	parts := multipart.NewReader(message.Body, parameters["boundary"])
	for _, form := range []*string{&l.text, &l.html} {
		part, err := parts.NextPart()
		if err != nil {
			return err
		}
		content, _ := io.ReadAll(part)
		*form = string(content)
	}
	c.office.mu.Lock()
	defer c.office.mu.Unlock()
	c.office.letters = append(c.office.letters, l)
	return nil
}

func TestTheLettersOfASubscriptionsLife(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.Market.Market, fields{"default_shipping_method": s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 500})})
		s.Update(s.Model, fields{"renewal_alert_period": 72})
		g, sub := s.takeCards(), s.subscribe(coffee)
		started := office.want(s, "ada: Your subscription to Some COFFEE has started")[0]
		for _, form := range []string{started.text, started.html} {
			mentions(t, form, "renews every month. Your next order is on 1 February 2027.")
			mentions(t, form, "$20.00")
		}
		portal := follow(t, started.link())
		mentions(t, portal.body, "Monday 1 February 2027")

		s.advanceTo("2027-01-31")
		office.want(s, "ada: Your next order of Some COFFEE is on 1 February 2027")
		s.advanceTo("2027-02-01")
		mentions(t, office.want(s, "ada: Your order of Some COFFEE is confirmed")[0].text, "1 x Some COFFEE: $15.00")

		s.Update(sub, fields{"_deactivate": true})
		s.Update(sub, fields{"_activate": true})
		s.Update(s.One(sub.Path()+"/customer_payment_source"), fields{"expires_at": "2027-03-01"})
		mentions(t, office.want(s, "ada: Your card for Some COFFEE expires soon")[0].text, "expires in February 2027")

		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("renewal_coming")})
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-03-01")
		failed := office.want(s, "ada: We could not take your payment for Some COFFEE", "shop: Some COFFEE for ada@example.com could not be renewed")
		mentions(t, failed[0].text, "We will try again on 2 March 2027")
		mentions(t, failed[1].text, "The bank said no (insufficient_funds)")
		equal(t, "the merchant's link", failed[1].link(), s.url+"/admin/subscriptions/"+sub.ID)

		s.Update(s.One("/api/settings/shop"), fields{"email_copies": fields{"cancelled": words("care@example.com")}})
		s.Update(sub, fields{"_cancel": true})
		cancelled := office.want(s, "ada: Your subscription to Some COFFEE is cancelled", "care: Your subscription to Some COFFEE is cancelled")
		equal(t, "a copy signs no one in", cancelled[1].link(), s.url+"/portal")

		s.delete(s.One("/api/payment_methods"))
		s.succeed("import", s.file(sample(t, "csv")))
		visitor := newVisitor(t)
		for _, address := range []string{"nobody@example.com", " Zoe@example.com", "zoe@example.com"} {
			mentions(t, visitor.send(s.url+"/portal/sign-in", url.Values{"email": {address}}).body, "a link is on its way")
		}
		portal = follow(t, office.want(s, "zoe: Your sign-in link for Subscriptions")[0].link())
		mentions(t, portal.body, "Café crème")
	})
}

func TestAMailServerThatIsDownHoldsUpNothing(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		sub := s.subscribe(coffee)
		s.subscribeAs("gone@example.com", "", "", coffee)
		office.take(s)
		office.answer(func(to string) error {
			return &smtp.SMTPError{Code: map[bool]int{true: 550, false: 451}[to == "gone@example.com"], Message: "not now"}
		})
		s.advanceTo("2027-02-01T03:00:00Z")
		s.wantOrdersOn(sub, "2027-02-01")
		office.want(s)
		emails := s.Get("/api/emails?filter[q][status_not_eq]=delivered&sort=to,name").Data
		equal(t, "statuses", column(emails, "status"), words("skipped pending failed failed"))
		mentions(t, emails[1].Text("response_message"), "not now")

		s.kill()
		office.answer(nil)
		s.restart()
		s.advanceTo("2027-02-02")
		office.want(s, "ada: Your order of Some COFFEE is confirmed")

		released := make(chan struct{})
		office.answer(func(string) error { <-released; return nil })
		for range 3 {
			s.Update(sub, fields{"_run_now": true})
		}
		has(t, s.fresh(sub), "occurrencies=4")
		close(released)
		equal(t, "letters after it hung", len(office.take(s)), 3)

		s.stop()
		s.env = adminVariables
		s.restart()
		before := s.count("/api/emails")
		s.Update(sub, fields{"_cancel": true})
		equal(t, "emails without a server", s.count("/api/emails"), before)
	})
}

func TestAMailServerThatCannotBeReachedHoldsUpNothing(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		hangsUp := httptest.NewUnstartedServer(nil)
		hangsUp.Config.ReadHeaderTimeout = time.Millisecond
		hangsUp.Start()
		t.Cleanup(hangsUp.Close)
		site.env = append(slices.Clone(site.env), "RONDO_SMTP_URL=smtp://"+hangsUp.Listener.Addr().String(), "RONDO_MAIL_FROM=shop@example.com")
		s := openShop(site, "2027-01-01")
		sub := s.subscribe(coffee)
		s.advanceTo("2027-02-01")
		s.wantOrdersOn(sub, "2027-02-01")
		has(t, s.One("/api/emails?filter[q][name_eq]=subscription_started"), "status=failed attempts_count=11")
		renewed := s.One("/api/emails?filter[q][name_eq]=renewed")
		has(t, renewed, "status=pending attempts_count=1")
		mentions(t, renewed.Text("response_message"), "cannot use the mail server")
	})
}

func TestLettersOfSharedOrdersAndLastUsage(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.Model, fields{"group_same_day": true})
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 100})
		s.subscribe(coffee)
		calls := s.subscribe(planned("CALLS", 1))
		office.take(s)
		s.advanceTo("2027-02-01")
		office.want(s, "ada: Your next order of Some COFFEE and Some CALLS is on 1 February 2027", "ada: Your order of Some COFFEE and Some CALLS is confirmed")

		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(calls), "quantity": 40})
		s.Update(calls, fields{"_cancel": true})
		mentions(t, office.want(s, "ada: Your subscription to Some CALLS is cancelled")[0].text, "Total: $40.00")

		office.answer(func(string) error { return &smtp.SMTPError{Code: 451, Message: "not now"} })
		s.Update(s.subscribe(tea), fields{"_cancel": true})
		office.want(s)
		office.answer(nil)
		s.advanceTo("2027-02-02")
		office.want(s, "ada: Your subscription to Some TEA is cancelled")

		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("sign_in")})
		mentions(t, newVisitor(t).get(s.url+"/portal").body, "come in through your account")
	})
}

func TestNamesStayTextInMail(t *testing.T) {
	withMail(t, map[string]string{"subscription_started.txt": "Subject: Welcome, {{.Name}}\r\n\r\nHej {{.Name}}"}, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.One("/api/settings/shop"), fields{"name": "Café \"B\", <x@example.com>\r\nBcc: spy@example.com"})
		s.Sell(s.Market, coffee)
		s.subscribeAs("ada@example.com", "<script>", "Å\r\nBcc: spy@example.com\n\nHello", coffee)
		l := office.want(s, "ada: Welcome, <script> Å Bcc: spy@example.com Hello")[0]
		from, err := l.header.AddressList("From")
		must(t, err)
		equal(t, "the sender", from, []*mail.Address{{Name: `Café "B", <x@example.com> Bcc: spy@example.com`, Address: "shop@example.com"}})
		equal(t, "Bcc", l.header.Get("Bcc"), "")
		equal(t, "the text", strings.TrimSpace(l.text), "Hej <script> Å Bcc: spy@example.com Hello")
		mentions(t, l.html, "Hello &lt;script&gt; Å")
		equal(t, "a script in the HTML", strings.Contains(l.html, "<script"), false)

		for field, value := range map[string]any{
			"color": "red;}", "logo_url": "javascript:alert(1)", "disabled_emails": words("renewd"), "merchant_emails": []string{"a@example.com\nBcc: b@example.com"},
			"email_copies": fields{"sign_in": words("spy@example.com")},
		} {
			refused(t, s.patch(s.One("/api/settings/shop"), fields{field: value}), 422, field)
		}
	})
}

func TestBadMailSettingsStopTheStart(t *testing.T) {
	t.Parallel()
	const good = "--smtp-url smtp://127.0.0.1:1 --mail-from shop@example.com --mail-templates "
	for want, args := range map[string]string{
		"go together":                         "--mail-from shop@example.com",
		"--smtp-url must look like":           "--mail-from shop@example.com --smtp-url http://rondo:" + smtpPassword + "@127.0.0.1",
		"--mail-from must look like":          "--mail-from shop --smtp-url smtp://127.0.0.1:1",
		`nearest valid one is "renewed.html"`: good + folderOf(t, map[string]string{"renewd.html": ""}),
		"can't evaluate field Nickname":       good + folderOf(t, map[string]string{"renewed.html": "{{.Nickname}}"}),
		`must start with a line "Subject`:     good + folderOf(t, map[string]string{"renewed.txt": "Hello"}),
	} {
		output, code := (&site{t: t, dir: t.TempDir()}).run(words("serve --listen 127.0.0.1:0 " + args)...)
		if mentions(t, output, want); code != 1 || strings.Contains(output, smtpPassword) {
			t.Errorf("%s: exit code %d, with %s", args, code, output)
		}
	}
}

func TestTheLetterAboutADeclinedLastBill(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		g := s.takeCards()
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 100})
		calls := s.subscribe(planned("CALLS", 1))
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(calls), "quantity": 40})
		g.decline("card-a", "insufficient_funds")
		s.Update(calls, fields{"_cancel": true})
		s.advanceTo("2027-01-01T12:00:00Z")
		office.take(s)
		s.advanceTo("2027-01-03")
		text := office.want(s, "ada: We could not take your payment for Some CALLS")[0].text
		mentions(t, text, "The payment of $40.00 for your usage")
		mentions(t, text, "We will try again on 5 January 2027")
	})
}
