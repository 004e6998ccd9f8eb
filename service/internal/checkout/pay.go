package checkout

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/outlook"
	"rondo/service/internal/payments"
	"rondo/service/internal/processing"
	"rondo/service/unit"
	"rondo/store"
)

const (
	// maxSessions is how many visits to a gateway's page one checkout can begin within the life of one.
	maxSessions = 5
	// leastLeft is how long a session must still last to be used again.
	leastLeft = 10 * time.Minute
)

// ErrChanged means that the terms are not those that the customer was shown.
var ErrChanged = problem.New(problem.Validation, "the amounts have changed, so nothing was charged; please check them, and confirm again")

// Payment is a customer's last step.
type Payment struct {
	MethodID string
	// Fields are the answers to that method's.
	Fields schema.Object
	// Agreement is that of the page that they were shown, and Agreed is true if they have ticked its box.
	Agreement string
	Agreed    bool
	// ReturnURL is where a gateway sends them back to.
	ReturnURL string
}

// Pay records the consent, and places the order or starts the subscription. For a card it returns the session
// in which that happens, and the same one again while it is open. It does nothing if the checkout is past that.
func Pay(c *change.Change, link Link, payment Payment) (*resources.PaymentSession, error) {
	trial := c.Shop.Trial(c.Context(), access.System)
	page, err := Show(trial, link, payment.MethodID)
	shown := shownIn(c.Shop.Languages, payment.Agreement)
	switch err = trial.Result(err); {
	case err != nil || page.Stage != Ready:
		return nil, err
	case page.Obstacles != nil:
		return nil, page.Obstacles
	case payment.Agreement != page.Agreement(shown) || page.Way != nil && payment.MethodID != page.Way.ID:
		return nil, ErrChanged
	case !payment.Agreed && page.Editable:
		return nil, problem.New(problem.Validation, "please tick the box to agree to the terms")
	}
	sub, err := open(c, link)
	if err != nil {
		return nil, err
	}
	if err := sub.agree(c, page, shown); err != nil {
		return nil, err
	}
	if err := sub.answerMethod(c, page.Way, payment.Fields); err != nil {
		return nil, err
	}
	if page.Way != nil && !page.Way.Offline() {
		return sub.session(c, page, shown, payment.ReturnURL)
	}
	if sub.s != nil {
		return nil, sub.edit(c, change.Fields{"payment_method_id": page.Way.ID})
	}
	if sub.isCart() {
		sub.o.PayWith(nil)
	}
	if page.Way != nil && sub.isCart() {
		payments.NewSource(c, sub.o, page.Way, nil)
	}
	return nil, sub.edit(c, change.Fields{resources.AskPlace: true, resources.AskCreateSubscriptions: outlook.Subscribes(c, sub.o)})
}

// agree makes the subject what the page has shown, and keeps the customer's consent to that, in the language that it was shown in.
func (sub subject) agree(c *change.Change, page Page, shown *locale.Locale) error {
	if sub.s != nil {
		if sub.s.Version != page.Subscription.Version {
			return store.ErrConflict
		}
		c.Touch(sub.s)
		sub.s.Consent = resources.Consent{AcceptedAt: c.Now, AcceptedTerms: page.terms(shown)}
		recordLanguage(c, &sub.s.LanguageCode, shown)
		return nil
	}
	if sub.o.Version != page.Order.Version {
		return store.ErrConflict
	}
	c.Touch(sub.o)
	if err := sub.prepare(c, page.Way); err != nil {
		return err
	}
	if sub.o.TotalWithTaxes != page.Today {
		return ErrChanged
	}
	if sub.isCart() {
		orders.Accept(c, sub.o, page.terms(shown))
		recordLanguage(c, &sub.o.LanguageCode, shown)
	}
	return nil
}

// answerMethod gives the subject the answers to the fields of the method that it is about to be paid by.
func (sub subject) answerMethod(c *change.Change, method *resources.PaymentMethod, given schema.Object) error {
	answers := method.Answers(given)
	if refusal := resources.Orders.Field("payment_fields").Check(string(cmp.Or(answers, "{}"))); refusal != nil {
		return refusal
	}
	if sub.o != nil {
		sub.o.PaymentFields = answers // Paying checks them.
		return nil
	}
	payments.KeepAnswers(c, sub.s)
	sub.s.PaymentFields = answers
	return cmp.Or(sub.s.CheckKeptAnswers(method, answers), method.CheckFields(answers))
}

// sessions returns the subject's, oldest first.
func (sub subject) sessions(c *change.Change) []*resources.PaymentSession {
	if sub.o != nil {
		return unit.All[*resources.PaymentSession](c, "order_id", sub.o.ID)
	}
	return slices.DeleteFunc(unit.All[*resources.PaymentSession](c, "customer_id", sub.s.CustomerID), func(s *resources.PaymentSession) bool { return s.SubscriptionID != sub.s.ID })
}

func (sub subject) session(c *change.Change, page Page, shown *locale.Locale, returnURL string) (*resources.PaymentSession, error) {
	values := change.Fields{"payment_method_id": page.Way.ID, "return_url": returnURL}
	if sub.o != nil {
		values["order_id"], values[resources.AskCreateSubscriptions] = sub.o.ID, outlook.Subscribes(c, sub.o)
	} else {
		values["order_subscription_id"] = sub.s.ID
	}
	recent := slices.DeleteFunc(sub.sessions(c), func(s *resources.PaymentSession) bool { return !s.ExpiresAt.After(c.RealTime()) })
	for _, s := range recent {
		waits := s.Status == resources.SessionOpen || s.Status == resources.SessionPending
		if waits && s.PaymentMethodID == page.Way.ID && s.Promise == page.Promise && s.ReturnURL == returnURL && s.ExpiresAt.After(c.RealTime().Add(leastLeft)) {
			return s, nil
		}
	}
	if len(recent) >= maxSessions {
		refusal := problem.New(problem.TooManyRequests, "there have been too many tries to pay for this; please try again in an hour")
		refusal.RetryAfter = recent[0].ExpiresAt.Sub(c.RealTime())
		return nil, refusal
	}
	return create(c, values, func(c *change.Change, s *resources.PaymentSession, _ change.Edit) error {
		s.Promise, s.LanguageCode = page.Promise, shown.Code()
		return processing.SaveSession(c, s)
	})
}

// trouble says what came of the last visit to a gateway's page, if that ended and the checkout still waits. It gives no reason of the bank's, which would help to sort stolen cards.
func (sub subject) trouble(c *change.Change) locale.Phrase {
	sessions := sub.sessions(c)
	if len(sessions) == 0 {
		return ""
	}
	switch sessions[len(sessions)-1].Status {
	case resources.SessionCompleted:
		return locale.Phrase("Your payment did not go through, and you have not been charged. Please try again, or use another card.")
	case resources.SessionVoiding, resources.SessionVoided:
		return locale.Phrase("Something changed while you were paying, so you are not being charged. Please check the amounts, and try again.")
	}
	return ""
}
