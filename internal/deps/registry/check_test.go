package registry

import (
	"fmt"
	"maps"
	"path"
	"strings"
	"testing"
)

// entry returns an entry that agrees with its path.
func entry(file, source, dependencies string) []byte {
	name, number := path.Base(path.Dir(file)), strings.TrimSuffix(path.Base(file), ".toml")
	return fmt.Appendf(nil, "[brick]\nname = %q\nversion = %q\nsource = %q\n[dependencies]\n%s", name, number, source, dependencies)
}

func TestRules(t *testing.T) {
	const source, published = "https://example.com/curl", "Bricks/Curl/1.13.1.toml"
	base := map[string][]byte{
		published:               entry(published, source, ""),
		"Bricks/Old/0.3.0.toml": entry("Bricks/Old/0.3.0.toml", source, ""),
	}
	tags := func(string) ([]string, error) {
		return strings.Fields("v0.3.0 v0.7.5 v1.0.0 v1.0.3 v1.13.1 v1.13.2 v1.14.0 v1.14.1 v2.0.0 v2.1.0 3.0.0 v1.13.01 v01.13.1"), nil
	}
	for _, c := range []struct {
		file, source, dependencies string
		text                       []byte
		want                       string
	}{
		{file: "Bricks/Curl/1.13.2.toml"},
		{file: "Bricks/Curl/1.14.0.toml", source: "git@example.com:curl.git"},
		{file: "Bricks/Curl/2.0.0.toml", dependencies: `old = "0.3.0"`},
		{file: "Bricks/Old/0.7.5.toml"},
		{file: "Bricks/New/1.0.3.toml"},
		{file: "Bricks/Curl/1.14.1.toml", want: "1.14.1 cannot follow 1.13.1"},
		{file: "Bricks/Curl/2.1.0.toml", want: "2.1.0 cannot follow 1.13.1"},
		{file: "Bricks/Curl/3.0.0.toml", want: `lacks only the "v"`},
		{file: "Bricks/Curl/4.0.0.toml", want: "has no tag v4.0.0"},
		{file: "Bricks/Curl/2.0.toml", want: "a.b.c"},
		{file: "Bricks/Curl/2.0.0.toml", text: entry("Curl/1.0.0.toml", source, ""), want: `the version is "1.0.0"`},
		{file: "Bricks/Curl/2.0.0.toml", text: entry("Wget/2.0.0.toml", source, ""), want: `the name is "Wget"`},
		{file: "Bricks/Curl/2.0.0.toml", text: []byte("[brick]\nname = 'Curl'\nversion = '2.0.0'"), want: "no source"},
		{file: "Bricks/Curl/2.0.0.toml", source: "https://example.com/thief", want: "belongs to the source"},
		{file: "Bricks/Curl/2.0.0.toml", dependencies: `Old = "0.4.0"`, want: "Old 0.4.0 is missing"},
		{file: "Bricks/Curl/2.0.0.toml", dependencies: `Curl = "1.13.1"`, want: "depends on itself"},
		{file: "Bricks/curl/1.0.0.toml", want: "only in letter case"},
		{file: "Bricks/Curl/1.13.01.toml", want: "1.13.01 is a second spelling of Curl 1.13.1"},
		{file: "Bricks/Curl/01.13.1.toml", want: "01.13.1 is a second spelling of Curl 1.13.1"},
		{file: published, dependencies: "# a comment", want: "was changed"},
	} {
		files := maps.Clone(base)
		if files[c.file] = c.text; c.source != "" {
			files[c.file] = entry(c.file, c.source, c.dependencies)
		} else if c.text == nil {
			files[c.file] = entry(c.file, source, c.dependencies)
		}
		faults := Check{Catalog: CatalogOf(files), Base: CatalogOf(base), Tags: tags, Jobs: 2}.Run().Faults
		if c.want == "" && len(faults) > 0 || c.want != "" && (len(faults) != 1 || !strings.Contains(faults[0].Problem, c.want) || !strings.HasPrefix(faults[0].Subject, c.file)) {
			t.Errorf("%s: got %v, want %q", c.file, faults, c.want)
		}
	}
	faults := Check{Catalog: CatalogOf(map[string][]byte{published: base[published]}), Base: CatalogOf(base)}.Run().Faults
	if len(faults) != 1 || !strings.Contains(faults[0].Problem, "was removed") {
		t.Errorf("got %v", faults)
	}
}

func TestARegistryWithoutBricksDirectory(t *testing.T) {
	files := map[string][]byte{"docs/book.toml": nil}
	for file := range strings.FieldsSeq("Curl/1.0.0 Curl/2.0.0 RecordParser/1.0.0 RecordParser/1.1.0 RecordParser/1.2.0 VisualDebug/2.2.0 VisualDebug/2.2.1") {
		files[file+".toml"] = entry(file+".toml", "https://example.com/x", "")
	}
	catalog := CatalogOf(files)
	if v := (Check{Catalog: catalog}).Run(); v.Entries != 7 || len(v.Faults) > 0 {
		t.Errorf("got %v", v)
	}
	if newest := catalog.Entries(catalog.spelling("recordparser"))[0]; catalog.Path("RecordParser", newest.Version) != "RecordParser/1.2.0.toml" {
		t.Errorf("got %v", newest)
	}
}
