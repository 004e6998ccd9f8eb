package payment

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

// keyPatience is how long saving a gateway waits for Stripe.
const keyPatience = 5 * time.Second

// ErrWrongKey means that Stripe knows no such key.
var ErrWrongKey = errors.New("is not a key that Stripe accepts; copy it again from Developers, API keys")

// ErrWrongAccount means that the key cannot act for the gateway's connected account.
var ErrWrongAccount = errors.New("is not an account that is connected to the one of this key")

// CheckKey asks Stripe for the key's account. The warning is about anything that stops short of a wrong key.
func (c *Client) CheckKey(ctx context.Context, gateway *resources.StripeGateway) (warning string, err error) {
	ctx, cancel := context.WithTimeout(ctx, keyPatience)
	defer cancel()
	a := stripeAccount(c.http, gateway)
	found, err := a.V1Accounts.Retrieve(ctx, &stripe.AccountRetrieveParams{Params: a.params("")})
	refusal, refused := errors.AsType[*stripe.Error](err)
	switch {
	case refused && refusal.HTTPStatusCode == http.StatusUnauthorized:
		return "", ErrWrongKey
	case refused && refusal.Code == stripe.ErrorCodeAccountInvalid && gateway.ConnectedAccount != "":
		return "", ErrWrongAccount
	case refused && refusal.HTTPStatusCode == http.StatusForbidden:
		return "the key may not read its account, so Rondo cannot tell whether that can take payments", nil
	case err != nil:
		return "the key could not be checked: " + tidy(a.noAnswer(err)).Message, nil
	case !found.ChargesEnabled && !gateway.UsesTestKey():
		return "the Stripe account cannot take payments yet; finish activating it", nil
	}
	return "", nil
}
