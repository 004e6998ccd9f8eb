package transfer

import (
	"fmt"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestTheWordsForAStatus(t *testing.T) {
	shop := ct.NewShop(t)
	for _, row := range []struct{ word, want string }{
		{"", "active"}, {"Active", "active"}, {"draft", "draft"},
		{"paused", "inactive paused"}, {"inactive", "inactive paused"}, {"suspended", "inactive suspended"},
		{"cancelled", "cancelled requested"}, {"CANCELED", "cancelled requested"},
	} {
		t.Run(fmt.Sprintf("%q is %s", row.word, row.want), func(t *testing.T) {
			im := read(t, shop, resources.ImportOptions{}, cells{"status": row.word})
			ct.Want(t, "faults", im.faults, nil)
			ct.Want(t, "state", state(im.s), row.want)
		})
	}
}
