package contract

import (
	"cmp"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const (
	// optional ends the line of a field that is left out when it is empty.
	optional = " optional"
	// together starts a list of fields that are in one document.
	together = "(together) "
)

// bindings hold the real type behind each type parameter, and each parameter of an interface type.
type bindings map[types.Object]types.Type

// A describer lists the fields that encoding/json makes of a type, as "components[].name string".
type describer struct {
	*program
	t *testing.T
	// described holds where each field is declared that some line stands for.
	described map[token.Pos]bool
}

// A place is where in a document a value stands.
type place struct {
	path, suffix string
	bound        bindings
	// within lists the types around it, so that one which holds itself comes to an end.
	within []types.Type
}

func (d *describer) describe(typ types.Type, bound bindings) []string {
	return sortedSet(d.value(typ, place{bound: bound}))
}

func (d *describer) value(typ types.Type, at place) []string {
	typ = at.bound.resolve(typ)
	line := func(kind string) []string { return []string{cmp.Or(at.path, ".") + " " + kind + at.suffix} }
	inner := place{path: at.path, bound: at.bound, within: append(slices.Clip(at.within), typ)}
	switch {
	case typ.String() == "encoding/json.RawMessage":
		return line("any")
	case hasMethod(typ, "MarshalText"):
		return line("string")
	case hasMethod(typ, "MarshalJSON"):
		d.t.Fatalf("%s encodes itself, so its fields cannot be recorded", typ)
	}
	switch shape := typ.Underlying().(type) {
	case *types.Basic:
		return line(basicKind(shape))
	case *types.Slice:
		if types.Identical(shape.Elem(), types.Typ[types.Byte]) {
			return line("base64")
		}
		inner.path += "[]"
		return append(line("array"), d.element(shape.Elem(), inner)...)
	case *types.Map:
		inner.path = join(at.path, "*")
		return append(line("object"), d.element(shape.Elem(), inner)...)
	case *types.Struct:
		if slices.Contains(at.within, typ) {
			return line("object")
		}
		return append(line("object"), d.fields(shape, inner)...)
	}
	d.t.Fatalf("%q is a %s; give it a type whose fields can be recorded", at.path, typ)
	return nil
}

// element leaves out "list[] object" where the lines of its fields say so.
func (d *describer) element(typ types.Type, at place) []string {
	lines := d.value(typ, at)
	if len(lines) > 1 {
		return lines[1:]
	}
	return lines
}

func (d *describer) fields(structure *types.Struct, at place) (lines []string) {
	var promoted, names []string
	for i := range structure.NumFields() {
		field := structure.Field(i)
		name, options, _ := strings.Cut(reflect.StructTag(structure.Tag(i)).Get("json"), ",")
		embedded, isStruct := at.bound.resolve(field.Type()).Underlying().(*types.Struct)
		switch {
		case field.Embedded() && isStruct && name == "":
			promoted = append(promoted, d.fields(embedded, at)...)
		case field.Exported() && name != "-":
			d.described[field.Pos()] = true
			inner, typ := at, field.Type()
			inner.path = join(at.path, cmp.Or(name, field.Name()))
			if strings.Contains(options, "omit") {
				inner.suffix = optional
			}
			if strings.Contains(options, "string") {
				typ = types.Typ[types.String]
			}
			names, lines = append(names, inner.path), append(lines, d.value(typ, inner)...)
		}
	}
	// A struct's own field hides one of the same name in a struct that it embeds.
	return append(lines, slices.DeleteFunc(promoted, func(line string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			rest, isBelow := strings.CutPrefix(line, name)
			return isBelow && strings.ContainsAny(rest[:1], " .[")
		})
	})...)
}

// resolve looks through aliases, pointers and type parameters.
func (b bindings) resolve(typ types.Type) types.Type {
	switch typ := types.Unalias(typ).(type) {
	case *types.Pointer:
		return b.resolve(typ.Elem())
	case *types.TypeParam:
		if argument := b[typ.Obj()]; argument != nil {
			return b.resolve(argument)
		}
	}
	return types.Unalias(typ)
}

func basicKind(basic *types.Basic) string {
	switch {
	case basic.Info()&types.IsBoolean != 0:
		return "boolean"
	case basic.Info()&types.IsNumeric != 0:
		return "number"
	}
	return "string"
}

func hasMethod(typ types.Type, name string) bool {
	method, _, _ := types.LookupFieldOrMethod(typ, true, nil, name)
	return method != nil
}

func join(path, name string) string { return strings.TrimPrefix(path+"."+name, ".") }
