package privacy

import (
	"regexp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
)

// shopsOwn are the kinds that only quote a customer. All else in them is the merchant's.
var shopsOwn = []*schema.Kind{resources.Imports, resources.Exports, resources.BulkOperations}

// eraser takes one customer out of records.
type eraser struct{ customerID, email string }

// anyEmail finds the addresses in a text.
var anyEmail = regexp.MustCompile(`[\pL\pN_.+'-]+@[\pL\pN-]+(\.[\pL\pN-]+)*`)

// unquote replaces the customer's email in a text of the shop's.
func (e *eraser) unquote(text string) string {
	return anyEmail.ReplaceAllStringFunc(text, func(found string) string {
		if strings.EqualFold(strings.TrimLeft(found, "'"), e.email) {
			return resources.AnonymousEmail(e.customerID)
		}
		return found
	})
}

// withoutEmails replaces every address in a text of the customer's own, as it may be one that they had before.
func withoutEmails(text, customerID string) string {
	return anyEmail.ReplaceAllLiteralString(text, resources.AnonymousEmail(customerID))
}

// erase reports whether the record had anything to erase.
func (e *eraser) erase(c *change.Change, record schema.Record) bool {
	switch r := record.(type) {
	case *resources.Attachment, *resources.CustomerAddress, *resources.FilePart:
		c.Delete(r)
		return true
	case *resources.File:
		c.Delete(r)
		c.Fail(change.Detach(c, r))
		return true
	case *resources.Order:
		r.PaymentSourceDetails = withoutCard(r.PaymentSourceDetails)
	case *resources.CustomerPaymentSource:
		r.Detached = true
	case *resources.Run:
		eraseDeclines(r)
	case *resources.Event:
		eraseEvent(r, e.customerID)
	case *resources.Delivery:
		body, err := eraseDocument(r.Body, e.customerID)
		c.Fail(err)
		r.Body, r.BodyBytes = body, int64(len(body))
	case *resources.Email:
		e.eraseEmail(c, r)
	case *resources.IdempotencyKey:
		r.Status, r.Answer = 0, "" // A repeat is then answered from the record as it is.
	}
	c.Fail(e.eraseFields(record))
	return len(c.Changes(record)) > 0
}

func (e *eraser) eraseFields(record schema.Record) error {
	kind := record.Kind()
	for _, f := range kind.Fields {
		value := f.Get(record)
		text, _ := value.(string)
		switch {
		case value == nil:
			continue
		case f.Personal != "" && !slices.Contains(shopsOwn, kind):
			value = resources.ErasedValue(f, e.customerID)
		case !strings.Contains(text, "@") || f.Masked:
			continue
		case isReference(f.Name) && !slices.Contains(shopsOwn, kind):
			value = withoutEmails(text, e.customerID)
		case f.Name == "import_key" || f.Name == "key":
			value = record.Head().ID // It is made from a reference, and has to stay unique.
		default:
			value = e.unquote(text)
		}
		if err := f.Set(record, value); err != nil {
			return err
		}
	}
	return nil
}

// isReference reports whether a field is the merchant's link to their own books, which stays but for any email in it.
func isReference(name string) bool { return name == "reference" || name == "reference_origin" }

// eraseEmail leaves who got the merchant's copies. An email to the customer that still waits is never sent, and no text is kept of any other.
func (e *eraser) eraseEmail(c *change.Change, email *resources.Email) {
	email.Erased = true
	if email.Detail != "" && email.Letter == resources.RunFailedLetter {
		email.Detail = resources.Anonymized
	}
	if email.CustomerID == "" || resources.IsAnonymous(email.To) {
		return
	}
	email.To, email.ResponseMessage = resources.AnonymousEmail(e.customerID), ""
	if email.Status == "pending" {
		email.Attempted(resources.Handover{Status: "skipped", Message: "the customer has been anonymized"}, 0, c.Now)
	}
}

func withoutCard(details *resources.SourceDetails) *resources.SourceDetails {
	if details == nil {
		return nil
	}
	return &resources.SourceDetails{Type: details.Type}
}
