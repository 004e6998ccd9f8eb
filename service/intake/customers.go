package intake

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"rondo/service/intake/layout"
	"rondo/service/sheet"
)

// The headers of a file of customers, folded.
var idHeaders, emailHeaders = []string{"customerid", "id", "userid"}, []string{"email", "customeremail", "emailaddress", "useremail"}

var errNoEmails = errors.New("the file has customers' ids, and not their emails; export the customers too, and give that file with --customers FILE")

// joinCustomers gives each subscription without an email the one that its customer's id has in the file of customers.
func (f *File) joinCustomers() error {
	wanted, anyEmail := map[string][]*Entry{}, false
	for _, e := range f.Entries {
		if e.Text("customer_email") != "" {
			anyEmail = true
		} else if id := e.Text("customer_id"); id != "" {
			wanted[id] = append(wanted[id], e)
		}
	}
	switch {
	case f.options.Customers != nil:
		if err := f.readCustomers(wanted); err != nil {
			return fmt.Errorf("in the file of customers, %w", err)
		}
	case !anyEmail && len(wanted) > 0 && f.Layout != nil && f.Layout.System != layout.Stripe: // Stripe can be asked.
		return errNoEmails
	}
	return nil
}

func (f *File) readCustomers(wanted map[string][]*Entry) error {
	errColumns := errors.New("no header row was found with both Customer ID and Email")
	err := sheet.Reader{
		Knows: func(name string) bool {
			return slices.Contains(idHeaders, fold(name)) || slices.Contains(emailHeaders, fold(name))
		},
		Note: func(string) {}, Keep: f.keep,
		Each: func(row sheet.Row) error {
			id, hasID := cellUnder(row, idHeaders)
			email, hasEmail := cellUnder(row, emailHeaders)
			switch id = layout.PlainID(id); {
			case !hasID || !hasEmail:
				return errColumns
			case rounded.MatchString(id):
				return fmt.Errorf("row %d has the id %s, which a spreadsheet has rounded; export the file again, and do not save it from one", row.Number, id)
			case row.Flaw != "" && wanted[id] != nil:
				return fmt.Errorf("row %d %s", row.Number, row.Flaw)
			}
			return f.giveEmail(wanted[id], email, row.Number)
		},
	}.Read(f.options.Customers, f.options.Customers.Size())
	if errors.Is(err, sheet.ErrNoHeader) {
		return errColumns
	}
	return err
}

func (f *File) giveEmail(entries []*Entry, email string, row int) error {
	if len(entries) == 0 || email == "" {
		return nil
	}
	if had := entries[0].email; had != "" && !strings.EqualFold(had, email) {
		return fmt.Errorf("row %d has the id of an earlier row, with another email; remove one", row)
	}
	email = strings.Clone(email)
	for _, e := range entries {
		e.email = email
	}
	return f.keep(len(email))
}

// cellUnder returns the cell of the first of some headers that a row has.
func cellUnder(row sheet.Row, headers []string) (text string, found bool) {
	for _, header := range headers {
		if i := slices.IndexFunc(row.Names, func(name string) bool { return len(name) < 2*len(header)+2 && fold(name) == header }); i >= 0 {
			return tidy(at(row.Cells, i)), true
		}
	}
	return "", false
}
