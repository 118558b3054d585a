package contract

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// storedTypes names the type of each stored document that the source does not name itself, as notes
// and the journal's steps do. When a type is renamed, its entry here follows, and the record stays.
var storedTypes = map[string]string{
	"inventory.json":      "state.Inventory",
	"journal header":      "journal.heading",
	"journal entry":       "journal.storedStep",
	"patch record":        "record.Record",
	"pull request":        "pr.record",
	"scmproj-moving.json": "git.dependent",
}

// speakOthersFormats are the packages whose JSON is for Breezy's worker, which is built in, or is git's, SPDX's or a forge's.
var speakOthersFormats = []string{"bzr", "gitrun", "gitea", "github", "gitlab", "spdx"}

// commandsWithoutJSON print help or a script, with --json too.
var commandsWithoutJSON = []string{"completion", "patch", "pr", "registry"}

// TestJSONFieldsOnlyGrow keys each field by the command that prints it, or the file that stores it.
// No Go name is in the record, so types may move.
func TestJSONFieldsOnlyGrow(t *testing.T) {
	d := &describer{program: loadProgram(t), t: t, described: map[token.Pos]bool{}}
	printed := printedDocuments(d)
	if traced, offered := slices.Sorted(maps.Keys(printed)), sortedSet(testkit.New(t).Commands()); !slices.Equal(traced, offered) {
		t.Fatalf("the source shows the commands %q, but the binary has %q", traced, offered)
	}
	var lines []string
	for command, documents := range printed {
		command = strings.TrimPrefix(command, testkit.RootCommand+" ")
		if len(documents) == 0 && !slices.Contains(commandsWithoutJSON, command) {
			t.Errorf("%s prints nothing for --json", command)
		}
		for _, document := range documents {
			lines = append(lines, keyed(command, append(document, outline(document)))...)
		}
	}
	stored := slices.Concat(namedTypeFields(d), noteFields(d), stepFields(d))
	for _, field := range undescribedFields(d) {
		t.Errorf("%s: no command prints this field, and no entry of storedTypes holds it", field)
	}
	hold(t, "json.txt", lines)
	hold(t, "stored.txt", stored)
}

// outline names the top fields of a document in one line. A command may have several documents, and
// without it one could lose a field unnoticed while another keeps it.
func outline(document []string) string {
	var names []string
	for _, line := range document {
		if path, _, _ := strings.Cut(line, " "); !strings.ContainsAny(path, ".[") {
			names = append(names, path)
		}
	}
	return together + strings.Join(names, " ")
}

func keyed(key string, fields []string) (lines []string) {
	for _, field := range fields {
		if field != ". object" {
			lines = append(lines, key+": "+field)
		}
	}
	return lines
}

func namedTypeFields(d *describer) (lines []string) {
	for document, name := range storedTypes {
		object := d.object(name)
		if object == nil {
			d.t.Fatalf("there is no type %s; put the type of %q in storedTypes", name, document)
		}
		lines = append(lines, keyed(document, d.describe(object.Type(), nil))...)
	}
	return lines
}

// noteFields finds each literal like notefile.File[T]{Name: "x.json"}, and records T under that name.
func noteFields(d *describer) (lines []string) {
	for expression, typed := range d.info.Types {
		literal, isLiteral := expression.(*ast.CompositeLit)
		file, isNamed := typed.Type.(*types.Named)
		if !isLiteral || !isNamed || file.TypeArgs().Len() != 1 {
			continue
		}
		if name := d.textOfField(literal, "Name"); strings.HasSuffix(name, ".json") {
			lines = append(lines, keyed(name, append(d.describe(file.TypeArgs().At(0), nil), "format number"))...)
		}
	}
	return lines
}

// stepFields records each of the journal's steps under its Kind.
func stepFields(d *describer) (lines []string) {
	for function, declaration := range d.functions {
		if receiver := function.Signature().Recv(); receiver != nil && function.Name() == "Kind" && hasMethod(receiver.Type(), "Subject") {
			result, isConstant := declaration.Body.List[0].(*ast.ReturnStmt)
			if !isConstant || d.text(result.Results[0]) == "" {
				d.t.Fatalf("%s must return a constant, under which the step is recorded", function.FullName())
			}
			lines = append(lines, keyed("journal step "+d.text(result.Results[0]), d.describe(receiver.Type(), nil))...)
		}
	}
	return lines
}

// undescribedFields finds the JSON that has escaped the record: where tagged fields are that no line stands for.
func undescribedFields(d *describer) (places []string) {
	for expression, typed := range d.info.Types {
		if _, isDeclared := expression.(*ast.StructType); !isDeclared {
			continue
		}
		structure, _ := typed.Type.(*types.Struct)
		for i := range structure.NumFields() {
			field, tag := structure.Field(i), reflect.StructTag(structure.Tag(i)).Get("json")
			if tag != "" && tag != "-" && !d.described[field.Pos()] && !slices.Contains(speakOthersFormats, field.Pkg().Name()) && !isPeekAtFormat(structure, tag) {
				places = append(places, filepath.ToSlash(d.positions.Position(field.Pos()).String()))
			}
		}
	}
	return sortedSet(places)
}

// isPeekAtFormat matches the struct with which a reader learns a file's format before it reads the rest.
func isPeekAtFormat(structure *types.Struct, tag string) bool {
	return structure.NumFields() == 1 && tag == "format"
}
