package main

import (
	"encoding/json"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// listCommandsAndExit prints every command and flag under root, with each flag's type, as one JSON object.
func listCommandsAndExit(root *cobra.Command) *cobra.Command {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	listed := map[string]string{}
	listCommand(listed, root.Name(), root)
	if err := json.NewEncoder(os.Stdout).Encode(listed); err != nil {
		panic(err)
	}
	os.Exit(0)
	return root
}

func listCommand(listed map[string]string, path string, cmd *cobra.Command) {
	listed["command "+path] = "present"
	note := func(f *pflag.Flag) {
		kind := f.Value.Type()
		if f.NoOptDefVal != "" {
			kind += " with an optional value"
		}
		listed["flag "+path+" --"+f.Name] = kind
		if f.Shorthand != "" {
			listed["flag "+path+" -"+f.Shorthand] = "--" + f.Name
		}
	}
	cmd.InitDefaultHelpFlag()
	cmd.InheritedFlags().VisitAll(note)
	cmd.LocalFlags().VisitAll(note)
	for _, child := range cmd.Commands() {
		for _, name := range append([]string{child.Name()}, child.Aliases...) {
			listCommand(listed, path+" "+name, child)
		}
	}
}
