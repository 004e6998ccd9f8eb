package resources

import "testing"

func TestTextIsReadableOnTheShopsColour(t *testing.T) {
	for _, c := range []struct{ story, color, want string }{
		{"white on black", "#000000", "#ffffff"},
		{"white on blue", "#0000ff", "#ffffff"},
		{"black on red", "#FF0000", "#000000"},
		{"black on green", "#00ff00", "#000000"},
		{"white on the last dark grey", "#757575", "#ffffff"},
		{"black on the first light grey", "#767676", "#000000"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := &Settings{Color: c.color}
			wantEqual(t, "ink", s.Ink(), c.want)
		})
	}
}
