package payment

import (
	"context"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

func (a account) prepareSetup(ctx context.Context, order *resources.Order, customer string) (Intent, error) {
	setup, err := a.V1SetupIntents.Create(ctx, &stripe.SetupIntentCreateParams{
		Params: a.params(""), Customer: &customer, Usage: new("off_session"), PaymentMethodTypes: []*string{new("card")},
		Metadata: map[string]string{"rondo_order": order.Number},
	})
	if err != nil {
		return Intent{}, err
	}
	return Intent{setup.ID, setup.ClientSecret}, nil
}

// checkSetup returns the card that the customer of a free order has confirmed.
func (a account) checkSetup(ctx context.Context, id string) resources.Verdict {
	setup, err := a.V1SetupIntents.Retrieve(ctx, id, &stripe.SetupIntentRetrieveParams{Params: a.params(""), Expand: []*string{new("payment_method")}})
	switch {
	case err != nil:
		return a.failure(err)
	case setup.Status == stripe.SetupIntentStatusProcessing:
		return resources.Verdict{Outcome: resources.Promised, Message: "Stripe is still setting the card up"}
	case setup.Status != stripe.SetupIntentStatusSucceeded:
		return declined("not_confirmed", "the SetupIntent has not been confirmed with its client_secret")
	}
	return resources.Verdict{Outcome: resources.Succeeded, Token: setup.ID, Card: cardOf(setup.Customer, setup.PaymentMethod)}
}
