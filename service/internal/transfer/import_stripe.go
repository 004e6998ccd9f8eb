package transfer

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/intake"
	"rondo/service/intake/layout"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// stripeAnswers is what Stripe has said about a file's subscriptions.
type stripeAnswers struct {
	payers map[*intake.Entry]payment.StripePayer
	// cards has each token that was checked. It is nil for one that Stripe does not have.
	cards map[string]*resources.Card
	// askedOf are the first several customers that Stripe was asked anything of, and found counts all that it has.
	askedOf []string
	found   int
	notes   []string
}

// several cards or customers that Stripe does not have show a wrong key.
const several = 3

func unanswered(err error) error {
	return problem.New(problem.Validation, "Stripe could not be read, so nothing was imported: %v", err)
}

// stripePages yields the subscriptions of the shop's Stripe account.
func (job *importJob) stripePages(c *change.Change) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		gateway, err := job.stripeGateway(c)
		if err != nil {
			yield(nil, err)
			return
		}
		progress := job.stage("Reading Stripe's subscriptions", -1)
		for page, err := range job.gateways.ReadStripe(gateway).Subscriptions(c.Context()) {
			if err != nil {
				err = unanswered(err)
			}
			progress(bytes.Count(page, []byte("\n")))
			if !yield(page, err) {
				return
			}
		}
	}
}

// stripeGateway returns the one that the Stripe payment methods have: the chosen market's, or else all the markets'.
func (job *importJob) stripeGateway(c *change.Change) (*resources.StripeGateway, error) {
	markets, gateways, why := unit.Every[*resources.Market](c), map[*resources.StripeGateway]bool{}, "needs a market, and the shop has none; create one first"
	if job.MarketCode != "" {
		market, _ := namedMarket(c, job.MarketCode) // It has been checked.
		markets = []*resources.Market{market}
	}
	for _, market := range markets {
		var method *resources.PaymentMethod
		method, why = job.methodOf(c, market.ID, "", layout.Stripe)
		if gateway := stripeOf(c, method); gateway != nil {
			gateways[gateway] = true
		}
	}
	switch len(gateways) {
	case 0:
		return nil, c.Result(problem.New(problem.Validation, "reading Stripe %s", cmp.Or(why, "needs a payment method of a Stripe gateway")))
	case 1:
		return slices.Collect(maps.Keys(gateways))[0], nil
	}
	return nil, problem.New(problem.Validation, "the markets have different Stripe gateways; say which to read with --market")
}

func stripeOf(c *change.Change, method *resources.PaymentMethod) *resources.StripeGateway {
	if method == nil || method.SourceType != resources.StripePayments.Type {
		return nil
	}
	return unit.Get[*resources.StripeGateway](c, method.GatewayID)
}

// askStripe reads the default cards and the emails that a file lacks, and checks its tokens if that was asked for.
func (job *importJob) askStripe(c *change.Change) error {
	job.stripe = stripeAnswers{payers: map[*intake.Entry]payment.StripePayer{}, cards: map[string]*resources.Card{}}
	if !job.isForeign() && !job.CheckCards {
		return nil
	}
	for gateway, entries := range job.byStripeGateway(c) {
		reader := job.gateways.ReadStripe(gateway)
		for _, ask := range []func(context.Context, *payment.StripeReader, []*intake.Entry) error{job.askSubscriptions, job.askCustomers, job.askCards} {
			if err := ask(c.Context(), reader, entries); err != nil {
				return cmp.Or(c.Context().Err(), unanswered(err))
			}
		}
	}
	return job.noteChecked()
}

// byStripeGateway returns the subscriptions that have not ended, and that Stripe knows or would charge.
func (job *importJob) byStripeGateway(c *change.Change) map[*resources.StripeGateway][]*intake.Entry {
	all, known := map[*resources.StripeGateway][]*intake.Entry{}, map[[4]string]*resources.StripeGateway{}
	for _, e := range job.file.Entries {
		gateway := e.Text("gateway")
		if job.isForeign() && job.file.Layout.System == layout.Stripe {
			gateway = layout.Stripe // It has the emails of those who pay by hand too.
		}
		key := [4]string{e.Text("market"), e.Text("currency_code"), e.Text("payment_method"), gateway}
		if _, seen := known[key]; !seen {
			known[key] = nil
			if market, _ := job.marketOf(c, e.Text); market != nil {
				method, _ := job.methodOf(c, market.ID, e.Text("payment_method"), gateway)
				known[key] = stripeOf(c, method)
			}
		}
		if known[key] != nil && !e.Flawed() {
			all[known[key]] = append(all[known[key]], e)
		}
	}
	return all
}

func hasEnded(e *intake.Entry) bool {
	return strings.HasPrefix(strings.ToLower(e.Text("status")), "cancel")
}

// toAsk returns an id for each of some entries that has one, and notes whose they are.
func (a *stripeAnswers) toAsk(entries []*intake.Entry, idOf func(*intake.Entry) string) (ids []string) {
	for _, e := range entries {
		id := idOf(e)
		if id == "" {
			continue
		}
		ids = append(ids, id)
		if len(a.askedOf) < several && !slices.Contains(a.askedOf, e.Customer()) {
			a.askedOf = append(a.askedOf, e.Customer())
		}
	}
	return ids
}

