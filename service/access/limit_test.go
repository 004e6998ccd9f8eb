package access

import (
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

func TestEveryKindIsDecidedForALimitedCaller(t *testing.T) {
	for _, kind := range resources.Served {
		if _, decided := shares[kind]; !decided {
			t.Errorf("%s is closed to a caller with a limit, as shares does not say whose it is", kind.Type)
		}
	}
}

func TestAKindWithoutADecisionIsClosed(t *testing.T) {
	who, kind := Caller{Role: schema.Admin, Markets: "us"}, &schema.Kind{Type: "novelties", Ops: schema.All}
	if who.May(schema.Read, kind) == nil || !who.ClosedTo(kind) {
		t.Error("it can be read")
	}
	if none, ok := who.Within(kind).(store.Or); !ok || len(none) > 0 {
		t.Errorf("it is reached by %v", who.Within(kind))
	}
}
