package auth

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"strconv"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// checkoutLife is the least that a checkout's secret lasts. It ends at a midnight, so that it is the same all day.
const checkoutLife = 7 * 24 * time.Hour

// ErrCheckoutGone means that a checkout's secret is wrong or has expired. Which of them is not told.
var ErrCheckoutGone = problem.New(problem.NotFound, "this checkout link has expired, or is not complete; please ask the shop for a new one")

// CheckoutPath returns that of a record which has a checkout, else "". now is the shop's time. The secret is a signature, so nothing is stored.
func (a *Authority) CheckoutPath(ctx context.Context, record schema.Record, now time.Time) (string, error) {
	subject, ok := record.(resources.Payable)
	if !ok || !subject.AwaitsCheckout() {
		return "", nil
	}
	keys, err := a.keys.read(ctx, keysLife)
	if err != nil {
		return "", err
	}
	until := strconv.FormatInt(now.Add(checkoutLife).Truncate(24*time.Hour).AddDate(0, 0, 1).Unix(), 36)
	return resources.CheckoutPath + record.Head().ID + "/" + keys.present.checkoutSecret(subject, until), nil
}

// CheckCheckout says why a secret does not open the checkout of a record.
func (a *Authority) CheckCheckout(ctx context.Context, subject resources.Payable, secret string, now time.Time) error {
	keys, err := a.keys.read(ctx, keysLife)
	if err != nil {
		return err
	}
	until, _, _ := strings.Cut(secret, "_")
	seconds, _ := strconv.ParseInt(until, 36, 64) // Anything else was never signed.
	for _, key := range keys.all() {
		if hmac.Equal([]byte(secret), []byte(key.checkoutSecret(subject, until))) && now.Unix() < seconds {
			return nil
		}
	}
	return ErrCheckoutGone
}

// checkoutSecret names the record's holder, so that a guest's link ends when a customer takes the cart for their own.
func (k *signingKey) checkoutSecret(subject resources.Payable, until string) string {
	mac := hmac.New(sha256.New, []byte(k.stored))
	mac.Write([]byte(Digest("checkout", subject.Head().ID, subject.Holder(), until)))
	return until + "_" + base64.RawURLEncoding.EncodeToString(mac.Sum(nil)[:18])
}