func (job *importJob) askSubscriptions(ctx context.Context, reader *payment.StripeReader, entries []*intake.Entry) error {
	ids := job.stripe.toAsk(entries, func(e *intake.Entry) string {
		if e.Text("ask_stripe") != layout.AskForSubscription || hasEnded(e) {
			return ""
		}
		return e.Reference
	})
	if len(ids) == 0 {
		return nil
	}
	payers, err := reader.SubscriptionPayers(ctx, ids, job.stage("Asking Stripe how each is paid", len(ids)))
	job.stripe.found += len(payers)
	for _, e := range entries {
		if payer, found := payers[e.Reference]; found {
			job.stripe.payers[e], e.Intervals = payer, payer.Intervals
		}
	}
	return err
}

func (job *importJob) askCustomers(ctx context.Context, reader *payment.StripeReader, entries []*intake.Entry) error {
	lacksEmail := func(e *intake.Entry) bool {
		return job.isForeign() && job.file.Layout.System == layout.Stripe && e.Text("customer_email") == ""
	}
	lacksCard := func(e *intake.Entry) bool {
		known := job.stripe.payers[e]
		return e.Text("ask_stripe") != "" && e.Text("payment_source_token") == "" && known.Card == nil && !known.ByHand && !hasEnded(e)
	}
	entries = slices.DeleteFunc(slices.Clone(entries), func(e *intake.Entry) bool { return !lacksCard(e) && !lacksEmail(e) })
	ids := job.stripe.toAsk(entries, func(e *intake.Entry) string { return e.Text("customer_token") })
	if len(ids) == 0 {
		return nil
	}
	payers, err := reader.Payers(ctx, ids, job.stage("Asking Stripe for the customers", len(ids)))
	job.stripe.found += len(payers)
	for _, e := range entries {
		if customer, found := payers[e.Text("customer_token")]; found {
			payer := job.stripe.payers[e]
			payer.Card = cmp.Or(payer.Card, customer.Card)
			if lacksEmail(e) {
				payer.Email = customer.Email
			}
			job.stripe.payers[e] = payer
		}
	}
	if len(payers) == 0 {
		job.stripe.notes = append(job.stripe.notes, "Stripe has none of the customers that it was asked for. Check that the gateway's key is of the right account and mode.")
	}
	return err
}

func (job *importJob) askCards(ctx context.Context, reader *payment.StripeReader, entries []*intake.Entry) error {
	if !job.CheckCards {
		return nil
	}
	tokens := job.stripe.toAsk(entries, func(e *intake.Entry) string {
		token := e.Text("payment_source_token")
		// A card number that has been pasted in goes nowhere.
		if hasEnded(e) || e.Text("gateway") == layout.ByHand || (&resources.CustomerPaymentSource{Token: token}).Validate() != nil {
			return ""
		}
		return token
	})
	if len(tokens) == 0 {
		return nil
	}
	cards, err := reader.Cards(ctx, tokens, job.stage("Asking Stripe for the cards", len(tokens)))
	job.stripe.found += len(cards)
	for _, token := range tokens {
		job.stripe.cards[token] = cmp.Or(job.stripe.cards[token], cards[token])
	}
	return err
}

// noteChecked stops an import in which Stripe has none of several cards or customers, as that shows a wrong key, and would lose every token.
func (job *importJob) noteChecked() error {
	if !job.CheckCards {
		return nil
	}
	checked, found := len(job.stripe.cards), 0
	for _, card := range job.stripe.cards {
		if card != nil {
			found++
		}
	}
	note := fmt.Sprintf("Cards checked with Stripe: %d. Not in this account: %d.", checked, checked-found)
	if checked >= several && found == 0 || len(job.stripe.askedOf) == several && job.stripe.found == 0 {
		const advice = "check that the gateway's key is of the right account and mode"
		if !job.DryRun {
			return problem.New(problem.Validation, "Stripe has none of the cards or customers, so nothing was imported; %s", advice)
		}
		note += " Before you import, " + advice + "."
	}
	job.stripe.notes = append(job.stripe.notes, note)
	return nil
}

// supplyFromStripe fills in the cells that Stripe has been asked for.
func (job *importJob) supplyFromStripe(im *imported) {
	im.payer = job.stripe.payers[im.Entry]
	im.form.Supply("customer_email", im.payer.Email)
	if im.payer.Card != nil && im.form.Text("ask_stripe") != "" {
		im.form.Supply("payment_source_token", im.payer.Card.Token)
	}
}

// checkCard takes away a card that Stripe was asked for and could not charge, and says why.
func (job *importJob) checkCard(im *imported) (why string) {
	if im.card == nil {
		return ""
	}
	switch card, checked := job.stripe.cards[im.card.Token]; {
	case !checked:
		return ""
	case card == nil:
		why = "has a card that is not in this Stripe account"
	case card.Token == "":
		why = "is paid in Stripe by something that is no card"
	case card.CustomerToken == "" || card.CustomerToken != cmp.Or(im.card.CustomerToken, card.CustomerToken):
		why = "has a card that Stripe does not keep for its customer"
	default:
		im.card.CustomerToken = card.CustomerToken
		describeCard(im.card, card)
		return ""
	}
	im.card = nil
	return why
}
