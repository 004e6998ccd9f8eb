package change_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

// signUp makes a customer of each id. It fails at "bad" and panics at "wild", after making those before them.
func signUp(c *change.Change, ids []string) ([]string, error) {
	for _, id := range ids {
		switch id {
		case "bad":
			return ids, errors.New("it is damaged")
		case "wild":
			panic("out of range")
		}
		c.Insert(&resources.Customer{Base: schema.Base{ID: id}})
	}
	return ids, nil
}

func TestOneBadRecordHoldsUpNoOther(t *testing.T) {
	for _, row := range []struct {
		story     string
		ids, done []string
		tries     []string
		firstLine string
	}{
		{"a sound batch is one commit", []string{"a", "b", "c", "d"}, []string{"a", "b", "c", "d"}, []string{"a b c d"}, "<nil>"},
		{"a batch is halved until the bad record is alone", []string{"a", "b", "bad", "d"}, []string{"a", "b", "d"},
			[]string{"a b bad d", "a b", "bad d", "bad", "d"}, "record bad: it is damaged"},
		{"a panic is one record's failure", []string{"wild", "b"}, []string{"b"}, []string{"wild b", "wild", "b"}, "record wild: panic: out of range"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			var tries []string
			done, err := change.Collect(t.Context(), shop.Shop, row.ids, func(c *change.Change, ids []string) ([]string, error) {
				tries = append(tries, strings.Join(ids, " "))
				return signUp(c, ids)
			})
			firstLine, _, _ := strings.Cut(fmt.Sprint(err), "\n")
			ct.Want(t, "error", firstLine, row.firstLine)
			ct.Want(t, "tries", tries, row.tries)
			ct.Want(t, "results", done, row.done)
			ct.Want(t, "stored", schema.IDsOf(unit.All[*resources.Customer](shop.Begin(), "id", row.ids...)), row.done)
		})
	}
}

func TestAWorkerThatIsStoppingStartsNoBatch(t *testing.T) {
	shop := ct.NewShop(t)
	ctx, stop := context.WithCancel(t.Context())
	stop()
	done, err := change.Collect(ctx, shop.Shop, []string{"a"}, signUp)
	ct.Must(t, err)
	ct.Want(t, "results", done, nil)
}
