package contract

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// eachFile parses the product's source below dir, and names each file's directory from the root.
func eachFile(t *testing.T, dir string, visit func(pkg string, file *ast.File)) {
	t.Helper()
	err := filepath.WalkDir(filepath.Join(checkoutRoot, dir), func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err == nil {
			visit(strings.TrimPrefix(filepath.ToSlash(filepath.Dir(name)), checkoutRoot+"/"), file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheGoAPIOnlyGrows(t *testing.T) {
	var api []string
	for _, public := range []string{"merge", "meta", "scmproj", "snapshot"} {
		eachFile(t, public, func(pkg string, file *ast.File) {
			for _, declaration := range file.Decls {
				for _, line := range exported(declaration) {
					api = append(api, pkg+": "+line)
				}
			}
		})
	}
	hold(t, "api.txt", api)
}

func exported(declaration ast.Decl) (lines []string) {
	if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
		receiver := typesOf(function.Recv)
		if function.Name.IsExported() && (receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*"))) {
			name := strings.TrimPrefix(receiver+"."+function.Name.Name, ".")
			return []string{"func " + name + "(" + typesOf(function.Type.Params) + ") (" + typesOf(function.Type.Results) + ")"}
		}
		return nil
	}
	group, _ := declaration.(*ast.GenDecl)
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			lines = append(lines, exportedValues(group.Tok, spec)...)
		case *ast.TypeSpec:
			lines = append(lines, exportedType(spec)...)
		}
	}
	return lines
}

func exportedValues(kind token.Token, spec *ast.ValueSpec) (lines []string) {
	for i, name := range spec.Names {
		line := kind.String() + " " + name.Name
		if spec.Type != nil {
			line += " " + types.ExprString(spec.Type)
		}
		if kind == token.CONST && i < len(spec.Values) {
			line += " = " + types.ExprString(spec.Values[i])
		}
		if name.IsExported() {
			lines = append(lines, line)
		}
	}
	return lines
}

func exportedType(spec *ast.TypeSpec) []string {
	if !spec.Name.IsExported() {
		return nil
	}
	structure, isStruct := spec.Type.(*ast.StructType)
	if !isStruct {
		return []string{"type " + spec.Name.Name + " " + types.ExprString(spec.Type)}
	}
	lines := []string{"type " + spec.Name.Name + " struct"}
	for _, field := range structure.Fields.List {
		for _, name := range field.Names {
			if name.IsExported() {
				lines = append(lines, "field "+spec.Name.Name+"."+name.Name+" "+types.ExprString(field.Type))
			}
		}
	}
	return lines
}

// typesOf leaves out the names of parameters, which are no part of the promise.
func typesOf(fields *ast.FieldList) string {
	if fields == nil {
		return ""
	}
	var all []string
	for _, field := range fields.List {
		for range max(len(field.Names), 1) {
			all = append(all, types.ExprString(field.Type))
		}
	}
	return strings.Join(all, ", ")
}
