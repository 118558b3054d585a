package contract

import (
	"go/ast"
	"go/types"
	"maps"
	"regexp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

var (
	// printingPackage matches the packages through which a result passes on its way to standard output.
	printingPackage = regexp.MustCompile(`/(cli|ui)(/|$)`)
	encodingCall    = regexp.MustCompile(`^(\(\*encoding/json\.Encoder\)\.Encode|encoding/json\.Marshal(Indent)?)$`)
)

// A tracer follows one command's code to every call of the JSON encoder, so no list of commands and
// their types can go stale.
type tracer struct {
	*describer
	command string
	// printed holds the documents of each command, and each document is its lines.
	printed map[string][][]string
	visited map[*types.Func]bool
}

func printedDocuments(d *describer) map[string][][]string {
	start := &tracer{describer: d, printed: map[string][][]string{}, visited: map[*types.Func]bool{}}
	start.enter(d.function("cli.Main"), bindings{}, false)
	return start.printed
}

// enter traces a function once, or anew for each call when that call gives it types. One that sets
// the Use of a cobra.Command starts that command.
func (tr *tracer) enter(function *types.Func, bound bindings, isGivenTypes bool) {
	declaration := tr.functions[function]
	if declaration == nil || !printingPackage.MatchString(function.Pkg().Path()) || tr.visited[function] {
		return
	}
	if word, _, _ := strings.Cut(tr.textOfField(declaration.Body, "Use"), " "); word != "" {
		name := tr.command + " " + word
		if tr.command == "" {
			name = testkit.RootCommand
		}
		tr.printed[name] = nil
		tr = &tracer{describer: tr.describer, command: name, printed: tr.printed, visited: map[*types.Func]bool{}}
	}
	tr.visited[function] = true
	called := map[*ast.Ident][]ast.Expr{}
	for node := range ast.Preorder(declaration.Body) {
		switch node := node.(type) {
		case *ast.CallExpr:
			called[calledName(node.Fun)] = node.Args
		case *ast.Ident:
			tr.follow(node, called[node], bound)
		}
	}
	tr.visited[function] = !isGivenTypes
}

// follow goes into the function that a name stands for. There are no arguments if it is only passed on.
func (tr *tracer) follow(name *ast.Ident, arguments []ast.Expr, bound bindings) {
	used, isFunction := tr.info.Uses[name].(*types.Func)
	if !isFunction {
		return
	}
	if encodingCall.MatchString(used.FullName()) {
		document := bound.resolve(tr.typeOf(arguments[0], bound))
		if _, isStruct := document.Underlying().(*types.Struct); !isStruct {
			tr.t.Fatalf("%s prints the type %s; pass a struct down to the encoder as an argument, so that its fields can be recorded", tr.command, document)
		}
		tr.printed[tr.command] = append(tr.printed[tr.command], tr.describe(document, bound))
		return
	}
	signature, given := used.Origin().Signature(), bindings{}
	for i := range signature.TypeParams().Len() {
		given[signature.TypeParams().At(i).Obj()] = tr.info.Instances[name].TypeArgs.At(i)
	}
	for i := range signature.RecvTypeParams().Len() {
		receiver, _ := bound.resolve(used.Signature().Recv().Type()).(*types.Named)
		given[signature.RecvTypeParams().At(i).Obj()] = receiver.TypeArgs().At(i)
	}
	for i := range min(len(arguments), signature.Params().Len()) {
		if parameter := signature.Params().At(i); mayHoldDocument(parameter.Type()) {
			given[parameter] = tr.typeOf(arguments[i], bound)
		}
	}
	inner := maps.Clone(bound)
	maps.Copy(inner, given)
	tr.enter(used.Origin(), inner, len(given) > 0)
}

func (tr *tracer) typeOf(expression ast.Expr, bound bindings) types.Type {
	if name, isName := expression.(*ast.Ident); isName && bound[tr.info.Uses[name]] != nil {
		return bound[tr.info.Uses[name]]
	}
	return tr.info.TypeOf(expression)
}

// mayHoldDocument is true of a type parameter too, since an interface may be what stands for it.
func mayHoldDocument(typ types.Type) bool {
	return types.IsInterface(typ) && typ.String() != "error" && typ.String() != "context.Context"
}

func calledName(callee ast.Expr) *ast.Ident {
	switch callee := callee.(type) {
	case *ast.SelectorExpr:
		return callee.Sel
	case *ast.IndexExpr:
		return calledName(callee.X)
	case *ast.IndexListExpr:
		return calledName(callee.X)
	}
	name, _ := callee.(*ast.Ident)
	return name
}
