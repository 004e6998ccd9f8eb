package resources

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// OfferType is what a customer is offered in place of cancelling.
type OfferType string

// The values of offer.
const (
	SkipOffer      OfferType = "skip"
	PauseOffer     OfferType = "pause"
	FrequencyOffer OfferType = "frequency"
	SwapOffer      OfferType = "swap"
	DiscountOffer  OfferType = "discount"
)

// The limits of a model's cancellation_reasons.
const (
	MaxReasons      = 12
	MaxReasonLength = 120
	MaxOfferOrders  = 24
)

// Cancelling is what a model asks and offers before a customer cancels.
type Cancelling struct {
	// CancellationReasons are for staff alone, so that no customer learns which of them has the discount.
	CancellationReasons []CancellationReason `attr:"cancellation_reasons" write:"admin" read:"staff" rule:"max=16384"`
	DiscountOfferDays   int64                `attr:"discount_offer_interval_days" write:"admin" read:"staff" default:"365" rule:"min=1,max=3650"`
}

// CancellationReason is one that a customer can give, with the offer that answers it, if any.
type CancellationReason struct {
	Text string `json:"text"`
	OfferTerms
}

// OfferTerms are an offer as the merchant has set it up. A record of one that is made has them as its attributes.
type OfferTerms struct {
	Offer     OfferType `json:"offer,omitempty" attr:"offer" rule:"oneof=skip|pause|frequency|swap|discount"`
	PauseFor  string    `json:"pause_for,omitempty" attr:"pause_for"`
	Frequency string    `json:"frequency,omitempty" attr:"frequency"`
	// SKUCode takes the place of Replaces, or without that of the dearest product.
	SKUCode      string `json:"sku_code,omitempty" attr:"sku_code"`
	Replaces     string `json:"replaces_sku_code,omitempty" attr:"replaces_sku_code"`
	Percentage   *int64 `json:"percentage,omitempty" attr:"percentage"`
	Amount       *int64 `json:"amount_cents,omitempty" attr:"amount_cents"`
	CurrencyCode string `json:"currency_code,omitempty" attr:"currency_code"`
	Orders       *int64 `json:"orders_count,omitempty" attr:"orders_count"`
}

// ReasonTexts returns what customers choose from.
func (c Cancelling) ReasonTexts() []string {
	texts := make([]string, len(c.CancellationReasons))
	for i, reason := range c.CancellationReasons {
		texts[i] = reason.Text
	}
	return texts
}

// Reason returns the one with a text, or nil.
func (c Cancelling) Reason(text string) *CancellationReason {
	if i := slices.Index(c.ReasonTexts(), text); i >= 0 {
		return &c.CancellationReasons[i]
	}
	return nil
}

// FollowCode has the swaps go by a product's new code.
func (c *Cancelling) FollowCode(was, code string) {
	c.CancellationReasons = slices.Clone(c.CancellationReasons)
	for i := range c.CancellationReasons {
		for _, named := range []*string{&c.CancellationReasons[i].SKUCode, &c.CancellationReasons[i].Replaces} {
			if *named == was {
				*named = code
			}
		}
	}
}

// InvalidReason is the refusal of the reason at an index.
func InvalidReason(index int, why error) *problem.Problem {
	return problem.Invalid("cancellation_reasons", "reason %d %v", index+1, why)
}

func (c Cancelling) checkReasons() (problems problem.List) {
	if len(c.CancellationReasons) > MaxReasons {
		return problem.List{problem.Invalid("cancellation_reasons", "takes up to %d reasons", MaxReasons)}
	}
	for i, reason := range c.CancellationReasons {
		repeats := func(earlier CancellationReason) bool { return strings.EqualFold(earlier.Text, reason.Text) }
		if err := reason.check(); err != nil {
			problems.Add(InvalidReason(i, err))
		} else if slices.ContainsFunc(c.CancellationReasons[:i], repeats) {
			problems.Add(InvalidReason(i, errors.New("has the same text as an earlier one")))
		}
	}
	return problems
}

func (r CancellationReason) check() error {
	switch {
	case strings.TrimSpace(r.Text) == "":
		return errors.New("needs a text")
	case utf8.RuneCountInString(r.Text) > MaxReasonLength:
		return fmt.Errorf("is too long: the limit is %d characters", MaxReasonLength)
	case r.Text != strings.TrimSpace(r.Text) || strings.ContainsFunc(r.Text, unicode.IsControl):
		return errors.New("must be one line, with no space at either end")
	}
	own, err := r.own()
	if err == nil && own != r.OfferTerms {
		return errors.New("has members that do not go with its offer")
	}
	return err
}

// own returns the terms that belong to the type of offer, or says what is wrong with them.
func (t OfferTerms) own() (OfferTerms, error) {
	own := OfferTerms{Offer: t.Offer}
	switch t.Offer {
	case "", SkipOffer:
	case PauseOffer:
		own.PauseFor = t.PauseFor
		if _, err := schedule.ParseSpan(t.PauseFor); err != nil {
			return own, fmt.Errorf("needs pause_for: %w", err)
		}
	case FrequencyOffer:
		own.Frequency = t.Frequency
		if _, err := schedule.Parse(t.Frequency); err != nil {
			return own, fmt.Errorf("needs a frequency: %w", err)
		}
	case SwapOffer:
		own.SKUCode, own.Replaces = t.SKUCode, t.Replaces
		if t.SKUCode == "" || t.SKUCode == t.Replaces {
			return own, errors.New("needs the sku_code of another product than the one that it replaces")
		}
	case DiscountOffer:
		own.Percentage, own.Amount, own.CurrencyCode, own.Orders = t.Percentage, t.Amount, t.CurrencyCode, t.Orders
		return own, t.checkDiscount()
	default:
		return own, fmt.Errorf("has the offer %.60q; choose from skip, pause, frequency, swap and discount", t.Offer)
	}
	return own, nil
}

func (t OfferTerms) checkDiscount() error {
	within := func(n *int64, most int64) bool { return n != nil && *n >= 1 && *n <= most }
	switch {
	case (t.Percentage == nil) == (t.Amount == nil):
		return errors.New("needs either a percentage or amount_cents")
	case t.Percentage != nil && !within(t.Percentage, 100):
		return errors.New("needs a percentage from 1 to 100")
	case t.Amount != nil && !within(t.Amount, money.Max):
		return errors.New("needs an amount of more than zero")
	case (t.Amount != nil || t.CurrencyCode != "") && !money.IsCurrency(t.CurrencyCode):
		return errors.New("needs a currency_code such as USD")
	case !within(t.Orders, MaxOfferOrders):
		return fmt.Errorf("needs an orders_count from 1 to %d", MaxOfferOrders)
	}
	return nil
}

// InWords returns the offer for staff: "20% off 3 orders". It is "" for none.
func (t OfferTerms) InWords() string {
	switch t.Offer {
	case SkipOffer:
		return "skip the next order"
	case PauseOffer:
		return "pause for " + t.PauseFor
	case FrequencyOffer:
		return "change to " + schedule.InWords(t.Frequency)
	case SwapOffer:
		return "swap to " + t.SKUCode
	case DiscountOffer:
		return t.discountInWords()
	}
	return ""
}

func (t OfferTerms) discountInWords() string {
	orders := "the next order"
	if *t.Orders > 1 {
		orders = fmt.Sprint(*t.Orders, " orders")
	}
	if t.Percentage != nil {
		return fmt.Sprint(*t.Percentage, "% off ", orders)
	}
	return money.Format(*t.Amount, t.CurrencyCode) + " off " + orders
}
