package nocopy

import "testing"

func TestBothWaysKeepEveryByteAndCopyNone(t *testing.T) {
	for _, want := range []string{"", "a", `{"name":"Café"}`} {
		bytes := []byte(want)
		back := Bytes(Text(bytes))
		if string(back) != want || len(back) > 0 && &back[0] != &bytes[0] {
			t.Errorf("%q came back as %q, or as a copy", want, back)
		}
	}
}
