package meta

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
)

// override applies the section of local that has the component's name, if there is one.
func (l *loader) override(c *Component) error {
	b, found := l.overrides[c.Name]
	if !found {
		return nil
	}
	delete(l.overrides, c.Name)
	var variables map[string]string
	links, copies := c.Links, c.Copies
	c.Links, c.Copies = nil, nil
	for i := range b.entries {
		s := b.setting(i)
		key := canonicalKey(s.Key)
		var err error
		if s.Value, err = l.readV1Spelling(c, b, s); err != nil {
			return err
		}
		switch key {
		case keyURL, keyPath:
			if s.Value == "" {
				continue
			}
		case keyBranch:
			c.LocalBranch, c.BranchOptional = s.Value != "", false
		case keyRevision:
			c.LocalRevision = s.Value != ""
		case PushURLKey:
			c.LocalPushURL = true
		case UpstreamURLKey:
			c.LocalUpstreamURL = true
		case SetupCommandKey:
			c.LocalSetupCommand = true
		case keyLink:
			links = nil
		case keyCopy:
			copies = nil
		}
		if variables, err = l.apply(c, s, key, variables); err != nil {
			return err
		}
	}
	c.Links, c.Copies = append(links, c.Links...), append(copies, c.Copies...)
	if c.LocalBranch && !c.LocalRevision {
		c.Revision = ""
	}
	var err error
	c.Variables, err = l.overlay(c.Variables, variables, b.at)
	return err
}

// readV1Spelling gives a value in local the meaning that its key has in format v1, if it is so spelt.
func (l *loader) readV1Spelling(c *Component, b block, s Setting) (string, error) {
	switch strings.ToUpper(s.Key) {
	case v1Branches:
		return inifile.FirstOfList(s.Value), nil
	case v1Path, v1URL:
		known := scope{v1Path: {v1Path, c.Path, c.PathAt}}
		for key, value := range c.Variables {
			known[key] = Setting{key, value, c.At}
		}
		overrides := overrideScope(b)
		return l.newExpander(c.Name, cmp.Or(inifile.FirstOfList(overrides[v1Branches].Value), c.Branch), overrides, known).expand(s)
	}
	return s.Value, nil
}

// addPersonal appends the components that only local lists.
func (l *loader) addPersonal(components []Component, overrides []block) ([]Component, error) {
	shared := len(components)
	for _, b := range overrides {
		if _, unused := l.overrides[b.Name]; !unused {
			continue
		}
		c := Component{Name: b.Name, At: b.at, Personal: true}
		if err := l.override(&c); err != nil {
			return nil, err
		}
		if c.URL == "" {
			l.warnOfUnknownComponent(b.at, b.Name, components[:shared], "add a url to make it a personal component, or delete the section")
			continue
		}
		if err := c.complete(); err != nil {
			return nil, err
		}
		if components = append(components, c); len(components) > MaxComponents {
			return nil, tooManyComponents(b.at)
		}
	}
	return components, nil
}
