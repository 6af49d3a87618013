package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

const analysesTopic = "Analyse recordings:"

// topics sorts the commands for the first page of help.
var topics = []struct{ title, commands string }{
	{"Run the instrument:", "demo serve check calibrate record monitor"},
	{analysesTopic, "info array hv invert borehole"},
	{"Keep and hand on surveys:", "import edit reanalyse report export convert sync"},
	{"Work from a model of the ground:", "model modes simulate"},
	{"Learn more:", "help"},
}

func arrangeHelp(root *cobra.Command) {
	root.Short += ".\nTo try it on simulated ground, run: tsuji demo"
	for _, topic := range topics {
		root.AddGroup(&cobra.Group{ID: topic.title, Title: topic.title})
		for _, cmd := range root.Commands() {
			if slices.Contains(strings.Fields(topic.commands), cmd.Name()) {
				cmd.GroupID = topic.title
			}
		}
	}
	root.SetHelpCommandGroupID(topics[len(topics)-1].title)
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", ".FlagUsages | plainSwitches"))
}

// plainSwitches takes the optional value off each switch that is off by default, and so needs none.
func plainSwitches(usages string) string {
	const optional = "[=true|false]"
	lines := strings.Split(usages, "\n")
	for i, line := range lines {
		if !strings.HasSuffix(line, "(default true)") {
			lines[i] = strings.Replace(line, optional, strings.Repeat(" ", len(optional)), 1)
		}
	}
	return strings.Join(lines, "\n")
}

func init() { cobra.AddTemplateFunc("plainSwitches", plainSwitches) }

// These are the faults that cobra words for a programmer. It has no types for them.
var (
	missingFlag   = regexp.MustCompile(`^at least one of the flags in the group \[(.*)\] is required`)
	clashingFlags = regexp.MustCompile(`^if any flags in the group .*; \[(.*)\] were all set`)
	singleDash    = regexp.MustCompile(`^unknown shorthand flag: '.' in -([\w-]{2,})`)
	operandCount  = regexp.MustCompile(`^(requires|accepts) .*arg\(s\), (only )?received (\d+)`)
	strayOperand  = regexp.MustCompile(`^unknown command (".*") for "tsuji `)
)

// explainUsage words a fault of the command line for its user.
func explainUsage(cmd *cobra.Command, err error) string {
	text, usage := err.Error(), "\nUsage: "+strings.TrimSuffix(cmd.UseLine(), " [flags]")
	flags := func(names, conjunction string) string {
		return "--" + strings.Join(strings.Fields(names), " "+conjunction+" --")
	}
	if m := missingFlag.FindStringSubmatch(text); m != nil {
		return "give " + flags(m[1], "or") + usage
	}
	if m := clashingFlags.FindStringSubmatch(text); m != nil {
		return flags(m[1], "and") + " do not go together"
	}
	if m := singleDash.FindStringSubmatch(text); m != nil && cmd.Flags().Lookup(m[1]) != nil {
		return fmt.Sprintf("write --%s, with two dashes", m[1])
	}
	if m := operandCount.FindStringSubmatch(text); m != nil && m[3] == "0" {
		return "name a file or folder to work on" + usage
	} else if m != nil {
		return fmt.Sprintf("%s takes one file or folder, and was given %s%s", cmd.Name(), m[3], usage)
	}
	if m := strayOperand.FindStringSubmatch(text); m != nil && !cmd.HasSubCommands() {
		return fmt.Sprintf("%s is unexpected, as %s takes only flags%s", m[1], cmd.Name(), usage)
	}
	if text == `unknown command "version" for "tsuji"` {
		return "write tsuji --version"
	}
	return text
}
