package pricing

import "testing"

func TestLaterUnitsGetOnlyWhatIsLeftOfTheFreeOnes(t *testing.T) {
	graduated := func(first int64) Scale {
		return Scale{Model: Graduated, Tiers: []Tier{{UpTo: new(int64(5)), Unit: &first}, {UpTo: new(int64(10)), Unit: new(int64(70))}, {Unit: new(int64(40))}}}
	}
	for _, c := range []struct {
		story               string
		scale               Scale
		before, units, want int64
	}{
		{"the first have all that is free", Scale{Free: 5}, 0, 8, 300},
		{"some is left", Scale{Free: 5}, 3, 8, 600},
		{"none is left", Scale{Free: 5}, 9, 8, 800},
		{"a free tier is partly used", graduated(0), 3, 8, 390},
		{"a free tier is used up", graduated(0), 5, 8, 470},
		{"only the last tier is left", graduated(0), 12, 8, 320},
		{"tiers with nothing free count on too", graduated(90), 12, 8, 320},
	} {
		t.Run(c.story, func(t *testing.T) {
			got, err := Line{Quantity: c.units, Unit: 100, Scale: c.scale.After(c.before)}.Total()
			if err != nil || got != c.want {
				t.Errorf("got %d (%v), want %d", got, err, c.want)
			}
		})
	}
}
