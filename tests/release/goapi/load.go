package goapi

import (
	"bytes"
	"context"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// module is the packages that a program outside the module can import.
type module struct {
	path     string
	packages []*types.Package
}

func (m module) owns(p *types.Package) bool {
	return p != nil && strings.HasPrefix(p.Path()+"/", m.path+"/")
}

func load(ctx context.Context, dir string) (module, error) {
	var m module
	rows, err := goList(ctx, dir, "-f", `{{if and .GoFiles (ne .Name "main")}}{{.Module.Path}} {{.ImportPath}}{{end}}`, "./...")
	if err != nil {
		return m, err
	}
	var public []string
	for _, row := range rows {
		var path string
		m.path, path, _ = strings.Cut(row, " ")
		if !strings.HasPrefix(path+"/", m.path+"/tests/") && !strings.Contains(path+"/", "/internal/") {
			public = append(public, path)
		}
	}
	compiled, err := compile(ctx, dir, public)
	if err != nil {
		return m, err
	}
	for _, path := range public {
		p, err := compiled.Import(path)
		if err != nil {
			return m, err
		}
		m.packages = append(m.packages, p)
	}
	return m, nil
}

// compile builds the packages, or finds them in the build cache.
func compile(ctx context.Context, dir string, paths []string) (types.Importer, error) {
	const format = "{{.ImportPath}}\t{{.Export}}\t{{if and .Module .Module.Main}}{{.Dir}}{{end}}"
	rows, err := goList(ctx, dir, slices.Concat([]string{"-export", "-deps", "-f", format}, paths)...)
	if err != nil {
		return nil, err
	}
	exports := map[string]string{}
	for _, row := range rows {
		columns := strings.Split(row, "\t")
		exports[columns[0]] = columns[1]
		if columns[2] != "" {
			_, _ = os.ReadDir(columns[2]) // So that go test's cache knows that the result rests on this folder.
		}
	}
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }), nil
}

func goList(ctx context.Context, dir string, args ...string) ([]string, error) {
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", append([]string{"list", "-buildvcs=false"}, args...)...)
	cmd.Dir, cmd.Stderr = dir, &complaints
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w\n%s", err, &complaints)
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' }), nil
}
