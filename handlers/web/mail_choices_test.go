package web

import (
	"testing"

	"rondo/resources"
)

func TestEachEmailThatCanBeChangedHasAPage(t *testing.T) {
	for _, name := range resources.Letters {
		if _, editable := emailKindOf(name); !editable {
			t.Errorf("%s is not among emailKinds", name)
		}
	}
}
