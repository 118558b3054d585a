package subscription

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	kind = "subscription"

	keyBranches   = "branches"
	keyTest       = "test"
	keyInPlace    = "in-place"
	keyReport     = "report"
	keyRemote     = "remote"
	keyAutoSwitch = "auto-switch"
	keyMaintain   = "maintain"
)

// A Subscription is what one user wants from one component's library.
type Subscription struct {
	// Branches are merged in this order.
	Branches []string `json:"branches"`
	// Test is a line for sh. InPlace runs it in the component's own directory.
	Test    string `json:"test,omitempty"`
	InPlace bool   `json:"inPlace"`
	Report  bool   `json:"report"`
	// Remote is the fork that patches and reports go to.
	Remote     string `json:"remote,omitempty"`
	AutoSwitch bool   `json:"autoSwitch"`
	// Maintain asks for the notices of a maintainer.
	Maintain bool `json:"maintain"`
}

// Section names a component's subscription.
func Section(component string) meta.Section { return meta.Section{Kind: kind, Name: component} }

// MayHold is false for a local file that surely has no subscription.
func MayHold(data []byte) bool { return bytes.Contains(bytes.ToLower(data), []byte(kind)) }

// Parse returns the subscriptions of a local file, by component. file is only used in positions.
func Parse(file string, data []byte) (map[string]*Subscription, error) {
	all := map[string]*Subscription{}
	if !MayHold(data) {
		return all, nil
	}
	local, err := meta.Edit(file, data)
	if err != nil {
		return nil, err
	}
	for _, section := range local.Sections() {
		if section.Kind != kind {
			continue
		}
		all[section.Name] = &Subscription{}
		for _, setting := range local.Settings(section) {
			if err := all[section.Name].set(setting); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func (s *Subscription) set(setting meta.Setting) (err error) {
	switches := map[string]*bool{keyInPlace: &s.InPlace, keyReport: &s.Report, keyAutoSwitch: &s.AutoSwitch, keyMaintain: &s.Maintain}
	switch key := strings.ToLower(setting.Key); {
	case key == keyBranches:
		s.Branches = meta.SplitList(setting.Value)
		for _, branch := range s.Branches {
			err = cmp.Or(err, record.CheckBranch(branch))
		}
	case key == keyTest:
		s.Test = setting.Value
	case key == keyRemote:
		if s.Remote = setting.Value; s.Remote != "" {
			err = vet.URL(s.Remote)
		}
	case switches[key] != nil:
		return parseSwitch(setting, switches[key])
	default:
		return unknownKey(setting)
	}
	if err != nil {
		return &meta.Problem{At: setting.At, Cause: err.Error()}
	}
	return nil
}

func parseSwitch(setting meta.Setting, value *bool) error {
	var ok bool
	if *value, ok = inifile.Bool(cmp.Or(setting.Value, "false")); !ok {
		return &meta.Problem{At: setting.At, Cause: setting.Key + " is " + vet.Quote(setting.Value), Fix: "write true or false"}
	}
	return nil
}

// unknownKey is an error, not a warning: a misspelt "test" would let untested code in.
func unknownKey(setting meta.Setting) error {
	keys := []string{keyBranches, keyTest, keyInPlace, keyReport, keyRemote, keyAutoSwitch, keyMaintain}
	fix := "its keys are " + strings.Join(keys, ", ")
	if meant := spelling.Nearest(setting.Key, keys); meant != "" {
		fix = "did you mean " + vet.Quote(meant) + "?"
	}
	return &meta.Problem{At: setting.At, Cause: "a subscription has no key " + vet.Quote(setting.Key), Fix: fix}
}

// Write makes the component's section say s. It leaves alone the lines that mean the same as in was.
func (s *Subscription) Write(local *meta.Editor, component string, was *Subscription) error {
	before := was.values()
	for i, line := range s.values() {
		switch {
		case line == before[i]:
		case line.value == "":
			local.Unset(Section(component), line.key)
		default:
			if err := local.Set(Section(component), line.key, line.value); err != nil {
				return err
			}
		}
	}
	return nil
}

type keyValue struct{ key, value string }

func (s *Subscription) values() []keyValue {
	return []keyValue{
		{keyBranches, meta.JoinList(s.Branches)},
		{keyTest, s.Test},
		{keyInPlace, trueOrNothing(s.InPlace)},
		{keyReport, trueOrNothing(s.Report)},
		{keyRemote, s.Remote},
		{keyAutoSwitch, trueOrNothing(s.AutoSwitch)},
		{keyMaintain, trueOrNothing(s.Maintain)},
	}
}

func trueOrNothing(value bool) string {
	if value {
		return "true"
	}
	return ""
}
