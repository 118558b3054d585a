package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const maxCountFlag = "max-count"

// A maxCount is the value of --max-count. As in git, a negative one is no limit.
type maxCount struct {
	most  int
	isSet bool
}

func (c *maxCount) String() string { return strconv.Itoa(c.most) }

func (c *maxCount) Type() string { return "int" }

func (c *maxCount) Set(value string) (err error) {
	if c.most, err = strconv.Atoi(value); err != nil {
		return usageError("it is no number")
	}
	c.isSet = c.most >= 0
	return nil
}

func addMaxCountFlag(cmd *cobra.Command, count *maxCount, what string) {
	cmd.Flags().Var(count, maxCountFlag, "list only the newest `N` "+what+"; also -n N or -N")
}

// newest cuts a list that has the newest first.
func newest[T any](list []T, count maxCount) []T {
	if !count.isSet {
		return list
	}
	return list[:min(len(list), count.most)]
}

// spellOutCounts turns git's -n 3, -n3 and -3 into --max-count=3, for a command that has that flag.
// A -n that no number follows stays --dry-run.
func (inv *invocation) spellOutCounts(root *cobra.Command, args []string) []string {
	cmd, _, err := root.Find(args)
	if err != nil || cmd.Flags().Lookup(maxCountFlag) == nil {
		return args
	}
	cmd.Flags().AddFlagSet(cmd.InheritedFlags())
	var spelled []string
	for i := 0; i < len(args); i++ {
		arg, next := args[i], first(args[i+1:])
		number, isFlag := strings.CutPrefix(arg, "-")
		switch number = strings.TrimPrefix(number, "n"); {
		case arg == "--":
			return slices.Concat(spelled, args[i:])
		case arg == "-n" && isDigits(strings.TrimPrefix(next, "-")):
			spelled, inv.afterN = append(spelled, "--"+maxCountFlag+"="+next), append(inv.afterN, next)
			i++
		case isFlag && isDigits(number):
			spelled = append(spelled, "--"+maxCountFlag+"="+number)
		case takesNextWord(cmd.Flags(), arg) && i+1 < len(args):
			spelled = append(spelled, arg, next)
			i++
		default:
			spelled = append(spelled, arg)
		}
	}
	return spelled
}

func isDigits(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }

// takesNextWord reports whether arg ends in a flag whose value is the word after it.
func takesNextWord(flags *pflag.FlagSet, arg string) bool {
	needsValue := func(flag *pflag.Flag) bool { return flag != nil && flag.NoOptDefVal == "" }
	if name, isLong := strings.CutPrefix(arg, "--"); isLong {
		return needsValue(flags.Lookup(name))
	}
	for i := 1; i < len(arg) && arg[0] == '-'; i++ {
		if needsValue(flags.ShorthandLookup(arg[i : i+1])) {
			return i == len(arg)-1
		}
	}
	return false
}
