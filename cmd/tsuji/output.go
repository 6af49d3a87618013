package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"tsuji/analysis"
)

// output prints v as JSON if that was asked for, and otherwise the text, in
// which tabs make columns.
func output(cmd *cobra.Command, v any, text func(w io.Writer)) error {
	if asJSON, _ := cmd.Flags().GetBool("json"); asJSON {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	}
	var buffer bytes.Buffer
	columns := tabwriter.NewWriter(&buffer, 0, 0, 2, ' ', 0)
	text(columns)
	if err := columns.Flush(); err != nil {
		return err
	}
	_, err := buffer.WriteTo(cmd.OutOrStdout())
	return err
}

// fprintf is for buffers, which cannot fail, and for stderr, whose failure has nowhere to go.
func fprintf(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func printFindings(w io.Writer, findings analysis.Findings) {
	if len(findings) > 0 {
		fprintf(w, "\nFindings\n")
	}
	for _, f := range findings {
		fprintf(w, "- %s [%s]\n", f.Message, f.Code)
	}
}

func formatVelocity(e *analysis.Estimate) string {
	if e == nil {
		return "none"
	}
	return fmt.Sprintf("%.0f m/s (95 %%: %.0f to %.0f)", e.Value, e.Low, e.High)
}

func passOrFail(pass bool) string {
	if pass {
		return "pass"
	}
	return "FAIL"
}

// warnUnused says of each of some flags, if it was given, why it has no effect.
func warnUnused(cmd *cobra.Command, reason string, flags ...string) {
	for _, name := range flags {
		if cmd.Flags().Changed(name) {
			fprintf(cmd.ErrOrStderr(), "warning: --%s is not used: %s\n", name, reason)
		}
	}
}
