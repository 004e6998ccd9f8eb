package schema

import "testing"

func TestANewRecordHasItsDefaults(t *testing.T) {
	wantEqual(t, "record", New[*parcel](), &parcel{Size: "small", Count: 1})
}

func TestTagsSayWhoWritesAField(t *testing.T) {
	for _, c := range []struct {
		story, field string
		writers      Role
		once         bool
	}{
		{"nobody without a tag", "note", 0, false},
		{"an admin, on creation only", "size", Admin, true},
		{"a customer, and so an admin", "email", Admin | Customer, false},
		{"a shopper, and so a guest", "name", Admin | Customer | Guest, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			f := parcels.Field(c.field)
			wantEqual(t, "writers", f.Writers, c.writers)
			wantEqual(t, "once", f.Once, c.once)
		})
	}
}

// declaring returns a function that declares a record with the fields of T.
func declaring[T any](kind Kind) func() {
	kind.Type = "slips"
	return func() { Declare[*slip[T]](kind) }
}

type slip[T any] struct {
	Base
	Fields T
}

func (*slip[T]) Kind() *Kind { return nil }

func TestAMistakeInADeclarationPanics(t *testing.T) {
	type unknownRole struct {
		Name string `attr:"name" write:"boss"`
	}
	type unknownRule struct {
		Name string `attr:"name" rule:"pretty"`
	}
	type takenName struct {
		Name string `attr:"reference"`
	}
	type wrongDefault struct {
		Count int64 `attr:"count" default:"many"`
	}
	for _, c := range []struct {
		story   string
		declare func()
		want    any
	}{
		{"an unknown role", declaring[unknownRole](Kind{}), "schema: bad declaration of slips: Name names an unknown role"},
		{"an unknown rule", declaring[unknownRule](Kind{}), "schema: bad declaration of slips: Name has an unknown rule"},
		{"a name that is taken", declaring[takenName](Kind{}), "schema: bad declaration of slips: Name has no name of its own"},
		{"a default of another type", declaring[wrongDefault](Kind{}), "schema: bad declaration of slips: Count has a default of another type"},
		{"an index on no field", declaring[struct{}](Kind{Indexes: []Index{By("size")}}), "schema: bad declaration of slips: an index names size"},
		{"a part of nothing", declaring[struct{}](Kind{PartOf: "order"}), "schema: bad declaration of slips: PartOf names order"},
	} {
		t.Run(c.story, func(t *testing.T) {
			defer func() { wantEqual(t, "panic", recover(), c.want) }()
			c.declare()
		})
	}
}
