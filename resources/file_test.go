package resources

import "testing"

func TestAFileIsSavedUnderAHarmlessName(t *testing.T) {
	for name, want := range map[string]string{
		"Größe 2.pdf": "Größe 2.pdf", `../..\a.txt`: "_.._a.txt", "a\"\r\nb; c": "a___b_ c", "photo\u202egpj.exe": "photo_gpj.exe", "..": "file",
	} {
		if got := (&File{Name: name}).SavedAs(); got != want {
			t.Errorf("%q is saved as %q, want %q", name, got, want)
		}
	}
}
