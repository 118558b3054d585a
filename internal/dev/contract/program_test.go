package contract

import (
	"encoding/json"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A program is the type-checked source of the binary, without its libraries.
type program struct {
	positions *token.FileSet
	info      *types.Info
	packages  map[string]*types.Package
	functions map[*types.Func]*ast.FuncDecl
	libraries types.Importer
}

// A listedPackage is what "go list" says of one.
type listedPackage struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
	Module                  struct{ Main bool }
}

func loadProgram(t *testing.T) *program {
	t.Helper()
	list := exec.Command("go", "list", "-buildvcs=false", "-deps", "-export", "-json=ImportPath,Dir,Export,GoFiles,Module", "./cmd/git-scmproj")
	list.Dir, list.Stderr = checkoutRoot, os.Stderr
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	p := &program{
		positions: token.NewFileSet(), packages: map[string]*types.Package{}, functions: map[*types.Func]*ast.FuncDecl{},
		info: &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
			Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		},
	}
	compiled := map[string]string{}
	p.libraries = importer.ForCompiler(p.positions, "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	// Each package is listed after those that it imports.
	for decoder := json.NewDecoder(strings.NewReader(string(out))); decoder.More(); {
		var listed listedPackage
		if err = decoder.Decode(&listed); err == nil && listed.Module.Main {
			err = p.check(listed)
		}
		if err != nil {
			t.Fatal(err)
		}
		compiled[listed.ImportPath] = listed.Export
	}
	return p
}

func (p *program) Import(path string) (*types.Package, error) {
	if own := p.packages[path]; own != nil {
		return own, nil
	}
	return p.libraries.Import(path)
}

func (p *program) check(listed listedPackage) (err error) {
	files := make([]*ast.File, len(listed.GoFiles))
	for i, name := range listed.GoFiles {
		if files[i], err = parser.ParseFile(p.positions, filepath.Join(listed.Dir, name), nil, parser.SkipObjectResolution); err != nil {
			return err
		}
	}
	p.packages[listed.ImportPath], err = (&types.Config{Importer: p}).Check(listed.ImportPath, p.positions, files, p.info)
	for _, file := range files {
		for _, declaration := range file.Decls {
			if function, isFunction := declaration.(*ast.FuncDecl); isFunction && function.Body != nil {
				object, _ := p.info.Defs[function.Name].(*types.Func)
				p.functions[object] = function
			}
		}
	}
	return err
}

// function finds a function by its package's name and its own, as in "cli.Main".
func (p *program) function(name string) *types.Func {
	function, _ := p.object(name).(*types.Func)
	return function
}

func (p *program) object(name string) types.Object {
	packageName, name, _ := strings.Cut(name, ".")
	for _, pkg := range p.packages {
		if object := pkg.Scope().Lookup(name); object != nil && pkg.Name() == packageName {
			return object
		}
	}
	return nil
}

// text returns the value of a constant string, or "".
func (p *program) text(expression ast.Expr) string {
	if value := p.info.Types[expression].Value; value != nil && value.Kind() == constant.String {
		return constant.StringVal(value)
	}
	return ""
}

// textOfField returns the constant string that the first literal within node gives to a field, or "".
func (p *program) textOfField(node ast.Node, field string) string {
	for inner := range ast.Preorder(node) {
		if pair, isPair := inner.(*ast.KeyValueExpr); isPair && types.ExprString(pair.Key) == field {
			return p.text(pair.Value)
		}
	}
	return ""
}
