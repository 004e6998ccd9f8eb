package payment

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

func (a account) refund(ctx context.Context, call Call) resources.Verdict {
	if call.looksFirst() {
		for refund, err := range a.refundsOf(ctx, call.Prior.Token) {
			if err != nil {
				return a.noAnswer(err)
			}
			if refund.Metadata[attemptTag] == call.Attempt.ID {
				return judgeRefund(refund)
			}
		}
	}
	params := &stripe.RefundCreateParams{Params: a.params(call.Attempt.Key()), PaymentIntent: &call.Prior.Token, Metadata: tags(call)}
	if call.Attempt.Amount < call.Order.TotalWithTaxes {
		// Where Stripe cannot take an amount's last digit, the running total is rounded, so that the parts add up to the charge.
		before, currency := call.Order.AmountRefunded(), call.Order.CurrencyCode
		params.Amount = new(stripeAmount(before+call.Attempt.Amount, currency) - stripeAmount(before, currency))
	}
	if call.Attempt.Reason != "" {
		params.Metadata["reason"] = call.Attempt.Reason
	}
	if call.Order.PlatformFee != nil && *call.Order.PlatformFee > 0 {
		params.RefundApplicationFee = new(true)
	}
	refund, err := a.V1Refunds.Create(ctx, params)
	if refusal, ok := errors.AsType[*stripe.Error](err); ok && refusal.Code == stripe.ErrorCodeChargeAlreadyRefunded {
		return resources.Verdict{Outcome: resources.Succeeded, Token: call.Prior.Token}
	} else if err != nil {
		return a.failure(err)
	}
	return judgeRefund(refund)
}

func (a account) refundsOf(ctx context.Context, intentID string) stripe.Seq2[*stripe.Refund, error] {
	return a.V1Refunds.List(ctx, &stripe.RefundListParams{ListParams: a.listParams(), PaymentIntent: &intentID}).All(ctx)
}

// Refunds returns those of a PaymentIntent, oldest first. The failed ones come before the rest, which may need the money that they free.
func (c *Client) Refunds(ctx context.Context, gateway *resources.StripeGateway, intentID string) ([]Refund, resources.Verdict) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	a := stripeAccount(c.http, gateway)
	var failed, made []Refund
	for refund, err := range a.refundsOf(ctx, intentID) {
		if err != nil {
			return nil, tidy(a.noAnswer(err))
		}
		if found := refundOf(refund); found.Failure != "" {
			failed = slices.Insert(failed, 0, found)
		} else {
			made = slices.Insert(made, 0, found)
		}
	}
	return slices.Concat(failed, made), done
}

func refundOf(refund *stripe.Refund) Refund {
	found := Refund{
		Token: refund.ID, Reason: string(refund.Reason), AttemptID: refund.Metadata[attemptTag],
		Amount: ownAmount(refund.Amount, string(refund.Currency)),
	}
	if verdict := judgeRefund(refund); verdict.Outcome == resources.Declined {
		found.Failure = cmp.Or(verdict.Code, string(refund.Status))
	}
	return found
}

func judgeRefund(refund *stripe.Refund) resources.Verdict {
	switch refund.Status {
	case stripe.RefundStatusSucceeded, stripe.RefundStatusPending:
		return resources.Verdict{Outcome: resources.Succeeded, Token: refund.ID}
	case stripe.RefundStatusFailed, stripe.RefundStatusCanceled:
		return declined(string(refund.FailureReason), "the refund is %s", refund.Status)
	default:
		return unknown("the refund is %q", refund.Status)
	}
}
