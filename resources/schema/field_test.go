package schema

import (
	"testing"
	"time"
)

func TestAFieldsValueInARecord(t *testing.T) {
	for _, c := range []struct {
		story, field string
		record       parcel
		want         any
	}{
		{"empty text is null", "note", parcel{}, nil},
		{"the zero time is null", "sent_at", parcel{}, nil},
		{"a missing amount is null", "value_cents", parcel{}, nil},
		{"a missing list is null", "tags", parcel{}, nil},
		{"zero is a number", "weight", parcel{}, int64(0)},
		{"an amount of zero is one too", "value_cents", parcel{Value: new(int64(0))}, int64(0)},
		{"false is a value", "fragile", parcel{}, false},
		{"an empty list is a value", "tags", parcel{Tags: []string{}}, `[]`},
		{"metadata reads as it was written", "metadata", parcel{Base: Base{Metadata: `{"b": 1, "a": 2}`}}, `{"b": 1, "a": 2}`},
		{"a time is cut to the millisecond", "sent_at", parcel{SentAt: time.Date(2027, 1, 31, 9, 0, 0, 1_999_999, time.UTC)},
			time.Date(2027, 1, 31, 9, 0, 0, 1_000_000, time.UTC)},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "value", parcels.Field(c.field).Get(&c.record), c.want)
		})
	}
}

func TestSettingAField(t *testing.T) {
	for _, c := range []struct {
		story, field string
		before       parcel
		value        any
		want         parcel
	}{
		{"text", "note", parcel{}, "Ring twice", parcel{Note: "Ring twice"}},
		{"an amount that can be null", "value_cents", parcel{}, int64(900), parcel{Value: new(int64(900))}},
		{"a list replaces the old one", "tags", parcel{Tags: []string{"a", "b"}}, `["c"]`, parcel{Tags: []string{"c"}}},
		{"null clears it", "value_cents", parcel{Value: new(int64(900))}, nil, parcel{}},
		{"null restores a default", "size", parcel{Size: "large"}, nil, parcel{Size: "small"}},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "error", parcels.Field(c.field).Set(&c.before, c.value), nil)
			wantEqual(t, "record", c.before, c.want)
		})
	}
}

func TestAFieldRefusesAValueOfAnotherType(t *testing.T) {
	for _, c := range []struct {
		story, field string
		value        any
	}{
		{"text for a number", "count", "3"},
		{"a number for text", "note", int64(65)},
		{"an object for a list", "tags", `{"a":1}`},
	} {
		t.Run(c.story, func(t *testing.T) {
			err := parcels.Field(c.field).Set(&parcel{}, c.value)
			if err == nil {
				t.Error("it was taken")
			}
		})
	}
}

func TestWhetherAFieldStillHoldsAValue(t *testing.T) {
	record := &parcel{Name: "Ada", Count: 3, Tags: []string{"a"}}
	for _, c := range []struct {
		story, field string
		value        any
		want         bool
	}{
		{"the same text", "name", "Ada", true},
		{"other text", "name", "Al", false},
		{"empty text is null", "note", nil, true},
		{"the same number", "count", int64(3), true},
		{"another number", "count", int64(4), false},
		{"zero is not null", "weight", nil, false},
		{"the same list", "tags", `["a"]`, true},
		{"another list", "tags", `["b"]`, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "holds", parcels.Field(c.field).Holds(record, c.value), c.want)
		})
	}
}
